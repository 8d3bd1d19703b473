import { colorNamed } from '../../support/color-names.js';
import { escapeIdentifier } from '../../support/css-text.js';
import { andThen } from '../../support/maybe-async.js';
import { escapeDelimiters } from '../../support/url-encoding.js';
import { inlineFile } from '../inline.js';
import type { AssetStore } from '../asset-store.js';
import { assetLink } from '../urls.js';
import { Color, isTruthy, List, Quantity, Quoted, textOf, wrongArgument } from '../values.js';
import type { Argument, Definitions } from '../values.js';
import { pixelsOf, readMapOptions, SPRITE_MAP_PARAMETERS } from './map-options.js';
import { makeSheet, type Sheet, type Sprite } from './sheet.js';
import { findSprites } from './sources.js';

const OFFSETS = '$offset-x: 0, $offset-y: 0, $use-percentages: false';

/** Compass's sprite functions. A map's Sass value is its sheet's `url()`, so that `background: $map` works. */
export function defineSpriteFunctions(store: () => AssetStore): Definitions {
  const sheets = new Map<string, Sheet>();
  const sheetOf = (map: Argument): Sheet => {
    const sheet = sheets.get(map as string);
    if (!sheet) throw wrongArgument('map', 'a sprite map, from sprite-map()', map);
    return sheet;
  };
  const length = (side: 'width' | 'height', map: Argument, name: Argument = null): Quantity => {
    const sheet = sheetOf(map);
    return new Quantity((name === null ? sheet : spriteIn(sheet, name))[side] / sheet.options.ratio, 'px');
  };
  const stateOf = (map: Argument, name: Argument, state: Argument): Sprite | undefined => {
    const sheet = sheetOf(map);
    const [base, suffix] = [spriteIn(sheet, name).name, textOf(state, 'selector')];
    return sheet.sprites.get(`${base}_${suffix}`) ?? sheet.sprites.get(`${base}-${suffix}`);
  };

  return {
    [`sprite-map(${SPRITE_MAP_PARAMETERS})`]: ([pattern, ...rest], call) => {
      const glob = textOf(pattern, 'glob');
      const sources = findSprites(store(), glob);
      const options = readMapOptions(rest, call.keywords(), sources, (text) => store().environment.warn?.(text));
      const sheet = makeSheet(store(), glob, sources, options);
      const link = assetLink(store(), escapeDelimiters(sheet.relative), store().places.generated, false, call.async);
      return andThen(link, (map) => {
        sheets.set(map, sheet);
        return map;
      });
    },

    [`sprite($map, $sprite, ${OFFSETS})`]: ([map, name, ...offsets]) => {
      const sheet = sheetOf(map);
      const size = sheet.options.ratio === 1 ? [] : ['/', length('width', map), length('height', map)];
      return new List([map as string, ...position(sheet, name, offsets), ...size], ' ');
    },

    [`sprite-position($map, $sprite, ${OFFSETS})`]: ([map, name, ...offsets]) =>
      new List(position(sheetOf(map), name, offsets), ' '),

    'sprite-url($map)': ([map]) => sheetOf(map) && (map as string),
    'sprite-path($map)': ([map]) => escapeDelimiters(sheetOf(map).path),
    'sprite-map-name($map)': ([map]) => sheetOf(map).name,
    'sprite-pixel-ratio($map)': ([map]) => new Quantity(sheetOf(map).options.ratio),
    'sprite-names($map)': ([map]) => new List([...sheetOf(map).sprites.keys()]),
    'sprite-file($map, $sprite)': ([map, name]) => {
      const { relative, file } = spriteIn(sheetOf(map), name);
      const isImage = store().candidates(escapeDelimiters(relative), store().places.images).includes(file.path);
      return new Quoted(escapeDelimiters(isImage ? relative : file.path));
    },
    'sprite-width($map, $sprite: null)': ([map, name]) => length('width', map, name),
    'sprite-height($map, $sprite: null)': ([map, name]) => length('height', map, name),
    'inline-sprite($map)': ([map]) =>
      inlineFile(store(), store().environment.files.get(sheetOf(map).path)!, 'image/png'),

    'sprite-has-selector($map, $sprite, $selector)': ([map, name, state]) => stateOf(map, name, state) !== undefined,
    'sprite-selector-file($map, $sprite, $selector)': ([map, name, state]) => {
      const sprite = stateOf(map, name, state);
      if (!sprite) throw new Error(`The sprite "${spriteIn(sheetOf(map), name).name}" has no ${state} image.`);
      return sprite.name;
    },
    'sprite-does-not-have-parent($map, $sprite)': ([map, name]) => {
      const sheet = sheetOf(map);
      const parent = /^(.+)[-_](?:hover|target|active|focus)$/.exec(spriteIn(sheet, name).name)?.[1];
      return parent === undefined || !sheet.sprites.has(parent);
    },
    'sprite-class-name($map, $sprite, $prefix: "")': ([map, name, prefix]) =>
      escapeIdentifier(textOf(prefix, 'prefix') + spriteIn(sheetOf(map), name).name),
  };
}

/** Sass reads a bare `red` as a colour and `404` as a number, so those find their sprites too. */
function spriteIn(sheet: Sheet, name: Argument): Sprite {
  const wanted = String(name).normalize();
  const exact = sheet.sprites.get(wanted);
  if (exact) return exact;

  const readsAs = (text: string): string | undefined => {
    if (name instanceof Quantity) return text.replace(/^0+(?=\d)/, '');
    const rgb = name instanceof Color && colorNamed(text);
    return Array.isArray(rgb) ? String(new Color(rgb, 1)) : undefined;
  };
  const names = [...sheet.sprites.keys()];
  const matches = names.filter((text) => readsAs(text) === wanted);
  if (matches.length === 1) return sheet.sprites.get(matches[0])!;
  if (matches.length > 1) throw new Error(`The sprite could be ${matches.join(' or ')}. Put its name in quotes.`);
  throw new Error(`The sprite map "${sheet.name}" has no sprite "${wanted}". It has: ${names.join(', ')}.`);
}

function position(sheet: Sheet, name: Argument, [offsetX, offsetY, usePercentages]: Argument[]): Quantity[] {
  const sprite = spriteIn(sheet, name);
  const { ratio } = sheet.options;
  const along = (axis: 'x' | 'y', side: 'width' | 'height', offset: Argument): Quantity => {
    if (offset instanceof Quantity && offset.unit === '%' && offset.value !== 0 && !isTruthy(usePercentages))
      return offset;
    const shift = pixelsOf(offset, `offset-${axis}`);
    const [value, unit] = isTruthy(usePercentages)
      ? [((shift * ratio + sprite[axis]) / (sheet[side] - sprite[side] || 1)) * 100, '%']
      : [shift - sprite[axis] / ratio, 'px'];
    return value === 0 ? new Quantity(0) : new Quantity(value, unit);
  };
  return [along('x', 'width', offsetX), along('y', 'height', offsetY)];
}
