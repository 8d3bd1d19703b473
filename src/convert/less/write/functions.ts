import { setOf } from '../../../syntax/sass-functions.js';
import { cssOf, FILE_FUNCTIONS, isList, textOf, unitOf, type LessNode } from '../engine.js';
import type { Facts } from '../facts.js';
import { refusal } from '../messages.js';
import type * as m from '../model.js';
import { fixedText, isConstant, plainText, valuesOf, withoutParens } from '../tree.js';
import { unitless, withUnit } from './arithmetic.js';
import { writeChoice } from './choices.js';
import { any, asItem, atom, comparison, constant, joinWith, Level, numberText, quoted, type Code } from './code.js';
import { sassCall, spreadOf, warn, type Context } from './context.js';
import { cssCall } from './css-text.js';
import { precomputed, recordedCall } from './recorded.js';
import { interpolate, unquoted, writeString } from './strings.js';
import { certainUnit, isNumber, isOpen } from './unknowns.js';
import { isDefined } from './variables.js';

// Less's built-in functions.

/** Less's functions that have a helper of the same name, with the same arguments. */
const HELPERS = setOf(`lighten darken saturate desaturate hue hsv hsvvalue hsvsaturation luma luminance argb contrast
  range mod convert`);
/** Those whose Sass function or helper has another name. */
const RENAMED: Record<string, string> = {
  hsva: 'hsv',
  hsvhue: 'hue',
  greyscale: 'color.grayscale',
  ceil: 'math.ceil',
  floor: 'math.floor',
  abs: 'math.abs',
  length: 'list.length',
  isurl: 'is-url',
  isunit: 'is-unit',
};
const LEAST_ARGUMENTS = new Map(Object.entries({ pi: 0, default: 0, spin: 2, mix: 2, extract: 2, if: 2, replace: 3 }));
const BLEND_MODES = setOf('multiply screen overlay softlight hardlight difference exclusion average negation');
const SPACES: Record<string, string> = { red: 'rgb', green: 'rgb', blue: 'rgb', saturation: 'hsl', lightness: 'hsl' };
const UNIT_TESTS: Record<string, string> = { ispixel: 'px', isem: 'em', ispercentage: '"%"' };

const isSassString = (value: LessNode): boolean =>
  /^(?:Quoted|Keyword|Anonymous|Url|Call)$/.test(value.type) && !/^(?:true|false)$/.test(cssOf(value));

export function functionCall(ctx: Context, node: m.FunctionCall): Code {
  const css = cssCall(ctx, node, false);
  if (css !== undefined) return atom(css);
  const name = node.name.toLowerCase();
  const { fromPlugin, samples } = ctx.facts.of(node);
  if (fromPlugin)
    return recordedCall(ctx, node.name, node.args, samples) ?? precomputed(ctx, node.args, samples, `${node.name}()`);
  if (node.args.length < (LEAST_ARGUMENTS.get(name) ?? 1)) throw refusal('less/too-few-arguments', name);
  if (HELPERS.has(name)) return sassCall(ctx, name, ...node.args);
  if (Object.hasOwn(RENAMED, name)) return sassCall(ctx, RENAMED[name], ...node.args);
  const code = colorFunction(ctx, name, node) ?? numberFunction(ctx, name, node) ?? otherFunction(ctx, name, node);
  if (code) return code;
  if (isConstant(ctx.facts, node) && samples) return constant(samples[0].result);
  return precomputed(ctx, node.args, samples, `${node.name}()`);
}

/** Whether the argument is a number in one of these units in every run. Where it never ran, `otherwise`. */
function hasUnit(facts: Facts, arg: m.Expression, units: RegExp, otherwise: boolean = true): boolean {
  if (isOpen(facts, arg)) return units.test(certainUnit(facts, arg) ?? 'unknown');
  const values = valuesOf(facts, arg);
  return values.length === 0 ? otherwise : values.every((value) => isNumber(value) && units.test(unitOf(value)));
}

/** The number without its unit, unless that is one which Sass takes here. */
function inUnits(ctx: Context, arg: m.Expression, units: RegExp): Code {
  return hasUnit(ctx.facts, arg, units) ? ctx.value(arg) : unitless(ctx, arg);
}

function colorFunction(ctx: Context, name: string, node: m.FunctionCall): Code | undefined {
  const { args } = node;
  const [first, second] = args;

  const fraction =
    second?.kind === 'literal' && isNumber(second.value) && args.length === 2
      ? numberText(second.value.value / 100)
      : undefined;
  if (BLEND_MODES.has(name)) return sassCall(ctx, 'blend', name, ...node.args);
  if (/^(?:rgb|hsl)a?$/.test(name)) return colorLiteral(ctx, name, node);
  if (Object.hasOwn(SPACES, name)) return sassCall(ctx, 'color.channel', first, `"${name}"`, `$space: ${SPACES[name]}`);
  switch (name) {
    case 'alpha':
      return sassCall(ctx, 'color.channel', first, '"alpha"');
    case 'fade':
      return fraction ? sassCall(ctx, '.rgba', first, fraction) : sassCall(ctx, name, ...node.args);
    case 'fadein':
    case 'fadeout':
      if (!fraction || fraction[0] === '-' || Number(fraction) > 1) return sassCall(ctx, name, ...node.args);
      return sassCall(ctx, 'color.adjust', first, `$alpha: ${name === 'fadeout' ? '-' : ''}${fraction}`);
    case 'spin':
      return sassCall(ctx, 'color.adjust', ctx.value(first), `$hue: ${inUnits(ctx, second, /^(?:deg)?$/).text}`);
    case 'mix':
    case 'tint':
    case 'shade': {
      const colors =
        name === 'mix' ? [first, second].map(ctx.value) : [name === 'tint' ? 'white' : 'black', ctx.value(first)];
      const weight = args[name === 'mix' ? 2 : 1];
      if (weight && valuesOf(ctx.facts, weight).some(({ value }) => value < 0 || value > 100)) return undefined;
      const percentage = !weight || hasUnit(ctx.facts, weight, /^%$/) ? weight : withUnit(unitless(ctx, weight), '%');
      return sassCall(ctx, 'color.mix', ...colors, percentage);
    }
    case 'color': {
      if (valuesOf(ctx.facts, first).every(({ type }) => type === 'Color') && ctx.facts.of(first).values)
        return ctx.value(first);
      const written = ctx.value(first);
      const results = new Set(ctx.facts.of(node).samples?.map(({ result }) => cssOf(result)));
      if (results.size === 1 && !written.text.includes('$')) return atom([...results][0]);
      return valuesOf(ctx.facts, first).every((value) => cssOf(value).includes('#') || value.type === 'Color')
        ? sassCall(ctx, 'color', written)
        : undefined;
    }
    default:
      return undefined;
  }
}

function colorLiteral(ctx: Context, name: string, node: m.FunctionCall): Code {
  let { args } = node;
  const [first] = args;
  if (first?.kind === 'list' && args.length === 1) {
    const last = first.items.at(-1) as m.Expression;
    if (last.kind === 'operation' && last.operator === '/' && !ctx.facts.of(last).isUnevaluated)
      warn(ctx, 'less/divided-alpha');
    args =
      last.kind === 'operation' && ctx.facts.of(last).isUnevaluated
        ? [...first.items.slice(0, -1), last.left, last.right]
        : first.items;
  } else if (name.length === 3 && ctx.facts.of(node).samples) args = args.slice(0, 3);
  const codes = args.map((arg) => ctx.value(arg));
  if (args.length === 1 && name.length === 4 && ctx.facts.of(node).samples) return codes[0];
  if (args.length === 2) return sassCall(ctx, '.rgba', ...codes);
  const isInRange = (arg: m.Expression): boolean =>
    !isOpen(ctx.facts, arg) &&
    hasUnit(ctx.facts, arg, /^%$/) &&
    valuesOf(ctx.facts, arg).every(({ value }) => value >= 0 && value <= 100);
  const isNative =
    name[0] === 'r' ||
    args.length === 1 ||
    (hasUnit(ctx.facts, args[0], /^(?:deg)?$/) && isInRange(args[1]) && isInRange(args[2]));
  if (!isNative) return sassCall(ctx, isOpen(ctx.facts, node) ? 'any-hsl' : 'from-hsl', ...codes);
  return atom(`${name}(${joinWith(node.gaps, codes.map(asItem))})`);
}

function numberFunction(ctx: Context, name: string, node: m.FunctionCall): Code | undefined {
  const [first, second] = node.args;
  const isBare = (): boolean => node.args.every((arg) => hasUnit(ctx.facts, arg, /^$/, false));
  switch (name) {
    case 'pi':
      ctx.piece.needs.add('sass:math');
      return atom('math.$pi');
    case 'round':
      return sassCall(ctx, second ? 'round' : 'math.round', ...node.args);
    case 'sqrt':
      return isBare() ? sassCall(ctx, 'math.sqrt', ...node.args) : sassCall(ctx, 'pow', first, '0.5');
    case 'pow':
      return sassCall(ctx, isBare() ? 'math.pow' : 'pow', ...node.args);
    case 'sin':
    case 'cos':
    case 'tan':
      if (isOpen(ctx.facts, first))
        return sassCall(ctx, `math.${name}`, sassCall(ctx, 'strip', sassCall(ctx, 'convert', first, 'rad')));
      return sassCall(ctx, `math.${name}`, inUnits(ctx, first, /^(?:|deg|rad|grad|turn)$/));
    case 'asin':
    case 'acos':
    case 'atan':
      return sassCall(ctx, 'convert', sassCall(ctx, `math.${name}`, unitless(ctx, first)), 'rad');
    case 'percentage':
      if (!hasUnit(ctx.facts, first, /^(?:|px|r?em|%)$/)) return sassCall(ctx, 'percentage', first);
      return sassCall(ctx, 'math.percentage', inUnits(ctx, first, /^$/));
    case 'min':
    case 'max': {
      if (!ctx.facts.of(node).samples?.every(({ result }) => isNumber(result)))
        return sassCall(ctx, `.${name}`, ...node.args);
      if (!node.args.some((arg) => valuesOf(ctx.facts, arg).some(isList)))
        return sassCall(ctx, isOpen(ctx.facts, node) ? `.${name}` : `math.${name}`, ...node.args);
      return sassCall(ctx, `math.${name}`, spreadOf(ctx, node.args.map(ctx.value)));
    }
    case 'unit': {
      const [fixed] = second && isConstant(ctx.facts, second) ? valuesOf(ctx.facts, second) : [];
      const unit = fixed && cssOf(fixed);
      if (!second || unit === '') return unitless(ctx, first);
      return unit && /^(?:[a-z]+|%)$/i.test(unit)
        ? withUnit(unitless(ctx, first), unit)
        : sassCall(ctx, 'unit', ...node.args);
    }
    case 'get-unit':
      return sassCall(ctx, 'string.unquote', sassCall(ctx, 'math.unit', first));
    default:
      return Object.hasOwn(UNIT_TESTS, name) ? sassCall(ctx, 'is-unit', first, UNIT_TESTS[name]) : undefined;
  }
}

function otherFunction(ctx: Context, name: string, node: m.FunctionCall): Code | undefined {
  const { args } = node;
  const { samples = [] } = ctx.facts.of(node);
  const [first] = args;
  const typeIs = (type: string): Code => comparison(sassCall(ctx, 'meta.type-of', first), '==', atom(`"${type}"`));
  const agrees = (test: (value: LessNode) => boolean): boolean =>
    samples.every(({ inputs, result }) => test(inputs[0]) === (result.value === 'true'));
  switch (name) {
    case 'default':
      return ctx.defaultResult;
    case 'boolean':
      return ctx.value(first);
    case 'if':
      return writeChoice(ctx, node);
    case 'isdefined':
      return isDefined(ctx, first, ctx.facts.of(node).values ?? []);
    case 'iscolor':
    case 'isnumber':
      return typeIs(name.slice(2));
    case 'isruleset':
      return any([typeIs('mixin'), typeIs('map')]);
    case 'isstring':
      if (agrees((value) => value.type === 'Quoted' && !value.escaped)) return sassCall(ctx, 'is-quoted', first);
      return agrees(isSassString) ? typeIs('string') : undefined;
    case 'iskeyword':
      return agrees((value) => value.type === 'Keyword' || (isSassString(value) && !/^["']|\(/.test(cssOf(value))))
        ? sassCall(ctx, 'is-keyword', first)
        : undefined;
    case 'extract': {
      const staysCall = samples.some(({ result }) => result.name === node.name);
      const isSure = !staysCall && !isOpen(ctx.facts, node) && hasUnit(ctx.facts, args[1], /^$/);
      return sassCall(ctx, isSure ? 'list.nth' : 'extract', ...args);
    }
    case '~':
      if (args.length === 1) return ctx.value(first);
      return { text: args.map(ctx.value).map(asItem).join(', '), level: Level.Comma };
    case 'e':
      if (first.kind === 'string' && !ctx.facts.of(first).isInterpolatedTwice) return unquoted(ctx, first.parts);
      if (valuesOf(ctx.facts, first).every(isSassString))
        return isOpen(ctx.facts, first) ? atom(`#{${ctx.value(first).text}}`) : sassCall(ctx, 'string.unquote', first);
      return atom(`#{${(valuesOf(ctx.facts, first).every(isNumber) ? unitless(ctx, first) : ctx.value(first)).text}}`);
    case 'escape':
      if (isConstant(ctx.facts, node) || valuesOf(ctx.facts, first).some((value) => /[^ -[\]-~]/.test(textOf(value))))
        return undefined;
      return sassCall(ctx, 'escape', asSassString(ctx, first));
    case '%':
      return formatFunction(ctx, node);
    case 'replace':
      return replaceFunction(ctx, node);
    default:
      return fileFunction(ctx, name, node);
  }
}

function formatFunction(ctx: Context, node: m.FunctionCall): Code | undefined {
  const [format, ...args] = node.args;
  if (format.kind !== 'string') return undefined;
  const pieces = format.parts.flatMap((part): m.Parts => (typeof part === 'string' ? part.split(/(%[sda])/i) : [part]));
  const parts = pieces.map((piece): m.Parts[number] => {
    if (typeof piece !== 'string') return piece;
    const arg = /^%[sda]$/i.test(piece) && args.shift();
    if (!arg) return piece.replaceAll('%%', '%');
    const keepsQuotes = !/s/i.test(piece) && valuesOf(ctx.facts, arg).some(({ type }) => type === 'Quoted');
    let code = keepsQuotes ? sassCall(ctx, 'css', arg) : undefined;
    if (/[A-Z]/.test(piece))
      code = sassCall(ctx, 'escape', code ?? `"${interpolate(ctx, arg, true)}"`, quoted(' "#$%&+,/:;<=>?@[\\]^`{|}'));
    // Finished code goes back in as a literal of its own type.
    return code ? { kind: 'literal', text: code.text, value: { type: 'Sass' } } : arg;
  });
  const { losesQuotes, isDeclarationValue } = ctx.facts.of(node);
  return writeString(ctx, { ...format, parts }, { ...ctx.facts.of(format), losesQuotes, isDeclarationValue });
}

/** Only a pattern that is plain text can be searched for in Sass. */
function replaceFunction(ctx: Context, node: m.FunctionCall): Code | undefined {
  const [text, pattern, replacement, flags] = node.args.map(withoutParens);
  const mode = flags ? plainText(flags) : '';
  const fixed = pattern.kind === 'string' ? fixedText(pattern.parts) : undefined;
  const isPlain =
    fixed === undefined
      ? ctx.facts.of(pattern).values?.every((value) => /^[^\\^$.*+?()[\]{}|]+$/.test(textOf(value)))
      : /^(?:[^\\^$.*+?()[\]{}|]|\\\W)+$/.test(fixed);
  const hasEscapes = [text, replacement]
    .flatMap((arg) => valuesOf(ctx.facts, arg))
    .some((value) => textOf(value).includes('\\'));
  const hasGroups = valuesOf(ctx.facts, replacement).some((value) => textOf(value).includes('$'));
  if (!isPlain || (mode !== '' && mode !== 'g') || hasEscapes || hasGroups || isConstant(ctx.facts, node))
    return undefined;
  const search = fixed === undefined ? asSassString(ctx, pattern) : quoted(fixed.replace(/\\(.)/g, '$1'));
  const subject = valuesOf(ctx.facts, text).every(({ type }) => type === 'Quoted')
    ? ctx.value(text)
    : interpolate(ctx, text, true);
  return sassCall(ctx, 'replace', subject, search, asSassString(ctx, replacement), mode ? '$all: true' : undefined);
}

function asSassString(ctx: Context, arg: m.Expression): Code | string {
  return valuesOf(ctx.facts, arg).every(isSassString) ? ctx.value(arg) : `"${interpolate(ctx, arg, true)}"`;
}

function fileFunction(ctx: Context, name: string, node: m.FunctionCall): Code | undefined {
  if (!FILE_FUNCTIONS.has(name)) return undefined;
  const file = ctx.value(node.args.at(-1) as m.Expression);
  const found = new Set(
    ctx.facts.of(node).samples?.map(({ result }) => result.type !== 'Url' || result.value.value.startsWith('data:')),
  );
  if (found.has(false) && found.size === 1) {
    warn(ctx, 'less/missing-asset');
    return sassCall(ctx, '.url', file);
  }
  // The asset function encodes in its own way, which only matters to a stylesheet that edits the text.
  if (ctx.facts.of(node).isInterpolated || found.size > 1) return undefined;
  const asset = name === 'data-uri' ? 'inline-image' : name === 'image-size' ? 'image-width() and image-height' : name;
  warn(ctx, 'less/asset-function', name, asset);
  if (name === 'image-size')
    return { text: `image-width(${file.text}) image-height(${file.text})`, level: Level.Space };
  const type = node.args.length > 1 ? ctx.value(node.args[0]).text.replace(';base64', '') : undefined;
  return sassCall(ctx, `.${asset}`, file, type);
}
