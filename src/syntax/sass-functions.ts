/** Sass takes `_` and `-` in a name as the same. */
export function normalize(name: string): string {
  return name.replaceAll('_', '-');
}

export function setOf(names: string): ReadonlySet<string> {
  return new Set(names.split(/\s+/));
}

/** The global functions that Sass 2 no longer has. It prints a call of one as plain CSS. */
export const REMOVED_FUNCTIONS = setOf(`red green blue hue saturation lightness adjust-hue lighten darken saturate
  desaturate opacify fade-in transparentize fade-out feature-exists`);

/** The source of a pattern that matches any of the names, spelled with `-` or `_`. */
export function patternOf(names: Iterable<string>): string {
  return `(?:${[...names].join('|').replaceAll('-', '[-_]')})`;
}

export const REMOVED_PATTERN = patternOf(REMOVED_FUNCTIONS);

/** Their arguments are a calculation, in which `/` divides on both compilers. */
export const CALCULATIONS = setOf(
  'calc clamp hypot sin cos tan asin acos atan sqrt exp sign mod rem atan2 pow log calc-size',
);

/** Calculations where CSS could read their arguments, and Sass functions otherwise. */
export const CALCULATIONS_IF_CSS = setOf('min max round abs');

/** They take `a b c / alpha` as one argument. */
export const COLOR_CONSTRUCTORS = setOf('rgb rgba hsl hsla hwb lab lch oklab oklch color');

/** The other global functions of both compilers. */
export const SASS_FUNCTIONS =
  setOf(`if alpha opacity invert grayscale complement mix adjust-color scale-color change-color
  ie-hex-str length nth set-nth join append zip index list-separator is-bracketed map-get map-merge map-remove map-keys
  map-values map-has-key ceil floor percentage random unit unitless comparable call get-function function-exists inspect
  type-of keywords variable-exists global-variable-exists mixin-exists content-exists selector-parse selector-nest
  selector-append selector-extend selector-replace selector-unify is-superselector simple-selectors str-length
  str-insert str-index str-slice quote unquote to-upper-case to-lower-case unique-id`);

/** Whether Sass 1 or Sass 2 evaluates a function of this name without a namespace. */
export function isSassFunction(name: string): boolean {
  const normalized = normalize(name.toLowerCase());
  return isCallableByName(normalized) || REMOVED_FUNCTIONS.has(normalized) || CALCULATIONS.has(normalized);
}

/** Whether `get-function()` finds it on both compilers. */
export function isCallableByName(name: string): boolean {
  return SASS_FUNCTIONS.has(name) || COLOR_CONSTRUCTORS.has(name) || CALCULATIONS_IF_CSS.has(name);
}
