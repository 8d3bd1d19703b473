/** Where a statement holds SassScript. */
import { keywordOf } from './at-rules.js';
import { ExpressionParser, walkExpression, type ArgumentList, type Expression } from './expression.js';
import { unlessInvalid } from './diagnostics.js';
import { loadRulesOf, type ForwardRule, type UseRule } from './load-rules.js';
import type { Source } from './source.js';
import { walk, type AtRule, type Node, type Slice, type Span } from './tree.js';

/** `css` is printed as it is; `value` is kept, passed on or tested. */
export type Slot =
  | { role: 'css' | 'value'; expression: Expression }
  | { role: 'arguments' | 'parameters' | 'configuration'; list: ArgumentList };

const CALLEE = /(?:[\w\u0080-\uffff.-]|\\[^])+/y;
const LOOP_HEAD = /[^]*?[\s/](?:in|from)(?![\w-])/y;
const LOOP_END = /(?:through|to)(?![\w-])/y;
const LEADING_NAME = /^(?:\/\*[^]*?\*\/|\/\/.*|\s)*(?:([^\s(./$]+)\.)?([^\s(/]*)/;
const TAKES_VALUE = new Set(['if', 'elseif', 'while', 'return']);
const PRINTS_VALUE = new Set(['debug', 'warn', 'error']);
const COMPARISON = /^[<>]=?$/;

/** The text of a statement that may hold SassScript. */
export function codeOf(node: Node): string {
  switch (node.type) {
    case 'comment':
      return node.text.startsWith('/*') && node.text.includes('#{') ? node.text : '';
    case 'rule':
      return node.selector.text.includes('#{') ? node.selector.text : '';
    case 'at-rule':
      return node.name.includes('#{') ? `${node.name} ${node.params.text}` : node.params.text;
    default:
      return node.name.text.includes('#{') ? `${node.name.text} ${node.value.text}` : node.value.text;
  }
}

/** In source order. Throws a `ConvertError` for what is not SassScript. */
export function slotsOf(source: Source, node: Node): Slot[] {
  switch (node.type) {
    case 'comment':
      return node.text.startsWith('/*') ? interpolationsIn(source, node) : [];
    case 'rule':
      return embeddedIn(new ExpressionParser(source, node.selector), 'selector');
    case 'variable':
      return [{ role: 'value', expression: new ExpressionParser(source, node.value).expression() }];
    case 'declaration': {
      const slots = interpolationsIn(source, node.name);
      if (node.raw || node.value.text === '') return [...slots, ...interpolationsIn(source, node.value)];
      const parser = new ExpressionParser(source, node.value);
      return parser.peek() === '' ? slots : [...slots, { role: 'css', expression: parser.expression() }];
    }
    case 'at-rule':
      return slotsOfAtRule(source, node);
  }
}

/** The name that an `@include`, `@mixin` or `@function` starts with, without a namespace. */
export function calleeOf(params: Slice): string {
  return LEADING_NAME.exec(params.text)?.[2] ?? '';
}

/** The namespace of an included mixin or an assigned variable. */
export function namespaceOf(name: Slice): string | undefined {
  return LEADING_NAME.exec(name.text)?.[1];
}

/** Calls `visit` on each expression, in the statements that parse and whose code matches `hint`. */
export function walkScript(
  source: Source,
  nodes: Node[],
  hint: RegExp | undefined,
  visit: (expression: Expression, statement: Node) => void,
): void {
  walk(nodes, (node) => {
    if (hint?.test(codeOf(node)) === false) return;
    for (const slot of unlessInvalid(() => slotsOf(source, node)) ?? []) {
      const roots = 'list' in slot ? slot.list.items.map(({ value }) => value) : [slot.expression];
      for (const root of roots) walkExpression(root, (expression) => visit(expression, node));
    }
  });
}

function slotsOfAtRule(source: Source, node: AtRule): Slot[] {
  const parser = new ExpressionParser(source, node.params);
  const keyword = keywordOf(node);
  const list = (role: 'arguments' | 'parameters' | 'configuration'): Slot[] =>
    parser.peek() === '(' ? [{ role, list: parser.argumentList() }] : [];
  parser.peek();
  if (TAKES_VALUE.has(keyword)) return [{ role: 'value', expression: parser.expression() }];
  if (PRINTS_VALUE.has(keyword)) return [{ role: 'css', expression: parser.expression() }];
  switch (keyword) {
    case 'else':
      return parser.accept('if') ? [{ role: 'value', expression: parser.expression() }] : [];
    case 'each':
      parser.scan(LOOP_HEAD);
      return [{ role: 'value', expression: parser.expression() }];
    case 'for': {
      parser.scan(LOOP_HEAD);
      const from = parser.expression(LOOP_END);
      parser.scan(LOOP_END);
      return [from, parser.expression()].map((expression) => ({ role: 'value', expression }));
    }
    case 'mixin':
    case 'function':
      parser.scan(CALLEE);
      return list('parameters');
    case 'include':
      parser.scan(CALLEE);
      return [...list('arguments'), ...(parser.accept('using') ? list('parameters') : [])];
    case 'content':
      return list('arguments');
    case 'use':
    case 'forward': {
      const [load] = loadRulesOf(node, source) as (UseRule | ForwardRule | undefined)[];
      parser.position = load?.configuration?.start ?? node.params.end;
      return list('configuration');
    }
    case 'media':
    case 'supports':
      return embeddedIn(parser, 'query');
    case 'import':
      return embeddedIn(parser, 'import');
    case 'at-root':
      return embeddedIn(parser, parser.peek() === '(' ? 'query' : 'selector');
    default:
      return interpolationsIn(source, { start: node.start, end: node.params.end });
  }
}

function interpolationsIn(source: Source, span: Span): Slot[] {
  return new ExpressionParser(source, span).interpolations().map((expression) => ({ role: 'css', expression }));
}

/**
 * The interpolations and strings of a selector or a query. In a query, what stands in parentheses is SassScript too,
 * but for the arguments of a function such as `selector()`. So is the `url()` of an import.
 */
function embeddedIn(parser: ExpressionParser, kind: 'selector' | 'query' | 'import'): Slot[] {
  const found: Expression[] = [];
  for (let char; (char = parser.peek()) !== '';) {
    if (parser.seesInterpolation()) found.push(parser.interpolation());
    else if (char === '"' || char === "'") found.push(parser.quotedString());
    else if (kind === 'selector') parser.position += char === '\\' ? 2 : 1;
    else if (kind === 'import' && parser.sees(/url\(/iy)) found.push(parser.operand());
    else if (parser.scan(/url\([^"')#]*\)|(?:and|or|not|supports)(?=\()|[\w-]+\(/iy)) continue;
    else if (parser.accept('(')) found.push(...featureAt(parser));
    else if (!parser.scan(CALLEE)) parser.position++;
  }
  return found.map((expression) => ({ role: 'css', expression }));
}

/** The sides of `name: value` or `a < b`; nothing where the parentheses hold something else. */
function featureAt(parser: ExpressionParser): Expression[] {
  const start = parser.position;
  const sidesOf = (node: Expression): Expression[] =>
    node.type === 'binary' && COMPARISON.test(node.operator) ? [...sidesOf(node.left), node.right] : [node];
  parser.peek();
  if (parser.sees(/\(|--|not\b/iy)) return [];
  const found = unlessInvalid(() => {
    const sides: Expression[] = [];
    do sides.push(...sidesOf(parser.expression()));
    while (parser.accept(':') || parser.accept('='));
    return sides;
  });
  if (!found) parser.position = start;
  return found ?? [];
}
