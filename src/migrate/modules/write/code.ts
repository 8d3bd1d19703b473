/** The text of statements, with each name spelled as the modules need it. */
import type { Sheet } from '../../../project/documents.js';
import { isDefined } from '../../../project/scopes.js';
import { Edits } from '../../../syntax/edits.js';
import type { Expression } from '../../../syntax/expression.js';
import type { Node, Span, Variable } from '../../../syntax/tree.js';
import { BUILT_IN_MODULES } from '../../upgrade/names.js';
import { indexOf } from '../../upgrade/value-index.js';
import { isNumber, Values } from '../../upgrade/values.js';
import type { Analysis, Web } from '../plan/analysis.js';
import {
  bareName,
  isMixin,
  isVariable,
  type CallMark,
  type Import,
  type Mark,
  type Site,
  type Statement,
  type Unit,
} from '../read/model.js';
import type { Program } from '../read/program.js';
import { endOf } from '../read/statements.js';
import { mayRewrite, nameModule, rewriteBuiltIn, type BuiltInContext } from './built-ins.js';
import type { Names } from './names.js';
import type { Namespaces } from './namespaces.js';
import type { Style } from './style.js';

/** The file that code is written for. */
export interface Destination {
  program: Program;
  style: Style;
  namespaces: Namespaces;
  onCssIf(): void;
  /** Missing for a file that keeps its imports, in which only the built-in functions change. */
  module?: ModuleDestination;
}

export interface ModuleDestination {
  analysis: Analysis;
  names: Names;
  unit: Unit;
  /** Nothing for the file's own members, and those of a module that it uses `as *`. */
  namespaceOf(web: Web): string | undefined;
  /** Whether the name is right as it stands. */
  isKept(site: Site): boolean;
  isInMixin(statement: Statement): boolean;
  /** The statement that takes the place of a nested import, if any. */
  replacementOf(rule: Import): string | undefined;
}

/** A statement's code, without its comments. */
export function writeCode(to: Destination, { sheet, start, end, marks, isDropped, cssImport }: Statement): string {
  if (isDropped) return '';
  const code = new CodeWriter(to, sheet, end);
  code.apply(marks);
  return cssImport
    ? `@import ${code.edits.textOf(cssImport)}${to.style.end}`
    : code.edits.textOf({ start, end: Infinity });
}

export class CodeWriter implements BuiltInContext {
  readonly edits: Edits;
  readonly #negated = new Set<number>();
  #offset = 0;

  /** The text from `end` on is left out. */
  constructor(
    readonly to: Destination,
    readonly sheet: Sheet,
    end?: number,
  ) {
    this.edits = new Edits(sheet.text.slice(0, end), false);
  }

  builtIn(module: string): string {
    return this.to.namespaces.ofUrl(`sass:${module}`);
  }

  quote(text: string): string {
    return this.to.style.quote(text);
  }

  onCssIf(): void {
    this.to.onCssIf();
  }

  warn(message: string): void {
    this.to.program.warn('modules/deprecated-call', message, this.sheet, this.#offset);
  }

  isNumber(value: Expression): boolean {
    const { project } = this.to.program;
    const kinds = project.remember('values', () => new Values(() => indexOf(project))).kindsOf(this.sheet, value);
    return (
      [...kinds].some(isNumber) && [...kinds].every((kind) => isNumber(kind) || kind === 'open' || kind === 'null')
    );
  }

  replaceName(span: Span, code: string): void {
    const before = this.sheet.text[span.start - 1] ?? '';
    const startsWord = !code.startsWith('$') && !code.startsWith('(');
    // `-theme.$gap` would be a member of the module `-theme`.
    if (startsWord && this.#negated.has(span.start) && this.sheet.text[span.start] === '$')
      return this.edits.replace(span, `(${code})`);
    // `font:theme.$size` would be a selector in the indented syntax, and before a block of nested properties.
    const opensBlock = (): boolean => /^(?:[^;{}]|#\{[^}]*\})*(?<!#)\{/.test(this.sheet.text.slice(span.end));
    const joins =
      /[\w\u0080-\uffff}.-]/.test(before) || (before === ':' && (this.sheet.syntax === 'sass' || opensBlock()));
    this.edits.replace(span, joins && !code.startsWith('$') ? ` ${code}` : code);
  }

  /** How the code refers to a member. A mixin has no sigil. */
  reference(web: Web, site?: Site): string {
    const { names, namespaceOf } = this.to.module!;
    const namespace = namespaceOf(web);
    const name = web.home.isOpaque && site ? site.member : names.nameOf(web);
    const written = site && !site.isString && this.sheet.text.slice(site.start, site.end).replace(/^[^$]*\./, '');
    const spelled = written && name === site.member ? written : name.replace('+', '');
    return namespace === undefined ? spelled : `${namespace}.${spelled}`;
  }

  apply(marks: Mark[]): void {
    for (const mark of marks) {
      if (mark.type === 'function') this.#call(mark);
      else if (mark.type === 'adjacent-compound') this.edits.insert(mark.start, ' ');
      else if ('member' in mark) this.#site(mark);
      else if (this.to.module) this.#structure(mark, this.to.module);
    }
  }

  #webAt(site: Site): Web | undefined {
    const web = this.to.module?.analysis.webAt(site);
    return web?.form === 'local' ? undefined : web;
  }

  /** The built-in module that a name's namespace stands for. */
  #moduleOf({ namespace, via }: Site): string | undefined {
    if (namespace === undefined) return undefined;
    return BUILT_IN_MODULES.find((name) => (via?.written?.url.text ?? `sass:${namespace}`) === `sass:${name}`);
  }

  /** A name in a module that is not followed needs that module's `@use` in whatever file it ends up. */
  #keepNamespace(site: Site): void {
    const { namespace, via, start } = site;
    const module = this.#moduleOf(site);
    const url = via?.written?.url.text ?? (module && this.to.module ? `sass:${module}` : undefined);
    if (namespace === undefined || url === undefined) return;
    const isThere = via !== undefined && !module && this.to.style.sheet === this.sheet && !this.to.module?.unit.added;
    const name = isThere ? namespace : this.to.namespaces.ofUrl(url, namespace);
    if (name !== namespace) this.edits.replace({ start, end: start + namespace.length }, name);
  }

  #site(site: Site): void {
    const { module } = this.to;
    const { statement } = site;
    const web = this.#webAt(site);
    if (!module || !web) return this.#keepNamespace(site);
    if (site === statement.definition && statement.kind === 'callable') {
      const name = module.names.definedAs(statement);
      if (name !== site.member) this.edits.replace(site, bareName(name));
      return;
    }
    if (module.isKept(site) && module.names.nameOf(web) === web.member && (site.type !== 'write' || site.via)) return;
    if (site.isNegated) this.#negated.add(site.start);
    const reference = this.reference(web, site);
    if (site.type === 'seed') {
      const local = this.sheet.text.slice(site.start, site.end);
      if (reference !== local || site.node!.type !== 'variable')
        this.#insertBefore(site.node!, `${local}: ${reference}`);
    } else if (web.form === 'dynamic') this.#callThrough(site, reference);
    else if (reference !== this.sheet.text.slice(site.start, site.end)) this.replaceName(site, reference);
    if (site.assignment) this.#flags(site, reference.startsWith('$'), web.home === module.unit);
  }

  /** An assignment with a namespace is global by itself, and one in a mixin is not. */
  #flags({ assignment, node, statement }: Site, isBare: boolean, isOwn: boolean): void {
    const { scope, value } = assignment!;
    const flags = { start: value.end, end: (node as Variable).value.end };
    const text = this.sheet.text.slice(flags.start, flags.end);
    const isLocal = scope.endsWith('block') || (scope === 'flow' && !isOwn) || this.to.module!.isInMixin(statement);
    if (!isBare) this.edits.replace(flags, text.replace(/\s*!global/, ''));
    else if (isLocal && !text.includes('!global')) this.edits.insert(flags.end, ' !global');
  }

  #callThrough(site: Site, variable: string): void {
    const start = `${this.builtIn('meta')}.${isMixin(site.member) ? 'apply' : 'call'}(${variable}`;
    const [opening, closes] = /^\s*\((?=(\s*\))?)/.exec(this.sheet.text.slice(site.end, site.end + 200)) ?? [];
    const { length } = opening ?? '';
    const separator = closes ? '' : /\s/.test(this.sheet.text[site.end + length]) ? ',' : ', ';
    this.replaceName({ start: site.start, end: site.end + length }, start + (opening ? separator : ')'));
  }

  #call(mark: CallMark): void {
    const { site, named } = mark;
    this.#offset = site.start;
    if (this.#webAt(site)) return this.#site(site);
    const module = this.#moduleOf(site);
    this.#keepNamespace(site);
    if (site.namespace === undefined ? !this.#isBuiltIn(site) : module === undefined) return;
    if (named && this.to.module && this.#named(mark, named, this.to.module)) return;
    if (named?.type === 'call' && !this.#webAt(named) && this.#isBuiltIn(named)) nameModule(this, named);
    rewriteBuiltIn(this, mark, module);
  }

  #isBuiltIn({ member, start, statement }: Site): boolean {
    if (!mayRewrite(member)) return false;
    const { program, module } = this.to;
    const opensBuiltIn =
      /^(?:length|index|append)$/.test(member) && /@use\s*["']sass:\w+["']\s*as\s*\*/.test(this.sheet.text);
    if (opensBuiltIn || module?.analysis.originOf(statement)) return !opensBuiltIn;
    return isDefined(program.project, this.sheet, member, start, statement.kind === 'callable') === 'no';
  }

  /** A name in a string. True if the whole call is replaced. */
  #named({ call, site }: CallMark, named: Site, { analysis, names, namespaceOf }: ModuleDestination): boolean {
    if (named.type === 'lookup') return this.#lookUp(named);
    const web = this.#webAt(named);
    if (!web) return false;
    if (web.form === 'dynamic' || (analysis.decisions.nullTests.has(named) && !web.home.isOpaque)) {
      this.replaceName(call, named.type === 'test' ? `(${this.reference(web)} != null)` : this.reference(web));
      return true;
    }
    const namespace = this.to.module!.isKept(named) ? undefined : namespaceOf(web);
    const name = web.home.isOpaque ? named.member : names.nameOf(web);
    if (name !== named.member) this.edits.replace(named, this.quote(bareName(name)));
    if (namespace === undefined) return false;
    this.edits.insert(named.end, `, $module: ${this.quote(namespace)}`);
    if (!isVariable(named.member)) return false;
    this.replaceName(site, `${this.builtIn('meta')}.global-variable-exists`);
    return true;
  }

  /** A computed name gets a map from the names that it may be to their modules. */
  #lookUp(site: Site): false {
    const { analysis, names, namespaceOf, unit } = this.to.module!;
    const webs = analysis.findings.impliedSites(site, 'call').flatMap((candidate) => this.#webAt(candidate) ?? []);
    const isAlone = analysis.entriesOf(unit).every(({ firstRuns }) => firstRuns.size === 1);
    if ((webs.length === 0 && !isAlone) || webs.some((web) => names.nameOf(web) !== web.member)) {
      const message =
        'This name is computed, and a module finds only its own members by name. If it names one of another file, pass its $module.';
      analysis.program.warn('modules/computed-name', message, this.sheet, site.start);
    }
    const pairs = webs.flatMap((web) => {
      const namespace = web.form === 'dynamic' ? undefined : namespaceOf(web);
      return namespace === undefined ? [] : `${this.quote(bareName(web.member))}: ${this.quote(namespace)}`;
    });
    if (pairs.length > 0)
      this.edits.insert(
        site.end,
        `, $module: ${this.builtIn('map')}.get((${pairs.join(', ')}), ${this.edits.textOf(site)})`,
      );
    return false;
  }

  /** What separates a node from a statement that is added beside it. */
  #breakAt({ start }: Node): string {
    const margin = this.sheet.text.slice(this.sheet.text.lastIndexOf('\n', start) + 1, start);
    return /^[ \t]*$/.test(margin) ? `\n${margin}` : ' ';
  }

  #insertBefore(node: Node, code: string): void {
    this.edits.insert(node.start, code + (this.sheet.syntax === 'scss' ? ';' : '') + this.#breakAt(node));
  }

  #structure(mark: Exclude<Mark, Site | CallMark>, { analysis, names, replacementOf }: ModuleDestination): void {
    const { edits, sheet } = this;
    const semicolon = sheet.syntax === 'scss' ? ';' : '';
    if (mark.type === 'private-placeholder') edits.replace(mark, names.placeholderOf(edits.textOf(mark)));
    else if (mark.type === 'extend') {
      const { params } = mark.extension.node;
      if (analysis.decisions.optional.has(mark.extension) && !/!\s*optional/.test(params.text))
        edits.insert(params.end, ' !optional');
    } else if (mark.type === 'imports') {
      const lines = mark.parts.flatMap((part) =>
        'rule' in part ? (replacementOf(part) ?? []) : `@import ${edits.textOf(part)}${semicolon}`,
      );
      const gap = this.#breakAt(mark.node);
      const code = lines
        .flatMap((line) => line.split('\n').filter((part) => gap !== ' ' || !part.startsWith('//')))
        .join(gap);
      const start =
        code === '' && gap !== ' '
          ? mark.node.start - gap.length - Number(sheet.text[mark.node.start - gap.length - 1] === '\r')
          : mark.node.start;
      edits.replace({ start, end: endOf(sheet, mark.node) }, code);
    } else if (mark.type === 'scope') {
      const nodes = mark.block.children!.filter(({ type }) => type !== 'comment');
      const last = nodes[nodes.length - 1];
      const end = endOf(sheet, last);
      for (const web of analysis.restoredIn(mark.block).toReversed()) {
        const [reference, saved] = [this.reference(web), `$outer-${bareName(names.nameOf(web))}`];
        const flag = reference.startsWith('$') ? ' !global' : '';
        edits.insert(
          end,
          `${/[;}]/.test(sheet.text[end - 1]) ? '' : semicolon}${this.#breakAt(last)}${reference}: ${saved}${flag}${semicolon}`,
        );
        this.#insertBefore(nodes[0], `${saved}: ${reference}`);
      }
    }
  }
}
