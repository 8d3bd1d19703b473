/** Chooses the module that each variable, mixin and function is a member of. */
import path from 'node:path';
import type { Member } from '../../../project/outline.js';
import { append } from '../../../support/remember.js';
import { isVariable, sitesIn, type Site, type Unit } from '../read/model.js';
import type { Moment } from '../trace/records.js';
import type { Analysis, Web } from './analysis.js';
import { buildBridges } from './restructure.js';

/** More settings than this are easier to read in a file of their own than in `with`. */
const MAX_HOLDERS = 8;

/** The project cannot take the form of modules at this place. */
export class Impasse extends Error {
  constructor(
    readonly reason: string,
    readonly place: Pick<Site, 'statement' | 'start'>,
    readonly entry: Unit,
  ) {
    super(reason);
  }
}

export function chooseHomes(analysis: Analysis): void {
  const { decisions } = analysis;
  findFacades(analysis);
  for (const unit of decisions.wrapped) bindEarlyUses(analysis, unit);
  const configured = new Map<Web, Unit>();
  const links = [...analysis.links.values()].flat();
  for (const { declaration } of links)
    configured.set(analysis.webOf(declaration.definition), declaration.definition.unit);

  const homeless = new Map<Unit, Web[]>();
  for (const web of analysis.webs) {
    const opaque = web.definitions.find(({ unit }) => unit.isOpaque)?.unit;
    if (opaque) web.home = analysis.facades.get(opaque) ?? opaque;
    else if (!isVariable(web.member)) placeCallable(analysis, web);
    else if (!placeVariable(analysis, web, configured.get(web))) append(homeless, web.definitions[0].unit, web);
    if (opaque && !isVariable(web.member) && web.definitions.some(({ unit }) => !unit.isOpaque)) {
      const { site } = web.definitions.find(({ unit }) => !unit.isOpaque)!;
      throw new Impasse(
        'This replaces a definition of a package for some of its callers',
        site,
        (web.entries[0] ?? analysis.entries[0]).unit,
      );
    }
  }
  for (const webs of homeless.values()) {
    if (reassign(analysis, webs) || declareInReaders(analysis, webs)) continue;
    for (const web of webs) share(analysis, web);
    for (const web of webs) moveToShared(analysis, web);
  }

  for (const link of links) {
    const web = analysis.webOf(link.declaration.definition);
    const { unit } = link.declaration.definition;
    if (web !== analysis.webAt(link.source) && (web.home === unit || unit.isOpaque)) continue;
    if (unit.isOpaque) buildBridges(analysis.program, decisions, [[link.declaration.before.writer!, link.step]]);
    else if (decisions.add(decisions.unlinked, link.declaration.site)) decisions.rearranged();
  }
}

/** Moves a name to the shared module, from the next round on. */
export function share({ decisions }: Analysis, web: Web): boolean {
  if (web.home.isOpaque || web.home.added === 'facade') return false;
  for (const { site } of web.definitions) decisions.moves.delete(site.statement);
  return web.definitions.filter(({ site }) => decisions.add(decisions.shared, site)).length > 0;
}

function moveToShared({ decisions, program, entries }: Analysis, web: Web): void {
  const beside =
    (web.entries[0] ?? entries.find(({ firstRuns }) => firstRuns.has(web.definitions[0].unit)))?.unit ?? web.home;
  web.home = decisions.addedFile(`shared ${path.dirname(beside.path)}`, () => program.add(beside, 'shared', 'shared'));
  web.form = isVariable(web.member) ? 'declared' : 'dynamic';
}

/**
 * A wrapped file's mixins and functions stand outside its mixin, so all its CSS sees them. A call or a test that came
 * before the definition must go on missing it, for which the definition has to be passed in a variable.
 */
function bindEarlyUses(analysis: Analysis, { statements }: Unit): void {
  const { findings } = analysis;
  const later = new Map<Member, Web>();
  for (const statement of statements.toReversed()) {
    const defined = statement.kind === 'callable' && analysis.webAt(statement.definition!);
    if (defined) later.set(defined.member, defined);
    if (statement.kind === 'callable' || later.size === 0) continue;
    for (const site of sitesIn(statement)) {
      const web = later.get(site.member);
      if (!web || site.shadow || site.namespace !== undefined || findings.reached.has(site)) continue;
      findings.bind(site, web.definitions[0]);
      findings.missed.add(site);
      web.sites.push(site);
    }
  }
}

function placeCallable(analysis: Analysis, web: Web): void {
  const { decisions, findings } = analysis;
  const [{ site, unit }] = web.definitions;
  const isDynamic =
    web.definitions.length > 1 || decisions.shared.has(site) || web.sites.some((use) => findings.missed.has(use));
  if (!isDynamic) return void Object.assign(web, { home: analysis.unitOf(site.statement) ?? unit, form: 'plain' });
  share(analysis, web);
  moveToShared(analysis, web);
}

/** False if no file declares it in all the entries that have it. */
function placeVariable(analysis: Analysis, web: Web, configured: Unit | undefined): boolean {
  const { decisions } = analysis;
  const { definitions, sites } = web;
  const [{ unit: first, site: firstSite }] = definitions;
  const isInBlock =
    definitions.every(({ site }) => site.assignment?.scope === 'block') &&
    sites.every(({ statement }) => statement === firstSite.statement);
  const isInMixin =
    decisions.wrapped.has(first) &&
    definitions.every(({ isGlobal }) => !isGlobal) &&
    sites.every(({ statement }) => statement.kind !== 'callable' && analysis.originOf(statement) === first);
  if (isInBlock || (isInMixin && definitions.length === 1))
    return Boolean(Object.assign(web, { home: first, form: 'local' }));
  if (definitions.some(({ site }) => decisions.shared.has(site))) {
    moveToShared(analysis, web);
    return true;
  }

  const tests = sites.filter((site) => decisions.nullTests.has(site));
  const candidates = definitions
    .filter(
      ({ unit, isDeclared }) =>
        (isDeclared || definitions.length === 1) && web.entries.every(({ firstRuns }) => firstRuns.has(unit)),
    )
    .filter(({ unit }) =>
      tests.every((test) => !analysis.findings.missed.has(test) || analysis.originOf(test.statement) === unit),
    )
    .sort(
      (a, b) =>
        Number(b.unit === configured) - Number(a.unit === configured) ||
        analysis.rankOf(a.unit) - analysis.rankOf(b.unit),
    );
  if (candidates.length === 0) return false;
  const [{ unit, isDeclared }] = candidates;
  const isTestedFirst = tests.some((test) => analysis.findings.missed.has(test));
  Object.assign(web, { home: unit, form: isDeclared && !isTestedFirst ? 'plain' : 'declared' });
  return true;
}

/** Lets the declarations that set another file's variable again assign that variable. False if there are none. */
export function reassign(analysis: Analysis, webs: Web[]): boolean {
  const { decisions } = analysis;
  const sites = webs.flatMap((web) =>
    web.definitions.flatMap(({ replaces, site }) => (replaces && analysis.webOf(replaces) !== web ? [site] : [])),
  );
  return sites.filter((site) => decisions.add(decisions.reassigning, site)).length > 0 && decisions.rearranged();
}

/** Where each of a few variables is read by just one file, that file declares it, and `with` sets it. */
export function declareInReaders(analysis: Analysis, webs: Web[]): boolean {
  const { decisions, program } = analysis;
  const readers = webs.map(({ sites, definitions, member }) => {
    const units = new Set(sites.map(({ statement }) => analysis.unitOf(statement)));
    for (const { unit } of definitions) units.delete(unit);
    const [reader] = units;
    const isTaken = reader?.statements.some(({ definition }) => definition?.member === member);
    const isPlain = isVariable(member) && definitions.every(({ site }) => site.assignment?.scope === 'top');
    return units.size === 1 && isPlain && !isTaken && reader?.added !== 'definitions' ? reader : undefined;
  });
  if (webs.length > MAX_HOLDERS || readers.includes(undefined)) return false;
  webs.toReversed().forEach(({ member }, at) => {
    const reader = readers[webs.length - 1 - at]!;
    if (decisions.addTo(decisions.holders, reader, member)) program.declare(reader, member);
  });
  return decisions.rearranged();
}

/** Where entries load different packages or bridges for the same names, their common files use a facade. */
function findFacades(analysis: Analysis): void {
  const { decisions, program, facades } = analysis;
  const groups = new Map<Unit, Set<Unit>>();
  for (const { definitions } of analysis.webs) {
    const roots = definitions.flatMap(({ unit }) => (unit.isOpaque ? [unit, ...(groups.get(unit) ?? [])] : []));
    const group = new Set(roots);
    if (group.size > 1) for (const root of group) groups.set(root, group);
  }
  const together: [Moment, Moment][] = [];
  for (const [root, group] of groups) {
    for (const { firstRuns } of analysis.entriesOf(root)) {
      const moments = [...group]
        .flatMap((unit) => firstRuns.get(unit) ?? [])
        .map((run) => ({ run, statement: run.rule!.statement }));
      if (moments.length > 1) together.push([moments[0], moments[moments.length - 1]]);
    }
  }
  if (buildBridges(program, decisions, together)) return;
  for (const [root, group] of groups) {
    const [first] = [...group].sort((a, b) => analysis.rankOf(a) - analysis.rankOf(b));
    const [{ unit: beside }] = [...group]
      .flatMap((unit) => analysis.entriesOf(unit))
      .sort((a, b) => a.unit.path.length - b.unit.path.length);
    facades.set(
      root,
      decisions.addedFile(`facade ${first.path}`, () => program.add(beside, 'vendor', 'facade')),
    );
  }
}
