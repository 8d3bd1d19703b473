/** What one stylesheet defines, loads and names, read from its tree. */
import { append } from '../support/remember.js';
import { countLeading } from '../support/sorted.js';
import { keywordOf } from '../syntax/at-rules.js';
import { literalOf } from '../syntax/expression.js';
import { loadRulesOf, type LoadRule } from '../syntax/load-rules.js';
import { normalize } from '../syntax/sass-functions.js';
import { calleeOf, namespaceOf, walkScript } from '../syntax/slots.js';
import type { Source } from '../syntax/source.js';
import { walk, type AtRule, type Node } from '../syntax/tree.js';

/** `name` for a function, `$name` for a variable and `+name` for a mixin, with `-` for `_`. */
export type Member = string;

export interface Placed {
  offset: number;
  /** The end of the block that it stands in; infinite at the top level. */
  scopeEnd: number;
}

export type Load = LoadRule & Placed;

export interface Outline {
  /** Where each mixin, function and global variable is defined, in source order. */
  definitions: Map<Member, Placed[]>;
  /** In source order, without the imports of plain CSS. */
  loads: Load[];
  /** The first `!global` assignment to each variable, where one may run before the end of the file. */
  assigned: Map<Member, number>;
}

export function outlineOf(source: Source, statements: Node[]): Outline {
  const outline: Outline = { definitions: new Map(), loads: [], assigned: new Map() };
  const assignments = new Map<Member, number[]>();
  function collect(nodes: Node[], scopeEnd: number): void {
    for (const node of nodes) {
      if (node.type === 'variable') {
        const member = normalize(node.name.text);
        if (scopeEnd === Infinity) append(outline.definitions, member, { offset: node.start, scopeEnd });
        else if (isGlobalAssignment(node.value.text)) append(assignments, member, node.start);
      } else if (isCallable(node)) append(outline.definitions, memberOf(node), { offset: node.start, scopeEnd });
      else if (node.type === 'at-rule') {
        for (const load of loadRulesOf(node, source)) {
          if (load.rule !== 'css-import') outline.loads.push({ ...load, offset: load.url.start, scopeEnd });
        }
      }
      if ('children' in node && node.children) collect(node.children, node.end);
    }
  }
  collect(statements, Infinity);

  const uncalled = assignments.size > 0 ? uncalledIn(source, statements) : [];
  const mayRun = (offset: number): boolean =>
    (uncalled[countLeading(uncalled, ({ start }) => start <= offset) - 1]?.end ?? 0) <= offset;
  for (const [member, offsets] of assignments) if (offsets.some(mayRun)) outline.assigned.set(member, offsets[0]);
  return outline;
}

export function isFunction(member: Member): boolean {
  return !/^[$+]/.test(member);
}

export function isGlobalAssignment(value: string): boolean {
  return value.includes('!global') && /!global(?:\s|!default|!global|\/\*[^]*?\*\/)*$/.test(value);
}

/** The function or mixin that an `@function`, `@mixin` or `@include` names. */
export function memberOf(node: AtRule): Member {
  return (keywordOf(node) === 'function' ? '' : '+') + normalize(calleeOf(node.params));
}

/**
 * The namespaces that statements use, and the members that they use without one. A string that is just a name counts,
 * as `get-function()` and `get-mixin()` take one. Expressions are parsed only where `hint` matches.
 */
export function namesIn(source: Source, nodes: Node[], hint?: RegExp): Record<'namespaces' | 'members', Set<string>> {
  const [namespaces, members] = [new Set<string>(), new Set<Member>()];
  const add = (member: Member, namespace?: string): unknown =>
    namespace === undefined ? members.add(normalize(member)) : namespaces.add(namespace);
  walk(nodes, (node) => {
    if (node.type === 'variable') add(node.name.text, namespaceOf(node.name));
    if (node.type === 'at-rule' && keywordOf(node) === 'include') add(memberOf(node), namespaceOf(node.params));
  });
  walkScript(source, nodes, hint, (node) => {
    if (node.type === 'variable') add(`$${node.name}`, node.namespace);
    if (node.type === 'call') add(node.name, node.namespace);
    const literal = literalOf(node);
    if (literal !== undefined) for (const sigil of ['', '+']) add(sigil + literal);
  });
  return { namespaces, members };
}

export function isCallable(node: Node): node is AtRule & { children: Node[] } {
  return node.type === 'at-rule' && ['mixin', 'function'].includes(keywordOf(node));
}

/** The top-level mixins and functions that nothing can call while their file runs. */
function uncalledIn(source: Source, nodes: Node[]): AtRule[] {
  let uncalled: AtRule[] = nodes.filter(isCallable);
  let running: Node[] = nodes.filter((node) => !isCallable(node));
  while (running.length > 0 && uncalled.length > 0) {
    const { members } = namesIn(source, running);
    // An imported file may call whatever is defined above it.
    let lastImport = -1;
    walk(running, (node) => {
      if (loadRulesOf(node).some(({ rule }) => rule === 'import')) lastImport = node.start;
    });
    const isCalled = (node: AtRule): boolean => node.start < lastImport || members.has(memberOf(node));
    running = uncalled.filter(isCalled);
    uncalled = uncalled.filter((node) => !isCalled(node));
  }
  return uncalled;
}
