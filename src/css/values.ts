// The value of a declaration without its spelling.
import { constantOf, inBaseUnit, isCalculation, sumOf, type Term } from './calculations.js';
import { functionColor, hexColor, labChannels, namedColor, suitsEitherSyntax, type Rgba } from './colors.js';
import { readDataUrl } from './data-urls.js';
import { isKnownProperty, standardName } from './properties.js';
import { isOutOfRange } from './ranges.js';
import { familyOf, NEVER_A_NAME } from './short-forms.js';
import { componentsOf, spell, splitAtCommas, type Component } from './tokens.js';
import { validityOf } from './validity.js';

/** Text, and the numbers that were taken out of it, each with how far it may be off. */
export interface Value {
  shape: string;
  numbers: [value: number, tolerance: number][];
}

/** In these, a word may be a name that the author chose. Its case then matters, and `red` is no colour. */
const TAKES_NAMES =
  /^(?:animation|font|grid|counter|container|transition|view-|list-style|page$|will-change|content$|color-scheme)/;
const LENGTH_UNIT = /^(?:px|r?(?:em|ex|ch|lh)|[sld]?v(?:[whib]|min|max))$/;
/** In these, `0` is a number that means something else than `0px`. */
const TAKES_NUMBERS = /^(?:flex$|tab-size|columns|border-image|mask-b|stroke|overflow-clip-margin)/;
const TAKES_ONLY_LENGTHS =
  /^(?:margin|padding|inset|border|outline$|gap|(?:box|text)-shadow|background-(?:position|size))/;
const TAKES_SIDES = /^(?:margin|padding|inset|border-(?:width|style|color|radius))$/;
const SVG_COLOR = /(?<=(?:fill|stroke|color|colorstr)[=:]['"]?)(?:#[\da-f]+|[a-z]+)(?=['";,)])/gi;

/** With `isRounded`, a colour may be a step off: Less rounds channels to whole numbers, and a hex alpha has 256 steps. */
export function readValue(text: string, property: string, isRounded: boolean = false): Value {
  return new ValueReader(text, property, isRounded).read();
}

export function areAlike(a: Value, b: Value): boolean {
  return (
    a.shape === b.shape &&
    a.numbers.length === b.numbers.length &&
    a.numbers.every(([value, tolerance], index) => {
      const [other, otherTolerance] = b.numbers[index];
      return value === other || Math.abs(value - other) <= Math.max(tolerance, otherTolerance);
    })
  );
}

/** Whether a value has a calculation whose result, written as a number, would not mean the same. */
export function needsItsCalculation(text: string, property: string): boolean {
  const reader = new ValueReader(text, property, false);
  reader.read();
  return reader.keptCalculation;
}

class ValueReader {
  keptCalculation = false;
  readonly #numbers: Value['numbers'] = [];
  readonly #text: string;
  readonly #property: string;
  readonly #name: string;
  readonly #isRounded: boolean;

  constructor(text: string, property: string, isRounded: boolean) {
    this.#text = text;
    this.#property = property;
    this.#name = standardName(property);
    this.#isRounded = isRounded;
  }

  read(): Value {
    return { shape: this.#shape(), numbers: this.#numbers };
  }

  #shape(): string {
    const [text, name] = [this.#text, this.#name];
    // Internet Explorer's filters ignore case and spaces.
    if (/filter$|^--$/.test(name) && /progid:|^["']?alpha\(/i.test(text))
      return this.#withColors(text.toLowerCase().replace(/\s+/g, '').replaceAll('"', "'"), true);
    if (name === 'unicode-range') return text.toLowerCase().split(',').map(codePointsOf).join();
    // Only Internet Explorer reads a value that ends in `\9`, with a space before that or not.
    const hack = /(?<!\\)\\9 ?$/.exec(text);
    if (hack) return `${this.#list(componentsOf(text.slice(0, hack.index)), '')} \\9`;
    let parts = componentsOf(text);
    if (name === 'font-family') return splitAtCommas(parts).map(familyOf).join();
    if (TAKES_SIDES.test(name) && parts.length < 4 && !parts.some(({ type }) => type === 'other') && this.#isValid()) {
      const [top, right = top, bottom = top] = parts;
      if (!/^(?:inherit|initial|unset|revert)/i.test(text)) parts = [top, right, bottom, right];
    }
    return this.#list(parts, '');
  }

  #isValid(): boolean {
    return validityOf(this.#property, this.#text) === 'valid';
  }

  #validityWith({ start, text }: Component, replacement: string): string {
    return validityOf(this.#property, this.#text.slice(0, start) + replacement + this.#text.slice(start + text.length));
  }

  #list(written: Component[], call: string): string {
    const parts = this.#folded(written, call);
    return parts.map((_, index) => this.#part(parts, index, call)).join(' ');
  }

  /** A browser clamps or rounds the result of a calculation, but drops a declaration with such a number. */
  #folded(parts: Component[], call: string): Component[] {
    return parts.map((part, index) => {
      const result = isCalculation(part) ? constantOf(sumOf([part])) : undefined;
      if (!result) return part;
      const [number, unit] = [Number(result[0].toFixed(10)), result[1]];
      const folded: Component = { ...part, type: 'number', number, value: unit, args: [] };
      const literal = `${number}${unit}`;
      // A position is a share of the room that is left, which may be negative.
      const comparesShares =
        unit === '%' && /^(?:background|mask|object)/.test(this.#name) && /(?:min|max|clamp|abs)\(/i.test(part.text);
      const isSafe =
        !comparesShares &&
        !isOutOfRange(parts.with(index, { ...folded, text: literal }), index, this.#property, call) &&
        // `0` is a length too, and `calc(0)` is not.
        (literal === '0' && !/^(?:rgb|hsl)/.test(call) && this.#property !== '--'
          ? this.#validityWith(part, '1') === 'valid'
          : this.#validityWith(part, literal) !== 'invalid' || !this.#isValid());
      this.keptCalculation ||= !isSafe;
      return isSafe ? { ...folded, text: literal } : part;
    });
  }

  #part(parts: Component[], index: number, call: string): string {
    const part = parts[index];
    const { type, value } = part;
    if (type === 'name') return this.#word(part, call);
    if (type === 'url') return `url(${this.#url(value)})`;
    if (type === 'function' || type === 'block') return this.#call(part);
    if (type === 'hash') return this.#color(hexColor(value)) ?? value;
    if (type !== 'number') return type === 'string' ? JSON.stringify(value) : value;
    const [number, unit] = inBaseUnit(part.number, value);
    const isZero = number === 0 && LENGTH_UNIT.test(unit) && this.#takesBareZero(index, call);
    const shape = this.#number(number, part.number === 0 ? 1 : number / part.number) + (isZero ? '' : unit);
    return isOutOfRange(parts, index, this.#property, call) ? `!${shape}` : shape;
  }

  #takesBareZero(index: number, call: string): boolean {
    if (TAKES_NUMBERS.test(this.#name)) return this.#name === 'flex' && index === 2 && call === '';
    return (call === '' && TAKES_ONLY_LENGTHS.test(this.#name)) || /^translate/.test(call) || this.#isValid();
  }

  /**
   * Ruby Sass and LibSass print 5 decimals, Less 8, Dart Sass 10, and Lightning CSS six digits in all. A tiny number is
   * not taken for zero.
   */
  #number(number: number, scale: number = 1): string {
    const decimals = /^-?(?:\d{2}\.(\d{4})|\d{3}\.(\d{3}))$/.exec(String(number))?.findLast(Boolean)!.length ?? 5;
    this.#numbers.push([number, Math.min(0.51 * 10 ** -decimals * scale, 1e-8 + Math.abs(number) / 1000)]);
    return '<number>';
  }

  #word(part: Component, call: string): string {
    const lower = part.value.toLowerCase();
    const rgba = namedColor(lower);
    const asWritten = spell([part]);
    if ((lower === part.value && !rgba) || lower.startsWith('--') || /^(?:env|attr|paint)$/.test(call))
      return asWritten;
    // Where another word would do as well, this one is a name.
    const mayBeName = (): boolean => !this.#isValid() || this.#validityWith(part, 'some-name') !== 'invalid';
    if (lower === 'span' && this.#name.startsWith('grid')) return lower;
    if (TAKES_NAMES.test(this.#name) && !NEVER_A_NAME.test(lower) && mayBeName()) return asWritten;
    return this.#color(rgba) ?? (isKnownProperty(this.#property) ? asWritten.toLowerCase() : asWritten);
  }

  #call(part: Component): string {
    const { value: name } = part;
    if (isCalculation(part)) return this.#calculation(part);
    if (name === 'path' && part.args.length === 1 && part.args[0].type === 'string')
      return `path(${part.args[0].value.replace(/-?\d*\.?\d+(e-?\d+)?/g, (digits) => this.#number(Number(digits)))})`;
    if (name === 'local') return `local(${familyOf(part.args)})`;
    if (name === 'var' || name === 'env') {
      // The fallback may end up in a calculation, where `0` is no length.
      const fallback = part.args
        .slice(2)
        .map((arg, index, args) =>
          arg.type === 'number'
            ? this.#number(arg.number) + arg.value + (isOutOfRange(args, index, this.#property) ? '!' : '')
            : this.#list([arg], name === 'env' ? name : ''),
        );
      return `${name}(${spell(part.args.slice(0, 2))} ${fallback.join(' ')})`;
    }
    if (!/^(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch))$/.test(name)) return `${name}(${this.#list(part.args, name)})`;
    const args = this.#folded(part.args, name);
    const color = this.#color(functionColor(name, args));
    if (color) return color;
    const channels = labChannels(name, args);
    if (channels) return name + channels.map((channel) => this.#number(channel)).join();
    const operands = suitsEitherSyntax(name, args) ? args.filter(({ type }) => type !== 'other') : undefined;
    return `${name.replace(/(?<=rgb|hsl)a$/, '')}${operands ? '[' : '('}${this.#list(operands ?? args, name)})`;
  }

  #calculation(part: Component): string {
    const sum = part.type === 'block' ? undefined : sumOf([part]);
    // An operand that could not be worked out stands for itself.
    if (sum && sum[0].factors[0]?.[0] !== part) return `calc(${this.#sum(sum)})`;
    const args = splitAtCommas(part.args).map((arg) => {
      const terms = sumOf(arg);
      return terms ? this.#sum(terms) : spell(arg);
    });
    return `${part.value}(${args.join()})`;
  }

  /** The terms go in the order of their shapes, and their numbers with them. */
  #sum(terms: Term[]): string {
    const capture = (read: () => string): Value => {
      const start = this.#numbers.length;
      return { shape: read(), numbers: this.#numbers.splice(start) };
    };
    const join = (values: Value[], separator: string): string => {
      values.sort((a, b) => Number(a.shape > b.shape) - Number(a.shape < b.shape));
      for (const { numbers } of values) this.#numbers.push(...numbers);
      return values.map(({ shape }) => shape).join(separator);
    };
    const factorOf = (factor: string | Component): string => {
      if (typeof factor === 'string') return factor;
      if (factor.type === 'name' || factor.type === 'number') return spell([factor]).toLowerCase();
      return factor.type === 'block' ? this.#calculation(factor) : this.#call(factor);
    };
    const termOf = ({ number, factors }: Term): string =>
      this.#number(number) +
      join(
        factors.map(([factor, power]) => capture(() => `${factorOf(factor)}^${power}`)),
        '*',
      );
    return join(
      terms.map((term) => capture(() => termOf(term))),
      '+',
    );
  }

  /** A browser rounds each channel of these colours to a whole number, halves upwards. */
  #color(rgba: Rgba | undefined): string | undefined {
    if (!rgba) return undefined;
    for (const [index, channel] of rgba.entries()) {
      const steps = index === 3 ? channel * 255 : channel;
      const whole = Math.round(steps);
      if (this.#isRounded) this.#numbers.push([steps, index === 3 ? 0.51 : 1 + 1e-9]);
      else this.#numbers.push(Math.abs(steps - whole) < 1e-9 ? [whole - 1e-7, 0.5] : [steps, 0.002]);
    }
    return '<color>';
  }

  #url(url: string): string {
    const data = readDataUrl(url);
    if (!data) return JSON.stringify(url);
    return `${data.head},${data.head.startsWith('image/svg') ? this.#withColors(data.bytes) : data.bytes}`;
  }

  /** The colours in an SVG image, or in a filter of Internet Explorer. */
  #withColors(text: string, hasAlphaFirst: boolean = false): string {
    return text.replace(SVG_COLOR, (word) => {
      const rgba = hexColor(hasAlphaFirst ? word.replace(/^#(..)(.{6})$/, '#$2$1') : word) ?? namedColor(word);
      return this.#color(rgba) ?? word;
    });
  }
}

/** `u+4??` is `u+0400-04ff`. */
function codePointsOf(range: string): string {
  const [, first, last = first] = /^\s*u\+([\da-f?]{1,6})(?:(?<!\?)-([\da-f]{1,6}))?\s*$/.exec(range) ?? [];
  if (!first || /\?[^?]/.test(first)) return range.trim();
  return `${parseInt(first.replaceAll('?', '0'), 16)} to ${parseInt(last.replaceAll('?', 'f'), 16)}`;
}
