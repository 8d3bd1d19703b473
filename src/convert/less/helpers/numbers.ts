/** Sass helpers for numbers and units. An empty line separates two of them. */
export const NUMBERS = String.raw`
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
  @if list.separator($left) == slash {
    @return string.unquote("#{$left} #{$operator} #{$right}");
  }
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
