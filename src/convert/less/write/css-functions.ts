import { CALCULATIONS, CALCULATIONS_IF_CSS, isSassFunction } from '../../../syntax/sass-functions.js';
import { builtIn, cssOf, unitOf, type LessNode } from '../engine.js';
import type { Facts } from '../facts.js';
import { refusal } from '../messages.js';
import type * as m from '../model.js';
import { isConstant, isSum, valuesOf, withoutParens } from '../tree.js';
import type { Context } from './context.js';
import { isNumber } from './unknowns.js';

// Calls that Less leaves to CSS, and that Sass must leave alone too.

const SPECIAL = /^(?:-\w+-)?(?:calc|element|expression)$|^progid:/i;
/** Sass reads the arguments of these as a calculation, or as text. */
const isCalculation = (name: string): boolean => CALCULATIONS.has(name) || CALCULATIONS_IF_CSS.has(name);

const isCssFunction = (value: LessNode): boolean => /^(?:var|calc|env|clamp|min|max)\(/.test(cssOf(value));

export function isLeftToCss(ctx: Context, node: m.FunctionCall, name: string): boolean {
  if (name === 'default') return ctx.defaultResult === undefined;
  if (name === 'extract') return false;
  if (name === 'each') throw refusal('less/each-as-value');
  const { samples } = ctx.facts.of(node);
  if (samples) return samples.every(({ result }) => result.type === 'Call' && result.name === node.name);
  const isFilter = (name === 'saturate' || name === 'contrast') && node.args.length === 1;
  return (
    !ctx.facts.of(node).fromPlugin &&
    (!builtIn(name) || name === 'style' || (isFilter && (name === 'saturate' || isConstant(ctx.facts, node))))
  );
}

function passesThroughSass(facts: Facts, { args }: m.FunctionCall, name: string): boolean {
  const always = (test: (value: LessNode) => boolean) => (arg: m.Expression) => valuesOf(facts, arg).every(test);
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

export function readsText({ args }: m.FunctionCall, name: string): boolean {
  return SPECIAL.test(name) || (isCalculation(name) && !args.some(({ kind }) => kind === 'list'));
}

export function sassWouldRun(facts: Facts, node: m.FunctionCall, name: string): boolean {
  if (isCalculation(name)) return !readsText(node, name);
  return (isSassFunction(name) || /^(?:not|and|or)$/.test(name)) && !passesThroughSass(facts, node, name);
}

/** Whether Less prints the parentheses. */
export function keepsParens(facts: Facts, node: m.Wrapper): boolean {
  const { inner, inOperation } = node;
  const { values } = facts.of(node);
  if (!inOperation) return false;
  const bare = withoutParens(inner);
  return values
    ? values.some(({ type }) => type === 'Paren')
    : bare.kind === 'operation' && Boolean(facts.of(bare).isUnevaluated);
}

function unitIfLiteral(node: m.Expression): string | undefined {
  const bare = withoutParens(node);
  return bare.kind === 'literal' && isNumber(bare.value) ? unitOf(bare.value) : undefined;
}

/** Whether Sass would simplify or reject a part of a `calc()`, which Less prints as it is written. */
export function sassRewrites(facts: Facts, node: m.Expression): boolean {
  const bare = withoutParens(node);
  if (bare.kind === 'function') return bare.name === 'calc';
  if (bare.kind === 'list')
    return bare.items.every((item) => unitIfLiteral(item) !== undefined || item.kind === 'negative');
  if (bare.kind !== 'operation' || !facts.of(bare).isUnevaluated) return false;
  const { left, right, operator } = bare;
  const units = [left, right].map(unitIfLiteral);
  if (isSum(bare) ? units.includes('') || (units[0] && units[0] === units[1]) : !units.includes(undefined)) return true;
  return [left, right].some((side) => {
    const inner = withoutParens(side);
    if (side.kind !== 'parens' || inner.kind !== 'operation') return sassRewrites(facts, side);
    const needsParens = isSum(inner)
      ? !isSum(bare) || (operator === '-' && side === right)
      : operator === '/' && side === right;
    return !needsParens || sassRewrites(facts, inner);
  });
}
