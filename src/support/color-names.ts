import { lazy } from './lazy.js';

type Rgb = readonly [red: number, green: number, blue: number];

const colors = lazy<Record<string, Rgb>>('color-name');

/** The channels of a colour that CSS has a name for, in any case. `transparent` is not among them. */
export function colorNamed(name: string): Rgb | undefined {
  const key = name.toLowerCase();
  return Object.hasOwn(colors(), key) ? colors()[key] : undefined;
}
