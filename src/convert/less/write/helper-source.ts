// What Less can do and Sass has no built-in for. An empty line separates two helpers; only those in use are written.

const NUMBERS = String.raw`
// A number without its unit.
@function less-strip($number) {
  @return math.div($number, $number * 0 + 1);
}

// A number with another unit, or with none. It is not converted.
@function less-unit($number, $unit: "") {
  $units: 1px 1em 1rem 1% 1vw 1vh 1vmin 1vmax 1dvw 1dvh 1svw 1svh 1lvw 1lvh 1cqw 1cqh 1cqi 1cqb 1ch 1ex 1lh 1fr
    1m 1cm 1mm 1in 1pt 1pc 1s 1ms 1deg 1rad 1grad 1turn 1dpi 1dpcm 1dppx 1rpx 1;
  @each $one in $units {
    @if math.unit($one) == "#{$unit}" {
      @return less-strip($number) * $one;
    }
  }
  @error "less-unit() does not know the unit #{$unit}. Add it to the list.";
}

// A number in another unit, if it can be converted.
@function less-convert($number, $unit) {
  $zero: less-unit(0, $unit);
  @if math.is-unitless($number) or not math.compatible($number, $zero) {
    @return $number;
  }
  @return $zero + $number;
}

// Less's arithmetic: the first unit is kept, whatever the second is, and colors are worked on channel by channel.
@function less-operate($left, $operator, $right) {
  @if meta.type-of($left) == color or meta.type-of($right) == color {
    $channels: ();
    @each $name in "red", "green", "blue", "alpha" {
      $both: ();
      @each $side in $left, $right {
        @if meta.type-of($side) == color {
          $both: list.append($both, color.channel($side, $name, $space: rgb));
        } @else if $name == "alpha" {
          $both: list.append($both, 1);
        } @else {
          $both: list.append($both, less-strip($side));
        }
      }
      $first: list.nth($both, 1);
      $second: list.nth($both, 2);
      @if $name == "alpha" {
        $channels: list.append($channels, $first * (1 - $second) + $second);
      } @else {
        $channels: list.append($channels, less-operate($first, $operator, $second));
      }
    }
    @return rgba($channels...);
  }
  $unit: $left * 0 + 1;
  @if math.is-unitless($left) {
    $unit: $right * 0 + 1;
  }
  @if $operator == "*" {
    @return less-strip($left) * less-strip($right) * $unit;
  }
  @if $operator == "/" {
    @return math.div(less-strip($left), less-strip($right)) * $unit;
  }
  @if not math.compatible($left, $right) {
    $right: less-strip($right);
  }
  @if $operator == "+" {
    @return $left + $right;
  }
  @return $left - $right;
}

// Works out a division that was passed as "a / b".
@function less-quotient($value) {
  @if list.separator($value) != slash {
    @return $value;
  }
  @return less-operate(less-quotient(list.nth($value, 1)), "/", list.nth($value, 2));
}

// Rounds to a number of decimal places.
@function less-round($number, $places) {
  $factor: math.pow(10, less-strip($places));
  @return math.div(math.round($number * $factor), $factor);
}

// A remainder with the sign and the unit of the first number.
@function less-mod($number, $divisor) {
  $rest: math.abs($number) % math.abs(less-strip($divisor));
  @if $number < 0 {
    @return -$rest;
  }
  @return $rest;
}

// A power that keeps its unit.
@function less-pow($base, $exponent) {
  @return math.pow(less-strip($base), less-strip($exponent)) * ($base * 0 + 1);
}

// The numbers from $start to $end, in the unit of $end.
@function less-range($start, $end: null, $step: 1) {
  @if not $end {
    @return less-range(1, $start);
  }
  $numbers: ();
  $next: less-strip($start);
  @while $next <= less-strip($end) {
    $numbers: list.append($numbers, $next + $end * 0);
    $next: $next + less-strip($step);
  }
  @return $numbers;
}

// 50% and 0.5 are both 0.5.
@function less-fraction($number) {
  @if math.unit($number) == "%" {
    @return math.div($number, 100%);
  }
  @return less-strip($number);
}
`;

const COLORS = String.raw`
// Adds a percentage to the saturation or the lightness of a color. Unlike color.adjust(), it stops at 0% and 100%.
// It takes the same steps as Less, so that a channel that falls halfway is rounded the same way.
@function less-shift($color, $channel, $amount, $method) {
  $red: math.div(color.channel($color, "red", $space: rgb), 255);
  $green: math.div(color.channel($color, "green", $space: rgb), 255);
  $blue: math.div(color.channel($color, "blue", $space: rgb), 255);
  $max: math.max($red, $green, $blue);
  $min: math.min($red, $green, $blue);
  $hsl: (hue: 0, saturation: 0, lightness: math.div($max + $min, 2));
  @if $max != $min {
    $hue: math.div($red - $green, $max - $min) + 4;
    @if $max == $red {
      $hue: math.div($green - $blue, $max - $min) % 6;
    } @else if $max == $green {
      $hue: math.div($blue - $red, $max - $min) + 2;
    }
    $saturation: math.div($max - $min, math.min($max + $min, 2 - $max - $min));
    $hsl: map.merge($hsl, (hue: math.div($hue, 6) * 360, saturation: $saturation));
  }
  $value: map.get($hsl, $channel);
  @if $method == relative {
    $amount: $value * $amount;
  }
  $hsl: map.set($hsl, $channel, $value + math.div(less-strip($amount), 100));
  @return less-from-hsl($alpha: color.channel($color, "alpha"), $hsl...);
}

@function less-lighten($color, $amount, $method: null) {
  @return less-shift($color, lightness, $amount, $method);
}

@function less-darken($color, $amount, $method: null) {
  @return less-shift($color, lightness, -$amount, $method);
}

@function less-saturate($color, $amount, $method: null) {
  @return less-shift($color, saturation, $amount, $method);
}

@function less-desaturate($color, $amount, $method: null) {
  @return less-shift($color, saturation, -$amount, $method);
}

@function less-fade($color, $amount) {
  @return rgba($color, less-strip($amount) * 0.01);
}

@function less-fadein($color, $amount, $method: null) {
  $alpha: color.channel($color, "alpha");
  @if $method == relative {
    $amount: $amount * $alpha;
  }
  @return rgba($color, $alpha + less-strip($amount) * 0.01);
}

@function less-fadeout($color, $amount, $method: null) {
  @return less-fadein($color, -$amount, $method);
}

// A hue in degrees, without the unit.
@function less-hue($color) {
  @return math.div(color.channel(color.to-space($color, rgb), "hue", $space: hsl), 1deg);
}

// hsl() that takes 0.5 for 50%, and stops at 0% and 100%.
@function less-from-hsl($hue, $saturation, $lightness, $alpha: 1) {
  $saturation: math.clamp(0, less-fraction($saturation), 1);
  $lightness: math.clamp(0, less-fraction($lightness), 1);
  $high: $lightness + $saturation - $lightness * $saturation;
  @if $lightness <= 0.5 {
    $high: $lightness * ($saturation + 1);
  }
  $low: $lightness * 2 - $high;
  $channels: ();
  @each $third in math.div(1, 3), 0, math.div(-1, 3) {
    $turn: (math.div(less-fraction($hue), 360) + $third) % 1;
    $value: $low;
    @if $turn * 6 < 1 {
      $value: $low + ($high - $low) * $turn * 6;
    } @else if $turn * 2 < 1 {
      $value: $high;
    } @else if $turn * 3 < 2 {
      $value: $low + ($high - $low) * (math.div(2, 3) - $turn) * 6;
    }
    $channels: list.append($channels, $value * 255);
  }
  @return rgba(list.append($channels, $alpha)...);
}

// A color as #aarrggbb.
@function less-argb($color) {
  $channels: ();
  @each $name in "red", "green", "blue" {
    $channels: list.append($channels, math.floor(color.channel($color, $name, $space: rgb) + 0.5));
  }
  $channels: list.append($channels, color.channel($color, "alpha"));
  @return string.to-lower-case(color.ie-hex-str(rgba($channels...)));
}

@function less-hsv($hue, $saturation, $value, $alpha: 1) {
  $white: (1 - less-fraction($saturation)) * less-fraction($value) * 100%;
  $black: (1 - less-fraction($value)) * 100%;
  @return color.to-space(color.hwb(less-fraction($hue), $white, $black, $alpha), rgb);
}

@function less-hsvvalue($color) {
  @return 100% - color.channel($color, "blackness", $space: hwb);
}

@function less-hsvsaturation($color) {
  @if less-hsvvalue($color) == 0% {
    @return 0%;
  }
  @return (1 - math.div(color.channel($color, "whiteness", $space: hwb), less-hsvvalue($color))) * 100%;
}

// Brightness as the eye sees it, from 0% to 100%, without gamma correction.
@function less-luminance($color) {
  $sum: 0%;
  @each $name, $weight in ("red": 21.26%, "green": 71.52%, "blue": 7.22%) {
    $sum: $sum + $weight * math.div(color.channel($color, $name, $space: rgb), 255);
  }
  @return $sum * color.channel($color, "alpha");
}

// Brightness as the eye sees it, from 0% to 100%.
@function less-luma($color) {
  $sum: 0%;
  @each $name, $weight in ("red": 21.26%, "green": 71.52%, "blue": 7.22%) {
    $value: math.div(color.channel($color, $name, $space: rgb), 255);
    @if $value <= 0.03928 {
      $sum: $sum + $weight * math.div($value, 12.92);
    } @else {
      $sum: $sum + $weight * math.pow(math.div($value + 0.055, 1.055), 2.4);
    }
  }
  @return $sum * color.channel($color, "alpha");
}

// The one of two colors that stands out more against $color.
@function less-contrast($color, $dark: black, $light: white, $threshold: 43%) {
  @if meta.type-of($color) != color {
    @return string.unquote("contrast" + "(#{$color})");
  }
  $is-dark: less-luma(rgba($color, 1)) < less-fraction($threshold) * 100%;
  $is-swapped: less-luma(rgba($dark, 1)) > less-luma(rgba($light, 1));
  @if $is-dark != $is-swapped {
    @return $light;
  }
  @return $dark;
}

// The color that a string such as "#0af" spells.
@function less-color($text) {
  @if meta.type-of($text) == color {
    @return $text;
  }
  $digits: string.to-lower-case(string.slice($text, 2));
  $width: math.ceil(math.div(string.length($digits), 4));
  $channels: ();
  @for $i from 1 through math.div(string.length($digits), $width) {
    $high: string.index("0123456789abcdef", string.slice($digits, ($i - 1) * $width + 1, ($i - 1) * $width + 1));
    $low: string.index("0123456789abcdef", string.slice($digits, $i * $width, $i * $width));
    $channels: list.append($channels, math.div(($high - 1) * 16 + $low - 1, 255) * 100%);
  }
  @return rgba($channels...);
}

// One channel of a blend, with both values from 0 to 1.
@function less-blend-channel($mode, $back, $front) {
  @if $mode == hardlight {
    @return less-blend-channel(overlay, $front, $back);
  } @else if $mode == overlay and $back <= 0.5 {
    @return 2 * $back * $front;
  } @else if $mode == overlay {
    @return less-blend-channel(screen, 2 * $back - 1, $front);
  } @else if $mode == softlight and $front <= 0.5 {
    @return $back - (1 - 2 * $front) * $back * (1 - $back);
  } @else if $mode == softlight and $back > 0.25 {
    @return $back - (1 - 2 * $front) * (math.sqrt($back) - $back);
  } @else if $mode == softlight {
    @return $back - (1 - 2 * $front) * (((16 * $back - 12) * $back + 4) * $back - $back);
  }
  $results: (
    multiply: $back * $front,
    screen: $back + $front - $back * $front,
    difference: math.abs($back - $front),
    exclusion: $back + $front - 2 * $back * $front,
    average: ($back + $front) * 0.5,
    negation: 1 - math.abs($back + $front - 1),
  );
  @return map.get($results, $mode);
}

// Blends two colors as an image editor does.
@function less-blend($mode, $backdrop, $source) {
  $under: color.channel($backdrop, "alpha");
  $over: color.channel($source, "alpha");
  $alpha: $over + $under * (1 - $over);
  $channels: ();
  @each $name in "red", "green", "blue" {
    $back: math.div(color.channel($backdrop, $name, $space: rgb), 255);
    $front: math.div(color.channel($source, $name, $space: rgb), 255);
    $value: less-blend-channel($mode, $back, $front);
    @if $alpha > 0 {
      $value: math.div($over * $front + $under * ($back - $over * ($back + $front - $value)), $alpha);
    }
    $channels: list.append($channels, $value * 255);
  }
  @return rgba(list.append($channels, $alpha)...);
}
`;

const TEXT = String.raw`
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

const STRUCTURE = String.raw`
// Arguments as Less holds them: separated by spaces, and a single one as itself.
@function less-spaced($values) {
  @if list.length($values) == 1 {
    @return list.nth($values, 1);
  }
  @return list.join((), $values, space);
}

// A value as a list of arguments. Less passes nothing for an empty one.
@function less-argument($value) {
  @if list.length($value) == 0 {
    @return ();
  }
  @return ($value,);
}

// An item of a list. Where there is none, Less leaves the call as it is.
@function less-extract($list, $index) {
  @if $index >= 1 and $index <= list.length($list) {
    @return list.nth($list, less-strip($index));
  }
  @return string.unquote("extract" + "(#{less-css($list)}, #{$index})");
}

// The value, key and position of each item of a list or a map.
@function less-entries($items) {
  $entries: ();
  @each $item in $items {
    $index: list.length($entries) + 1;
    @if meta.type-of($items) == map {
      $entries: list.append($entries, (list.nth($item, 2), string.unquote(list.nth($item, 1)), $index));
    } @else {
      $entries: list.append($entries, ($item, $index, $index));
    }
  }
  @return $entries;
}

// The value for $key among those that came up when this was converted from Less.
@function less-known($key, $values) {
  @if not map.has-key($values, $key) {
    @error "No value is known for #{meta.inspect($key)}. Add it to the map.";
  }
  @return map.get($values, $key);
}

// Puts each parent selector in place of each "&" as text, which Sass does only at the start of a compound.
@function less-nest($parents, $selectors...) {
  $result: ();
  @each $selector in $selectors {
    @if not string.index($selector, "&") and $parents {
      $selector: "& " + $selector;
    }
    $pending: ($selector,);
    @while string.index(list.nth($pending, 1), "&") {
      $next: ();
      @each $text in $pending {
        @each $parent in $parents or "" {
          $next: list.append($next, less-replace($text, "&", "#{$parent}"));
        }
      }
      $pending: $next;
    }
    $result: list.join($result, $pending, comma);
  }
  @return $result;
}

// The current selectors, with those that an :extend adds to them.
@function less-extended($current, $additions) {
  $shown: less-replace("#{$current}", "%less-hidden ", "", $all: true);
  @each $selectors, $added in $additions {
    @if selector.is-superselector($selectors, $shown) and selector.is-superselector($shown, $selectors) {
      @return "#{$current}, #{$added}";
    }
  }
  @return $current;
}

$less-merges: () !default;
// Adds a value to a property of the current rule, like "+:". It is written by the next write-merged.
@mixin less-merge($property, $value, $separator: comma, $important: null) {
  $text: less-css($value);
  $known: map.get($less-merges, "#{&}", $property);
  @if $known and $separator == comma {
    $text: "#{list.nth($known, 1)}, #{$text}";
  } @else if $known {
    $text: "#{list.nth($known, 1)} #{$text}";
  }
  $less-merges: map.set($less-merges, "#{&}", $property, ($text, $important or ($known and list.nth($known, 2)))) !global;
}

// Writes the properties that less-merge() has gathered for the current rule.
@mixin less-write-merged {
  @each $property, $known in map.get($less-merges, "#{&}") or () {
    #{$property}: string.unquote(list.nth($known, 1)) list.nth($known, 2);
  }
  $less-merges: map.remove($less-merges, "#{&}") !global;
}

// Keeps rules out of the CSS, but for the selectors that @at-root adds to them.
@mixin less-hide($hidden) {
  @if $hidden {
    %less-hidden {
      @content;
    }
  } @else {
    @content;
  }
}
`;

export const HELPER_SOURCE = NUMBERS + COLORS + TEXT + STRUCTURE;
