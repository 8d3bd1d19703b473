/** Runs every entry under `@import`, and finds the definition that each name reaches. */
import path from 'node:path';
import { isPartial } from '../../../project/file-rules.js';
import { isFunction, type Member } from '../../../project/outline.js';
import { isCallableByName } from '../../../syntax/sass-functions.js';
import { append } from '../../../support/remember.js';
import { importsIn, isSite, isVariable, sitesIn, type Site, type Unit } from '../read/model.js';
import type { Program } from '../read/program.js';
import { isVague, mayMatch } from '../read/selectors.js';
import type { Budget } from './budget.js';
import { EntryTracer, type TraceSettings } from './entry.js';
import { Findings } from './findings.js';
import { hasCss, isOutOfReach, isRun, itemsOf, type Definition, type Entry } from './records.js';
import { frameOf } from './step.js';

/** With more entries than this, a project is taken for an application, whose components forward nothing. */
const MAX_LIBRARY_ENTRIES = 3;

const MAX_THEME_IMPORTS = 3;

export interface Trace {
  findings: Findings;
  /** The largest first. */
  entries: Entry[];
  /** The sites whose name no entry defines for them, and the definition that each was taken to mean. */
  guesses: Map<Site, Definition[]>;
}

export interface TraceOptions extends Omit<TraceSettings, 'isKnown' | 'wasModule'> {
  /** The files that the user compiles. */
  named: ReadonlySet<Unit>;
  /** Files that are known not to be entries. Those that turn out not to be are added. */
  dismissed: Set<Unit>;
  /** Takes every entry for a library. */
  keepImport?: boolean;
  budget: Budget;
}

export function traceProgram(program: Program, options: TraceOptions): Trace {
  const findings = new Findings();
  const importers = program.importers();
  const known = new Set(
    program.units.flatMap(({ statements }) =>
      statements.flatMap(({ definition, node }) => (node && definition?.member) ?? []),
    ),
  );
  const settings: TraceSettings = {
    ...options,
    isKnown: (member) => known.has(member),
    wasModule: (unit) => program.wasModule(unit),
  };
  const isModule = (unit: Unit): boolean => importers.get(unit)?.some(([, { rule }]) => rule !== 'import') ?? false;

  options.budget.startTrace();
  const tracers: EntryTracer[] = [];
  for (const unit of program.units) {
    if (unit.isOpaque || unit.added || options.dismissed.has(unit)) continue;
    const isPrimary = !importers.has(unit) || options.named.has(unit) || isModule(unit);
    const imports = unit.statements.some((statement) => statement.load?.rule === 'import');
    if (!isPrimary && isPartial(unit.path) && !imports) continue;
    const tracer = new EntryTracer(findings, settings, unit, isPrimary);
    options.budget.spendOn(unit, tracer.steps);
    if (isPrimary || (!tracer.entry.isFragment && findsItsTargets(tracer.entry))) tracers.push(tracer);
    else options.dismissed.add(unit);
    // It ends this attempt, and the files that it imports are likely to be as bad.
    if (tracer.isExcessive && tracer.entry.broken && tracers.at(-1) === tracer) break;
  }
  const size = ({ entry }: EntryTracer): number => (entry.isFragment ? 0 : 1e9) + entry.firstRuns.size;
  tracers.sort((a, b) => size(b) - size(a));

  const entries = tracers.map(({ entry }) => entry);
  for (const entry of entries) entry.isLibrary = isModule(entry.unit) || isLibrary(entry, entries, options.keepImport);
  for (const { entry, journal } of tracers) {
    if (entry.isFragment) journal.missed.length = 0;
    if (!entry.broken) findings.commit(journal);
  }
  for (const tracer of tracers) if (!tracer.entry.broken) bindUncalled(tracer, findings, known);
  return { findings, entries, guesses: guess(program, findings, entries) };
}

/** A file that extends a selector which only its importers have does not compile alone. */
function findsItsTargets({ outputs }: Entry): boolean {
  const selectors = outputs
    .flatMap(({ step }) => step.bodies.flatMap((body) => body.selectors))
    .filter((selector) => !isVague(selector));
  return outputs
    .flatMap(({ step }) => step.bodies.flatMap(({ extensions }) => extensions))
    .every(
      ({ isMandatory, targets }) =>
        !isMandatory ||
        targets.every((target) => isVague(target) || selectors.some((selector) => mayMatch(selector, target))),
    );
}

function isLibrary(entry: Entry, entries: Entry[], keepImport = false): boolean {
  const { unit, root, touched, outputs, isPrimary } = entry;
  if (outputs.length === 0 || keepImport) return true;
  const offered = [...touched].filter(
    (definition) => definition.unit !== unit && !definition.unit.isOpaque && !/^\$?-[^-]/.test(definition.member),
  );
  const settings = offered.filter(({ isConfigurable, site }) => isConfigurable && site.node);
  // A file that fixes the settings of what it imports is a theme or an application.
  if (
    isPrimary &&
    entry.links.some(
      ({ declaration: { before } }) =>
        before.definition!.unit === unit && !before.definition!.isConfigurable && before.definition!.isGlobal,
    ) &&
    unit.statements.flatMap(importsIn).length <= MAX_THEME_IMPORTS
  )
    return false;
  if (settings.length === 0 && !isPartial(unit.path)) return false;
  const rules = itemsOf(root).filter((item) => !isRun(item) && hasCss(item)).length;
  if (3 * rules <= unit.statements.flatMap(importsIn).length) return true;
  const rivals = entries.filter((other) => other.isPrimary && other.touched.has(settings[0]));
  return isPrimary && settings.length > 0 && rivals.length <= MAX_LIBRARY_ENTRIES;
}

/** Code that no entry calls can be called by a library's users, once the entry has run. */
function bindUncalled(tracer: EntryTracer, findings: Findings, known: Set<Member>): void {
  const { isLibrary, isFragment, unit } = tracer.entry;
  for (const [statement, binding] of tracer.callables) {
    const frame = frameOf(binding);
    if (frame.run.opaque) continue;
    for (const site of statement.operations) {
      if (!isSite(site) || site.shadow || site.type === 'lookup') continue;
      if (findings.reached.has(site) && !(isLibrary && isVariable(site.member))) continue;
      const found = tracer.lookUp(site, frame);
      if (found?.writer && isOutOfReach(found.definition))
        tracer.journal.leaks.push([{ statement, run: frame.run }, found.writer]);
      if (found) findings.bind(site, found.definition);
      else if (site.type === 'write') findings.bind(site, findings.definitionOf(frame.run.unit, site));
      else if (site.type === 'test' && !isFragment && !(isPartial(unit.path) && known.has(site.member)))
        findings.missed.add(site);
    }
  }
}

/** A name that nothing defines for its file is taken to mean the nearest definition, as the user's build would load it. */
function guess(program: Program, findings: Findings, entries: Entry[]): Trace['guesses'] {
  const live = new Set([
    ...findings.reached.values(),
    ...entries.flatMap(({ touched, broken }) => (broken ? [] : [...touched])),
  ]);
  const byName = new Map<Member, Definition[]>();
  for (const definition of findings.definitions)
    if (live.has(definition) && definition.site.assignment?.scope !== 'block')
      append(byName, definition.member, definition);
  const compiled = new Set(
    entries.flatMap(({ isFragment, firstRuns, outputs }) =>
      isFragment || outputs.length === 0 ? [] : [...firstRuns.keys()],
    ),
  );

  const guesses: Trace['guesses'] = new Map();
  for (const unit of program.units.filter(({ isOpaque }) => !isOpaque)) {
    for (const statement of unit.statements) {
      const sites = sitesIn(statement);
      for (const site of sites) {
        const { member, type } = site;
        if (findings.reached.has(site) || findings.parameterReads.has(site) || site.shadow) continue;
        if ((type !== 'read' && type !== 'call') || site.namespace !== undefined) continue;
        if (
          isFunction(member) &&
          (!byName.has(member) || isCallableByName(member) || (compiled.has(unit) && findings.missed.has(site)))
        )
          continue;
        if (sites.some((other) => other.type === 'test' && other.member === member)) continue;
        const distance = ({ unit: other }: Definition): number =>
          path.relative(unit.path, other.path).split('..').length - Number(other === unit);
        const candidates = (byName.get(member) ?? []).toSorted((a, b) => distance(a) - distance(b));
        if (isFunction(member) && candidates[0].unit === unit && statement.kind !== 'callable') continue;
        guesses.set(site, candidates);
        if (candidates.length === 0) continue;
        findings.bind(site, candidates[0]);
        findings.missed.delete(site);
      }
    }
  }
  return guesses;
}
