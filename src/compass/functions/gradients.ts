// Compass takes gradients in the standard syntax and in the older, prefixed one, and writes each as its browsers need.
import list from 'postcss/lib/list';
import type { Value } from 'sass';
import type { Compiler } from '../../compiler/compiler.js';
import { inBaseUnit } from '../../css/calculations.js';
import { boolean, itemsOf, listLike, unquoted, type Helpers } from './helper.js';

const GRADIENT = /^((?:repeating-)?(linear|radial)-gradient)\(([^]*)\)$/;
const OPPOSITE = new Map([
  ['top', 'bottom'],
  ['bottom', 'top'],
  ['left', 'right'],
  ['right', 'left'],
  ['center', 'center'],
]);
const POSITION_WORD = /^(top|bottom|left|right|center|-?[\d.]+(%|[a-z]*))$/;
const SHAPE_WORD = /^(circle|ellipse|cover|contain|(closest|farthest)-(side|corner))$/;
const ANGLE = /^(-?[\d.]+)(deg|grad|rad|turn)$/;
const SIDES_BY_SHARE: Record<string, string>[] = [
  { '0': 'left', '100': 'right', '50': 'center' },
  { '0': 'top', '100': 'bottom', '50': 'center' },
];
const VENDORS = ['-webkit', '-moz', '-o', '-ms'];

const wordsOf = (text: string): string[] => list.split(text, [' '], false).filter(Boolean);
const partsOf = (text: string): string[] => list.comma(text).filter(Boolean);
const isPosition = (text = ''): boolean => text !== '' && wordsOf(text).every((word) => POSITION_WORD.test(word));
const hasShape = (text = ''): boolean => wordsOf(text).some((word) => SHAPE_WORD.test(word));
/** Compass meant such lengths as a position, but wrote them where browsers read a size. */
const isSize = (text: string): boolean => /^(?:[\d.]+[a-z]+|[\d.]+(?:%|[a-z]*) [\d.]+(?:%|[a-z]*))$/.test(text);
const opposite = (words: string[]): string => words.map((word) => OPPOSITE.get(word)).join(' ');

/** `top` becomes `to bottom`. An angle is taken to be a standard one already. */
function standardLinear([first, ...rest]: string[]): string[] {
  if (!isPosition(first) || ANGLE.test(first) || first === '0') return [first, ...rest];
  const sides = wordsOf(first).map((word, axis) => SIDES_BY_SHARE[axis]?.[word.replace(/%$/, '')] ?? word);
  const edges = sides.filter((side) => side !== 'center');
  if (edges.length === 0 || !edges.every((side) => OPPOSITE.has(side))) {
    throw new Error(
      `A linear gradient cannot start at "${first}" in today's browsers. Give a side, a corner or an angle.`,
    );
  }
  return [`to ${opposite(edges)}`, ...rest];
}

/** `center, circle cover` becomes `circle farthest-corner at center`. */
function standardRadial(args: string[]): string[] {
  if (isSize(args[0]) && !hasShape(args[1]) && !isPosition(args[1])) return args;
  const rest = [...args];
  const position = isPosition(rest[0]) ? `at ${rest.shift()}` : '';
  const shape = hasShape(rest[0]) || (position && isPosition(rest[0])) ? rest.shift()! : '';
  const sized = shape.replace(/\bcover\b/, 'farthest-corner').replace(/\bcontain\b/, 'closest-side');
  return [`${sized} ${position}`.trim(), ...rest].filter(Boolean);
}

function prefixedLinear([first, ...rest]: string[]): string[] {
  return [first.startsWith('to ') ? opposite(wordsOf(first).slice(1)) : flipAngle(first), ...rest];
}

/** A standard angle as an old one, or the reverse: the old start at the right and turn the other way. */
function flipAngle(text: string): string {
  const [, value, unit] = ANGLE.exec(text) ?? [];
  if (!unit) return text;
  const degrees = (90 - inBaseUnit(Number(value), unit)[0]) % 360;
  return `${Number(((degrees + 360) % 360).toFixed(5))}deg`;
}

function prefixedRadial([first, ...rest]: string[]): string[] {
  const [shape, position] = first.split(/(?:^| )at /);
  if (position === undefined && !hasShape(shape)) return [first, ...rest];
  return [position ?? 'center', shape, ...rest].filter(Boolean);
}

/** Compass reads a stop without a unit as a fraction. */
function withPercentage(stop: string): string {
  const [, color, share] = /^(#\w+|[a-z]+|[a-z]+\(.*\)) ([\d.]+)$/i.exec(stop) ?? [];
  return share && !isPosition(color) && !hasShape(color)
    ? `${color} ${Number((Number(share) * 100).toFixed(5))}%`
    : stop;
}

/** A gradient in the standard syntax, or in that of `vendor`. Any other text stays as it is. */
function spell(text: string, vendor?: string): string {
  const [, name, kind, inside] = GRADIENT.exec(text) ?? [];
  if (!inside) return text;
  const standard = (kind === 'linear' ? standardLinear : standardRadial)(partsOf(inside).map(withPercentage));
  if (!vendor) return `${name}(${standard.join(', ')})`;
  return `${vendor}-${name}(${(kind === 'linear' ? prefixedLinear : prefixedRadial)(standard).join(', ')})`;
}

function spellEach(layers: string, vendor?: string): string {
  const spellLayer = (layer: string): string =>
    wordsOf(layer)
      .map((word) => spell(word, vendor))
      .join(' ');
  return partsOf(layers).map(spellLayer).join(', ');
}

export function gradientHelpers(sass: Compiler, warn: (message: string) => void): Helpers {
  const textOf = (value: Value): string => (value instanceof sass.SassString && !value.hasQuotes ? value.text : '');
  const hasGradient = (value: Value): boolean =>
    value instanceof sass.SassList ? itemsOf(value).some(hasGradient) : textOf(value).includes('-gradient(');
  const mapItems = (value: Value, change: (item: Value) => Value): Value => {
    if (!(value instanceof sass.SassList)) return change(value);
    const items = itemsOf(value).map((item) => mapItems(item, change));
    return listLike(sass, value, items);
  };
  const fallbacks = new Map<string, Value>();
  const prefix = (aspect: string, values: Value): Value =>
    mapItems(values.asList.size === 1 ? values.asList.first()! : values, (item) => {
      if (aspect === '-css2' && fallbacks.has(String(item))) return fallbacks.get(String(item))!;
      if (!hasGradient(item)) return item;
      if (aspect === '-css2') return sass.sassNull;
      return unquoted(sass, spellEach(textOf(item), VENDORS.includes(aspect) ? aspect : undefined));
    });
  const aspectOf = (value: Value): string => value.assertString('prefix').text.replace(/^-?/, '-');
  const isPositionValue = (value: Value): boolean => value instanceof sass.SassNumber || OPPOSITE.has(textOf(value));
  let warned = false;

  return {
    '-compass-standard-gradient($text, $old-angle: false)': ([value, oldAngle]) => {
      const { text } = value.assertString();
      return unquoted(sass, spell(oldAngle.isTruthy ? text.replace(/(?<=\()[^,]*/, flipAngle) : text));
    },
    '-compass-is-old-radial($text)': ([value]) => {
      const parts = partsOf(GRADIENT.exec(value.assertString().text)?.[3] ?? '');
      return boolean(sass, parts.length > 0 && standardRadial(parts).join() !== parts.join());
    },
    'css2-fallback($value, $css2-value)': ([value, fallback]) => {
      fallbacks.set(String(value), fallback);
      return value;
    },
    'prefixed($prefix, $values...)': ([prefix, values]) => {
      const aspect = aspectOf(prefix);
      if (aspect === '-svg' && hasGradient(values) && !warned) {
        warned = true;
        warn('SVG gradients for Internet Explorer 9 are not written. Remove $experimental-support-for-svg.');
      }
      return boolean(sass, aspect !== '-svg' && aspect !== '-owg' && hasGradient(values));
    },
    'prefix($prefix, $values...)': ([aspect, values]) => prefix(aspectOf(aspect), values),
    ...Object.fromEntries(
      [...VENDORS, '-owg', '-svg', '-pie', '-css2'].map((aspect) => [
        `${aspect}($values...)`,
        ([values]) => prefix(aspect, values),
      ]),
    ),
    'opposite-position($position)': ([position]) =>
      mapItems(position, (item) => {
        const side = OPPOSITE.get(item.assertString('position').text);
        if (!side) throw new Error(`$position: ${item} has no opposite. Give top, right, bottom, left or center.`);
        return unquoted(sass, side);
      }),
    'is-position($value)': ([value]) => boolean(sass, OPPOSITE.has(textOf(value))),
    'is-position-list($value)': ([value]) =>
      boolean(sass, value instanceof sass.SassList && itemsOf(value).every(isPositionValue)),
    'is-url($value)': ([value]) => boolean(sass, /^url\(/i.test(textOf(value))),
  };
}
