import namedColors from 'color-name';
import parseValue, { type Node } from 'postcss-value-parser';

/** Red, green and blue from 0 to 255, and alpha from 0 to 1. */
export type Rgba = [number, number, number, number];

const degreesPer: Record<string, number> = { '': 1, deg: 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 };

function clamp(number: number, max: number): number {
  return Math.min(Math.max(number, 0), max);
}

export function hexColor(word: string): Rgba | undefined {
  if (!/^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(word)) return undefined;
  const digits = word.length <= 5 ? word.slice(1).replace(/./g, '$&$&') : word.slice(1);
  const [red, green, blue, alpha = 255] = digits.match(/../g)!.map((pair) => parseInt(pair, 16));
  return [red, green, blue, alpha / 255];
}

export function namedColor(word: string): Rgba | undefined {
  const name = word.toLowerCase();
  if (name === 'transparent') return [0, 0, 0, 0];
  return Object.hasOwn(namedColors, name) ? [...namedColors[name as keyof typeof namedColors], 1] : undefined;
}

/** `rgb()` or `hsl()` of plain numbers. */
export function functionColor(name: string, nodes: Node[]): Rgba | undefined {
  if (!/^(rgb|hsl)a?$/.test(name)) return undefined;
  const parts = nodes.filter(({ type }) => type !== 'div' && type !== 'space');
  const numbers = parts
    .map(({ type, value }) => type === 'word' && parseValue.unit(value))
    .filter((part) => part !== false);
  if (numbers.length !== parts.length || numbers.length < 3 || numbers.length > 4) return undefined;
  const isRgb = name.startsWith('rgb');
  if (numbers.some(({ unit }, index) => unit !== '' && unit !== '%' && (isRgb || index > 0))) return undefined;

  const channel = (index: number, max: number): number =>
    clamp(Number(numbers[index].number) * (numbers[index].unit === '%' ? max / 100 : 1), max);
  const alpha = numbers.length === 4 ? channel(3, 1) : 1;
  if (isRgb) return [channel(0, 255), channel(1, 255), channel(2, 255), alpha];

  const hue = Number(numbers[0].number) * degreesPer[numbers[0].unit.toLowerCase()];
  if (Number.isNaN(hue)) return undefined;
  const [saturation, lightness] = [channel(1, 100) / 100, channel(2, 100) / 100];
  const reach = saturation * Math.min(lightness, 1 - lightness);
  const [red, green, blue] = [0, 8, 4].map((shift) => {
    const sector = (((shift + hue / 30) % 12) + 12) % 12;
    return 255 * (lightness - reach * Math.max(-1, Math.min(sector - 3, 9 - sector, 1)));
  });
  return [red, green, blue, alpha];
}
