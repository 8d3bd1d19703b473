/** Runs the operations of one statement, through all that it may call. */
import { isFunction, type Member } from '../../../project/outline.js';
import { isCallableByName, isSassFunction } from '../../../syntax/sass-functions.js';
import { isSite, isVariable, type Site, type Statement } from '../read/model.js';
import type { Binding, Environment } from './environment.js';
import type { Findings, Journal } from './findings.js';
import {
  chainOf,
  forkOf,
  isOutOfReach,
  type Definition,
  type Entry,
  type Read,
  type Run,
  type Step,
  type Write,
} from './records.js';
import { mix, NULL, withDefault, type Value } from './values.js';

/** Where code runs: in a file, or in a mixin or function. */
export interface Frame {
  environment: Environment;
  depth: number;
  /** The run that the code was defined in. */
  run: Run;
  /** The variables that a wrapped file takes as arguments. Its mixins and functions do not see them. */
  parameters?: Map<Member, Read>;
  isCall?: boolean;
  /** Even inside a rule, Sass lets a file that has a `@use`, and those that it imports, assign global variables. */
  reachesGlobals?: boolean;
}

export interface EntryState {
  findings: Findings;
  journal: Journal;
  entry: Entry;
  /** The declarations that must not become `with`. */
  unlinked: ReadonlySet<Site>;
  /** The definitions that must assign the variable that they replace. */
  reassigning: ReadonlySet<Site>;
  /** Each package's own definition of each variable. */
  packageVariables: Map<Run, Map<Member, Definition>>;
  isKnown(member: Member): boolean;
  lookUp(site: Site, frame: Frame): Binding | undefined;
  onUndefined(site: Site, isSure: boolean): void;
}

export function frameOf({ environment, depth, writer }: Binding): Frame {
  return { environment, depth, run: writer!.run, isCall: true };
}

export class StepTracer {
  /** The end of a branch that is known to run. */
  sureUntil?: number;
  readonly #pending: [Binding, Write][] = [];
  /** The variables that the step has surely assigned by now, each with the offset at which that stops being sure. */
  #assigned: [Binding, number][] = [];
  /** For each call, the variables that it surely assigns. */
  readonly #called = new Map<Binding, Binding[]>();
  readonly #read = new Set<Binding>();
  readonly #locals = new Set<Site>();
  readonly #lookups: [Site, Frame][] = [];

  constructor(
    readonly state: EntryState,
    readonly step: Step,
  ) {}

  /** `isSure` is whether the code around the site runs whenever the statement does. */
  visit(site: Site, frame: Frame, isSure: boolean): void {
    if (site.shadow && this.#locals.has(site.shadow)) return;
    if (site.via && !site.via.target) return;
    isSure &&= site.until === Infinity || (!frame.isCall && site.until === this.sureUntil);
    if (site.type === 'lookup') this.#lookups.push([site, frame]);
    else if (site.type === 'write') this.#write(site, frame, isSure);
    else this.use(site, frame, isSure);
  }

  use(site: Site, frame: Frame, isSure: boolean): Read {
    const { state, step } = this;
    const parameter = site.namespace === undefined ? frame.parameters?.get(site.member) : undefined;
    if (parameter) {
      state.findings.parameterReads.add(site);
      step.hash = mix(step.hash, parameter.value?.hash ?? 0);
      return parameter;
    }
    const binding = state.lookUp(site, frame);
    if (!binding) return this.#miss(site, frame, isSure);
    this.#reach(site, binding, frame);
    const read = { site, definition: binding.definition, value: binding.value, writer: binding.writer };
    const isCovered = this.#assigned.some(([assigned]) => assigned === binding);
    if (!isCovered && !this.#read.has(binding)) {
      this.#read.add(binding);
      step.reads.push(read);
    }
    if (site.type === 'call') this.#call(site, binding, isSure);
    return read;
  }

  #miss(site: Site, frame: Frame, isSure: boolean): Read {
    const { member, type, namespace } = site;
    if (namespace !== undefined) return { site };
    // Most calls are of Sass's or CSS's own functions, which the project never defines.
    if (isFunction(member) && type === 'call' && !this.state.isKnown(member)) return { site };
    if (!frame.run.opaque && (type === 'test' || (isFunction(member) && (isSure || isSassFunction(member)))))
      this.state.journal.missed.push(site);
    if (type === 'test' || type === 'seed') this.step.reads.push({ site });
    if (type !== 'seed' && !(isFunction(member) && (frame.run.opaque || isCallableByName(member))))
      this.state.onUndefined(site, isSure && type !== 'test');
    return { site };
  }

  #reach(site: Site, { definition, writer, assigner, depth }: Binding, frame: Frame): void {
    const { journal, entry, packageVariables } = this.state;
    const { opaque } = frame.run;
    entry.touched.add(definition);
    if (!opaque) {
      journal.reached.push([site, definition]);
      if (writer && isOutOfReach(definition))
        journal.leaks.push([{ statement: site.statement, run: frame.run }, writer]);
      if (definition.site.assignment?.scope !== 'block' || definition.site.statement === site.statement) return;
      const runs = frame.isCall || site.type === 'write' ? undefined : chainOf(frame.run);
      if (depth > 0) journal.captures.push({ definition, runs: runs?.slice(runs.indexOf(assigner!.run) + 1) });
      return;
    }
    if (definition.unit === opaque.unit && writer && !writer.run.opaque) journal.readByPackage.push(definition);
    if (definition.unit === opaque.unit || site.namespace !== undefined || !writer || writer.run.opaque === opaque)
      return;
    const own = packageVariables.get(opaque)?.get(definition.member);
    if (own && !writer.run.opaque) {
      journal.joined.push([own, definition]);
      journal.readByPackage.push(definition);
    } else journal.leaks.push([{ statement: site.statement, run: opaque }, writer]);
  }

  #call(site: Site, binding: Binding, isSure: boolean): void {
    let assigned = this.#called.get(binding);
    if (!assigned) {
      this.#called.set(binding, []);
      const body = binding.definition.site.statement;
      this.step.bodies.push(body);
      const outer = this.#assigned;
      this.#assigned = outer.map(([variable]) => [variable, Infinity]);
      const frame = frameOf(binding);
      for (const operation of body.operations) {
        if (!isSite(operation)) continue;
        this.pass(operation.start);
        this.visit(operation, frame, isSure);
      }
      assigned = this.#assigned
        .slice(outer.length)
        .flatMap(([variable, until]) => (until === Infinity ? [variable] : []));
      this.#called.set(binding, assigned);
      this.#assigned = outer;
    }
    for (const variable of assigned) this.#assigned.push([variable, site.until]);
  }

  /** Forgets the assignments of the blocks that end before an offset. */
  pass(offset: number): void {
    if (this.#assigned.length > 0) this.#assigned = this.#assigned.filter(([, until]) => until > offset);
  }

  #write(site: Site, frame: Frame, isSure: boolean): void {
    const { state } = this;
    const { scope, isDefault, isLedger } = site.assignment!;
    const { environment, run } = frame;
    const depth = scope === 'global' ? 0 : frame.depth;
    const found = state.lookUp(site, { ...frame, depth });
    if (!found && site.namespace !== undefined) return;
    const hidesGlobal = depth > 0 && found?.depth === 0 && (scope === 'block' || !frame.reachesGlobals);
    // Control flow reaches a global variable only at the top level of a compile, and not under a nested import.
    const makesLocal = scope === 'flow' && hidesGlobal && !isDefault;
    const visible = scope === 'global' && frame.depth > 0 ? state.lookUp(site, frame) : undefined;
    if (!run.opaque && (makesLocal || visible?.depth)) state.entry.shadowedWrites.set(site, visible?.definition);
    if (makesLocal || (!found && scope === 'flow')) return void this.#locals.add(site.shadow ?? site);

    const declares = scope === 'top' || scope === 'block';
    // In a rule, a declaration hides the global variable. One that is already local is assigned.
    const isNew = !found || (declares && hidesGlobal && !(isDefault && found.value?.isNull === 'no'));
    const [name, previous] = found ? [site.member, found] : (isDefault && environment.inherit?.(site.member)) || [];
    const owner = run.opaque?.unit ?? run.unit;
    const definition = declares || !found ? state.findings.definitionOf(owner, site) : found.definition;
    if (scope === 'top' && !definition.isDeclared)
      Object.assign(definition, { isDeclared: true, isConfigurable: isDefault });
    definition.isGlobal ||= depth === 0;
    const before: Read = { site, definition: previous?.definition, value: previous?.value, writer: previous?.writer };
    const write: Write = { site, definition, before, given: NULL, after: NULL, isConditional: !isSure };

    if (!isNew && found.definition !== definition) definition.replaces ??= found.definition;
    const binding = isNew ? environment.define(site.member, definition, depth) : found;
    write.scope = environment.blocks[binding.depth - 1];
    const isShared = found !== undefined && !isNew && (found.environment !== environment || found.depth < depth);
    if (
      previous &&
      previous.definition !== definition &&
      (isDefault || isShared || state.reassigning.has(definition.site)) &&
      !this.#link(write, name!, previous, frame)
    ) {
      this.#reach(site, previous, frame);
      if (!run.opaque) state.journal.joined.push([previous.definition, definition]);
    } else if (found && !declares) this.#reach(site, found, frame);
    binding.definition = definition;
    state.entry.touched.add(definition);
    if (!run.opaque) state.journal.reached.push([site, definition]);
    else if (definition.unit === owner) state.packageVariables.get(run.opaque)!.set(site.member, definition);

    binding.assigner = this.step;
    if (isLedger) return;
    this.#pending.push([binding, write]);
    if (!isDefault) this.#assigned.push([binding, site.until]);
  }

  /** Records a declaration that `with` can give its value, under the name that it has where the value is set. */
  #link(declaration: Write, name: Member, { assigner }: Binding, { run, depth, environment }: Frame): boolean {
    const { state, step } = this;
    const { site, definition, before } = declaration;
    const module = run.opaque ?? run;
    if (site.assignment!.scope !== 'top' || !site.assignment!.isDefault || !definition.isConfigurable) return false;
    if (!assigner || before.definition!.unit.isOpaque || state.unlinked.has(site) || (depth > 0 && !run.opaque))
      return false;
    if (assigner.time >= module.start) return false;
    // A repeated import that sets the same again needs no second `with`.
    if (!run.opaque && run.previous)
      return state.entry.links.some(
        (link) => link.declaration.site === site && link.declaration.before.definition === before.definition,
      );
    if (environment.find(site.member)?.environment !== environment || (run.opaque && /^\$-/.test(name))) return false;
    const { run: host } = forkOf(assigner, step);
    const rule = chainOf(run).find(({ parent }) => parent === host)!.rule!;
    if (rule.rule !== 'import') return false;
    const source = state.findings.impliedSite(rule, 'read', name);
    state.journal.reached.push([source, before.definition!]);
    state.entry.links.push({ declaration, step, host, rule, source });
    return true;
  }

  /** Works out the step's hash and the values that it assigns. */
  finish(): Step {
    const { step } = this;
    for (const [site, frame] of this.#lookups) this.#resolve(site, frame);
    const own = step.statement.kind === 'variable' ? step.statement.definition : undefined;
    // Without the old value of a map that it merges into, so that merging the same again is seen to change nothing.
    const merges = ({ assignment, statement }: Site): boolean =>
      assignment!.shape === 'merge' && statement === step.statement;
    const merged = this.#pending.flatMap(([, { site }]) => (merges(site) ? site.member : []));
    let inputs = step.hash;
    for (const { site, value } of step.reads) {
      step.hash = mix(step.hash, value?.hash ?? 0);
      if (!merged.includes(site.member)) inputs = mix(inputs, value?.hash ?? 0);
    }
    this.#pending.forEach(([binding, write], at) => {
      const before = binding.value ?? write.before.value;
      const { shape, isDefault, mayBeNull } = write.site.assignment!;
      if (binding.writer === step) write.before = { ...write.before, value: before, writer: step };
      const isSure =
        shape === 'literal' ||
        shape === 'merge' ||
        ((write.site === own || (write.site.statement === step.statement && shape === 'computed' && !mayBeNull)) &&
          !step.bodies.some(({ mayGiveNull }) => mayGiveNull));
      write.given =
        shape === 'null'
          ? NULL
          : { hash: mix(step.hash, at), isNull: isSure ? 'no' : 'maybe', constant: write.site.assignment!.constant };
      if (write.site === own && shape === 'copy' && step.reads[0]?.value) write.given = step.reads[0].value;
      write.after = isDefault ? withDefault(before, write.given) : write.given;
      if (write.isConditional && write.after !== before) write.after = eitherOf(before, write.after, step.hash);
      if (merges(write.site) && write.after !== before) {
        const isAgain = before?.absorbs?.includes(mix(inputs, at));
        const absorbs = [...(binding.writer === step ? (before?.absorbs ?? []) : []), mix(inputs, at)];
        write.given = write.after = isAgain ? before! : { ...write.after, absorbs };
      }
      // A declaration that changes nothing evaluates nothing.
      if (write.site === own && isDefault && write.after === before && before.isNull === 'no') step.reads = [];
      binding.writer = write.after === before ? (binding.writer ?? write.before.writer) : step;
      binding.value = write.after;
      step.writes.push(write);
    });
    return step;
  }

  /** A computed name may be any string in the code that runs, or in the variables that it reads. */
  #resolve(site: Site, frame: Frame): void {
    if (isVariable(site.member)) return;
    const steps = new Set([this.step]);
    for (const { reads } of steps)
      for (const { writer, site } of reads) if (writer && isVariable(site.member)) steps.add(writer);
    const bodies = new Set<Statement>([...this.step.bodies, ...[...steps].map(({ statement }) => statement)]);
    for (const name of new Set([...bodies].flatMap(({ strings }) => [...strings]))) {
      if (!frame.environment.find(site.member + name, frame.depth)) continue;
      this.use(this.state.findings.impliedSite(site, 'call', site.member + name), frame, false);
    }
  }
}

function eitherOf(before: Value | undefined, after: Value, condition: number): Value {
  const isNull = before?.isNull === 'no' && after.isNull === 'no' ? 'no' : 'maybe';
  if (before?.absorbs?.includes(condition)) return before;
  return { hash: mix(mix(before?.hash ?? 0, after.hash), condition), isNull, absorbs: [condition] };
}
