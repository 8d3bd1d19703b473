/** An `@extend` reaches only the modules that its file loads. An entry repeats those that reached later files. */
import { append } from '../../../support/remember.js';
import { isControlFlow, isElse, keywordOf } from '../../../syntax/at-rules.js';
import { normalize } from '../../../syntax/sass-functions.js';
import type { Node, Span } from '../../../syntax/tree.js';
import { isSite, type Extension, type Pattern, type Site, type Statement, type Unit } from '../read/model.js';
import { selectorsIn } from '../read/selectors.js';
import type { Findings } from '../trace/findings.js';
import type { Entry } from '../trace/records.js';
import type { Analysis } from './analysis.js';
import type { Decisions } from './decisions.js';

/** A statement with only what leads to some of its `@extend` rules. */
export interface Excerpt {
  node: Node;
  children?: Excerpt[];
}

export interface Repeat {
  statement: Statement;
  extensions: Extension[];
  excerpt: Excerpt;
  selectors: Pattern[];
}

/** The part of a node that stands before its block. */
export function headOf(node: Node): Span {
  return node.type === 'rule' ? node.selector : node.type === 'at-rule' ? node.params : node;
}

/** Nothing where more than selectors, media queries and control flow lead to one of them. */
export function excerptOf(statement: Statement, extensions: Extension[]): Excerpt | undefined {
  const holds = (node: Node): boolean =>
    extensions.some(({ node: { start } }) => start >= node.start && start < node.end);
  const names = new Set<string>();
  let isPossible = !isElse(statement.node);
  const keep = (node: Node, children?: Excerpt[]): Excerpt => {
    const { start, end } = headOf(node);
    for (const name of statement.sheet.text.slice(start, end).match(/\$[\w\u0080-\uffff-]+/g) ?? [])
      names.add(normalize(name));
    return { node, children };
  };
  const assigns = (node: Node): boolean =>
    node.type === 'variable'
      ? names.has(normalize(node.name.text))
      : 'children' in node && (node.children?.some(assigns) ?? false);
  // From the end, so that a variable is kept only if something below reads it.
  function prune(nodes: Node[]): Excerpt[] {
    const kept: Excerpt[] = [];
    for (const node of nodes.toReversed()) {
      const keyword = node.type === 'at-rule' ? keywordOf(node) : '';
      const isControl = isControlFlow(keyword);
      const opensChain = isElse(kept[0]?.node) && node.type !== 'comment';
      if (!holds(node) && !opensChain && !(assigns(node) && (isControl || node.type === 'variable'))) continue;
      if (node.type === 'at-rule' && !isControl && !/^(?:extend|media|supports)$/.test(keyword)) isPossible = false;
      if (keyword === 'while' || node.type === 'declaration') isPossible = false;
      kept.unshift(keep(node, 'children' in node && node.children ? prune(node.children) : undefined));
    }
    return kept;
  }
  const [excerpt] = prune([statement.node!]);
  return isPossible ? excerpt : undefined;
}

export function repeatsIn({ repeated, unrepeatable }: Decisions, unit: Unit): Repeat[] {
  const byStatement = new Map<Statement, Extension[]>();
  for (const extension of repeated.get(unit) ?? [])
    if (!unrepeatable.has(extension.statement)) append(byStatement, extension.statement, extension);
  return [...byStatement].map(([statement, extensions]) => {
    const excerpt = excerptOf(statement, extensions)!;
    return { statement, extensions, excerpt, selectors: selectorsOf(excerpt) };
  });
}

function selectorsOf({ node, children = [] }: Excerpt, parents?: Pattern[]): Pattern[] {
  const { all, last } = node.type === 'rule' ? selectorsIn(node.selector.text, parents) : { all: [], last: parents };
  return [...all, ...children.flatMap((child) => selectorsOf(child, last))];
}

export function isInExcerpt({ node, children = [] }: Excerpt, span: Span): boolean {
  const { start, end } = headOf(node);
  return (span.start >= start && span.end <= end) || children.some((child) => isInExcerpt(child, span));
}

export function sitesInRepeats({ decisions }: Analysis, unit: Unit): Site[] {
  return repeatsIn(decisions, unit).flatMap(({ statement, excerpt }) =>
    statement.operations.filter((site): site is Site => isSite(site) && isInExcerpt(excerpt, site)),
  );
}

/** The names in a package's code are bound only where an entry repeats that code. */
export function bindRepeats(decisions: Decisions, findings: Findings, entries: Entry[]): void {
  for (const { unit, outputs } of entries) {
    for (const { statement, excerpt } of repeatsIn(decisions, unit)) {
      const step = outputs.findLast((output) => output.step.statement === statement)?.step;
      for (const site of step?.run.opaque ? statement.operations : []) {
        const definition =
          isSite(site) &&
          isInExcerpt(excerpt, site) &&
          step!.reads.find((read) => read.site.member === site.member)?.definition;
        if (definition) findings.bind(site as Site, definition);
      }
    }
  }
}
