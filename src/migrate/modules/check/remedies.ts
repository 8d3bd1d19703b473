/** Checks each entry against its run under `@import`, and takes the lightest decision that mends each difference. */
import { isPartial } from '../../../project/file-rules.js';
import { remember } from '../../../support/remember.js';
import { isSetting, type Analysis } from '../plan/analysis.js';
import { cut } from '../plan/cycles.js';
import { formOf, type Forms } from '../plan/forms.js';
import { Impasse, share } from '../plan/homes.js';
import type { Layouts } from '../plan/layout.js';
import { excerptOf } from '../plan/repeats.js';
import { buildBridges } from '../plan/restructure.js';
import { isSite, type Import, type Statement, type Unit } from '../read/model.js';
import { chainOf, type Entry, type Link, type Moment, type Run, type Step } from '../trace/records.js';
import { reachOfExtensions, type Reach } from './extensions.js';
import { compareOrder, emissionsOf, type CssFault } from './order.js';
import { Replay, type Fault, type Frame, type Mismatch } from './replay.js';

const MAX_REORDERINGS = 6;

/** One round: what is decided here takes effect in the next. */
export class Remedies {
  readonly #analysis: Analysis;
  /** What has been changed in this round, so that one cause makes no thing heavier twice. */
  readonly #changed = new Set<object>();
  readonly #configurable = new Set<Unit>();
  readonly replays: Replay[] = [];

  constructor(
    readonly layouts: Layouts,
    readonly forms: Forms,
  ) {
    const { webs, entries, decisions } = (this.#analysis = layouts.analysis);
    for (const { home, form, member } of webs.filter(isSetting))
      if (!home.isOpaque && home.added !== 'facade' && form !== 'local' && !/^\$-[^-]/.test(member))
        this.#configurable.add(home);
    // The smaller entries go first, as the larger ones often import them.
    const { count } = decisions;
    const checked = entries.toReversed().filter(({ unit }) => !decisions.wrapped.has(unit));
    this.replays = checked.map((entry) => new Replay(layouts, entry, (unit) => this.#configurable.has(unit)));
    let impasse: Impasse | undefined;
    const stages = [
      (replay: Replay) => this.#mendLoading(replay),
      (replay: Replay) => this.#mendCss(replay),
      (replay: Replay) => this.#mendExtensions(replay),
    ];
    for (const stage of stages) {
      for (const replay of this.replays) {
        const found = stage(replay);
        if (found && !isUnused(replay.entry))
          impasse ??= new Impasse(
            found.reason,
            { statement: found.statement, start: found.statement.start },
            replay.entry.unit,
          );
      }
      if (decisions.count > count) return;
    }
    if (impasse) throw impasse;
  }

  #once(thing: object, change: () => boolean): boolean {
    if (this.#changed.has(thing)) return true;
    return change() && Boolean(this.#changed.add(thing));
  }

  /** An unused partial has no say in the files that real entries load. */
  #concerns(entry: Entry, { run }: Step): boolean {
    return !isUnused(entry) || this.#analysis.entriesOf(run.unit).every(({ isFragment }) => isFragment);
  }

  #mendLoading(replay: Replay): { statement: Statement; reason: string } | undefined {
    const { entry } = replay;
    const faults = replay.faults.filter(
      (fault) => fault.kind !== 'early' || fault.links.length > 0 || !entry.isFragment,
    );
    const loop = faults.find((fault) => fault.kind === 'loop')?.frames;
    if (loop) {
      // Needs and imports have no loops, so it is closed by a load that was added for another reason.
      const isCut = loop.some((frame) => frame.edge?.reason && this.#cutEdge(frame));
      return isCut
        ? undefined
        : { statement: entry.unit.statements[0], reason: 'The files here would load each other' };
    }
    // A module that loads too early makes many values wrong.
    if (faults.filter((fault) => fault.kind === 'early' && this.#reorder(fault)).length > 0) return undefined;
    const reason = 'Modules cannot give this statement the values that it has now';
    const failures = faults.flatMap((fault) => {
      switch (fault.kind) {
        case 'value':
          return (entry.isFragment && (!fault.expected || fault.actual?.frame?.isExtra)) ||
            !this.#concerns(entry, fault.reader) ||
            this.#mendValue(fault, replay)
            ? []
            : [{ statement: fault.reader.statement, reason }];
        case 'setting':
          return this.#unlink(fault.link) ? [] : [{ statement: fault.link.rule.statement, reason }];
        case 'early':
          return fault.links.flatMap((link) =>
            this.#unlink(link) ? [] : [{ statement: link.rule.statement, reason }],
          );
        case 'extra': {
          // Such a file never compiled alone, so what its names bring in changes nothing.
          if (entry.isFragment || entry.outputs.length === 0) return [];
          let { frame } = fault;
          while (frame.parent?.isExtra) frame = frame.parent;
          return this.#cutEdge(frame)
            ? []
            : [{ statement: frame.edge?.need?.sites[0].statement ?? entry.unit.statements[0], reason }];
        }
        case 'repeat':
          this.#analysis.decisions.add(this.#analysis.decisions.unrepeatable, fault.statement);
          return [];
        case 'loop':
          return [];
        case 'impasse':
          return [fault];
      }
    });
    return failures[0];
  }

  #reorder({ unit, target, before }: Extract<Fault, { kind: 'early' }>): boolean {
    const { decisions } = this.#analysis;
    const moves = remember(decisions.early, unit, () => new Map());
    const known = moves.get(target);
    if (known && this.#changed.has(known)) return true;
    const isInPlace =
      before === target ||
      !this.#analysis.hasCss(target) ||
      this.layouts.of(unit).edges.some((edge) => edge.target === target && edge.settings.length > 0);
    if (unit.isOpaque || !isInPlace || known?.isRefused || known?.attempts >= MAX_REORDERINGS) return false;
    const move = { before, attempts: (known?.attempts ?? 0) + 1 };
    moves.delete(target);
    moves.set(target, move);
    this.#changed.add(move);
    return ++decisions.count > 0;
  }

  #unlink({ declaration, step }: Link): boolean {
    const { decisions } = this.#analysis;
    if (declaration.definition.unit.isOpaque) return this.#bridge(declaration.before.writer!, step);
    decisions.add(decisions.unlinked, declaration.site);
    return decisions.rearranged();
  }

  #bridge(a: Moment, b: Moment): boolean {
    const { program, decisions } = this.#analysis;
    return Boolean(a.run.opaque ?? b.run.opaque) && (buildBridges(program, decisions, [[a, b]]) || decisions.isStale);
  }

  #mendValue({ web, reader, frame, expected, actual }: Mismatch, { executed, entry }: Replay): boolean {
    const { decisions } = this.#analysis;
    if (
      actual?.scope &&
      actual.scope.end < reader.time &&
      !web.definitions.some(({ site }) => decisions.restored.has(site) && !this.#changed.has(web))
    )
      return this.#once(web, () => decisions.add(decisions.restored, web.definitions[0].site));
    let isMended: boolean;
    if (expected && !executed.has(expected)) isMended = this.#rerun(expected);
    else if (actual?.frame?.isExtra) isMended = this.#once(web, () => share(this.#analysis, web));
    else if (actual?.writer && actual.writer.time > reader.time)
      isMended = this.#restoreOrder(reader, actual.writer, actual.frame!);
    else if (expected && actual?.writer && hasRunBefore(executed, expected, actual.writer))
      isMended = this.#restoreOrder(actual.writer, expected, executed.get(expected)!);
    else isMended = expected !== undefined && this.#restoreOrder(expected, reader, frame);
    return (
      isMended ||
      isUnused(entry) ||
      this.#bridge(expected ?? actual?.writer ?? reader, reader) ||
      this.#once(web, () => share(this.#analysis, web))
    );
  }

  /** A step of a repeated import matters, so each file on the way to it runs again. */
  #rerun(step: Step): boolean {
    const { decisions } = this.#analysis;
    const chain = chainOf(step.run.opaque ?? step.run);
    const repeats = chain.filter(
      ({ previous, rule, unit }) => previous && rule?.rule === 'import' && !decisions.wrapped.has(unit),
    );
    if (repeats.filter(({ unit }) => this.#once(unit, () => this.forms.wrap(unit))).length > 0) return true;
    if (chain.some(({ unit }) => this.#changed.has(unit))) return true;
    return this.#defer(step.statement);
  }

  #defer(statement: Statement): boolean {
    const { decisions } = this.#analysis;
    return (
      decisions.wrapped.has(this.#analysis.originOf(statement)!) &&
      this.#once(statement, () => decisions.add(decisions.deferred, statement))
    );
  }

  /** `second` ran before `first`. The cause is the outermost load on the way to it that belongs after `first`. */
  #restoreOrder(first: Pick<Step, 'time'>, second: Step, place: Frame): boolean {
    const chain: Frame[] = [];
    for (let frame = place; frame.parent; frame = frame.parent) chain.unshift(frame);
    for (const frame of chain) {
      const { edge, rule, time, run } = frame;
      if (!edge) continue;
      if (!rule || edge.reason === 'early') {
        if ((run?.start ?? Infinity) > first.time || frame.isExtra) if (this.#cutEdge(frame)) return true;
      } else if (
        (time ?? 0) > first.time &&
        formOf(this.#analysis, rule) !== 'include' &&
        this.#escalate(rule, () => this.forms.pin(rule))
      )
        return true;
    }
    return this.#defer(second.statement);
  }

  /** Takes an import one form further. */
  #escalate(rule: Import, delay: () => boolean): boolean {
    const unit = this.#analysis.originOf(rule.statement);
    const target = rule.target!;
    if (!unit || this.#changed.has(unit) || this.#changed.has(target)) return unit !== undefined;
    if (formOf(this.#analysis, rule) === 'module') return this.#once(unit, delay);
    return this.#once(target, () => this.forms.wrap(target));
  }

  #cutEdge({ edge, parent }: Frame): boolean {
    const { decisions } = this.#analysis;
    if (!edge || !parent) return false;
    return this.#once(edge, () => {
      const early = edge.reason === 'early' && decisions.early.get(parent.unit)?.get(edge.target);
      if (early) early.isRefused = true;
      else if (edge.reason === 'extension' && !edge.need) decisions.extended.get(parent.unit)!.set(edge.target, false);
      else {
        const webs = new Set([...(edge.need?.webs ?? [])].filter((web) => !this.#changed.has(web)));
        for (const web of webs) this.#changed.add(web);
        return edge.need !== undefined && (webs.size === 0 || cut(this.#analysis, { webs }));
      }
      return ++decisions.count > 0;
    });
  }

  #mendCss({ entry, root }: Replay): { statement: Statement; reason: string } | undefined {
    const failure = compareOrder(entry, emissionsOf(root)).filter(
      (fault) => this.#concerns(entry, stepOf(fault)) && !this.#mendOutput(fault),
    )[0];
    if (!failure) return undefined;
    return { statement: stepOf(failure).statement, reason: 'Modules cannot output this CSS where it stands now' };
  }

  #mendOutput(fault: CssFault): boolean {
    const wrapLoaded = (frame: Frame | undefined): boolean =>
      frame !== undefined && this.#escalate(frame.rule!, () => false);
    if (fault.kind === 'missing') {
      const { step, run } = fault.output;
      const rule = chainOf(run).findLast(({ context, parent }) => context !== parent?.context && parent)?.rule;
      const isStale = step.run.previous !== undefined && step.run === run;
      return (
        (isStale && this.#rerun(step)) ||
        this.#repeatAlong(run) ||
        (rule !== undefined && this.#escalate(rule, () => false))
      );
    }
    if (fault.kind === 'surplus') {
      const { copy, frame, step } = fault.emission;
      return wrapLoaded(copy.loadedBy.at(-1)) || this.#restoreOrder({ time: -1 }, step, frame);
    }
    const [[firstOutput, first], [secondOutput, second]] = [fault.first, fault.second];
    const tooLate = first.copy.loadedBy.find(({ time }) => time! > firstOutput.time);
    return (
      wrapLoaded(tooLate) ||
      this.#repeatAlong(secondOutput.run) ||
      this.#restoreOrder(firstOutput, second.step, second.copy.loadedBy.at(-1) ?? second.frame) ||
      wrapLoaded(second.copy.loadedBy.at(-1) ?? first.copy.loadedBy.at(-1)) ||
      this.#bridge(firstOutput.step, secondOutput.step)
    );
  }

  /** Finds the import on the way to a run that a module skips, as its file is loaded already. */
  #repeatAlong(last: Run): boolean {
    let since = 0;
    for (const { rule, previous, start } of chainOf(last.opaque ?? last)) {
      if (rule?.rule !== 'import') continue;
      const form = formOf(this.#analysis, rule);
      if (form === 'load-css') since = start;
      else if (form === 'module' && previous && previous.start > since)
        return this.#escalate(rule, () => this.forms.repeat(rule));
    }
    return false;
  }

  #mendExtensions({ entry, root }: Replay): { statement: Statement; reason: string } | undefined {
    const { decisions } = this.#analysis;
    const failures = reachOfExtensions(emissionsOf(root)).filter((reach) => {
      const { extension, sources, targets, unreached, mayFindNothing } = reach;
      for (const [name] of extension.targets.filter(([start]) => /^%[-_]/.test(start)))
        if (targets.some(({ copy }) => sources.some((source) => source.copy !== copy)))
          decisions.add(decisions.publicPlaceholders, name);
      if (!this.#concerns(entry, sources[0].step)) return false;
      // A package's @extend cannot be made optional, so it must be loaded together with a target.
      if (reach.findsNone && extension.isMandatory && sources[0].step.run.opaque)
        return !this.#bridge(targets[0].step, sources[0].step);
      if (unreached.length > 0) return !this.#once(extension, () => this.#extendFurther(reach, entry));
      if (mayFindNothing && !this.#changed.has(extension) && !sources[0].step.run.opaque)
        decisions.add(decisions.optional, extension);
      return false;
    });
    return (
      failures[0] && {
        statement: failures[0].extension.statement,
        reason: 'Modules cannot let this @extend reach all the rules that it reaches now',
      }
    );
  }

  #extendFurther({ extension, sources, unreached }: Reach, entry: Entry): boolean {
    const analysis = this.#analysis;
    const { decisions } = analysis;
    const [{ step, copy, frame }] = sources;
    const { unit } = copy.module;
    const uses = remember(decisions.extended, unit, () => new Map<Unit, boolean>());
    const earlier = unreached
      .filter(
        (target) =>
          !unit.isOpaque &&
          target.copy.loadedBy.length === 0 &&
          sources.every((source) => source.copy.loadedBy.length === 0),
      )
      .map((target) => target.copy.module.unit)
      .filter(
        (target) =>
          (!uses.has(target) || this.#changed.has(uses)) &&
          uses.get(target) !== false &&
          analysis.precedes(target, unit),
      );
    if (earlier.length > 0) {
      for (const target of earlier) uses.set(target, true);
      this.#changed.add(uses);
      return ++decisions.count > 0;
    }

    const { statement } = extension;
    const isPlain =
      statement === step.statement &&
      step.writes.length === 0 &&
      step.run.context === 0 &&
      !decisions.unrepeatable.has(statement);
    const isAlike = entry.outputs.every(
      (output) => output.step.statement !== statement || output.step.hash === step.hash,
    );
    const hasParameters = statement.operations.some(
      (site) => isSite(site) && analysis.findings.parameterReads.has(site),
    );
    if (
      isPlain &&
      isAlike &&
      !hasParameters &&
      excerptOf(statement, [extension]) &&
      decisions.addTo(decisions.repeated, entry.unit, extension)
    ) {
      // Of two modules with the same extension, Sass may take one to have found no target.
      decisions.add(decisions.optional, extension);
      return step.run.opaque ? decisions.rearranged() : true;
    }
    let module = frame;
    while (!module.edge && module.parent) module = module.parent;
    return this.#once(module.unit, () => this.forms.wrap(module.unit));
  }
}

/** A partial that nothing loads and that does not compile alone is no reason for the heaviest forms. */
function isUnused({ isFragment, unit }: Entry): boolean {
  return isFragment && isPartial(unit.path);
}

function stepOf(fault: CssFault): Step {
  return (fault.kind === 'missing' ? fault.output : fault.kind === 'surplus' ? fault.emission : fault.second[0]).step;
}

function hasRunBefore(executed: Map<Step, Frame>, a: Step, b: Step): boolean {
  for (const step of executed.keys()) if (step === a || step === b) return step === a && a !== b;
  return false;
}
