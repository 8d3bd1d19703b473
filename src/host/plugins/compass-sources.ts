// Where the compass-mixins package needs help to behave like Compass. Keys are paths in its `lib` folder.
import { SPRITE_MIXINS } from '../../functions/sprites/stylesheets.js';

// In Sass, which can spell any argument as CSS.
const GRADIENTS = ['linear', 'radial']
  .map(
    (kind) =>
      `@function ${kind}-gradient($arguments...) { @return -compass-standard-gradient("${kind}-gradient(#{$arguments})"); }\n`,
  )
  .join('');

/** Stylesheets of our own, in the place of the package's or beside them. */
export const REPLACED: Readonly<Record<string, string>> = {
  // The package's stand-ins for Ruby functions would hide ours.
  'compass/_functions.scss': '@import "functions/display", "functions/gradient_support";',
  'compass/functions/_colors.scss': '',
  'compass/functions/_constants.scss': '',
  'compass/functions/_cross_browser_support.scss': '',
  'compass/functions/_font_files.scss': '',
  'compass/functions/_lists.scss': '',
  'compass/functions/_gradient_support.scss': GRADIENTS,
  'compass/css3/_animation.scss': '@import "shared", "../../animation/core";',
  'compass/utilities/sprites/_base.scss': SPRITE_MIXINS,

  // Compass 1.0 added these.
  'compass/css3/_deprecated-support.scss': '@import "shared";',
  'compass/css3/_selection.scss': `
@mixin selection($background-color: null, $color: null) {
  @each $pseudo in "::-moz-selection", "::selection" {
    #{& and "&"}#{$pseudo} {
      color: $color;
      background-color: $background-color;
      @content;
    }
  }
}`,
  'compass/utilities/color/_brightness.scss': `
@use "sass:color";
@use "sass:math";
@use "sass:meta";
@use "sass:string";

@function brightness($color) {
  @if meta.type-of($color) != color {
    @return string.unquote("brightness(#{$color})");
  }
  $sum: 0;
  @each $channel, $weight in ("red": 0.299, "green": 0.587, "blue": 0.114) {
    $sum: $sum + $weight * color.channel($color, $channel, $space: rgb);
  }
  @return math.div($sum, 255) * 100%;
}`,
};

const append =
  (text: string) =>
  (source: string): string =>
    `${source}\n${text}\n`;

/** Edits to the package's stylesheets. Every line keeps its number. */
export const AMENDED: Readonly<Record<string, (source: string) => string>> = {
  'compass/_css3.scss': append('@import "css3/animation", "css3/selection";'),
  'compass/utilities/tables/_alternating-rows-and-columns.scss': (source) =>
    source.replace(/(\$[\w-]+) - (\$dark-intersection)/g, '-compass-subtract-color($1, $2)'),
  'compass/reset/_utilities.scss': append('@import "../functions/display";'),
  'compass/reset/_utilities-legacy.scss': append('@import "../functions/display";'),
  'compass/utilities/_color.scss': append('@import "color/brightness";'),
  'compass/typography/text/_replacement.scss': (source) => source.replace('image: url($img)', 'image: $img'),
  'compass/typography/_vertical_rhythm.scss': append(`
$rhythm-unit: null !default;
@if $rhythm-unit and "#{$font-unit * 0}" != "0#{$rhythm-unit}" {
  @error "$rhythm-unit is not available. For px, set $relative-font-sizing: false. For rem, set $font-unit: 1rem.";
}`),
};
