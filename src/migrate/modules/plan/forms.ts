/** The heavier forms of an import: `meta.load-css()` in its place, or a mixin that holds the file's CSS. */
import { isPartial } from '../../../project/file-rules.js';
import { importsIn, type Import, type Statement, type Unit } from '../read/model.js';
import { isRun, itemsOf } from '../trace/records.js';
import type { Analysis } from './analysis.js';
import type { Needs } from './needs.js';
import { extractBody, hasImport, splitOff } from './restructure.js';

/** For more imports than this, it is plainer to move the rules above them to a file. */
const MAX_LATE_IMPORTS = 3;

export type Form = 'module' | 'load-css' | 'include';

export function formOf({ decisions }: Analysis, rule: Import): Form {
  if (rule.rule !== 'import') return 'module';
  if (decisions.wrapped.has(rule.target!)) return 'include';
  return rule.isNested || decisions.late.has(rule) ? 'load-css' : 'module';
}

export class Forms {
  constructor(
    readonly analysis: Analysis,
    readonly needs: Needs,
  ) {}

  /** Takes the decisions that follow from a nested import and from a wrapped file. */
  settle(): void {
    const { analysis } = this;
    const { wrapped, parameters } = analysis.decisions;
    for (const unit of parameters.keys()) this.wrap(unit);
    for (const unit of analysis.units.filter(({ isOpaque }) => !isOpaque)) {
      for (const rule of unit.statements.flatMap(importsIn)) {
        if (rule.rule !== 'import' || !rule.target || !analysis.hasCss(rule.target)) continue;
        if (rule.isNested || wrapped.has(unit)) this.#delay(rule);
      }
    }
  }

  wrap(unit: Unit): boolean {
    const { decisions, entries, program } = this.analysis;
    if (unit.isOpaque || decisions.wrapped.has(unit)) return false;
    const entry = entries.find((candidate) => candidate.unit === unit);
    if (!entry || (!entry.isPrimary && isPartial(unit.path))) {
      return decisions.add(decisions.wrapped, unit);
    }
    // An entry must go on giving CSS.
    const isImported = program
      .importers()
      .get(unit)
      ?.some(([, { rule }]) => rule === 'import');
    if (!isImported) return false;
    decisions.add(decisions.wrapped, extractBody(program, unit));
    decisions.parameters.delete(unit);
    return decisions.rearranged();
  }

  /** Keeps an import below the statements above it. */
  pin(rule: Import): boolean {
    const { analysis } = this;
    const { program, decisions } = analysis;
    const unit = analysis.originOf(rule.statement);
    if (!unit || rule.rule !== 'import') return false;
    const at = unit.statements.indexOf(rule.statement);
    const above = unit.statements.slice(0, at);
    const barriers = above.filter((statement) => this.#isBarrier(statement));
    // The imports between the first such statement and this one keep their order too.
    const withCss = above
      .slice(barriers.length > 0 ? above.indexOf(barriers[0]) : at)
      .find(
        ({ load }) => load?.rule === 'import' && formOf(analysis, load) === 'module' && analysis.hasCss(load.target!),
      );
    if (withCss) return this.pin(withCss.load!);
    const following = this.#importsFrom(unit, rule);
    const isLight =
      following.length <= MAX_LATE_IMPORTS &&
      following.every((next) => analysis.hasCss(next.target!) && this.#canLoadCss(next) && !this.#extends(next));
    if (isLight || barriers.length === 0 || barriers.some(hasImport) || decisions.wrapped.has(unit))
      return this.repeat(rule);
    const segmentEnd = above.findIndex(
      (statement, index) => index > above.indexOf(barriers[0]) && hasImport(statement),
    );
    const last = above.slice(0, segmentEnd < 0 ? at : segmentEnd).findLast(({ kind }) => kind !== 'inert')!;
    return splitOff(program, unit, last) ? decisions.rearranged() : this.repeat(rule);
  }

  /** Runs an import in its place, and with it those below it that have CSS. */
  repeat(rule: Import): boolean {
    const { analysis } = this;
    const unit = analysis.originOf(rule.statement);
    const { count } = analysis.decisions;
    if (unit && rule.rule === 'import') for (const next of this.#importsFrom(unit, rule)) this.#delay(next);
    return analysis.decisions.count > count;
  }

  #importsFrom({ statements }: Unit, rule: Import): Import[] {
    const below = statements.slice(statements.indexOf(rule.statement) + 1).flatMap(({ load }) => load ?? []);
    return [
      rule,
      ...below.filter(({ rule: keyword, target }) => keyword === 'import' && target && this.analysis.hasCss(target)),
    ];
  }

  #isBarrier({ kind, load }: Statement): boolean {
    return (
      kind === 'callable' ||
      kind === 'other' ||
      (load?.target !== undefined && formOf(this.analysis, load) !== 'module')
    );
  }

  #delay(rule: Import): void {
    const { decisions } = this.analysis;
    if (decisions.wrapped.has(rule.target!)) return;
    if (this.#canLoadCss(rule) || !this.wrap(rule.target!)) decisions.add(decisions.late, rule);
  }

  #runsOf(rule: Import): Statement[][] {
    return this.analysis.entriesOf(rule.target!).flatMap(({ runs, outputs }) =>
      runs
        .filter((run) => run.rule === rule)
        .slice(0, 1)
        .flatMap(({ start, end }) =>
          outputs.filter(({ time }) => time > start && time < end).map(({ step }) => step.bodies),
        ),
    );
  }

  #extends(rule: Import): boolean {
    return this.#runsOf(rule).some((bodies) => bodies.some(({ extensions }) => extensions.length > 0));
  }

  #canLoadCss(rule: Import): boolean {
    const { analysis } = this;
    const target = rule.target!;
    if (target.isOpaque) return true;
    const runs = analysis
      .entriesOf(target)
      .flatMap((entry) => entry.runs.filter((run) => run.rule === rule).map((run) => ({ entry, run })));
    const isNested = runs.some(({ run }) => run.context !== 0);
    if (isNested && this.#runsOf(rule).some((bodies) => bodies.some(({ needsParent }) => needsParent))) return false;
    const firsts = runs.filter(({ run }) => !run.previous || isNested);
    if (firsts.length === 0) return true;

    // `meta.load-css()` gives no members, and a `@use` for them would output the CSS a second time.
    const inside = analysis.closureOf(target);
    const fresh = [...inside].filter(
      (unit) =>
        analysis.hasCss(unit) &&
        firsts.some(({ entry, run }) => isNested || (entry.firstRuns.get(unit)?.start ?? 0) >= run.start),
    );
    if (analysis.units.some((user) => !inside.has(user) && fresh.some((unit) => this.needs.of(user).has(unit))))
      return false;
    const isOffered = (statement: Statement): boolean =>
      analysis.isPublic(statement) && (statement.kind === 'callable' || statement.definition!.assignment!.isDefault);
    const isForwarded = !isNested && firsts.some(({ entry }) => entry.isLibrary);
    const setsOthers = itemsOf(firsts[0].run).some(
      (item) => !isRun(item) && item.writes.some(({ definition }) => analysis.webOf(definition).home !== target),
    );
    return (
      !(isForwarded && fresh.some(({ statements }) => statements.some(isOffered))) &&
      (analysis.hasCss(target) || setsOthers || isNested)
    );
  }
}
