/** Sass helpers for colors. An empty line separates two of them. */
export const COLORS = String.raw`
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
