/** The functions that Sass 1 or Sass 2 evaluates without a namespace. */
const GLOBAL_FUNCTIONS = new Set(
  `abs acos adjust-color adjust-hue alpha append asin atan atan2 blackness blue calc calc-size call ceil change-color
  clamp color comparable complement content-exists cos darken desaturate exp fade-in fade-out feature-exists floor
  function-exists get-function global-variable-exists grayscale green hsl hsla hue hwb hypot ie-hex-str if index inspect
  invert is-bracketed is-superselector join keywords lab lch length lighten lightness list-separator log map-get
  map-has-key map-keys map-merge map-remove map-values max min mix mixin-exists mod nth oklab oklch opacify opacity
  percentage pow quote random red rem rgb rgba round saturate saturation scale-color selector-append selector-extend
  selector-nest selector-parse selector-replace selector-unify set-nth sign simple-selectors sin sqrt str-index
  str-insert str-length str-slice tan to-lower-case to-upper-case transparentize type-of unique-id unit unitless unquote
  variable-exists whiteness zip`.split(/\s+/),
);

export function isSassFunction(name: string): boolean {
  return GLOBAL_FUNCTIONS.has(name.toLowerCase().replaceAll('_', '-'));
}
