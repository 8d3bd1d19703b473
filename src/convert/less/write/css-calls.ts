import { builtIn, cssOf, type LessNode } from '../engine.js';
import type * as m from '../model.js';
import { isConstant, Refusal, valuesOf } from '../tree.js';
import { ArithmeticWriter, isNumber } from './arithmetic.js';
import { sassRewrites } from './calc.js';
import { at, Level, type Code } from './code.js';

export const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** Sass reads the arguments of these as a calculation, or as text. */
const CALCULATIONS = words(
  'calc clamp min max round abs mod rem sin cos tan asin acos atan atan2 sqrt pow exp log sign hypot',
);
const SPECIAL = /^(?:-\w+-)?(?:calc|element|expression)$|^progid:/i;
/** Global functions of Sass, which it would run where Less prints the call. */
const SASS_FUNCTIONS =
  words(`rgb rgba hsl hsla hwb lab lch oklab oklch color red green blue alpha opacity hue saturation lightness
  mix invert grayscale complement adjust-hue saturate opacify fade-in transparentize fade-out adjust-color scale-color change-color
  ie-hex-str quote unquote str-length str-insert str-index str-slice to-upper-case to-lower-case unique-id random unitless comparable
  nth set-nth join append zip index list-separator is-bracketed map-get map-merge map-remove map-keys map-values map-has-key
  keywords selector-nest selector-append selector-extend selector-replace selector-unify is-superselector simple-selectors
  selector-parse feature-exists variable-exists global-variable-exists function-exists mixin-exists content-exists inspect
  type-of get-function call not and or`);

const isCssFunction = (value: LessNode): boolean => /^(?:var|calc|env|clamp|min|max)\(/.test(cssOf(value));

/** Calls that Less leaves to CSS, and that Sass must leave alone too. */
export abstract class CssCallWriter extends ArithmeticWriter {
  /** What `default()` stands for in the guard being written. */
  protected defaultCode: Code | undefined;

  protected abstract printed(expression: m.Expression): Code;

  protected cssCall(node: m.FunctionCall, asText: boolean): string | undefined {
    const name = node.name.toLowerCase();
    if (!this.isLeftToCss(node, name)) return undefined;
    const readsText =
      SPECIAL.test(name) ||
      (CALCULATIONS.has(name) && !node.args.some((arg) => arg.kind === 'list' && name !== 'calc'));
    const write = (arg: m.Expression): string =>
      asText || readsText ? this.text(arg) : at(Level.Space, this.printed(arg));
    const args = node.args.map((arg, i) => (node.gaps[i - 1] ?? '') + write(arg)).join('');
    if (name === 'calc' && !asText && node.args.some(sassRewrites)) return `${node.name}(#{"${args}"})`;
    const isTaken =
      (SASS_FUNCTIONS.has(name.replaceAll('_', '-')) && !this.passesThroughSass(node, name)) ||
      (CALCULATIONS.has(name) && !readsText);
    return `${isTaken ? `#{"${node.name}"}` : node.name}(${args})`;
  }

  private isLeftToCss(node: m.FunctionCall, name: string): boolean {
    if (name === 'default') return this.defaultCode === undefined;
    if (name === 'extract') return false;
    if (name === 'each') throw new Refusal('each() can be translated only as a statement with a block of its own.');
    if (node.samples) return node.samples.every(({ result }) => result.type === 'Call' && result.name === node.name);
    const isFilter = (name === 'saturate' || name === 'contrast') && node.args.length === 1;
    return (
      !node.fromPlugin &&
      (!builtIn(name) || name === 'style' || (isFilter && (name === 'saturate' || isConstant(node))))
    );
  }

  private passesThroughSass({ args }: m.FunctionCall, name: string): boolean {
    const always = (test: (value: LessNode) => boolean) => (arg: m.Expression) => valuesOf(arg).every(test);
    // Sass would put commas between three channels.
    if (/^(?:rgb|hsl)a?$/.test(name) && args[0]?.kind === 'list' && args[0].items.length === 3) return false;
    if (/^(?:rgb|hsl)a?$/.test(name)) return args.some(always(isCssFunction)) || args.every(always(isNumber));
    if (/^(?:invert|grayscale|opacity|saturate)$/.test(name))
      return args.length === 1 && args.every(always((value) => isNumber(value) || isCssFunction(value)));
    const [channels] = args;
    return (
      /^(?:ok)?l(?:ab|ch)$/.test(name) &&
      channels?.kind === 'list' &&
      channels.items.every(({ kind }) => kind === 'literal')
    );
  }
}
