/** Follows one entry as Sass runs it under `@import`. */
import { isPartial } from '../../../project/file-rules.js';
import { isFunction, type Member } from '../../../project/outline.js';
import { forwardedName } from '../../../project/scopes.js';
import { append, remember } from '../../../support/remember.js';
import { normalize } from '../../../syntax/sass-functions.js';
import { isSite, type Import, type Site, type Statement, type Unit } from '../read/model.js';
import { LIMITS } from './budget.js';
import { Environment, type Binding } from './environment.js';
import { Journal, type Findings } from './findings.js';
import {
  chainOf,
  hasOutput,
  type Definition,
  type Entry,
  type Output,
  type Read,
  type Run,
  type Step,
} from './records.js';
import { StepTracer, type EntryState, type Frame } from './step.js';
import { mix, NULL } from './values.js';

export interface TraceSettings {
  unlinked: ReadonlySet<Site>;
  reassigning: ReadonlySet<Site>;
  parameters: ReadonlyMap<Unit, Set<Member>>;
  importsOnce?: boolean;
  /** Whether any file of the project defines a name. */
  isKnown(member: Member): boolean;
  wasModule(unit: Unit): boolean;
}

interface Module {
  environment: Environment;
  run: Run;
  outputs?: Output[];
}

export class EntryTracer implements EntryState {
  readonly journal = new Journal();
  readonly entry: Entry;
  readonly unlinked: ReadonlySet<Site>;
  readonly reassigning: ReadonlySet<Site>;
  readonly packageVariables = new Map<Run, Map<Member, Definition>>();
  /** Every mixin and function that was defined, also those that were replaced. */
  readonly callables = new Map<Statement, Binding>();
  readonly #modules = new Map<Unit, Module>();
  /** For each block that is output once, the state of the list that records it. */
  readonly #guarded = new Map<Statement, Step | undefined>();
  readonly #importedAtTop = new Set<Unit>();
  readonly #lastRuns = new Map<Unit, Run>();
  /** The project's names that were asked for in vain, in code that may not run. */
  readonly #unmet = new Set<Member>();
  readonly #failedCalls: Site[] = [];
  #time = 0;
  readonly #runCounts = new Map<Unit, number>();
  /** It was given up, as its imports are too many. */
  isExcessive = false;

  constructor(
    readonly findings: Findings,
    readonly settings: TraceSettings,
    unit: Unit,
    isPrimary: boolean,
  ) {
    this.unlinked = settings.unlinked;
    this.reassigning = settings.reassigning;
    const root = this.#newRun(unit);
    const records = {
      runs: [],
      firstRuns: new Map(),
      outputs: [],
      links: [],
      scoped: new Map(),
      shadowedWrites: new Map(),
      touched: new Set<Definition>(),
    };
    this.entry = { unit, root, isPrimary, isFragment: false, isLibrary: false, ...records };
    const environment = new Environment();
    this.#execute({ environment, depth: 0, run: root });
    // A call above the function's definition is plain CSS. One that the entry never defines may rely on its build.
    const unloaded = this.#failedCalls.filter(({ member }) => !environment.find(member));
    if (!this.entry.isFragment) this.entry.unloadedCalls = unloaded;
    if (unloaded.length > 0) this.entry.isFragment = true;
    // A partial that others import, or that has no CSS, is seldom compiled alone, so it gets no benefit of the doubt.
    const isLikely =
      !isPartial(unit.path) || (this.entry.outputs.length > 0 && (isPrimary || /_index\.\w+$/.test(unit.path)));
    if (!isLikely && [...this.#unmet].some((member) => !environment.find(member))) this.entry.isFragment = true;
  }

  get steps(): number {
    return this.#time;
  }

  lookUp({ namespace, via, member }: Site, { environment, depth, run }: Frame): Binding | undefined {
    if (namespace === undefined) return environment.find(member, depth);
    // A file without `@use` rules sees those of the files that import it.
    const isLender = ({ load }: Statement): boolean =>
      load?.written?.rule === 'use' && load.written.namespace === namespace;
    const rule =
      via ??
      chainOf(run)
        .flatMap(({ unit }) => unit.statements.filter(isLender))
        .at(-1)?.load;
    return rule?.target && this.#modules.get(rule.target)?.environment.exported(member);
  }

  isKnown(member: Member): boolean {
    return this.settings.isKnown(member);
  }

  onUndefined(site: Site, isSure: boolean): void {
    const { member } = site;
    const { isPrimary, unit } = this.entry;
    const isKnown = this.settings.isKnown(member);
    if (isSure && isKnown && isFunction(member) && isPrimary && !isPartial(unit.path)) this.#failedCalls.push(site);
    else if (isSure && (isKnown || !isFunction(member))) this.entry.isFragment = true;
    else if (isKnown) this.#unmet.add(member);
  }

  #newRun(unit: Unit, parent?: Run, rule?: Import, context = 0): Run {
    const run: Run = {
      unit,
      parent,
      rule,
      opaque: parent?.opaque,
      start: ++this.#time,
      end: Infinity,
      context,
      items: new Map(),
    };
    // A module of the project is one for all that use it.
    if (rule?.rule !== 'import' && !unit.isOpaque) run.opaque = undefined;
    else if (unit.isOpaque && !run.opaque) this.packageVariables.set((run.opaque = run), new Map());
    return run;
  }

  #execute(frame: Frame): void {
    const { entry } = this;
    const { run } = frame;
    entry.runs.push(run);
    run.previous = this.#lastRuns.get(run.unit);
    this.#lastRuns.set(run.unit, run);
    const count = (this.#runCounts.get(run.unit) ?? 0) + 1;
    this.#runCounts.set(run.unit, count);
    this.isExcessive ||= count > LIMITS.imports || this.#time > LIMITS.trace;
    if ((run.opaque ?? run) === run && !entry.firstRuns.has(run.unit)) entry.firstRuns.set(run.unit, run);
    for (const statement of run.unit.statements) {
      if (entry.isFragment && !entry.isPrimary) break;
      if (run.previous && this.#changesNothing(statement, frame)) continue;
      if (statement.kind === 'callable') this.#define(statement, frame);
      else if (statement.kind !== 'inert' && !this.#isGuarded(statement, frame)) this.#statement(statement, frame);
    }
    run.end = ++this.#time;
  }

  /** Most of a repeated import defines the same again. */
  #changesNothing({ definition: site, kind }: Statement, { environment, depth, run }: Frame): boolean {
    const binding = site && depth === 0 ? environment.bindings.get(site.member) : undefined;
    if (!binding || binding.definition.unit !== (run.opaque?.unit ?? run.unit) || binding.environment !== environment)
      return false;
    if (kind === 'callable') return binding.definition.site === site && binding.writer!.run.opaque === run.opaque;
    return site!.assignment!.isDefault && binding.value?.isNull === 'no' && !run.opaque;
  }

  #newStep(statement: Statement, run: Run, part = 0): Step {
    return {
      statement,
      run,
      time: ++this.#time,
      hash: mix(statement.id, part),
      reads: [],
      writes: [],
      bodies: [statement],
    };
  }

  #define(statement: Statement, { environment, depth, run }: Frame): void {
    const site = statement.definition!;
    const definition = this.findings.definitionOf(run.opaque?.unit ?? run.unit, site);
    definition.isDeclared = true;
    const step = { ...this.#newStep(statement, run), bodies: [] };
    const old = environment.find(site.member, depth);
    const binding = environment.define(site.member, definition, depth);
    const value = { hash: step.hash, isNull: 'no' as const };
    Object.assign(binding, { value, writer: step });
    const before = { site, definition: old?.definition, value: old?.value, writer: old?.writer };
    const scope = environment.blocks[depth - 1];
    step.writes.push({ site, definition, before, given: value, after: value, isConditional: false, scope });
    run.items.set(statement, [step]);
    this.callables.set(statement, binding);
    this.entry.touched.add(definition);
    if (!run.opaque) this.journal.reached.push([site, definition]);
  }

  #isGuarded(statement: Statement, frame: Frame): boolean {
    const isInclude = statement.node?.type === 'at-rule' && statement.node.name === 'include';
    const call = isInclude && statement.operations.find((site) => site.type === 'call' && site.node === statement.node);
    const mixin = call ? this.lookUp(call as Site, frame) : undefined;
    const guard = mixin?.definition.site.statement.onceGuard;
    if (!guard) return false;
    const ledger = mixin.environment.find(guard.member, 0)?.writer;
    const hasRun = this.#guarded.has(statement) && this.#guarded.get(statement) === ledger;
    this.#guarded.set(statement, ledger);
    return hasRun;
  }

  #statement(statement: Statement, outer: Frame): void {
    const { run, environment } = outer;
    let frame = outer;
    let tracer = new StepTracer(this, this.#newStep(statement, run));
    const finish = (): Step => {
      const step = tracer.finish();
      append(run.items, statement, step);
      if (hasOutput(step)) this.entry.outputs.push({ step, run, time: step.time });
      return step;
    };
    // A file may guard itself against a second import with a flag.
    const { condition } = statement;
    const constant = condition && run.previous && this.lookUp(condition.site, frame)?.value?.constant;
    const holds =
      constant && !frame.parameters?.has(condition.site.member) ? condition.holdsFor.includes(constant) : undefined;
    if (holds) tracer.sureUntil = statement.node!.end;
    if (holds === false) tracer.step.bodies = [];
    for (const operation of holds === false ? [condition!.site] : statement.operations) {
      if (isSite(operation)) {
        tracer.pass(operation.start);
        tracer.visit(operation, frame, true);
        continue;
      }
      const parameters = operation.type === 'import' ? this.#argumentsOf(operation, tracer, frame) : undefined;
      const step = finish();
      if (operation.type === 'import') {
        const context = operation.isNested ? mix(mix(run.context, statement.id), step.hash) : run.context;
        this.#load(operation, frame, context, parameters);
        if (statement.load) return;
      } else {
        step.boundary = operation;
        if (operation.type === 'enter') environment.blocks.push({ members: [], end: Infinity });
        else {
          const scoped = remember(this.entry.scoped, operation.block, () => new Set<Definition>());
          for (const definition of environment.leave(this.#time)) scoped.add(definition);
        }
        frame = { ...outer, depth: environment.blocks.length };
      }
      tracer = new StepTracer(this, this.#newStep(statement, run, step.hash));
    }
    finish();
  }

  #argumentsOf(rule: Import, tracer: StepTracer, frame: Frame): Map<Member, Read> | undefined {
    const members = rule.target && this.settings.parameters.get(rule.target);
    const argumentFor = (member: Member): Read => ({
      value: NULL,
      ...tracer.use(this.findings.impliedSite(rule, 'seed', member), frame, false),
    });
    return members && new Map([...members].map((member) => [member, argumentFor(member)]));
  }

  #load(rule: Import, frame: Frame, context: number, parameters: Frame['parameters']): void {
    const { target, statement } = rule;
    const parent = frame.run;
    if (!target) return;
    if (this.settings.importsOnce && rule.rule === 'import' && context === 0) {
      if (this.#importedAtTop.has(target) || target === this.entry.unit) return;
      this.#importedAtTop.add(target);
    }
    if (rule.rule !== 'import') this.#useModule(rule, target, frame, context);
    else if (this.isExcessive || chainOf(parent).some(({ unit }) => unit === target)) this.entry.broken ??= rule;
    else {
      const run = this.#newRun(target, parent, rule, context);
      append(parent.items, statement, run);
      const reachesGlobals = (frame.reachesGlobals && !rule.isNested) || this.settings.wasModule(target);
      this.#execute({ ...frame, run, parameters, reachesGlobals });
    }
  }

  #useModule(rule: Import, target: Unit, { run: parent, environment }: Frame, context: number): void {
    const written = rule.written!;
    const { outputs } = this.entry;
    const isImported = parent.rule?.rule === 'import';
    let module = this.#modules.get(target);
    if (!module) {
      const prefix = normalize((written.rule === 'forward' && written.prefix?.text) || '');
      const inherit = (member: Member): [Member, Binding] | undefined => {
        const name = `$${prefix}${member.slice(1)}`;
        const binding = isImported ? environment.find(name) : undefined;
        return binding ? [name, binding] : environment.inherit?.(name);
      };
      const run = this.#newRun(target, parent, rule, context);
      module = { run, environment: new Environment(rule.rule === 'forward' ? inherit : undefined) };
      this.#modules.set(target, module);
      append(parent.items, rule.statement, run);
      const first = outputs.length;
      this.#execute({ environment: module.environment, depth: 0, run });
      module.outputs = outputs.slice(first);
    } else if (isImported && module.run.end < parent.start) {
      // Each import of a file outputs the CSS of its modules again.
      for (const { step } of module.outputs ?? []) outputs.push({ step, run: parent, time: ++this.#time });
    }
    if (written.rule === 'use' && written.namespace === '*') environment.opened.add(module.environment);
    if (written.rule !== 'forward') return;
    for (const [member, binding] of [...module.environment.forwarded, ...module.environment.bindings]) {
      const name = forwardedName(written, member);
      if (name !== undefined) (isImported ? environment.bindings : environment.forwarded).set(name, binding);
    }
  }
}
