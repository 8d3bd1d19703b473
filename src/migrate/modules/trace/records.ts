/** What a run of the project under `@import` leaves behind. */
import type { Member } from '../../../project/outline.js';
import { isPrivate, type Boundary, type Import, type Site, type Statement, type Unit } from '../read/model.js';
import type { Value } from './values.js';

/** The assignments to one variable in one file, or one definition of a mixin or function. */
export interface Definition {
  member: Member;
  /** The file, or for a package the file that it is imported through. */
  unit: Unit;
  /** The first of its sites. */
  site: Site;
  /** A top-level statement defines it. */
  isDeclared: boolean;
  /** The first such statement has `!default`. */
  isConfigurable: boolean;
  /** The definition in another file whose value it replaces. */
  replaces?: Definition;
  /** It also ran at the top level of an entry, and not only inside a rule. */
  isGlobal: boolean;
}

/** One compile. */
export interface Entry {
  unit: Unit;
  root: Run;
  /** No other file imports it, or the user named it. */
  isPrimary: boolean;
  /** It uses names that it does not load, so it compiles only after other code. */
  isFragment: boolean;
  /** The calls of the project's functions that it does not load, if it lacks nothing else. */
  unloadedCalls?: Site[];
  /** Its users set its variables and call its mixins. */
  isLibrary: boolean;
  /** An import that leads back to its own file, or to more runs than can be followed. */
  broken?: Import;
  runs: Run[];
  /** Of the files that can be modules: none inside an opaque one. */
  firstRuns: Map<Unit, Run>;
  /** The steps that may output CSS or extend a selector, in order. */
  outputs: Output[];
  links: Link[];
  /** The names that a block's end takes away again. */
  scoped: Map<Boundary['block'], Set<Definition>>;
  /**
   * In files that are imported inside a rule: each `!global` assignment with the local variable that hides its own,
   * and each assignment in control flow that makes a local variable although there is a global one.
   */
  shadowedWrites: Map<Site, Definition | undefined>;
  /** The definitions that it reads or writes. */
  touched: Set<Definition>;
}

export interface Output {
  step: Step;
  /** The step's own, unless an import has repeated the CSS of a module. */
  run: Run;
  time: number;
}

/** One execution of a file. */
export interface Run {
  unit: Unit;
  parent?: Run;
  rule?: Import;
  /** The outermost opaque file around it. */
  opaque?: Run;
  /** The file's run before this one. */
  previous?: Run;
  start: number;
  end: number;
  /** Tells apart the rules that it is nested in; 0 at the top level. */
  context: number;
  items: Map<Statement, (Step | Run)[]>;
}

/** One execution of a top-level statement, or of its part up to a nested import, with all that it calls. */
export interface Step {
  statement: Statement;
  run: Run;
  time: number;
  /** Of the statement and all that it read. */
  hash: number;
  reads: Read[];
  writes: Write[];
  /** The statement, and the mixins and functions that it may call. */
  bodies: Statement[];
  /** What follows the step. */
  boundary?: Boundary;
}

export type Moment = Pick<Step, 'statement' | 'run'>;

export interface Read {
  site: Site;
  definition?: Definition;
  value?: Value;
  writer?: Step;
}

export interface Write {
  site: Site;
  definition: Definition;
  /** The variable before the step. */
  before: Read;
  given: Value;
  after: Value;
  /** It may not run, so the old value may stay. */
  isConditional: boolean;
  /** When the block ends that it is local to. */
  scope?: { end: number };
}

/** A `!default` declaration that finds its variable set by another file: what `with` can express. */
export interface Link {
  declaration: Write;
  step: Step;
  /** The run that has both, and its import that leads to the declaration. */
  host: Run;
  rule: Import;
  /** Stands for the value in the `with` clause. */
  source: Site;
}

/** No module gives its private members, and those of a package cannot be renamed. */
export function isOutOfReach({ unit, member }: Definition): boolean {
  return unit.isOpaque && isPrivate(member);
}

export function isRun(item: Step | Run): item is Run {
  return 'items' in item;
}

/** A run and those around it, outermost first. */
export function chainOf(run: Run): Run[] {
  const chain: Run[] = [];
  for (let link: Run | undefined = run; link; link = link.parent) chain.unshift(link);
  return chain;
}

/** The innermost run that has both steps, and the statement in it that leads to each. */
export function forkOf(a: Moment, b: Moment): { run: Run; first: Statement; second: Statement } {
  const [left, right] = [chainOf(a.run), chainOf(b.run)];
  let depth = 1;
  while (left[depth] && left[depth] === right[depth]) depth++;
  return {
    run: left[depth - 1],
    first: left[depth]?.rule!.statement ?? a.statement,
    second: right[depth]?.rule!.statement ?? b.statement,
  };
}

export function hasCss({ bodies }: Step): boolean {
  return bodies.some(({ properties }) => properties.size > 0);
}

/** Whether it may write CSS or extend a selector. */
export function hasOutput({ bodies }: Step): boolean {
  return bodies.some(({ properties, extensions }) => properties.size + extensions.length > 0);
}

export function itemsOf({ items }: Run): (Run | Step)[] {
  return [...items.values()].flat();
}
