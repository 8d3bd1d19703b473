import { quoteCss } from '../../support/css-text.js';
import { dashed, PLACEMENT_OPTIONS } from './map-options.js';
import type { SpriteSources } from './sources.js';

/** The mixins of Compass's `compass/utilities/sprites/base`, under its names and parameters. */
export const SPRITE_MIXINS = `
$sprite-selectors: hover, target, active, focus !default;
$disable-magic-sprite-selectors: false !default;
$default-sprite-separator: "-" !default;

@mixin sprite-dimensions($map, $sprite) {
  height: sprite-height($map, $sprite);
  width: sprite-width($map, $sprite);
}

@mixin sprite-background-position($map, $sprite, $offset-x: 0, $offset-y: 0, $use-percentages: false) {
  background-position: sprite-position($map, $sprite, $offset-x, $offset-y, $use-percentages);
}

@mixin sprite-background-size($map) {
  @if sprite-pixel-ratio($map) != 1 {
    background-size: sprite-width($map) sprite-height($map);
  }
}

@mixin sprite-selectors($map, $sprite-name, $full-sprite-name, $offset-x: 0, $offset-y: 0, $use-percentages: false,
    $separator: $default-sprite-separator) {
  $class: $full-sprite-name;
  @if $class == $sprite-name {
    $class: sprite-class-name($map, $sprite-name);
  }
  @each $state in $sprite-selectors {
    @if sprite-has-selector($map, $sprite-name, $state) {
      $image: sprite-selector-file($map, $sprite-name, $state);
      &:#{$state}, &.#{$class}#{$separator}#{$state} {
        @include sprite-background-position($map, $image, $offset-x, $offset-y, $use-percentages);
      }
    }
  }
}

@mixin sprite($map, $sprite, $dimensions: false, $offset-x: 0, $offset-y: 0, $use-percentages: false,
    $use-magic-selectors: not $disable-magic-sprite-selectors, $separator: $default-sprite-separator) {
  @include sprite-background-position($map, $sprite, $offset-x, $offset-y, $use-percentages);
  @include sprite-background-size($map);
  @if $dimensions {
    @include sprite-dimensions($map, $sprite);
  }
  @if $use-magic-selectors {
    @include sprite-selectors($map, $sprite, $sprite, $offset-x, $offset-y, $use-percentages, $separator);
  }
}

@mixin sprites($map, $sprite-names, $base-class: false, $dimensions: false, $prefix: sprite-map-name($map),
    $offset-x: 0, $offset-y: 0, $use-percentages: false, $separator: $default-sprite-separator) {
  @each $name in $sprite-names {
    @if sprite-does-not-have-parent($map, $name) {
      .#{sprite-class-name($map, $name, "#{$prefix}#{$separator}")} {
        @if $base-class {
          @extend #{$base-class};
        }
        @include sprite($map, $name, $dimensions, $offset-x, $offset-y, $use-percentages, $separator: $separator);
      }
    }
  }
}
`;

/** What `@import "icons/*.png"` loads: `$icons-sprites`, its settings, and mixins named after it. */
export function spriteModule(glob: string, { name: map, sprites }: SpriteSources): string {
  if (/^-?\d/.test(map)) {
    throw new Error(
      `Mixins cannot be named after the folder "${map}", as it starts with a digit. Rename it, or use sprite-map().`,
    );
  }
  const nameable = new Set(
    sprites.map(({ name }) => dashed(name)).filter((name) => /^[\w\-\u0080-\uffff]+$/.test(name)),
  );
  const perSprite = [...nameable].flatMap((name) =>
    PLACEMENT_OPTIONS.map((option) => [`$${map}-${name}-${option}`, option]),
  );
  const placing = `$offset-x: 0, $offset-y: 0, $use-percentages: $${map}-use-percentages`;
  const classOptions =
    `$dimensions: $${map}-sprite-dimensions, $prefix: sprite-map-name($${map}-sprites), ${placing}, ` +
    `$separator: $${map}-class-separator`;
  const passedOn = '$dimensions, $prefix, $offset-x, $offset-y, $use-percentages, $separator';

  return `${SPRITE_MIXINS}
$${map}-sprite-base-class: ".${map}-sprite" !default;
$${map}-sprite-dimensions: false !default;
$${map}-use-percentages: false !default;
$${map}-class-separator: $default-sprite-separator !default;
$${map}-inline: false !default;
$${map}-spacing: 0 !default;
$${map}-layout: vertical !default;
$${map}-position: 0% !default;
$${map}-repeat: no-repeat !default;
$${map}-sort-by: none !default;
$${map}-clean-up: true !default;
$${map}-pixel-ratio: 1 !default;
${perSprite.map(([variable, option]) => `${variable}: $${map}-${option} !default;`).join('\n')}

$${map}-sprites: sprite-map(
  ${quoteCss(glob).replaceAll('#', '\\#')},
  $${map}-spacing, $${map}-layout, $${map}-position, $${map}-repeat, $${map}-sort-by, $${map}-clean-up, $${map}-pixel-ratio,
  ${perSprite.map(([variable]) => `${variable}: ${variable}`).join(',\n  ')}
);

#{$${map}-sprite-base-class} {
  @if $${map}-inline {
    background-image: inline-sprite($${map}-sprites);
  } @else {
    background-image: $${map}-sprites;
  }
  background-repeat: no-repeat;
  @include sprite-background-size($${map}-sprites);
}

@function ${map}-sprite-width($name) {
  @return sprite-width($${map}-sprites, $name);
}

@function ${map}-sprite-height($name) {
  @return sprite-height($${map}-sprites, $name);
}

@mixin ${map}-sprite-dimensions($name) {
  @include sprite-dimensions($${map}-sprites, $name);
}

@mixin ${map}-sprite-position($name, ${placing}) {
  @include sprite-background-position($${map}-sprites, $name, $offset-x, $offset-y, $use-percentages);
}

@mixin ${map}-sprite($name, $dimensions: $${map}-sprite-dimensions, ${placing}, $separator: $${map}-class-separator) {
  @extend #{$${map}-sprite-base-class};
  @include sprite($${map}-sprites, $name, $dimensions, $offset-x, $offset-y, $use-percentages, $separator: $separator);
}

@mixin ${map}-sprites($sprite-names, ${classOptions}) {
  @include sprites($${map}-sprites, $sprite-names, $${map}-sprite-base-class, ${passedOn});
}

@mixin all-${map}-sprites(${classOptions}) {
  @include ${map}-sprites(sprite-names($${map}-sprites), ${passedOn});
}
`;
}
