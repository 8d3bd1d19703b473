/** What the migration knows of a stylesheet: its top-level statements, and what each does when it runs. */
import type { Sheet } from '../../../project/documents.js';
import type { Member } from '../../../project/outline.js';
import type { Call, Expression } from '../../../syntax/expression.js';
import type { LoadRule } from '../../../syntax/load-rules.js';
import type { AtRule, Node, Span } from '../../../syntax/tree.js';

/** A stylesheet of the result: one of the project's, or one that the migration adds. */
export interface Unit {
  /** Absolute. */
  path: string;
  /** For an added file, the sheet that it takes its syntax and style from. */
  sheet: Sheet;
  /** Why the file was added. */
  added?: 'part' | 'definitions' | 'shared' | 'bridge' | 'facade';
  /** The file that has handed all its statements, and its importers, to this part. */
  bodyOf?: Unit;
  /** It keeps its `@import`s, so that it is one module together with all that it imports. */
  isOpaque: boolean;
  statements: Statement[];
}

export interface Statement extends Span {
  id: number;
  /** `inert` is a comment or `@charset`. An `@import` gives one `load` for each URL. */
  kind: 'inert' | 'variable' | 'callable' | 'load' | 'other';
  sheet: Sheet;
  /** Missing for a statement that the migration adds. */
  node?: Node;
  /** The white space before it, the `//` comments directly above it, and a comment on its last line. */
  gap: string;
  lead: string;
  trail: string;
  /** Only its comments are written. */
  isDropped?: boolean;
  /** The URL and modifiers of an import of plain CSS, whose rule also loads stylesheets. */
  cssImport?: Span;
  /** The mixin, function or variable that it defines. */
  definition?: Site;
  load?: Import;
  /** In the order in which they run. For a mixin or function, when it is called. */
  operations: Operation[];
  /** What may need an edit, inner ones first. */
  marks: Mark[];
  /** The properties that it declares. `*` is any. */
  properties: Set<string>;
  selectors: Pattern[];
  extensions: Extension[];
  /** The strings that may name a function or a mixin. */
  strings: Set<string>;
  /** Its CSS depends on the rule around it in a way that `meta.load-css()` does not give. */
  needsParent: boolean;
  /** The value that it assigns or returns may be null. */
  mayGiveNull: boolean;
  /** For an `@if` that tests one variable: the constants for which it runs. */
  condition?: { site: Site; holdsFor: Constant[] };
  /** For a mixin that runs its content once for each name: the assignment that records the name. */
  onceGuard?: Site;
}

/** A use of a global name. The span is the name, with any namespace. */
export interface Site extends Span {
  /** A `test` asks whether the name exists, a `lookup` has a computed name, and a `seed` starts a local variable. */
  type: 'read' | 'write' | 'call' | 'test' | 'lookup' | 'seed';
  member: Member;
  statement: Statement;
  /** The end of the innermost code around it that may be skipped; infinite if there is none. */
  until: number;
  namespace?: string;
  /** The `@use` rule of its namespace. */
  via?: Import;
  node?: Node;
  /** A `-` stands directly before it. */
  isNegated?: boolean;
  /** The name is a string, whose call is rewritten as a whole. */
  isString?: boolean;
  assignment?: Assignment;
  /** The assignment that has made the name local, unless a global variable of that name existed. */
  shadow?: Site;
}

/** The values that guard a file against a second import. */
export type Constant = 'true' | 'false' | '()';

export interface Assignment {
  constant?: Constant;
  /** `flow` is in top-level control flow, and `block` in a block that has an `@import`. */
  scope: 'top' | 'global' | 'flow' | 'block' | 'outer-block';
  isDefault: boolean;
  value: Span;
  /** `copy` is just another variable, and `merge` a map merge of the variable with other values. */
  shape: 'null' | 'literal' | 'copy' | 'merge' | 'computed';
  /** The code of the value says that it may be null. */
  mayBeNull?: boolean;
  /** It only records that a warning or a block has been output. */
  isLedger?: boolean;
}

export interface Import {
  type: 'import';
  rule: 'import' | 'use' | 'forward';
  statement: Statement;
  /** Missing for an import that the migration adds, or takes from a glob. */
  written?: LoadRule;
  /** Missing for a built-in module, and for a URL that is not found. */
  target?: Unit;
  isNested: boolean;
}

/** The start or the end of a block that has an `@import`, whose definitions last only as long as the block. */
export interface Boundary {
  type: 'enter' | 'leave';
  block: Node & { children?: Node[] };
}

export type Operation = Site | Import | Boundary;

export interface CallMark {
  type: 'function';
  call: Call;
  site: Site;
  /** The name that it has as a string. */
  named?: Site;
  /** It is an operand of a calculation. */
  inCalculation: boolean;
  /** It stands where a CSS filter would. */
  inFilter: boolean;
}

export type Mark =
  | Site
  | CallMark
  | { type: 'imports'; node: AtRule; parts: (Import | Span)[] }
  | { type: 'scope'; block: Boundary['block'] }
  | { type: 'extend'; extension: Extension }
  | ({ type: 'private-placeholder' | 'adjacent-compound' } & Span);

/** A simple selector. Interpolation splits it into several parts, with any text between them. */
export type Pattern = string[];

export interface Extension {
  node: AtRule;
  statement: Statement;
  targets: Pattern[];
  /** The last simple selectors of its rule. Missing in a mixin, where they are the caller's. */
  extenders?: Pattern[];
  /** It fails without a match, and no control flow may skip it. */
  isMandatory: boolean;
}

export function isSite(operation: Operation | Mark): operation is Site {
  return 'member' in operation;
}

export function isVariable(member: Member): boolean {
  return member.startsWith('$');
}

export function isMixin(member: Member): boolean {
  return member.startsWith('+');
}

export function bareName(member: Member): string {
  return member.replace(/^[$+]/, '');
}

export function isPrivate(member: Member): boolean {
  return bareName(member).startsWith('-');
}

export function isNull(node: Expression): boolean {
  return node.type === 'word' && node.text === 'null';
}

export function importsIn({ operations }: Statement): Import[] {
  return operations.filter((operation) => operation.type === 'import');
}

/** The units, and all that they load. The loads of an opaque one are not followed. */
export function reachedFrom(units: Unit[], onlyImports = false): Set<Unit> {
  const reached = new Set(units);
  for (const unit of reached) {
    for (const { target, rule } of unit.isOpaque ? [] : unit.statements.flatMap(importsIn))
      if (target && (rule === 'import' || !onlyImports)) reached.add(target);
  }
  return reached;
}

export function sitesIn({ operations, definition, kind }: Statement): Site[] {
  const sites = operations.filter(isSite);
  return kind === 'callable' ? [...sites, definition!] : sites;
}

let lastId = 0;

export function newStatement(sheet: Sheet, kind: Statement['kind'], node?: Node): Statement {
  return {
    id: ++lastId,
    kind,
    sheet,
    node,
    start: node?.start ?? 0,
    end: node?.end ?? 0,
    gap: '\n',
    lead: '',
    trail: '',
    operations: [],
    marks: [],
    properties: new Set(),
    selectors: [],
    extensions: [],
    strings: new Set(),
    needsParent: false,
    mayGiveNull: false,
  };
}

export function hasComments({ lead, trail }: Statement): boolean {
  return lead + trail !== '';
}

/** The statement stays, without code, to hold its comments. */
export function dropCode(statement: Statement): void {
  Object.assign(statement, { kind: 'inert', load: undefined, operations: [], marks: [], isDropped: true });
}

export function newSite(type: Site['type'], member: Member, statement: Statement, span: Span = statement): Site {
  // With every field from the start, all sites have one shape, which makes the loops over them faster.
  return {
    type,
    member,
    statement,
    start: span.start,
    end: span.end,
    until: Infinity,
    namespace: undefined,
    via: undefined,
    node: undefined,
    isNegated: undefined,
    isString: undefined,
    assignment: undefined,
    shadow: undefined,
  };
}
