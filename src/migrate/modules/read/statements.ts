/** Cuts a sheet into top-level statements, whose pieces join up to its text again. */
import type { Sheet } from '../../../project/documents.js';
import { keywordOf } from '../../../syntax/at-rules.js';
import { loadRulesOf, type LoadRule } from '../../../syntax/load-rules.js';
import { Source } from '../../../syntax/source.js';
import { walk, type AtRule, type Node, type Span } from '../../../syntax/tree.js';
import { isSite, newStatement, type Import, type Statement, type Unit } from './model.js';
import { StatementScanner, type SheetContext } from './scan.js';

export interface Loader {
  /** Nothing for a URL that is not found. */
  targetsOf(load: LoadRule): Unit[] | undefined;
  onUnreadable(node: Node): void;
}

/** The end of a statement's code, with its semicolon. */
export function endOf({ text }: Sheet, node: Node): number {
  let { end } = node;
  while (/\s/.test(text[end - 1] ?? '') && end > node.start) end--;
  if (node.type === 'comment' || ('children' in node && node.children)) return end;
  const semicolon = /[^\S]*;/y;
  semicolon.lastIndex = end;
  return semicolon.test(text) ? semicolon.lastIndex : end;
}

export function statementsOf(sheet: Sheet, loader: Loader): Statement[] {
  const { text } = sheet;
  const source = new Source(text);
  const context: SheetContext = {
    source,
    uses: new Map(),
    importsOf: (node, statement) => loadRulesOf(node, source).flatMap((load) => partsOf(load, statement, loader)),
    onUnreadable: loader.onUnreadable,
  };
  const statements: Statement[] = [];
  let position = text.startsWith('\ufeff') ? 1 : 0;
  let leadStart: number | undefined;
  const nodes = sheet.statements();
  nodes.forEach((node, at) => {
    const end = endOf(sheet, node);
    const previous = statements.at(-1);
    if (node.type === 'comment' && node.trailing && previous && !node.text.includes('#{')) {
      previous.trail += text.slice(position, end);
    } else if (isLead(nodes, at)) {
      leadStart ??= node.start;
      return;
    } else {
      const found = read(node, sheet, context, loader);
      found[0].gap = text.slice(position, leadStart ?? node.start);
      found[0].lead = text.slice(leadStart ?? node.start, node.start) + found[0].lead;
      for (const statement of found) statement.end = end;
      statements.push(...found);
    }
    [position, leadStart] = [end, undefined];
  });
  return statements;
}

/** Whether a node is one of the `//` comments that stand directly above a statement. */
function isLead(nodes: Node[], at: number): boolean {
  const isSilent = (node: Node): boolean => node.type === 'comment' && node.text.startsWith('//');
  if (!isSilent(nodes[at])) return false;
  while (nodes[++at]?.blankLines === 0) if (!isSilent(nodes[at])) return nodes[at].type !== 'comment';
  return false;
}

function partsOf(load: LoadRule, statement: Statement, loader: Loader): (Import | Span)[] {
  if (load.rule === 'load-css') return [];
  if (load.rule === 'css-import') {
    const quote = Number(load.url.quoted);
    return [{ start: load.url.start - quote, end: load.modifiers?.end ?? load.url.end + quote }];
  }
  const rule: Import = { type: 'import', rule: load.rule, statement, written: load, isNested: false };
  const targets = load.url.text.startsWith('sass:') ? undefined : loader.targetsOf(load);
  if (!targets) return [rule];
  return targets.map((target) => ({
    ...rule,
    target,
    written: load.url.text.includes('*') && load.rule === 'import' ? undefined : load,
  }));
}

function read(node: Node, sheet: Sheet, context: SheetContext, loader: Loader): Statement[] {
  const keyword = node.type === 'at-rule' ? keywordOf(node) || node.name : '';
  const loads = /^(?:import|use|forward)$/.test(keyword) ? loadRulesOf(node, context.source) : [];
  if (loads.some(({ rule }) => rule !== 'css-import')) return readLoads(node as AtRule, loads, sheet, context, loader);
  const isInert = keyword === 'charset' || (node.type === 'comment' && !/^\/\*[^]*#\{/.test(node.text));
  const isCallable = keyword === 'mixin' || keyword === 'function';
  const kind = isInert ? 'inert' : isCallable ? 'callable' : node.type === 'variable' ? 'variable' : 'other';
  const statement = newStatement(sheet, kind, node);
  if (!isInert) new StatementScanner(statement, context).scan(node);
  if (keyword === 'mixin') findLedger(statement, node as AtRule);
  if (keyword === 'if') statement.condition = conditionOf(statement, node as AtRule);
  return [statement];
}

function conditionOf({ operations: [site] }: Statement, { params }: AtRule): Statement['condition'] {
  if (site?.type !== 'read') return undefined;
  const test = params.text.replace(/^\((.*)\)$/, '$1').replace(/\$[\w-]+/, '$');
  if (test === '$' || test === 'not $') return { site, holdsFor: test === '$' ? ['true', '()'] : ['false'] };
  return /^(?:list\.)?length\(\$\) *> *0$/.test(test) ? { site, holdsFor: ['true', 'false'] } : undefined;
}

function readLoads(node: AtRule, loads: LoadRule[], sheet: Sheet, context: SheetContext, loader: Loader): Statement[] {
  let position = node.params.start;
  const statements = loads.flatMap((load) => {
    const comments = sheet.text.slice(position, load.url.start).match(/\/\/.*|\/\*[^]*?\*\//g) ?? [];
    position = load.url.end;
    return partsOf(load, newStatement(sheet, 'load'), loader).map((part, at) => {
      const statement = newStatement(sheet, 'rule' in part ? 'load' : 'other', node);
      // These are no part of the CSS, so they must not become loud.
      if (at === 0) statement.lead = comments.map((comment) => `${comment.replace(/^(?!\/\/)/gm, '// ')}\n`).join('');
      if (!('rule' in part)) {
        statement.cssImport = part;
        const params = { ...part, text: sheet.text.slice(part.start, part.end) };
        new StatementScanner(statement, context).scan({ ...node, params });
        return statement;
      }
      if (load.rule === 'use') context.uses.set(load.namespace, part);
      if (load.rule !== 'import') new StatementScanner(statement, context).scan(node);
      statement.load = Object.assign(part, { statement });
      statement.operations.push(part);
      return statement;
    });
  });
  return statements.length > 0 ? statements : [{ ...newStatement(sheet, 'inert', node), isDropped: true }];
}

/**
 * A mixin may keep a list of names so as to output each block or warning once. Such a list is no value that the CSS
 * is made from, and a block that it guards outputs nothing when its file is imported again.
 */
function findLedger(statement: Statement, mixin: AtRule): void {
  const { text } = statement.sheet;
  if (statement.properties.size > 0) return;
  for (const site of statement.operations) {
    if (!isSite(site) || site.assignment?.scope !== 'global' || site.until === Infinity) continue;
    const name = text.slice(site.start, site.end).replace(/[$.]/g, '\\$&');
    const passes = (callee: string, code: string): boolean => new RegExp(`(?:${callee})\\(\\s*${name}\\s*,`).test(code);
    if (!passes('append|join|merge', text.slice(site.assignment.value.start, site.assignment.value.end))) continue;
    const rules: AtRule[] = [];
    walk(mixin.children ?? [], (node) => node.type === 'at-rule' && rules.push(node));
    const contents = rules.filter((rule) => rule.name === 'content');
    const branch = rules.find((rule) => rule.name === 'if' && rule.end === site.until);
    const isGuard =
      branch !== undefined &&
      contents.length > 0 &&
      contents.every(({ start }) => start > branch.start && start < branch.end) &&
      /\bnot\b|==\s*(?:null|false)/.test(branch.params.text) &&
      passes('index|has-key|contains', text.slice(mixin.start, site.start));
    const onlyWarns =
      rules.some((rule) => rule.name === 'warn') && rules.every((rule) => /^(?:if|else|warn)$/.test(rule.name));
    if (isGuard) statement.onceGuard = site;
    site.assignment.isLedger = isGuard || onlyWarns;
  }
}
