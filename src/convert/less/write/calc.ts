import { unitOf } from '../engine.js';
import type { Expression, Wrapper } from '../model.js';
import { withoutParens } from '../tree.js';

const isSum = (operator: string): boolean => operator === '+' || operator === '-';

/** Whether Less prints the parentheses. */
export function keepsParens({ inner, inOperation, values }: Wrapper): boolean {
  if (!inOperation) return false;
  const bare = withoutParens(inner);
  return values ? values.some(({ type }) => type === 'Paren') : bare.kind === 'operation' && Boolean(bare.printed);
}

function unitIfLiteral(node: Expression): string | undefined {
  const bare = withoutParens(node);
  return bare.kind === 'literal' && bare.value.type === 'Dimension' ? unitOf(bare.value) : undefined;
}

/** Whether Sass would simplify or reject a part of a `calc()`, which Less prints as it is written. */
export function sassRewrites(node: Expression): boolean {
  const bare = withoutParens(node);
  if (bare.kind === 'function') return bare.name === 'calc';
  if (bare.kind !== 'operation' || !bare.printed) return false;
  const { left, right, operator } = bare;
  const units = [left, right].map(unitIfLiteral);
  if (isSum(operator) ? units.includes('') || (units[0] && units[0] === units[1]) : !units.includes(undefined))
    return true;
  return [left, right].some((side) => {
    const inner = withoutParens(side);
    if (side.kind !== 'parens' || inner.kind !== 'operation') return sassRewrites(side);
    const needsParens = isSum(inner.operator)
      ? !isSum(operator) || (operator === '-' && side === right)
      : operator === '/' && side === right;
    return !needsParens || sassRewrites(inner);
  });
}
