import { withoutInterpolation } from '../../../syntax/quote.js';
import type * as m from '../model.js';
import { fixedText, valuesOf } from '../tree.js';
import { asItem, atLevel, atom, joinWith, Level, quoted, stringContent, type Code } from './code.js';
import { sassCall, within, type Context } from './context.js';
import { isLeftToCss, keepsParens, readsText, sassRewrites, sassWouldRun } from './css-functions.js';
import { interpolate, interpolated, unquoted, withPlaceholders, writeString } from './strings.js';
import { isNumber } from './unknowns.js';

// Values that go straight into the CSS, and the places where Sass reads text and not an expression.

const isSlash = (node: m.Expression | undefined): boolean => node?.kind === 'literal' && node.text === '/';

/** For a value that goes straight into the CSS. */
export function printedValue(ctx: Context, node: m.Expression): Code {
  if (node.kind === 'list') return writeList(ctx, node, (item) => printedValue(ctx, item));
  if (node.kind !== 'operation' || !ctx.facts.of(node).isUnevaluated || node.operator !== '/') return ctx.value(node);
  const side = (operand: m.Expression): string => {
    if (operand.kind === 'operation' && ctx.facts.of(operand).isUnevaluated) return printedValue(ctx, operand).text;
    const isPlain = operand.kind === 'literal' && isNumber(operand.value);
    return isPlain ? ctx.value(operand).text : interpolate(ctx, operand, false);
  };
  return { text: side(node.left) + (node.spaced ? ' / ' : '/') + side(node.right), level: Level.Atom };
}

export function writeList(ctx: Context, { items, gaps, separator }: m.List, write: (item: m.Expression) => Code): Code {
  const text = items.map((item, i) => {
    const nextToSlash =
      item.kind !== 'literal' && item.kind !== 'url' && (isSlash(items[i - 1]) || isSlash(items[i + 1]));
    const code = nextToSlash && item.kind !== 'function' ? atom(interpolate(ctx, item, false)) : write(item);
    const least = separator === ',' ? Level.Space : i === 0 ? Level.Unary : Level.Atom;
    return atLevel(least, code);
  });
  if (isSlash(items.at(-1)) || isSlash(items[0])) {
    const pieces = items.map((item) => (isSlash(item) ? '/' : interpolate(ctx, item, false)));
    return sassCall(ctx, 'string.unquote', `"${joinWith(gaps, pieces)}"`);
  }
  return { text: joinWith(gaps, text), level: separator === ',' ? Level.Comma : Level.Space };
}

export function writeTemplate(ctx: Context, { parts }: m.Template): string {
  return parts.map((part) => (typeof part === 'string' ? withoutInterpolation(part) : cssText(ctx, part))).join('');
}

/** For a place where Sass reads no expression, such as a custom property or `calc()`. */
export function cssText(ctx: Context, node: m.Expression): string {
  switch (node.kind) {
    case 'literal':
      return node.text;
    case 'template':
      return writeTemplate(ctx, node);
    case 'string': {
      const fixed = fixedText(node.parts);
      if (ctx.facts.of(node).isInterpolatedTwice) break;
      if (!node.escaped && fixed !== undefined) return node.quote + stringContent(fixed) + node.quote;
      if (!node.escaped) return asCssText(writeString(ctx, node));
      if (fixed !== undefined) return /^[\w.%-]+$/.test(fixed) ? fixed : `#{${quoted(fixed)}}`;
      if (!/^[\w.%\0-]+$/.test(withPlaceholders(node.parts))) return asCssText(unquoted(ctx, node.parts));
      return interpolated(ctx, node.parts, true);
    }
    case 'list':
      return node.items
        .map((item, i) => (node.gaps[i - 1]?.replace(/\/\/.*/g, '') ?? '') + cssText(ctx, item))
        .join('');
    case 'operation': {
      if (!ctx.facts.of(node).isUnevaluated) break;
      const gap = node.spaced ? ' ' : '';
      const text = cssText(ctx, node.left) + gap + node.operator + gap + cssText(ctx, node.right);
      // Sass refuses `100%-10px`. Browsers ignore it, and spaces would bring it to life.
      return node.spaced || /[*/]/.test(node.operator) ? text : `#{"${text}"}`;
    }
    case 'negative':
      return ctx.facts.of(node).isUnevaluated ? `-${cssText(ctx, node.inner)}` : interpolate(ctx, node, false);
    case 'parens':
      return keepsParens(ctx.facts, node) ? `(${cssText(ctx, node.inner)})` : cssText(ctx, node.inner);
    case 'assignment':
      return `${node.name}=${cssText(ctx, node.inner)}`;
    case 'url':
      if (ctx.facts.of(node).isNormalized) break;
      return `url(${urlText(ctx, node.inner)})`;
    case 'function':
      if (/^(?:rgb|hsl)a?$/i.test(node.name) && node.args.every(({ kind }) => kind === 'literal')) {
        const [color] = valuesOf(ctx.facts, node);
        if (color?.type === 'Color') return color.toCSS({ numPrecision: 8 });
      }
      return cssCall(ctx, node, true) ?? interpolate(ctx, node, false);
    case 'variable': {
      const { expansion } = ctx.facts.of(node);
      if (expansion) return cssText(ctx, expansion.value);
    }
  }
  return interpolate(ctx, node, false);
}

function urlText(ctx: Context, inner: m.Expression): string {
  if (inner.kind === 'variable' || inner.kind === 'property') return interpolate(ctx, inner, false);
  return inner.kind === 'string' && inner.quote === '' ? interpolated(ctx, inner.parts, true) : cssText(ctx, inner);
}

export function writeUrl(ctx: Context, node: m.Wrapper): Code {
  const { inner } = node;
  const parts =
    inner.kind === 'literal' ? [inner.text] : inner.kind === 'string' && inner.quote === '' ? inner.parts : undefined;
  if (ctx.facts.of(node).isNormalized)
    return sassCall(ctx, '.url', sassCall(ctx, 'shorten-path', parts ? unquoted(ctx, parts) : ctx.value(inner)));
  if (!parts) return sassCall(ctx, '.url', inner);
  // Sass reads anything else between the parentheses as an expression.
  return /^[!#%&*-~\0\u0080-\uffff]*\s*$/.test(withPlaceholders(parts).replace(/\\./g, ''))
    ? atom(cssText(ctx, node))
    : unquoted(ctx, ['url(', ...parts, ')']);
}

function asCssText({ text }: Code): string {
  if (!text.startsWith('string.unquote(')) return text;
  return `#{${text.slice('string.unquote('.length, -1)}}`;
}

export function cssCall(ctx: Context, node: m.FunctionCall, asText: boolean): string | undefined {
  const name = node.name.toLowerCase();
  if (!isLeftToCss(ctx, node, name)) return undefined;
  const write = (arg: m.Expression): string =>
    asText || readsText(node, name) ? cssText(ctx, arg) : asItem(printedValue(ctx, arg));
  const inRawText = ctx.inRawText && !readsText(node, name);
  const args = within(ctx, { inRawText }, () => joinWith(node.gaps, node.args.map(write)));
  if (name === 'calc' && !asText && node.args.some((one) => sassRewrites(ctx.facts, one)))
    return `${node.name}(#{"${args}"})`;
  return `${sassWouldRun(ctx.facts, node, name) ? `#{"${node.name}"}` : node.name}(${args})`;
}

/** In a media feature Sass reads an expression, so a value there needs no `#{}`. */
export function mediaQuery(ctx: Context, { parts }: m.Template): string {
  const texts = parts.map((part, i) => {
    if (typeof part === 'string')
      return part.replace(/\b(and|or|not)\(/gi, '$1 (').replace(/(?<=\d)\\\w+/g, (hack) => ` #{${quoted(hack)}}`);
    const [before, after] = [parts[i - 1], parts[i + 1]].map((text) => (typeof text === 'string' ? text : ''));
    const isFeature = /\([\s\w-]+:\s*$/.test(before) && /^\s*\)/.test(after);
    // Less rounds to eight decimals, and Sass to ten.
    const isLong =
      valuesOf(ctx.facts, part).every(isNumber) &&
      valuesOf(ctx.facts, part).some(({ value }) => Number(value.toFixed(8)) !== Number(value.toFixed(10)));
    const text = isLong ? `#{${sassCall(ctx, 'round', part, '8').text}}` : cssText(ctx, part);
    return isFeature && /^#\{[^{}]*\}$/.test(text) && !text.includes('"') ? text.slice(2, -1) : text;
  });
  return texts.join('');
}
