/** Walks one top-level statement, and records what it does. Local names are resolved here, and leave no trace. */
import { isGlobalAssignment, memberOf, type Member } from '../../../project/outline.js';
import { isControlFlow, keywordOf } from '../../../syntax/at-rules.js';
import { unlessInvalid } from '../../../syntax/diagnostics.js';
import type { ArgumentList, Expression } from '../../../syntax/expression.js';
import { loadRulesOf } from '../../../syntax/load-rules.js';
import { normalize } from '../../../syntax/sass-functions.js';
import { calleeOf, codeOf, namespaceOf, slotsOf, type Slot } from '../../../syntax/slots.js';
import type { Source } from '../../../syntax/source.js';
import type { AtRule, Node, Rule, Span, Variable } from '../../../syntax/tree.js';
import {
  isNull,
  isSite,
  newSite,
  type Assignment,
  type Constant,
  type Import,
  type Pattern,
  type Statement,
} from './model.js';
import { ScriptScanner } from './script.js';
import { selectorsIn } from './selectors.js';

const MAY_HAVE_NAME = /[$(&"']/;

export interface SheetContext {
  source: Source;
  uses: Map<string, Import>;
  /** What an `@import` loads, with the span of each import of plain CSS. */
  importsOf(node: AtRule, statement: Statement): (Import | Span)[];
  onUnreadable(node: Node): void;
}

export class StatementScanner extends ScriptScanner {
  #parents: Pattern[] | undefined;

  constructor(
    statement: Statement,
    readonly context: SheetContext,
  ) {
    super(statement, context.uses);
  }

  scan(node: Node): void {
    const slots = this.#slotsOf(node);
    if (node.type === 'variable') return this.#variable(node, slots);
    const keyword = node.type === 'at-rule' ? keywordOf(node) : '';
    if (keyword === 'mixin' || keyword === 'function') return this.#callable(node as AtRule, slots);

    this.inFilter = node.type === 'declaration' && node.name.text.endsWith('filter');
    for (const slot of slots) {
      if (keyword === 'return' && 'expression' in slot) this.statement.mayGiveNull ||= this.mayBeNull(slot.expression);
      if ('expression' in slot) this.expression(slot.expression);
      else if (slot.role !== 'parameters') for (const { value } of slot.list.items) this.expression(value);
    }
    this.inFilter = false;
    if (node.type === 'rule') this.#rule(node);
    else if (node.type === 'at-rule') this.#atRule(node, keyword, slots);
    else if (node.type === 'comment') {
      if (node.text.startsWith('/*!') && this.scopes.length > 0) this.statement.properties.add('*');
    } else {
      this.statement.needsParent ||= this.#parents === undefined && this.statement.kind !== 'callable';
      this.statement.properties.add(propertyOf(node.name.text));
      this.#block(node);
    }
  }

  #slotsOf(node: Node): Slot[] {
    if (node.type !== 'variable' && !MAY_HAVE_NAME.test(codeOf(node))) return [];
    const slots = unlessInvalid(() => slotsOf(this.context.source, node));
    if (!slots) this.context.onUnreadable(node);
    return slots ?? [];
  }

  /** `declare` adds the names that the block starts with. */
  #block(node: Node & { children?: Node[] }, declare?: (names: Map<Member, undefined>) => void): void {
    if (!node.children) return;
    const names = new Map<Member, undefined>();
    const isControl = node.type === 'at-rule' && isControlFlow(keywordOf(node));
    const isFlow = isControl && (this.scopes.at(-1)?.isFlow ?? true);
    const hasImport = this.statement.kind !== 'callable' && holdsImport(node.children);
    this.scopes.push({ names, node, isFlow, hasImport });
    declare?.(names);
    if (hasImport) this.statement.operations.push({ type: 'enter', block: node });
    for (const child of node.children) this.scan(child);
    if (hasImport) {
      this.statement.operations.push({ type: 'leave', block: node });
      this.statement.marks.push({ type: 'scope', block: node });
    }
    this.scopes.pop();
  }

  #parameters(slots: Slot[], names: Map<Member, undefined>): void {
    const slot = slots.find(({ role }) => role === 'parameters') as { list: ArgumentList } | undefined;
    for (const { name, value } of slot?.list.items ?? []) {
      if (name !== undefined) this.skippable(value.end, () => this.expression(value));
      names.set(`$${normalize(name ?? (value.type === 'variable' ? value.name : ''))}`, undefined);
    }
  }

  #callable(node: AtRule, slots: Slot[]): void {
    const body = (): void => this.#block(node, (names) => this.#parameters(slots, names));
    const scope = this.scopes.at(-1);
    if (scope) {
      scope.names.set(memberOf(node), undefined);
      return this.skippable(node.end, body);
    }
    const site = newSite('write', memberOf(node), this.statement, this.#calleeSpan(node));
    this.statement.definition = site;
    this.statement.marks.push(site);
    body();
  }

  #calleeSpan({ params }: AtRule): { start: number; end: number } {
    const namespace = namespaceOf(params);
    const name = (namespace === undefined ? '' : `${namespace}.`) + calleeOf(params);
    const start = this.context.source.text.indexOf(name, params.start);
    return { start, end: start + name.length };
  }

  #rule(node: Rule): void {
    const text = this.context.source.text.slice(node.selector.start, node.selector.end);
    const parents = this.#parents;
    const { all, last, adjacent } = selectorsIn(text, parents);
    const { statement } = this;
    statement.selectors.push(...all);
    statement.needsParent ||= /[^\s,]\s*&/.test(text) || (parents === undefined && /^[&>+~]/.test(text));
    for (const offset of adjacent) {
      const start = node.selector.start + offset;
      statement.marks.push({ type: 'adjacent-compound', start, end: start });
    }
    this.#privatePlaceholders(text, node.selector.start);
    this.#parents = last;
    this.#block(node);
    this.#parents = parents;
  }

  #privatePlaceholders(text: string, offset: number): void {
    for (const { 0: name, index } of text.matchAll(/%[-_][\w-]*/g))
      this.statement.marks.push({
        type: 'private-placeholder',
        start: offset + index,
        end: offset + index + name.length,
      });
  }

  #atRule(node: AtRule, keyword: string, slots: Slot[]): void {
    const { statement } = this;
    const { text } = node.params;
    if (isControlFlow(keyword)) {
      const head = keyword === 'each' || keyword === 'for' ? text.split(/[\s/](?:in|from)(?![\w-])/)[0] : '';
      const declare = (names: Map<Member, undefined>): void => {
        for (const name of head.match(/\$[^\s,/]+/g) ?? []) names.set(normalize(name), undefined);
      };
      return this.skippable(node.end, () => this.#block(node, declare));
    }
    if (keyword === 'include') {
      const namespace = namespaceOf(node.params);
      if (/^(?:load-css|apply)$/.test(normalize(calleeOf(node.params)))) statement.properties.add('*');
      if (namespace !== undefined || !this.scopeOf(memberOf(node)))
        statement.marks.push(
          Object.assign(this.addSite('call', memberOf(node), this.#calleeSpan(node), namespace), { node }),
        );
      // The mixin decides which rule its content stands in.
      const parents = this.#parents;
      this.#parents = [...(parents ?? []), ['', '']];
      this.skippable(node.end, () => this.#block(node, (names) => this.#parameters(slots, names)));
      this.#parents = parents;
      return;
    }
    if (keyword === 'import') {
      const parts = this.context.importsOf(node, statement);
      for (const part of parts) {
        if ('rule' in part) statement.operations.push(Object.assign(part, { isNested: true }));
        else statement.properties.add('@import');
      }
      if (parts.some((part) => 'rule' in part)) statement.marks.push({ type: 'imports', node, parts });
    } else if (keyword === 'extend') {
      const isMandatory = this.until === Infinity && !/!\s*optional/.test(text);
      const extension = {
        node,
        statement,
        isMandatory,
        extenders: this.#parents,
        targets: selectorsIn(text.replace(/!\s*optional\s*$/, '')).all,
      };
      statement.extensions.push(extension);
      statement.needsParent = true;
      this.#privatePlaceholders(this.context.source.text.slice(node.params.start, node.params.end), node.params.start);
      statement.marks.push({ type: 'extend', extension });
    } else if (keyword === 'at-root') {
      statement.needsParent = true;
      if (text !== '' && !text.startsWith('(')) statement.selectors.push(...selectorsIn(text, this.#parents).all);
    } else if (keyword === '') statement.properties.add(`@${node.name.replace(/^-\w+-/, '')}`);

    const parents = this.#parents;
    if (keyword === '') this.#parents ??= [];
    this.#block(node);
    this.#parents = parents;
  }

  #variable(node: Variable, slots: Slot[]): void {
    const value = slots[0] && 'expression' in slots[0] ? slots[0].expression : undefined;
    const { operations } = this.statement;
    const firstOperation = operations.length;
    if (value) this.expression(value);
    const namespace = namespaceOf(node.name);
    const member = normalize(node.name.text.slice(node.name.text.indexOf('$')));
    const isDefault = /!default/.test(this.context.source.text.slice(value?.end ?? node.value.start, node.value.end));
    const readsItself = operations.slice(firstOperation).some((read) => isSite(read) && read.member === member);
    const write = (scope: Assignment['scope']): ReturnType<typeof newSite> => {
      const site = this.addSite('write', member, node.name, namespace);
      site.node = node;
      site.assignment = { scope, isDefault, value: value ?? node.value, shape: shapeOf(value, readsItself) };
      site.assignment.mayBeNull = this.nullable.has(member);
      const written = this.context.source.text.slice(value?.start, value?.end ?? 0);
      if (!isDefault && /^(?:true|false|\(\))$/.test(written)) site.assignment.constant = written as Constant;
      this.statement.marks.push(site);
      return site;
    };

    const scope = this.scopes.at(-1);
    const isGlobal = namespace !== undefined || isGlobalAssignment(node.value.text);
    if (!value || this.mayBeNull(value)) this.nullable.add(member);
    if (!scope) this.statement.mayGiveNull = this.nullable.has(member);
    if (!scope) this.statement.definition = write(namespace === undefined ? 'top' : 'global');
    else if (isGlobal) write('global');
    else if (this.scopeOf(member)) {
      const shadow = this.scopeOf(member)!.names.get(member);
      if (shadow) write(shadow.assignment!.scope === 'block' ? 'outer-block' : 'flow').shadow = shadow;
    } else if (scope.isFlow || scope.hasImport) scope.names.set(member, write(scope.isFlow ? 'flow' : 'block'));
    else {
      scope.names.set(member, undefined);
      this.#seed(member, node, isDefault);
    }
  }

  /** A local variable starts from the global one if it is a `!default`, or if its loop has read that name above. */
  #seed(member: Member, node: Variable, isDefault: boolean): void {
    const { statement } = this;
    const loop = this.scopes.at(-1)!.node;
    const isLoop = loop.type === 'at-rule' && /^(?:each|for|while)$/.test(loop.name);
    const reads = isLoop
      ? statement.operations.filter(
          (read) => read.type === 'read' && read.member === member && read.start > loop.start && !read.namespace,
        )
      : [];
    if (reads.length === 0 && !isDefault) return;
    statement.operations = statement.operations.filter((operation) => !reads.includes(operation));
    statement.marks = statement.marks.filter((mark) => !(reads as unknown[]).includes(mark));
    const site = this.addSite('seed', member, node.name);
    site.node = reads.length > 0 ? loop : node;
    statement.marks.push(site);
  }
}

function holdsImport(nodes: Node[]): boolean {
  return nodes.some(
    (node) =>
      loadRulesOf(node).some(({ rule }) => rule === 'import') ||
      ('children' in node && holdsImport(node.children ?? [])),
  );
}

/** What can be told of a name with interpolation is the word that it starts with. */
function propertyOf(name: string): string {
  if (name.startsWith('--')) return '--';
  if (!name.includes('#{')) return name === 'all' ? '*' : name.toLowerCase();
  return /^[a-z]+(?=-)/.exec(name)?.[0] ?? '*';
}

function shapeOf(value: Expression | undefined, readsItself: boolean): Assignment['shape'] {
  if (!value) return 'computed';
  if (isNull(value)) return 'null';
  if (value.type === 'variable') return 'copy';
  if (value.type === 'call') return readsItself && /merge|extend/.test(value.name) ? 'merge' : 'computed';
  if (value.type === 'parentheses')
    return value.inner
      ? (shapeOf(value.inner, readsItself).replace('copy', 'computed') as Assignment['shape'])
      : 'literal';
  const mayBeNull = value.type === 'special' || (value.type === 'binary' && /^(?:and|or)$/.test(value.operator));
  return mayBeNull ? 'computed' : 'literal';
}
