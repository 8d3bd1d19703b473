/** Starts from the plainest modules, and makes them heavier until each entry runs as it did under `@import`. */
import type { Member } from '../../../project/outline.js';
import { remember } from '../../../support/remember.js';
import { Remedies } from '../check/remedies.js';
import type { Replay } from '../check/replay.js';
import { isVariable, sitesIn, type Unit } from '../read/model.js';
import type { Program } from '../read/program.js';
import { traceProgram, type Trace, type TraceOptions } from '../trace/index.js';
import { Analysis } from './analysis.js';
import { untangle } from './cycles.js';
import { Decisions } from './decisions.js';
import { Forms } from './forms.js';
import { chooseHomes, Impasse } from './homes.js';
import { dropIdleImports } from './idle-imports.js';
import { Layouts } from './layout.js';
import { Needs } from './needs.js';
import { bindRepeats } from './repeats.js';
import { buildBridges, leaveToBridge } from './restructure.js';
import { assignForwardedSettings, checkShadowedWrites } from './shadows.js';

const MAX_ROUNDS = 400;

export interface Plan {
  layouts: Layouts;
  replays: Replay[];
}

export function hasImports({ isOpaque, statements }: Unit): boolean {
  return (
    !isOpaque &&
    statements.some(({ operations }) => operations.some((rule) => rule.type === 'import' && rule.rule === 'import'))
  );
}

/** Nothing if there is no import to migrate. Throws an `Impasse` for an entry that cannot be migrated. */
export function planModules(
  program: Program,
  options: Pick<TraceOptions, 'named' | 'keepImport' | 'importsOnce' | 'budget'>,
): Plan | undefined {
  const decisions = new Decisions();
  const { unlinked, reassigning, parameters } = decisions;
  const settings = { ...options, dismissed: new Set<Unit>(), unlinked, reassigning, parameters };
  let analysis!: Analysis;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    if (decisions.isStale) {
      if (decisions.bridges.size === 0 && !program.units.some(hasImports)) return undefined;
      decisions.isStale = false;
      const trace = traceProgram(program, settings);
      if (prepare(program, decisions, trace)) continue;
      bindRepeats(decisions, trace.findings, trace.entries);
      analysis = new Analysis(program, decisions, trace);
      if (passParameters(analysis)) continue;
    }
    options.budget.spendOnRound();
    const { count } = decisions;
    const isSettled = (): boolean => decisions.count === count;
    chooseHomes(analysis);
    if (!isSettled()) continue;
    const needs = new Needs(analysis);
    untangle(analysis, needs);
    const forms = new Forms(analysis, needs);
    if (isSettled()) forms.settle();
    if (!isSettled()) continue;
    const layouts = new Layouts(analysis, needs);
    assignForwardedSettings(layouts);
    if (!isSettled()) continue;
    const { replays } = new Remedies(layouts, forms);
    if (!isSettled()) continue;
    checkFacades(analysis);
    checkShadowedWrites(analysis);
    return { layouts, replays };
  }
  const [{ unit }] = analysis.entries;
  throw new Impasse(
    'No arrangement of modules was found for this file',
    { statement: unit.statements[0], start: 0 },
    unit,
  );
}

/** Settles what stays on `@import`, and declares the variables that are only tested for. True if that changed anything. */
function prepare(program: Program, decisions: Decisions, { entries, findings }: Trace): boolean {
  for (const { broken, unit, runs } of entries) {
    if (broken)
      throw new Impasse(
        'This import leads back to its own file, or to too many others',
        { statement: broken.statement, start: broken.statement.start },
        unit,
      );
    for (const run of runs) {
      if (!run.opaque || run.unit.isOpaque || run.rule?.rule !== 'import' || !run.parent!.unit.isOpaque) continue;
      // The import still names the whole file, so that must be as it was.
      const { bodyOf, statements } = run.unit;
      if (bodyOf) throw new Impasse('A bridge imports this file', { statement: statements[0], start: 0 }, bodyOf);
      leaveToBridge(program, decisions, run.unit);
    }
  }
  if (decisions.isStale) return true;
  const leaks = findings.journals.flatMap((journal) => journal.leaks);
  if (leaks.length > 0 && dropIdleImports(entries)) return decisions.rearranged();
  if (buildBridges(program, decisions, leaks)) return true;

  for (const site of findings.missed)
    if (site.type === 'test' && isVariable(site.member) && findings.reached.has(site)) decisions.nullTests.add(site);
  for (const unit of program.units.filter(({ isOpaque }) => !isOpaque)) {
    const sites = unit.statements.flatMap(sitesIn);
    for (const test of sites.filter(
      (site) => site.type === 'test' && isVariable(site.member) && !findings.reached.has(site),
    )) {
      const namesakes = sites.filter(({ member, type }) => member === test.member && type !== 'test');
      if (namesakes.length === 0) continue;
      decisions.nullTests.add(test);
      if (!decisions.addTo(decisions.holders, unit, test.member)) continue;
      program.declare(unit, test.member);
      decisions.rearranged();
    }
  }
  return decisions.isStale;
}

/** A variable of a block that the files imported there only read becomes a parameter of their mixins. */
function passParameters(analysis: Analysis): boolean {
  const { decisions, findings } = analysis;
  const captures = findings.journals.flatMap((journal) => journal.captures);
  const assigned = new Set(captures.flatMap(({ definition, runs }) => (runs ? [] : [analysis.webOf(definition)])));
  const written = new Map<Unit, Set<Member>>();
  const assigns = (unit: Unit, member: Member): boolean =>
    remember(written, unit, () => new Set(analysis.writesUnder(unit).map((site) => site.member))).has(member);
  for (const { definition, runs = [] } of captures) {
    const web = analysis.webOf(definition);
    if (assigned.has(web) || runs.some(({ unit }) => assigns(unit, web.member))) continue;
    for (const { unit } of runs) if (decisions.addTo(decisions.parameters, unit, web.member)) decisions.rearranged();
  }
  return decisions.isStale;
}

/** A facade holds copies of a package's variables, so assigning one does not reach the package. */
function checkFacades(analysis: Analysis): void {
  for (const definition of analysis.findings.journals.flatMap(({ readByPackage }) => readByPackage)) {
    const { home, entries } = analysis.webOf(definition);
    if (home.added === 'facade' && entries.length > 0)
      throw new Impasse(
        'The entries load different parts of a package, and this changes a variable that the package reads',
        definition.site,
        entries[0].unit,
      );
  }
}
