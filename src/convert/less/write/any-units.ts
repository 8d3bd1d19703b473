import { unitOf, type LessNode } from '../engine.js';
import type { Facts, Sample } from '../facts.js';
import type * as m from '../model.js';
import { isSum, someExpression, valuesOf, withoutParens } from '../tree.js';
import { asItem, type Code } from './code.js';
import { sassCall, type Context } from './context.js';
import { withPlaceholders } from './strings.js';
import { certainUnit, isNumber, isOpen, localDefinition } from './unknowns.js';

// Arithmetic on a mixin's arguments, which must be right whatever units they have. Less never fails on units. It keeps
// all those of a product, cancels them, and prints one: `24 / 16px * 1rem` is `1.5rem`, and `24 / 16px` is `1.5px`.

const HELPERS: Record<string, string> = { '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide' };
const COLOR_PROPERTY =
  /^--|(?:color|shadow|fill|stroke|outline|background(?:-image)?|border(?:-(?:top|right|bottom|left))?|\0)$/i;
const COLOR_VARIABLE = /colou?r|background|bg/i;

/** Whether a number has units besides the one that it is printed with, or has lost that one. */
function hidesUnits(value: LessNode): boolean {
  const { unit } = value;
  return isNumber(value) && (unit.denominator.length > 0 || unit.numerator.length !== (unitOf(value) ? 1 : 0));
}

/** Whether Less printed the result with the first unit among the operands, as the helpers do. */
export function keepsFirstUnit({ inputs, result }: Sample): boolean {
  return !inputs.every(isNumber) || (unitOf(inputs[0]) || unitOf(inputs[1])) === unitOf(result);
}

/** The operation that an operand is, or that its variable holds. */
function operationIn(facts: Facts, expression: m.Expression): m.Operation | undefined {
  const node = withoutParens(expression);
  if (node.kind === 'operation') return facts.of(node).isUnevaluated ? undefined : node;
  const definition = localDefinition(facts, node);
  return definition && operationIn(facts, definition);
}

/** Whether the printed unit of an operand tells all about its units. */
function isSimple(facts: Facts, expression: m.Expression): boolean {
  const node = isOpen(facts, expression) ? operationIn(facts, expression) : undefined;
  if (!node) return isOpen(facts, expression) || !valuesOf(facts, expression).some(hidesUnits);
  const [left, right] = [node.left, node.right].map((side) => certainUnit(facts, side));
  if (!isSimple(facts, node.left)) return false;
  if (isSum(node)) return Boolean(left) || isSimple(facts, node.right);
  return right === '' || (left === '' && node.operator === '*' && isSimple(facts, node.right));
}

/** Whether units may have cancelled in an operand. */
function mayCancel(facts: Facts, expression: m.Expression): boolean {
  if (isSimple(facts, expression)) return false;
  const node = isOpen(facts, expression) ? operationIn(facts, expression) : undefined;
  if (!node || (node.operator.endsWith('/') && certainUnit(facts, node.right) !== '')) return true;
  return mayCancel(facts, node.left) || mayCancel(facts, node.right);
}

/** The arguments of the helper `compute` for an operand: numbers, operators and lists of these. */
function stepsOf(ctx: Context, expression: m.Expression): string[] {
  const { facts } = ctx;
  if (isSimple(facts, expression)) return [asItem(ctx.value(expression))];
  const node = operationIn(facts, expression);
  if (node) return stepsOfOperation(ctx, node);
  const { numerator, denominator, backupUnit } = (valuesOf(facts, expression).find(hidesUnits) as LessNode).unit;
  return [
    ...(backupUnit ? [`1${backupUnit}`, '"/"', `1${backupUnit}`, '"*"'] : []),
    sassCall(ctx, 'strip', expression).text,
    ...denominator.flatMap((unit: string) => ['"/"', `1${unit}`]),
    ...numerator.flatMap((unit: string) => ['"*"', `1${unit}`]),
  ];
}

function grouped(steps: string[]): string {
  return steps.length > 1 ? `(${steps.join(', ')})` : steps[0];
}

function stepsOfOperation(ctx: Context, node: m.Operation): string[] {
  const [left, right] = [stepsOf(ctx, node.left), stepsOf(ctx, node.right)];
  // The helper goes from left to right. The parentheses are for the reader.
  const isAfterSum = !isSum(node) && /^"[-+]"$/.test(left.at(-2) ?? '');
  return [...(isAfterSum ? [grouped(left)] : left), `"${node.operator.at(-1)}"`, grouped(right)];
}

/** Whether an argument came with units that its Sass number does not carry. */
function hasLostUnits(facts: Facts, expression: m.Expression): boolean {
  if (!isOpen(facts, expression)) return false;
  const node = operationIn(facts, expression);
  return node
    ? hasLostUnits(facts, node.left) || hasLostUnits(facts, node.right)
    : valuesOf(facts, expression).some(hidesUnits);
}

/** `plain` where Sass's operator is right for any argument. Nothing where no helper gives what Less gave. */
export function operationForAnyUnits(ctx: Context, node: m.Operation): Code | 'plain' | undefined {
  const { facts } = ctx;
  const { left, right } = node;
  const [a, b] = [left, right].map((side) => certainUnit(facts, side));
  if (isSum(node) ? a === '' || b === '' || (a !== undefined && a === b) : isSimple(facts, node) || b === '')
    return 'plain';
  if (isSum(node) ? mayCancel(facts, left) : !isSimple(facts, left) || !isSimple(facts, right))
    return hasLostUnits(facts, node) ? undefined : sassCall(ctx, 'compute', ...stepsOfOperation(ctx, node));
  const isRight = (facts.of(node).samples ?? []).every(keepsFirstUnit);
  return isRight ? operationByHelper(ctx, node) : undefined;
}

export function operationByHelper(ctx: Context, { left, operator, right }: m.Operation): Code {
  return sassCall(ctx, HELPERS[operator.at(-1) as string], left, right);
}

/**
 * Whether a later argument may well be a colour, on which Sass has no arithmetic. The property tells, or else the name
 * of a variable. Where the calls so far gave a length, as in `border: (@width * 2) solid`, the next will too.
 */
export function mayTakeColor({ facts, statement }: Context, node: m.Operation): boolean {
  const sides = [node.left, node.right];
  const isUnknown = (side: m.Expression): boolean => isOpen(facts, side) && certainUnit(facts, side) === undefined;
  if (!sides.some(isUnknown) || (facts.of(node).samples ?? []).some(({ result }) => unitOf(result))) return false;
  if (statement.kind === 'declaration') return COLOR_PROPERTY.test(withPlaceholders(statement.name));
  const namesColor = (one: m.Expression): boolean =>
    one.kind === 'variable' && [...(facts.of(one).reads ?? [])].some(({ name }) => COLOR_VARIABLE.test(name));
  return someExpression(facts, node, namesColor);
}

/** A negation is a product with -1, so it loses a unit that has cancelled. Nothing where a plain `-` is right. */
export function negationForAnyUnits(ctx: Context, { inner }: m.Negative): Code | undefined {
  if (!mayCancel(ctx.facts, inner) || hasLostUnits(ctx.facts, inner)) return undefined;
  return sassCall(ctx, 'compute', '-1', '"*"', grouped(stepsOf(ctx, inner)));
}
