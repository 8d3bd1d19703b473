/** Sass helpers for lists, selectors and merged properties. An empty line separates two of them. */
export const STRUCTURE = String.raw`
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

// A long map for less-extended(), cut into the parts that concern each selector.
@function less-by-selector($additions) {
  $index: ();
  @each $selectors, $added in $additions {
    @each $one in selector.parse($selectors) {
      $index: map.set($index, "#{$one}", $selectors, $added);
    }
  }
  @return $index;
}

// The part of such a map that concerns the current selectors.
@function less-part-for($current, $index) {
  @return map.get($index, less-replace("#{list.nth($current, 1)}", "%less-hidden ", "", $all: true)) or ();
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
