import { remember } from '../../../support/remember.js';
import { unitOf, type LessNode } from '../engine.js';
import type { Facts } from '../facts.js';
import type * as m from '../model.js';
import { isSum, plainText, someExpression, valuesOf, withoutParens } from '../tree.js';

// The values that an expression took say nothing about the next call of its mixin. This tells which expressions depend
// on an argument, and what holds of them whatever it is.

const UNITLESS_RESULT = /^(?:length|red|green|blue|alpha|hue|hsvhue|sin|cos|tan)$/;
const PERCENT_RESULT = /^(?:percentage|lightness|saturation|luma|luminance|hsvsaturation|hsvvalue)$/;
const SAME_UNIT_RESULT = /^(?:ceil|floor|round|abs|sqrt|pow|mod)$/;

const openVariables = new WeakMap<m.Variable, boolean>();

export const isNumber = (value: LessNode): boolean => value.type === 'Dimension';

/** Whether the value depends on a parameter of a mixin, or on a variable of its caller. */
export function isOpen(facts: Facts, expression: m.Expression): boolean {
  return someExpression(
    facts,
    expression,
    (node) => node.kind === 'variable' && [...(facts.of(node).reads ?? [])].some((one) => isOpenVariable(facts, one)),
  );
}

function isOpenVariable(facts: Facts, variable: m.Variable): boolean {
  const { block, definitions } = variable;
  if (!block) return false;
  return remember(openVariables, variable, () => {
    // In a mixin that never runs, a variable may be defined by itself.
    openVariables.set(variable, false);
    const { owner } = block;
    if (owner.kind === 'at-rule' || block === owner.body) {
      const inputs = [...(facts.of(variable).leftBy ?? [])].flatMap(({ args }) => args);
      return [...definitions, ...inputs].some(({ value }) => isOpen(facts, value));
    }
    if (owner.kind !== 'ruleset' || !owner.loops) return true;
    const loop = (owner.block ?? owner.file).statements.find((one) => one.kind === 'each' && one.callback === owner);
    return owner.parameters[2]?.variable !== variable && (loop?.kind !== 'each' || isOpen(facts, loop.list));
  });
}

/** The value of the local variable that a reference reads, if there is just one. */
export function localDefinition(facts: Facts, node: m.Expression): m.Expression | undefined {
  if (node.kind !== 'variable') return undefined;
  const { reads, expansion, evaluatesDivision } = facts.of(node);
  if (expansion) return expansion.value;
  const [variable] = reads?.size === 1 && !evaluatesDivision ? reads : [];
  if (!variable?.block || facts.of(variable).leftBy || variable.definitions.size !== 1) return undefined;
  const [{ value }] = variable.definitions;
  // A definition without a value is circular, or was never reached.
  const readsItself = someExpression(
    facts,
    value,
    (one) => one.kind === 'variable' && !facts.of(one).reads && !facts.of(one).expansion,
  );
  return readsItself ? undefined : value;
}

/** The unit of a value that is certainly a number in that unit. `''` is a number without one. */
export function certainUnit(facts: Facts, expression: m.Expression): string | undefined {
  const node = withoutParens(expression);
  if (!isOpen(facts, node)) {
    const values = valuesOf(facts, node);
    const units = new Set(values.map((value) => (isNumber(value) ? unitOf(value) : undefined)));
    if (values.length > 0) return units.size === 1 ? [...units][0] : undefined;
  }
  const definition = localDefinition(facts, node);
  if (definition) return certainUnit(facts, definition);
  if (node.kind === 'negative') return certainUnit(facts, node.inner);
  if (node.kind === 'operation' && !facts.of(node).isUnevaluated) {
    const [left, right] = [node.left, node.right].map((side) => certainUnit(facts, side));
    if (isSum(node)) return left === '' ? right : left;
    return right === '' ? left : left === '' && node.operator === '*' ? right : undefined;
  }
  if (node.kind !== 'function' || node.args.length === 0 || facts.of(node).fromPlugin) return undefined;
  const name = node.name.toLowerCase();
  if (name === 'unit') return node.args[1] ? plainText(node.args[1]) : '';
  if (SAME_UNIT_RESULT.test(name)) return certainUnit(facts, node.args[0]);
  return UNITLESS_RESULT.test(name) ? '' : PERCENT_RESULT.test(name) ? '%' : undefined;
}

export function isCertainNumber(facts: Facts, expression: m.Expression): boolean {
  const node = withoutParens(expression);
  if (!valuesOf(facts, node).every(isNumber)) return false;
  if (certainUnit(facts, node) !== undefined) return true;
  const definition = localDefinition(facts, node);
  if (definition) return isCertainNumber(facts, definition);
  if (node.kind === 'function') return SAME_UNIT_RESULT.test(node.name.toLowerCase());
  return (node.kind === 'operation' || node.kind === 'negative') && !facts.of(node).isUnevaluated;
}
