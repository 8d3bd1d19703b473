import { cssOf, isList } from '../engine.js';
import type * as m from '../model.js';
import { usesDefault, variableIn } from '../tree.js';
import { assignArguments, type Assigned } from './arguments.js';
import { Failure } from './evaluator.js';
import { EMPTY_LAYOUT, Frame, joinChains, someFrame, type Chain, type Closure, type Layout } from './frame.js';
import type { RulesValue } from './frame.js';
import { Resolver, spaceList } from './resolver.js';

interface Given {
  name?: string;
  value: m.Value;
  written?: m.Expression;
}

type Found = NonNullable<ReturnType<NonNullable<Frame['searches']>['get']>>[number];

interface Candidate extends Found {
  signature: Frame;
  /** Whether its guards hold when `default()` is false, and when it is true. */
  holds: (boolean | undefined)[];
}

/** Thrown for recursion that does not end. */
export class Runaway extends Error {
  constructor(readonly place?: m.Placed) {
    super();
  }
}

/** Less itself gets to about 1,200. */
const MAX_DEPTH = 1500;
/** Dart Sass on Node runs out of stack at some 250 nested includes. */
const SASS_DEPTH = 150;

/** Finds and runs the definitions that a call names. */
export abstract class Caller extends Resolver {
  /** The calls that this run has found definitions for. */
  readonly calls = new Set<m.Call>();
  private readonly active: m.Definition[] = [];
  private readonly postponed: { run: () => void; depth: number }[] = [];
  private depthSoFar = 0;

  protected abstract layoutOf(block: m.Block): Layout;
  protected abstract frameFor(block: m.Block, parent: Frame): Frame;
  protected abstract fill(frame: Frame): void;

  /** The frame for a definition's parameters. Those without an argument or a default are unknown. */
  protected enter(
    definition: m.Definition,
    activation: Omit<NonNullable<Frame['activation']>, 'definition'>,
    args?: Assigned<Given>,
  ): Frame {
    const outer = joinChains(activation.closure, activation.caller.chain);
    const frame = new Frame(definition.signature, EMPTY_LAYOUT, undefined, outer);
    frame.activation = { definition, ...activation };
    if (definition.kind === 'rule') frame.chain = outer;
    const values: m.Value[] = [];
    definition.parameters.forEach(({ variable, fallback, rest }, i) => {
      const given = args?.slots[i];
      const others = rest ? (args?.rest.map(({ value }) => value) ?? [undefined]) : undefined;
      let value = others ? spaceList(others) : given?.value;
      if (fallback && !given) value = this.evaluate(fallback, frame, this.plain);
      else if (fallback && !definition.body.visited) this.tryOut(fallback, frame, this.plain);
      frame.bind({ variable, frame, state: 'done', value, argument: given ? given.written : fallback });
      values.push(...(others ?? [value]));
    });
    if (definition.kind === 'mixin') {
      const variable = variableIn(definition.signature.variables, 'arguments', definition.signature);
      if (!frame.own('arguments')) frame.bind({ variable, frame, state: 'done', value: spaceList(values) });
    }
    return frame;
  }

  protected runBody(definition: m.Definition, signature: Frame): Frame {
    const frame = this.frameFor(definition.body, signature);
    const { active, isTrial } = this;
    const run = (): void => {
      active.push(definition);
      try {
        this.fill(frame);
      } finally {
        active.pop();
      }
    };
    if (active.length >= SASS_DEPTH && active.includes(definition)) {
      // Our own stack would not last either, so the rest of the recursion goes on from the top.
      definition.isDeep = true;
      const depth = this.depthSoFar + active.length;
      if (depth > MAX_DEPTH || this.postponed.length > MAX_DEPTH) throw new Runaway(definition);
      if (!isTrial) this.postponed.push({ run, depth });
    } else run();
    if (active.length === 0 && this.depthSoFar === 0) this.resume();
    return frame;
  }

  private resume(): void {
    try {
      for (let next; (next = this.postponed.pop()); next.run()) this.depthSoFar = next.depth;
    } finally {
      this.depthSoFar = 0;
    }
  }

  protected runRuleset({ ruleset, frames }: RulesValue, caller: Frame, site: m.Invocation | undefined): Frame[] {
    if (!ruleset) return frames ?? [];
    const { definition, frame } = ruleset;
    if (this.isTrial && this.active.includes(definition)) return [];
    if (site) definition.called = true;
    site?.targets.add(definition);
    return [this.runBody(definition, this.enter(definition, { site, caller, closure: frame.chain }))];
  }

  /** Nothing where it is not known what the call gives. */
  protected runCall(call: m.Call, caller: Frame, toRead: boolean): Frame[] | undefined {
    const args = this.argumentsOf(call, caller);
    let isNamed = false;
    const runFrom = (home: Frame): Frame[] | undefined => {
      const found = withoutEchoes(this.search(home, call.path), call);
      if (found.length === 0) return undefined;
      isNamed = true;
      const targets: m.Target[] = [];
      const candidates = found.flatMap((one) => this.candidate(one, call, args, caller, targets) ?? []);
      if (candidates.length === 0 && (targets.length === 0 || !this.isTrial)) return undefined;
      this.noteTargets(call, targets, toRead);
      if (home.block) this.trace.localCalls.push({ call, frame: caller, home, targets });
      return this.runCandidates(candidates);
    };
    for (let link: Chain | undefined = caller.chain; link; link = link.next) {
      const frames = runFrom(link.frame);
      if (frames) return frames;
    }
    if (isNamed && !this.isTrial) throw new Failure(`No definition of ${call.path.join(' ')} takes these arguments`);
    this.missing(call.path.join(' '));
    const library = isNamed || call.resolutions.length > 0 ? undefined : this.trace.library(call.path[0], call.file);
    return library && this.trial(() => runFrom(library));
  }

  private argumentsOf(call: m.Call, caller: Frame): Given[] {
    return call.args.flatMap(({ name, value: written, spread }): Given[] => {
      const value = this.evaluate(written, caller, this.plain);
      if (!value || !isList(value) || (!spread && value.value.length > 0)) return [{ name, value, written }];
      return value.value.map((item: m.Value) => ({ value: item }));
    });
  }

  private search(frame: Frame, path: string[]): Found[] {
    if (!frame.layout.callables.has(path[0]) && !frame.found?.has(path[0])) return [];
    const key = path.join(' ');
    let found = frame.searches?.get(key);
    if (!found) (frame.searches ??= new Map()).set(key, (found = this.descend(frame.callables(path[0]), path)));
    return found;
  }

  private descend(closures: Closure[], path: string[]): Found[] {
    const fitting = closures.filter(({ names }) => names.every((name, i) => name === path[i]));
    return fitting.flatMap((closure, i): Found[] => {
      const { definition, names, frame, position } = closure;
      if (fitting[i - 1]?.definition === definition && fitting[i - 1].position === position) return [];
      if (names.length === path.length) return [{ closure, namespaces: [] }];
      if (!assignArguments(definition.parameters, [])) return [];
      const rest = path.slice(names.length);
      const members = frame?.callables(rest[0]) ?? this.layoutOf(definition.body).callables.get(rest[0]) ?? [];
      return this.descend(members, rest).map((found) => ({ ...found, namespaces: [closure, ...found.namespaces] }));
    });
  }

  /** Adds the definition to `targets` if it could take such a call, and gives a candidate if it takes this one. */
  private candidate(
    found: Found,
    call: m.Call,
    args: Given[],
    caller: Frame,
    targets: m.Target[],
  ): Candidate | undefined {
    const { definition, chain } = found.closure;
    if (definition.kind === 'rule' && someFrame(caller.chain, ({ block }) => block === definition.body))
      return undefined;
    const assigned = assignArguments(definition.parameters, args);
    const isOpen = call.args.some(({ spread }) => spread) && args.some(({ value }) => !value);
    if (!assigned && !isOpen) return undefined;
    let matches: boolean | undefined = true;
    for (const [i, { pattern }] of definition.parameters.entries()) {
      if (!pattern) continue;
      const [given, wanted] = [assigned?.slots[i], this.evaluate(pattern, caller, this.plain)];
      if (given?.value) (pattern.values ??= []).push(given.value);
      if (!given?.value || !wanted) matches &&= undefined;
      else if (cssOf(given.value) !== cssOf(wanted)) {
        if (given.written?.kind === 'literal') return undefined;
        matches = false;
      }
    }
    const namespaces = found.namespaces.filter((namespace) => namespace.definition.guard);
    targets.push({ definition, namespaces: namespaces.map((namespace) => namespace.definition) });
    if (matches === false) return undefined;
    const signature = this.enter(definition, { site: call, caller, closure: chain }, assigned);
    const holds = (usesDefault(definition) ? [false, true] : [false]).map((isDefault) => {
      this.isDefault = isDefault;
      const verdicts = namespaces.map((namespace) => this.holds(namespace.definition.guard as m.Expression, caller));
      verdicts.push(matches, !definition.guard || this.holds(definition.guard, signature));
      this.isDefault = undefined;
      return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
    });
    return { ...found, signature, holds: [holds[0], holds.at(-1)] };
  }

  private runCandidates(candidates: Candidate[]): Frame[] {
    const isDefault = !candidates.some(({ holds }) => holds[0] && holds[1]);
    if (isDefault && !this.isTrial && candidates.filter(({ holds }) => holds.includes(true)).length > 1) {
      throw new Failure('More than one definition depends on default() here');
    }
    const frames: Frame[] = [];
    for (const { closure, signature, holds } of candidates) {
      const verdict = holds[Number(isDefault)];
      const run = (): Frame => this.runBody(closure.definition, signature);
      if (verdict === true && !this.isTrial) frames.push(run());
      else if (verdict !== false && !this.active.includes(closure.definition)) frames.push(this.trial(run));
    }
    return frames;
  }

  private noteTargets(call: m.Call, all: m.Target[], toRead: boolean): void {
    const targets = all.filter(
      (target, i) => all.findIndex(({ definition }) => definition === target.definition) === i,
    );
    this.calls.add(call);
    for (const { definition } of targets) definition[toRead ? 'read' : 'called'] = true;
    const known = call.resolutions.find(
      (other) =>
        other.targets.length === targets.length &&
        other.targets.every((t, i) => t.definition === targets[i].definition),
    );
    if (known) known.entries.add(this.entry);
    else if (!this.isTrial || call.resolutions.length === 0)
      call.resolutions.push({ targets, entries: new Set([this.entry]) });
  }
}

/** `.a { .a(); }` beside `.a()` only repeats it. */
function withoutEchoes(found: Found[], { path }: m.Call): Found[] {
  const echoes = ({ closure: { definition } }: Found): boolean => {
    const [only, ...others] = definition.body.statements.filter(({ kind }) => kind !== 'comment');
    const isPlainCall = only?.kind === 'call' && others.length === 0 && only.args.length === 0 && !only.important;
    return definition.kind === 'rule' && isPlainCall && only.path.join() === path.join();
  };
  const others = found.length > 1 ? found.filter((one) => !echoes(one)) : found;
  return others.length > 0 ? others : found;
}
