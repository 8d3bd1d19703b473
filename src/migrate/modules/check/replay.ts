/** Runs an entry as Sass would run the planned modules, with the values that each step had under `@import`. */
import { isVariable, sitesIn, type Import, type Statement, type Unit } from '../read/model.js';
import type { Analysis, Web } from '../plan/analysis.js';
import { formOf } from '../plan/forms.js';
import type { Action, Edge, Layouts } from '../plan/layout.js';
import type { Repeat } from '../plan/repeats.js';
import {
  chainOf,
  hasOutput,
  isRun,
  itemsOf,
  type Entry,
  type Link,
  type Read,
  type Run,
  type Step,
  type Write,
} from '../trace/records.js';
import { isSame, withDefault, type Value } from '../trace/values.js';

/** A module that is loading, or the mixin of a wrapped file that is being included. */
export interface Frame {
  unit: Unit;
  module: Module;
  /** The run under `@import` that it stands for. */
  run?: Run;
  parent?: Frame;
  /** What led to it. A mixin has only the rule. */
  edge?: Edge;
  rule?: Import;
  /** When that rule ran under `@import`. */
  time?: number;
  /** The entry did not load this file before. */
  isExtra?: boolean;
}

export interface Module {
  unit: Unit;
  upstream: Module[];
  items: (Emitted | LoadedCss)[];
  /** How many modules had finished loading when it did. */
  position: number;
}

export interface Emitted {
  step: Step;
  frame: Frame;
  /** Only this part of the step is repeated here. */
  only?: Repeat;
}

export interface LoadedCss {
  module: Module;
  frame: Frame;
  context: number;
}

export interface Mismatch {
  kind: 'value';
  web: Web;
  reader: Step;
  frame: Frame;
  expected?: Step;
  actual?: Cell;
}

export type Fault =
  | Mismatch
  /** The module is loaded before its `with`, or never gets it. */
  | { kind: 'setting'; link: Link }
  /** Loading a file that the entry did not have changes its CSS, or fails. */
  | { kind: 'extra'; frame: Frame }
  /** `target` must be loaded before `before` in `unit`, to stay configurable. */
  | { kind: 'early'; unit: Unit; target: Unit; before: Unit; links: Link[] }
  /** The loads that lead from a module back to itself. */
  | { kind: 'loop'; frames: Frame[] }
  | { kind: 'repeat'; statement: Statement }
  | { kind: 'impasse'; statement: Statement; reason: string };

export interface Cell {
  value?: Value;
  writer?: Step;
  frame?: Frame;
  scope?: Write['scope'];
  /** Why the value is wrong, which matters once it is read. */
  taint?: Mismatch;
}

export class Replay {
  readonly faults: Fault[] = [];
  readonly executed = new Map<Step, Frame>();
  readonly modules = new Map<Unit, Module>();
  readonly root: Module;
  readonly #analysis: Analysis;
  readonly #cells = new Map<Web, Cell>();
  /** The values of `with` whose declaration has not run yet. */
  readonly #settings = new Map<Web, Cell>();
  readonly #saved: Map<Web, Cell | undefined>[] = [];

  constructor(
    readonly layouts: Layouts,
    readonly entry: Entry,
    readonly isConfigurable: (unit: Unit) => boolean,
  ) {
    this.#analysis = layouts.analysis;
    this.root = this.#load(entry.unit, {}).module;
  }

  #load(unit: Unit, way: Pick<Frame, 'parent' | 'edge' | 'rule' | 'time'>): Frame {
    const own = this.entry.firstRuns.get(unit);
    const run = own ?? this.#analysis.entriesOf(unit)[0]?.firstRuns.get(unit);
    const module = this.modules.get(unit) ?? { unit, upstream: [], items: [], position: 0 };
    const frame: Frame = { ...way, unit, module, run, isExtra: run !== own };
    if (this.modules.has(unit)) return frame;
    const loop = loopTo(frame);
    if (loop) {
      this.faults.push({ kind: 'loop', frames: loop });
      return frame;
    }
    if (unit.isOpaque) this.#runOpaque(run!, frame);
    else for (const action of this.layouts.of(unit).actions) this.#perform(action, frame, false);
    module.position = this.modules.size;
    this.modules.set(unit, module);
    this.#checkConfigurable(frame);
    return frame;
  }

  #runOpaque(run: Run, frame: Frame): void {
    for (const item of itemsOf(run)) {
      if (!isRun(item)) this.#step(item, frame);
      else if (item.opaque) this.#runOpaque(item, frame);
      else
        frame.module.upstream.push(
          this.#load(item.unit, { parent: frame, edge: { target: item.unit, forwards: false, settings: [] } }).module,
        );
    }
  }

  #perform(action: Action, frame: Frame, isInMixin: boolean): void {
    if ('edge' in action) frame.module.upstream.push(this.#follow(action.edge, frame).module);
    else if ('repeat' in action) this.#repeat(action.repeat, frame);
    else if ('statement' in action) {
      const { statement } = action;
      // In a wrapped file, a definition that is passed in a variable is assigned inside the mixin.
      const { mixin } = this.layouts.of(frame.unit);
      if (
        statement.kind === 'callable' &&
        !isInMixin &&
        mixin?.some((other) => 'statement' in other && other.statement === statement)
      )
        return;
      for (const item of frame.run?.items.get(statement) ?? []) {
        if (isRun(item)) this.#import(item, frame);
        else this.#step(item, frame);
      }
    }
  }

  #import(run: Run, parent: Frame): void {
    const { unit, start: time, context } = run;
    const rule = run.rule!;
    const edge = this.layouts.of(parent.unit).loads.get(rule);
    if (formOf(this.#analysis, rule) === 'include') {
      const frame = { unit, module: parent.module, run, parent, rule, time, isExtra: parent.isExtra };
      for (const action of this.layouts.of(unit).mixin!) this.#perform(action, frame, true);
    } else if (edge) {
      const frame = this.#follow(edge, parent);
      parent.module.items.push({ module: frame.module, frame, context });
    }
  }

  #follow(edge: Edge, parent: Frame): Frame {
    const { target, rule, settings } = edge;
    const items = (rule && parent.run?.items.get(rule.statement)) ?? [];
    const written = rule?.written;
    if (rule?.rule !== 'import') for (const item of items) if (!isRun(item)) this.#step(item, parent);
    if (
      this.modules.has(target) &&
      (edge.mirrors || (written && 'configuration' in written && written.configuration))
    ) {
      const statement = (rule ?? this.entry.firstRuns.get(edge.mirrors!)?.rule)?.statement;
      if (statement)
        this.faults.push({
          kind: 'impasse',
          statement,
          reason: 'Another file would load this module before it is configured',
        });
    }
    for (const { link, inlined } of settings) {
      if (inlined) this.#perform({ statement: inlined }, parent, true);
      const { definition } = link.declaration;
      if (this.modules.has(target) || this.modules.has(definition.unit) || isSetOnTheWay(definition, parent))
        this.faults.push({ kind: 'setting', link });
      else this.#configure(link, parent);
    }
    const time = items.find((item): item is Run => isRun(item) && item.rule === rule)?.start;
    const frame = this.#load(target, { parent, edge, rule, time });
    for (const { link } of settings)
      if (!this.modules.has(link.declaration.definition.unit)) this.faults.push({ kind: 'setting', link });
    return frame;
  }

  #configure(link: Link, frame: Frame): void {
    const web = this.#analysis.webOf(link.declaration.definition);
    const isDeclaredFirst = web.form !== 'plain' || web.home.isOpaque || this.#analysis.decisions.wrapped.has(web.home);
    (isDeclaredFirst || web.home.added === 'facade' ? this.#cells : this.#settings).set(web, this.#cellAt(link, frame));
  }

  /** The value of a setting. That of a variable of the importing block is not followed, as it cannot change. */
  #cellAt({ source, declaration }: Link, frame: Frame): Cell {
    const web = this.#analysis.webAt(source)!;
    const own = this.entry.links.find((link) => link.source === source)?.declaration ?? declaration;
    return web.form === 'local' ? { ...own.before, frame } : (this.#cells.get(web) ?? {});
  }

  /** Configuration reaches a module only if it is first loaded through a chain of `@forward` rules. */
  #checkConfigurable(loaded: Frame): void {
    const { unit, run, isExtra } = loaded;
    if (isExtra) return;
    const chain: Frame[] = [];
    for (let frame: Frame | undefined = loaded; frame; frame = frame.parent) chain.unshift(frame);
    const check = (start: number, links: Link[]): void => {
      let at = chain.findIndex(({ edge }, index) => index > start && !edge?.forwards);
      if (at < 0) return;
      while (at > start + 1 && !chain[at].rule) at--;
      this.faults.push({ kind: 'early', unit: chain[at - 1].unit, target: unit, before: chain[at].unit, links });
    };
    chain.slice(0, -1).forEach((host, at) => {
      for (const edge of host.unit.isOpaque
        ? []
        : [...this.layouts.of(host.unit).edges, ...this.layouts.of(host.unit).loads.values()]) {
        const links = edge.settings.flatMap(({ link }) => (link.declaration.definition.unit === unit ? [link] : []));
        if (links.length === 0) continue;
        if (chain[at + 1].edge === edge) check(at + 1, links);
        else
          this.faults.push({ kind: 'early', unit: host.unit, target: edge.target, before: chain[at + 1].unit, links });
      }
    });
    const wasImported = !run || chainOf(run).every(({ rule, context }) => rule?.rule !== 'use' && context === 0);
    if (this.entry.isLibrary && wasImported && this.isConfigurable(unit)) check(0, []);
  }

  #repeat(only: Repeat, frame: Frame): void {
    const { statement } = only;
    const step = this.entry.outputs.findLast((output) => output.step.statement === statement)?.step;
    if (!step) return;
    if (step.reads.some((read) => this.#compare(read, step, frame))) this.faults.push({ kind: 'repeat', statement });
    frame.module.items.push({ step, frame, only });
  }

  #step(step: Step, frame: Frame): void {
    if (frame.isExtra) return this.#extraStep(step, frame);
    this.executed.set(step, frame);
    for (const read of step.reads) {
      const mismatch = this.#compare(read, step, frame);
      if (mismatch) this.faults.push(mismatch);
    }
    for (const write of step.writes) this.#assign(write, step, frame);
    if (hasOutput(step)) frame.module.items.push({ step, frame });

    if (step.boundary?.type === 'enter') {
      const webs = this.#analysis.restoredIn(step.boundary.block);
      this.#saved.push(new Map(webs.map((web) => [web, this.#cells.get(web)])));
    } else if (step.boundary) for (const [web, cell] of this.#saved.pop()!) this.#cells.set(web, cell ?? {});
  }

  #extraStep(step: Step, frame: Frame): void {
    const webs = step.writes.flatMap(({ definition }) => this.#followed(definition) ?? []);
    const isUnset = ({ definition, value }: Read): boolean => {
      const web = definition && this.#followed(definition);
      return web !== undefined && value?.isNull !== 'yes' && !this.#cells.get(web)?.value;
    };
    if (hasOutput(step) || webs.some(({ home }) => home !== frame.unit) || step.reads.some(isUnset))
      this.faults.push({ kind: 'extra', frame });
    for (const { definition, after } of step.writes)
      this.#cells.set(this.#analysis.webOf(definition), { value: after, frame });
  }

  /** Nothing for a name that always means the same. */
  #followed(definition: Write['definition']): Web | undefined {
    const web = this.#analysis.webOf(definition);
    return web.form === 'dynamic' || (isVariable(web.member) && web.form !== 'local') ? web : undefined;
  }

  #compare({ site, definition, value, writer }: Read, reader: Step, frame: Frame): Mismatch | undefined {
    const reached = definition ?? (site.type === 'read' ? undefined : this.#analysis.findings.reached.get(site));
    const web = reached && this.#followed(reached);
    if (!web || (!definition && web.home.isOpaque)) return undefined;
    const actual = this.#cells.get(web);
    const isMissing = definition !== undefined && !actual?.value && web.form === 'plain' && value !== undefined;
    if (actual?.taint) return actual.taint;
    return isSame(actual?.value, value) && !isMissing
      ? undefined
      : { kind: 'value', web, reader, frame, expected: writer, actual };
  }

  /** A `!default` that was skipped under `@import` now runs, and may meet a variable that has no value yet. */
  #readsUnset({ statement }: Step): boolean {
    return sitesIn(statement).some((site) => {
      const web = site.type === 'read' ? this.#analysis.webAt(site) : undefined;
      return web !== undefined && web.form !== 'local' && !this.#cells.get(web)?.value;
    });
  }

  #assign(write: Write, step: Step, frame: Frame): void {
    const web = this.#followed(write.definition);
    if (!web) return;
    const { site, before, given, after, isConditional, scope } = write;
    if (this.#settings.has(web)) this.#cells.set(web, this.#settings.get(web)!);
    this.#settings.delete(web);
    const cell = this.#cells.get(web);
    const isDefault = site.assignment?.isDefault;
    let taint: Mismatch | undefined;
    if (isDefault || isConditional) {
      const isAsBefore =
        isSame(cell?.value, before.value) || (!isConditional && isSame(withDefault(cell?.value, given), after));
      taint =
        cell?.taint ??
        (isAsBefore ? undefined : { kind: 'value', web, reader: step, frame, expected: before.writer, actual: cell });
      const isSetting = taint && this.entry.links.some(({ declaration }) => declaration === write);
      if (isSetting || (taint && !cell?.value && this.#readsUnset(step))) this.faults.push(taint!);
      if (!taint && cell?.value && isSame(cell.value, after)) return;
    }
    this.#cells.set(web, { value: after, writer: step, frame, scope, taint });
  }
}

/** Of two `with` clauses for one variable the inner one wins, and Sass then refuses the outer one as unused. */
function isSetOnTheWay(definition: Write['definition'], frame: Frame | undefined): boolean {
  if (!frame) return false;
  const isSetHere = frame.edge?.settings.some(({ link }) => link.declaration.definition === definition);
  return isSetHere || isSetOnTheWay(definition, frame.parent);
}

/** The frames below an earlier one that is still loading the same module, if there is one. */
function loopTo(last: Frame): Frame[] | undefined {
  const frames = [last];
  for (let frame = last.parent; frame; frame = frame.parent) {
    if (frame.module.unit === last.unit && frame.unit === last.unit) return frames;
    frames.push(frame);
  }
  return undefined;
}
