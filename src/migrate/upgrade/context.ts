import type { Call, Expression } from '../../syntax/expression.js';
import type { UseRule } from '../../syntax/load-rules.js';
import type { Source } from '../../syntax/source.js';
import type { Span, Stylesheet } from '../../syntax/tree.js';
import { normalize } from '../../syntax/sass-functions.js';
import { Edits } from '../../syntax/edits.js';
import type { Sheet } from '../../project/documents.js';
import type { Member } from '../../project/outline.js';
import type { Project } from '../../project/project.js';
import { isDefined, type Certainty } from '../../project/scopes.js';
import type { HelperModule } from './helper-module.js';
import { BUILT_IN_MODULES, builtInName } from './names.js';
import { Prelude } from './prelude.js';
import { indexOf, ValueIndex } from './value-index.js';
import { Values, type Kinds } from './values.js';

export interface PassOptions {
  /** The source is written for Ruby Sass, and not for Sass 1. */
  dialect?: 'ruby';
  /** The result goes to a compiler, not to a reader: every line keeps its number, and any value may be overridden. */
  inMemory?: boolean;
  /** The result is moved to modules next, which sees to the scope of its variables. */
  forModules?: boolean;
  /** Make Sass 2 print `a/b` as Sass 1 does, not `a / b`. */
  tightSlashes?: boolean;
  /** Functions that stylesheets outside the project define. */
  outsideFunctions?: readonly Member[];
  /** Compound selectors that stylesheets outside the project extend. */
  outsideTargets?: readonly string[];
  /** Takes the helper functions, which otherwise go into each file that calls them. */
  helperModule?: HelperModule;
  /** The stylesheets that are upgraded in this run, where there are several. */
  together?: ReadonlySet<Sheet>;
}

/** What the pass found on its way, apart from warnings. */
export interface Findings {
  /** Calls of functions that Sass 2 would print as plain CSS. */
  removedCalls: { name: string; offset: number }[];
  /** The first `/` that was rewritten, and that Sass 2 would have read as a list without complaint. */
  ambiguousSlash?: number;
  /** The first of those that divides. */
  firstDivision?: number;
  /** The file has something that only Sass 1 can run. */
  needsSass1: boolean;
  /** The file takes a variable apart that it gave `a / b`, which only makes sense in Sass 2. */
  usesSlashList: boolean;
}

/** The upgrade of one stylesheet. */
export class Context {
  readonly edits: Edits;
  readonly prelude: Prelude;
  readonly uses: UseRule[];
  readonly newline: string;
  readonly findings: Findings = { removedCalls: [], needsSass1: false, usesSlashList: false };
  /** Statements that were turned into comments. */
  readonly dropped = new Set<Span>();
  /** The current statement, and whether it is in a mixin or a function. */
  statement: Span = { start: 0, end: 0 };
  deferred = false;
  readonly #ownValues = new Values(() => new ValueIndex([this.sheet]));

  constructor(
    readonly source: Source,
    readonly sheet: Sheet,
    readonly project: Project,
    readonly options: PassOptions,
    tree: Stylesheet,
  ) {
    this.newline = /\r\n/.test(source.text) ? '\r\n' : '\n';
    this.uses = sheet.outline().loads.filter((load) => load.rule === 'use');
    this.edits = new Edits(source.text, options.inMemory ?? false);
    this.prelude = new Prelude(this, tree);
  }

  get isRuby(): boolean {
    return this.options.dialect === 'ruby';
  }

  warn(code: `upgrade/${string}`, message: string, at: Span): void {
    this.source.warn(code, message, at.start);
  }

  textOf(span: Span): string {
    return this.edits.textOf(span);
  }

  /** Replaces an expression with a call, with a space where needed: `1-$a/2` must not become `1-math.div(…)`. */
  replaceWithCall(node: Span, call: string): void {
    const joins = /[\w\u0080-\uffff}-]/.test(this.source.text[node.start - 1] ?? '');
    this.edits.replace(node, joins ? ` ${call}` : call);
  }

  kindsOf(node: Expression): Kinds {
    const { project } = this;
    // Reading a whole package would cost more than guarding the few values that one file leaves open.
    const values = this.options.inMemory
      ? this.#ownValues
      : project.remember('values', () => new Values(() => indexOf(project)));
    return values.kindsOf(this.sheet, node);
  }

  /** Whether the project has a function of this name in force here. */
  ownsFunction(name: string): Certainty {
    const own = isDefined(this.project, this.sheet, name, this.statement.start, this.deferred);
    return own === 'no' && this.options.outsideFunctions?.includes(name) ? 'maybe' : own;
  }

  /** The built-in module that a namespace stands for. */
  moduleOf(namespace: string): string | undefined {
    const url = this.uses.find((use) => use.namespace === namespace)?.url.text ?? `sass:${namespace}`;
    return BUILT_IN_MODULES.find((name) => url === `sass:${name}`);
  }

  /** The name of the built-in function that a call means unless the project has its own; nothing for a user's module. */
  nameOf(call: Call): string | undefined {
    const name = normalize(call.name);
    if (call.namespace === undefined) {
      const opened = (): boolean => this.uses.some((use) => use.url.text === 'sass:color' && use.namespace === '*');
      return /^(?:adjust|change|whiteness|blackness)$/.test(name) && opened() ? builtInName('color', name) : name;
    }
    const module = this.moduleOf(call.namespace);
    return module === undefined ? undefined : builtInName(module, name);
  }
}
