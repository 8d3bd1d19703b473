/** Sass helpers for strings and comparisons. An empty line separates two of them. */
export const TEXT = String.raw`
// A value as Less prints it: strings keep their quotes, and colors are in hex.
@function less-css($value) {
  @if meta.type-of($value) == list or meta.type-of($value) == arglist {
    $items: list.join((), (), list.separator($value));
    @each $item in $value {
      $items: list.append($items, less-css($item));
    }
    @return #{list.append($items, null)};
  }
  @if meta.type-of($value) == string {
    @return meta.inspect($value);
  }
  @if meta.type-of($value) != color or string.index("#{$value}", "#") {
    @return #{$value};
  }
  @if color.channel($value, "alpha") == 1 {
    @return string.unquote("#" + string.slice(less-argb($value), 4));
  }
  $channels: ();
  @each $name in "red", "green", "blue" {
    $channels: list.append($channels, math.floor(color.channel($value, $name, $space: rgb) + 0.5), comma);
  }
  @return string.unquote("rgba(#{$channels}, #{color.channel($value, "alpha")})");
}

// A value as Less puts it into a string.
@function less-text($value) {
  @if meta.type-of($value) == string {
    @return $value;
  }
  @return less-css($value);
}

// Replaces the first $search in a string, or each one.
@function less-replace($text, $search, $replacement, $all: false) {
  $at: string.index($text, $search);
  @if not $at {
    @return $text;
  }
  $rest: string.slice($text, $at + string.length($search));
  @if $all {
    $rest: less-replace($rest, $search, $replacement, true);
  }
  @return string.slice($text, 1, $at - 1) + $replacement + $rest;
}

// Percent-encodes the given ASCII characters in a string.
@function less-escape($text, $characters: " \"#%():;<=>[\\]^{|}\60") {
  $ascii: " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_\60 abcdefghijklmnopqrstuvwxyz{|}~";
  $result: "";
  @for $i from 1 to string.length($text) + 1 {
    $character: string.slice($text, $i, $i);
    @if string.index($characters, $character) {
      $code: string.index($ascii, $character) + 31;
      $character: "%" + string.slice(color.ie-hex-str(rgb(0, 0, $code)), -2);
    }
    $result: $result + $character;
  }
  @return string.unquote($result);
}

// A path without its "." and ".." steps, but for those at its start.
@function less-shorten-path($path) {
  $steps: ();
  $rest: $path + "/";
  @while $rest != "" {
    $step: string.slice($rest, 1, string.index($rest, "/") - 1);
    $rest: string.slice($rest, string.length($step) + 2);
    @if $step == ".." and list.length($steps) > 0 and not list.index((".", ".."), list.nth($steps, 1)) {
      $steps: list.nth($steps, 2);
    } @else if $step != "." or list.length($steps) == 0 {
      $steps: ($step, $steps);
    }
  }
  $result: string.slice($path, 1, 0);
  @while list.length($steps) > 0 {
    $result: string.insert($result, "/" + list.nth($steps, 1), 1);
    $steps: list.nth($steps, 2);
  }
  @if $result == "/." {
    @return "./";
  }
  @return string.slice($result, 2);
}

@function less-is-quoted($value) {
  @return meta.type-of($value) == string and meta.inspect($value) != "#{$value}";
}

@function less-is-url($value) {
  @return meta.type-of($value) == string and string.index(meta.inspect($value), "url(") == 1;
}

@function less-is-keyword($value) {
  @if meta.type-of($value) != string {
    @return meta.type-of($value) == bool;
  }
  @return not less-is-quoted($value) and not string.index($value, "(");
}

@function less-is-unit($value, $unit) {
  @return meta.type-of($value) == number and string.to-lower-case(math.unit($value)) == string.to-lower-case($unit);
}

// Less's "=": 1 equals 1px, and "a" does not equal a.
@function less-equal($left, $right) {
  $types: meta.type-of($left) meta.type-of($right);
  @if $types == (number number) {
    @return math.compatible($left, $right) and $left <= $right and $left >= $right;
  }
  @if list.index($types, string) {
    @return less-css($left) == less-css($right);
  }
  @if $types != (list list) {
    @return $left == $right;
  }
  @if list.length($left) != list.length($right) or list.separator($left) != list.separator($right) {
    @return false;
  }
  @each $one, $other in list.zip($left, $right) {
    @if not less-equal($one, $other) {
      @return false;
    }
  }
  @return true;
}

// Less's "<": false, and no error, for values that have no order.
@function less-below($left, $right) {
  @if meta.type-of($left) == number and meta.type-of($right) == number {
    @return math.compatible($left, $right) and $left < $right;
  }
  @if not less-is-quoted($left) or not less-is-quoted($right) or $right == "" {
    @return false;
  }
  $order: " !#$%&()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_abcdefghijklmnopqrstuvwxyz{|}~";
  $first: string.index($order, string.slice($left, 1, 1)) or 0;
  $second: string.index($order, string.slice($right, 1, 1)) or 0;
  @if $left == "" or $first != $second {
    @return $left == "" or $first < $second;
  }
  @return less-below(string.slice($left, 2), string.slice($right, 2));
}

// Less's "<=".
@function less-at-most($left, $right) {
  @return less-below($left, $right) or less-equal($left, $right);
}
`;
