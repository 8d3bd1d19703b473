import parseValue, { type Node } from 'postcss-value-parser';
import { functionColor, hexColor, namedColor, type Rgba } from './colors.js';

/** A value without its spelling: text, and the numbers that were taken out of it, each with how far it may be off. */
export interface Value {
  shape: string;
  numbers: [value: number, tolerance: number][];
}

/** In these, `red` is a name that the author chose. */
const takesNames = /^(-\w+-)?(animation|font|grid|counter|container|transition|view-transition|list-style|page|@)/;

export function readValue(text: string, property: string): Value {
  const numbers: Value['numbers'] = [];
  const hasColorNames = !takesNames.test(property);

  function color([red, green, blue, alpha]: Rgba): string {
    // Less and old Sass round channels to whole numbers, and a hex alpha has 256 steps.
    numbers.push([red, 1], [green, 1], [blue, 1], [alpha, 0.002]);
    return '<color>';
  }

  function word(value: string): string {
    const rgba = hexColor(value) ?? (hasColorNames ? namedColor(value) : undefined);
    if (rgba) return color(rgba);
    const dimension = parseValue.unit(value);
    if (!dimension) return unescape(value);
    // Less prints 8 decimals and Sass 10.
    numbers.push([Number(dimension.number), 1e-6]);
    return `<number>${dimension.unit.toLowerCase()}`;
  }

  /** Hex colours in an SVG image or in a filter of Internet Explorer. */
  function withColors(string: string, hasAlphaFirst = false): string {
    return string.replace(
      /(?<=(?:fill|stroke|color|colorstr)(?:[=:]|%3[ad])(?:['"]|%2[27])?)(?:#|%23)([\da-f]+)\b/gi,
      (all, digits: string) => {
        const rgba = hexColor(`#${hasAlphaFirst ? digits.replace(/^(..)(.{6})$/, '$2$1') : digits}`);
        return rgba ? color(rgba) : all;
      },
    );
  }

  function part(node: Node): string {
    if (node.type === 'word') return word(node.value);
    if (node.type === 'string') return JSON.stringify(unescape(node.value));
    if (node.type !== 'function') return node.value.toLowerCase();
    const name = node.value.startsWith('--') ? node.value : node.value.toLowerCase();
    const only = node.nodes.length === 1 ? unescape(node.nodes[0].value) : undefined;
    if (name === 'url' && only !== undefined)
      return `url(${JSON.stringify(only.startsWith('data:image/svg') ? withColors(only) : only)})`;
    if (name === 'path' && only !== undefined) return `path(${only.replace(/-?\d*\.?\d+(e-?\d+)?/g, word)})`;
    const rgba = functionColor(name, node.nodes);
    return rgba ? color(rgba) : `${name}(${list(node.nodes)})`;
  }

  function list(nodes: Node[]): string {
    return nodes
      .filter(({ type }) => type !== 'space' && type !== 'comment')
      .map(part)
      .join(' ');
  }

  // Internet Explorer's filters ignore case and spaces.
  const plain = /progid:|^alpha\(/i.test(text) ? withColors(text.toLowerCase().replace(/\s+/g, ''), true) : text;
  return { shape: list(parseValue(plain).nodes), numbers };
}

export function areAlike(a: Value, b: Value): boolean {
  return (
    a.shape === b.shape &&
    a.numbers.every(([value, tolerance], index) => Math.abs(value - b.numbers[index][0]) <= tolerance + 1e-9)
  );
}

function unescape(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6})\s?|\r?\n|([^]))/gi, (escape, hex?: string, char?: string) => {
    if (hex === undefined) return char ?? '';
    return parseInt(hex, 16) <= 0x10ffff ? String.fromCodePoint(parseInt(hex, 16)) : escape;
  });
}

/** The text of a value or a query, spelled one way, for use as a key. */
export function spellValue(text: string): string {
  const { shape, numbers } = readValue(text, '@');
  return `${shape} ${numbers.map(([value]) => Number(value.toFixed(6))).join()}`;
}
