import type * as m from '../model.js';
import { someExpression, valuesOf, withoutParens } from '../tree.js';
import { PREDICATES } from './arithmetic.js';
import { asItem, atLevel, atom, Level, not, type Code } from './code.js';
import { sassCall, type Context } from './context.js';
import { isOpen } from './unknowns.js';

// Less's if(). Sass 2 deprecates the old if(), and Sass 1.79 cannot read the new one, so neither is used.

/** Evaluates only the value that is chosen. `yes` must not be false or null. */
function andOr(condition: Code, yes: Code, no: Code): Code {
  const [test, first, second] = [condition, yes, no].map((code) => atLevel(Level.And, code));
  return { text: `${test} and ${first} or ${second}`, level: Level.Or };
}

/** Evaluates only the value that is chosen, whatever it is. */
export function lazyChoice(ctx: Context, condition: Code, yes: Code, no: Code): Code {
  const [first, second] = [yes, no].map((code) => atom(`(${asItem(code)},)`));
  return sassCall(ctx, 'list.nth', andOr(condition, first, second), '1');
}

function isNeverFalse(expression: m.Expression | undefined): boolean {
  const node = expression && withoutParens(expression);
  if (node?.kind === 'literal') return node.text !== 'false';
  if (node?.kind === 'function') return !PREDICATES.test(node.name) && !/^(?:if|extract|~)$/i.test(node.name);
  return node !== undefined && /^(?:string|operation|negative|list|url)$/.test(node.kind);
}

export function writeChoice(ctx: Context, { args: [test, yes, no] }: m.FunctionCall): Code {
  const { facts } = ctx;
  const calls = (names: RegExp): boolean =>
    someExpression(facts, test, (node) => node.kind === 'function' && names.test(node.name));
  const mayFail = (branch: m.Expression | undefined): boolean => {
    if (!branch || branch.kind === 'literal') return false;
    const computes = someExpression(
      facts,
      branch,
      ({ kind }) => !/^(?:literal|string|list|parens|variable)$/.test(kind),
    );
    const hasFailed = valuesOf(facts, branch).length === 0 && !isOpen(facts, branch);
    return hasFailed || calls(/^isdefined$/i) || (computes && (isOpen(facts, branch) || calls(PREDICATES)));
  };
  if (!mayFail(yes) && !mayFail(no)) return sassCall(ctx, 'choose', test, yes, no);
  const [condition, first, second] = [ctx.value(test), ctx.value(yes), no ? ctx.value(no) : atom('null')];
  if (isNeverFalse(yes)) return andOr(condition, first, second);
  if (isNeverFalse(no)) return andOr(not(condition), second, first);
  return lazyChoice(ctx, condition, first, second);
}
