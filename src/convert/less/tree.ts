import type { LessNode } from './engine.js';
import type { Facts, Resolution } from './facts.js';
import type { Block, Call, Definition, Expression, Operation, Parts, Rule, Statement, Target } from './model.js';

// Questions about the model that every stage asks.

export function holesOf(parts: Parts): Expression[] {
  return parts.filter((part) => typeof part !== 'string');
}

/** The text, if it has no interpolation. */
export function fixedText(parts: Parts): string | undefined {
  return parts.every((part) => typeof part === 'string') ? parts.join('') : undefined;
}

/** The text of a word, or of a string without interpolation. */
export function plainText(node: Expression): string | undefined {
  return node.kind === 'string' ? fixedText(node.parts) : node.kind === 'literal' ? node.text : undefined;
}

function operandsOf(facts: Facts, expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'string':
    case 'template':
    case 'script':
      return holesOf(expression.parts);
    case 'variable':
    case 'property': {
      const { expansion } = facts.of(expression);
      return expansion ? [expansion.value] : [];
    }
    case 'indirect':
      return [expression.name, ...(facts.of(expression).references?.values() ?? [])];
    case 'operation':
    case 'condition':
      return [expression.left, expression.right];
    case 'negative':
    case 'parens':
    case 'url':
    case 'assignment':
      return [expression.inner];
    case 'list':
      return expression.items;
    case 'function':
      return expression.args;
    case 'lookup':
      return [expression.target, ...holesOf(expression.keys.map((key) => key.name))];
    case 'mixin':
      return expression.call.args.map((argument) => argument.value);
    default:
      return [];
  }
}

export function someExpression(facts: Facts, node: Expression, test: (node: Expression) => unknown): boolean {
  return Boolean(test(node)) || operandsOf(facts, node).some((operand) => someExpression(facts, operand, test));
}

export function isConstant(facts: Facts, expression: Expression): boolean {
  return !someExpression(facts, expression, ({ kind }) => ['variable', 'property', 'mixin', 'ruleset'].includes(kind));
}

export function usesDefault(facts: Facts, { guard }: Definition): boolean {
  const isDefaultCall = (node: Expression): boolean =>
    node.kind === 'function' && node.name.toLowerCase() === 'default';
  return guard !== undefined && someExpression(facts, guard, isDefaultCall);
}

export function isSum({ operator }: Operation): boolean {
  return operator === '+' || operator === '-';
}

export function withoutParens(expression: Expression): Expression {
  return expression.kind === 'parens' ? withoutParens(expression.inner) : expression;
}

/** `& { … }`, which is a scope and no rule of its own. */
export function isScope(statement: Statement | Definition): statement is Rule & { selectors: { length: 1 } } {
  if (statement.kind !== 'rule' || statement.selectors.length !== 1) return false;
  const [{ parts }] = statement.selectors;
  return parts.length === 1 && parts[0] === '&';
}

export function bodyOf(statement: Statement): Block | undefined {
  return statement.kind === 'each' ? statement.callback.body : 'body' in statement ? statement.body : undefined;
}

/** The statements of a block, with those of the files that were read for its imports. */
export function statementsOf(facts: Facts, { statements }: { statements: Statement[] }): Statement[] {
  if (!statements.some((statement) => statement.kind === 'import')) return statements;
  return statements.flatMap((statement) => {
    const [instance] = (statement.kind === 'import' && facts.of(statement).instances?.values()) || [];
    return instance ? statementsOf(facts, instance) : [statement];
  });
}

export function resolutionsOf(facts: Facts, call: Call): Resolution[] {
  return facts.of(call).resolutions ?? [];
}

/** Every definition that a call reaches in any entry, in the order in which they run. */
export function targetsOf(facts: Facts, call: Call): Target[] {
  const resolutions = resolutionsOf(facts, call);
  if (resolutions.length === 1) return resolutions[0].targets;
  const merged: Target[] = [];
  for (const { targets } of resolutions) {
    let position = 0;
    for (const target of targets) {
      const known = merged.findIndex(({ definition }) => definition === target.definition);
      if (known < 0) merged.splice(position++, 0, target);
      else position = Math.max(position, known + 1);
    }
  }
  return merged;
}

/** The definitions that a statement runs. */
export function calleesOf(facts: Facts, statement: Statement): Definition[] {
  if (statement.kind === 'call') return targetsOf(facts, statement).map(({ definition }) => definition);
  return statement.kind === 'invocation' ? [...(facts.of(statement).invoked ?? [])] : [];
}

/** The values in a statement, without those in its block. */
export function expressionsOf(statement: Statement): Expression[] {
  switch (statement.kind) {
    case 'variable':
    case 'effect':
      return [statement.value];
    case 'declaration':
      return [...holesOf(statement.name), statement.value];
    case 'call':
      return statement.args.map(({ value }) => value);
    case 'invocation':
      return [statement.ruleset];
    case 'each':
      return [statement.list];
    case 'at-rule':
      return [statement.params];
    case 'rule':
    case 'mixin': {
      const selectors = statement.kind === 'rule' ? statement.selectors.flatMap(({ parts }) => holesOf(parts)) : [];
      const fallbacks = statement.parameters.flatMap(({ fallback }) => fallback ?? []);
      return [...selectors, ...fallbacks, ...(statement.guard ? [statement.guard] : [])];
    }
    default:
      return [];
  }
}

export function valuesOf(facts: Facts, expression: Expression): LessNode[] {
  return expression.kind === 'literal' ? [expression.value] : (facts.of(expression).values ?? []);
}

export function depthOf(block: Block | undefined): number {
  return block ? 1 + depthOf(block.parent) : 0;
}

/** The variables that a definition's body names and does not define. */
export function freeNamesOf(facts: Facts, definition: Definition): ReadonlySet<string> {
  const known = facts.of(definition).freeNames;
  if (known) return known;
  const names = (facts.note(definition).freeNames = new Set<string>());
  const note = (node: Expression): void => {
    if (node.kind === 'variable' && !facts.variablesOf(definition.body).has(node.name)) names.add(node.name);
    if (node.kind === 'ruleset') visit(node.definition.body);
  };
  const visit = (block: Block | undefined): void => {
    for (const statement of block?.statements ?? []) {
      for (const expression of expressionsOf(statement)) someExpression(facts, expression, note);
      visit(bodyOf(statement));
    }
  };
  visit(definition.body);
  return names;
}
