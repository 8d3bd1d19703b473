import { keywordOf } from '../../syntax/at-rules.js';
import type { Sheet } from '../../project/documents.js';
import type { Project } from '../../project/project.js';
import type { Edits } from '../../syntax/edits.js';
import type { UseRule } from '../../syntax/load-rules.js';
import type { Comment, Node, Span, Stylesheet } from '../../syntax/tree.js';
import { normalize } from '../../syntax/sass-functions.js';
import { borrowedModules } from './borrowed.js';
import { HELPER_NAMESPACE, type HelperModule } from './helper-module.js';
import { helperSource, restyled, type Module } from './helpers/index.js';
import { HELPER_PREFIX } from './names.js';
import { hiddenGlobalOf } from './nesting.js';

/** A Sass function that returns the value of the first case whose condition holds, and else its result. */
export interface Generated {
  parameters: string;
  cases?: [condition: string, value: string][];
  result: string;
}

/** What a prelude needs of the upgrade that it belongs to. */
interface Context {
  project: Project;
  sheet: Sheet;
  uses: UseRule[];
  edits: Edits;
  newline: string;
  statement: Span;
  options: { inMemory?: boolean; forModules?: boolean; helperModule?: HelperModule };
  warn(code: `upgrade/${string}`, message: string, at: Span): void;
}

/** What the rewritten code needs at the head of its file: modules, helper functions and global variables. */
export class Prelude {
  /** URLs by namespace. */
  readonly #modules = new Map<string, string>();
  /** The SCSS of the functions that the file gets, by name. */
  readonly #helpers = new Map<string, string>();
  /** The first top-level node that a function can be defined before. */
  readonly #afterModules: number;
  #borrowed: Map<string, string> | undefined;
  #firstUse = Infinity;
  #hasWarned = false;

  constructor(
    readonly context: Context,
    readonly tree: Stylesheet,
  ) {
    this.#afterModules = tree.children.findLastIndex((node) => isRule(node, 'use') || isRule(node, 'forward')) + 1;
  }

  /** A call of a function of a built-in module. */
  call(module: Module, name: string, ...args: string[]): string {
    return `${this.#opening(module, name)}${args.join(', ')})`;
  }

  /** Nothing can be defined above the last `@use`. */
  get allowsDefinitions(): boolean {
    return this.context.statement.start > (this.tree.children[this.#afterModules - 1]?.start ?? -1);
  }

  /** Whether `helper()` can be called for the current statement. */
  get allowsHelpers(): boolean {
    return this.allowsDefinitions || this.#helperModuleUrl() !== undefined;
  }

  /** What to call for a function of `helpers/`: the one in the folder's module, or else one in this file. */
  helper(name: string): string {
    const url = this.#helperModuleUrl();
    if (url === undefined) return this.localHelper(name);
    const existing = this.#existing(url);
    this.context.options.helperModule!.need(name);
    return `${existing ?? this.#add(HELPER_NAMESPACE, url)}.${name}`;
  }

  /** The name of a function of `helpers/` that is defined in this file. */
  localHelper(name: string): string {
    return this.#define(name, () => {
      const source = helperSource(name, {
        builtIn: (module, callee) => this.#opening(module, callee),
        helper: (callee) => `${this.localHelper(callee)}(`,
      });
      return this.context.options.inMemory ? source.replace(/^\/\/.*\n/gm, '') : source;
    });
  }

  /** The name of a function that must stand in this file, because it asks which functions are defined there. */
  generated(name: string, define: () => Generated): string {
    return this.#define(name, () => {
      const { parameters, cases = [], result } = define();
      const tests = cases.map(([condition, value]) => `  @if ${condition} {\n    @return ${value};\n  }\n`);
      return `@function ${HELPER_PREFIX}${name}(${parameters}) {\n${tests.join('')}  @return ${result};\n}`;
    });
  }

  /** Adds what was asked for to the edits. */
  write(): void {
    const { edits, newline, sheet } = this.context;
    const semicolon = sheet.syntax === 'scss' ? ';' : '';
    const nodes = this.tree.children;
    const first = nodes.findIndex((node) => node.type !== 'comment' && !isRule(node, 'charset'));
    const head = Math.min(
      first < 0 ? nodes.length - 1 : first,
      nodes.findLastIndex(({ start }) => start <= this.#firstUse),
    );
    const top = this.#afterModules > 0 && head === first ? first : this.withComments(head);

    const functions = [...this.#helpers.values()].map(
      (scss) => restyled(scss, sheet.syntax, this.tree.indent ?? '  ', newline) + newline,
    );
    if (functions.length > 0) {
      const next = nodes
        .slice(this.#afterModules)
        .find((node) => node.type !== 'comment' || !(node.trailing || this.#isPinned(node)));
      const before = this.#afterModules > 0 && next ? next : nodes[top];
      edits.insert(before.start, functions.join(newline) + newline);
    }
    if (this.#modules.size === 0) return;
    const sorted = [...this.#modules].sort();
    const builtInFirst = [true, false].flatMap((wanted) => sorted.filter(([, url]) => isBuiltIn(url) === wanted));
    const uses = builtInFirst.map(([namespace, url]) => {
      return `@use "${url}"${url === `sass:${namespace}` ? '' : ` as ${namespace}`}${semicolon}${newline}`;
    });
    const at = isRule(nodes[top], 'use') || this.#afterModules === 0 ? top : this.withComments(top);
    edits.insert(nodes[at].start, uses.join('') + (isRule(nodes[at], 'use') ? '' : newline));
  }

  /** The index of the first of the comments that stand directly above a node. */
  withComments(index: number): number {
    const nodes = this.tree.children;
    for (; index > 0 && nodes[index].blankLines === 0; index--) {
      const above = nodes[index - 1];
      if (above.type !== 'comment' || above.trailing || above.margin !== '' || above.text.startsWith('/*!')) break;
      if (this.#isPinned(above)) break;
    }
    return index;
  }

  /** Sass lays a loud comment out by its line and column, so nothing may be put before one on its line. */
  #isPinned({ text }: Comment): boolean {
    return this.context.options.inMemory === true && text.startsWith('/*') && !text.includes('#{');
  }

  /** Unless an earlier run left the function in the file. */
  #define(name: string, source: () => string): string {
    const fullName = HELPER_PREFIX + name;
    const exists = this.context.sheet.outline().definitions.has(normalize(fullName));
    if (!exists && !this.#helpers.has(fullName)) {
      this.#helpers.set(fullName, '');
      this.#helpers.set(fullName, source());
    }
    return fullName;
  }

  #helperModuleUrl(): string | undefined {
    const { options, project, sheet } = this.context;
    const url = options.helperModule?.urlFrom(project, sheet);
    return url !== undefined && this.#foreignModule() === undefined ? url : undefined;
  }

  /** A module of the user's that the file has from its importer, and would lose with a `@use` of its own. */
  #foreignModule(): string | undefined {
    this.#borrowed ??= borrowedModules(this.context.project, this.context.sheet);
    return [...this.#borrowed.values()].find((url) => !isBuiltIn(url));
  }

  /** Why a first `@use` would change what the file does. Without a `code`, there is nothing for the user to do. */
  #obstacleToUse(): { code?: `upgrade/${string}`; cause: string; advice: string } | undefined {
    const { project, sheet, options } = this.context;
    const foreign = this.#foreignModule();
    if (foreign !== undefined) {
      const cause = `This file relies on the @use "${foreign}" of a file that imports it, and a @use of its own would end that.`;
      return {
        code: 'upgrade/borrowed-module',
        cause,
        advice: 'Give the file its own @use rules first for plainer code.',
      };
    }
    const hidden = sheet.isModule || options.forModules ? undefined : hiddenGlobalOf(project, sheet);
    if (hidden === undefined) return undefined;
    return {
      code: options.inMemory ? undefined : 'upgrade/hidden-global',
      cause: `This file is imported inside a rule, and with a @use Sass would confuse its ${hidden} with the global one.`,
      advice: 'For plainer code, make the file a mixin first, or use --modules.',
    };
  }

  /** A call of a function of a built-in module, up to its first argument. */
  #opening(module: Module, name: string): string {
    const url = `sass:${module}`;
    const existing = this.#existing(url);
    if (existing !== undefined) return `${existing}.${name}(`;
    const obstacle = this.#obstacleToUse();
    if (obstacle === undefined) return `${this.#add(module, url)}.${name}(`;
    const { code, cause, advice } = obstacle;
    const message = `${cause} So it reaches built-in modules through load(), which older releases of Sass 1 lack. ${advice}`;
    if (code && !this.#hasWarned) this.context.warn(code, message, this.context.statement);
    this.#hasWarned = true;
    return `call(get-function("${name}", $module: load("${url}")), `;
  }

  /** The namespace of a `@use` above the current statement. */
  #existing(url: string): string | undefined {
    const { uses, statement } = this.context;
    return uses.find((use) => use.url.text === url && use.namespace !== '*' && use.url.start < statement.start)
      ?.namespace;
  }

  /** Adds a `@use`, and gives its namespace: the preferred one where that is free. */
  #add(preferred: string, url: string): string {
    const { uses, statement } = this.context;
    for (const [namespace, borrowed] of this.#borrowed ?? []) this.#modules.set(namespace, borrowed);
    this.#firstUse = Math.min(this.#firstUse, statement.start);
    const isFree = (name: string): boolean =>
      (this.#modules.get(name) ?? url) === url && !uses.some((use) => use.namespace === name);
    let namespace = preferred;
    while (!isFree(namespace)) namespace = `sass-${namespace}`;
    this.#modules.set(namespace, url);
    return namespace;
  }
}

function isBuiltIn(url: string): boolean {
  return url.startsWith('sass:');
}

function isRule(node: Node, name: string): boolean {
  return node.type === 'at-rule' && (keywordOf(node) || node.name) === name;
}
