/** Which definition a name reaches. `deferred` code is in a mixin or a function, so it runs after its file has. */
import { append, remember } from '../support/remember.js';
import type { LoadRule } from '../syntax/load-rules.js';
import { normalize } from '../syntax/sass-functions.js';
import type { Sheet } from './documents.js';
import { isFunction, type Member, type Placed } from './outline.js';
import type { Project } from './project.js';

/** Whether something holds in every compile of the project, in none, or in some. */
export type Certainty = 'yes' | 'no' | 'maybe';

export interface Definition extends Placed {
  sheet: Sheet;
}

/** The members that loading a stylesheet makes available. */
export function exportsOf(project: Project, sheet: Sheet): ReadonlyMap<Member, Definition> {
  const known = project.remember('exports', () => new Map<Sheet, Map<Member, Definition>>());
  if (known.has(sheet)) return known.get(sheet)!;
  // Stored before it is filled, for stylesheets that load each other.
  const members = remember(known, sheet, () => new Map<Member, Definition>());
  const { definitions, loads } = sheet.outline();
  const offsets = new Map<Member, number>();
  for (const load of loads) {
    if ((load.rule !== 'import' && load.rule !== 'forward') || load.scopeEnd !== Infinity) continue;
    const exported = project.resolve(sheet, load)?.flatMap((to) => [...exportsOf(project, to)]) ?? [];
    for (const [member, definition] of exported) {
      const name = forwardedName(load, member);
      if (name === undefined) continue;
      members.set(name, definition);
      offsets.set(name, load.offset);
    }
  }
  for (const [member, places] of definitions) {
    const last = places.findLast(({ scopeEnd }) => scopeEnd === Infinity);
    if (last && last.offset > (offsets.get(member) ?? -1)) members.set(member, { ...last, sheet });
  }
  return members;
}

/** Nothing for a member that the rule hides. */
export function forwardedName(load: LoadRule, member: Member): Member | undefined {
  if (load.rule !== 'forward') return member;
  const name = member.replace(/^[$+]?/, (sigil) => sigil + normalize(load.prefix?.text ?? ''));
  const isListed = load.filter?.names.some(({ text }) => normalize(text) === name.replace('+', ''));
  return isListed === load.filter?.show ? name : undefined;
}

/** What a name without a namespace reaches in a stylesheet or through its loads, whatever imports the stylesheet. */
export function definitionAt(
  project: Project,
  sheet: Sheet,
  member: Member,
  offset: number,
  deferred: boolean,
): Definition | undefined {
  const { definitions, loads } = sheet.outline();
  const isInForce = (place: Placed): boolean =>
    place.offset < offset ? offset < place.scopeEnd : deferred && place.scopeEnd === Infinity;
  const own = definitions.get(member)?.findLast(isInForce);
  for (const load of loads.toReversed()) {
    if (own && load.offset < own.offset) break;
    if (!isInForce(load) || !(load.rule === 'import' || (load.rule === 'use' && load.namespace === '*'))) continue;
    const definer = project.resolve(sheet, load)?.findLast((to) => exportsOf(project, to).has(member));
    if (definer) return exportsOf(project, definer).get(member);
  }
  return own && { ...own, sheet };
}

/** Whether a member is defined when the code at `offset` runs, be it by a stylesheet that imports this one. */
export function isDefined(
  project: Project,
  sheet: Sheet,
  member: Member,
  offset: number,
  deferred: boolean,
): Certainty {
  if (isFunction(member) && definersOf(project, member).length === 0) return 'no';
  if (definitionAt(project, sheet, member, offset, deferred)) return 'yes';
  return project.remember(`inherits ${member} ${deferred} ${sheet.path}`, () =>
    inherits(project, sheet, member, deferred),
  );
}

/** Follows every chain of importers upwards, until one has the member or the chain ends. */
function inherits(project: Project, sheet: Sheet, member: Member, deferred: boolean): Certainty {
  const definers = definersOf(project, member).filter((definer) => definer.path !== sheet.path);
  if (definers.length === 0) return 'no';
  const mayBeImported = (definer: Sheet): boolean =>
    !project.loadersOf(definer).some(({ load }) => load.rule === 'use' && load.namespace !== '*');
  const answers = new Set<Certainty>();
  const chain = new Set([sheet]);
  for (const link of chain) {
    const loaders = project.loadersOf(link);
    if (loaders.length === 0) {
      const hasUnknownImport = link
        .outline()
        .loads.some((load) => load.rule === 'import' && !project.resolve(link, load));
      const isOpen = project.isOrphan(link) || hasUnknownImport || project.isPackage;
      answers.add(isOpen && definers.some(mayBeImported) ? 'maybe' : 'no');
    }
    for (const { sheet: loader, load } of loaders) {
      const matches = project.resolve(loader, load) ?? [];
      const isInGlob = (): boolean =>
        matches.some(
          (other, at) =>
            other.path !== link.path &&
            (deferred || at < matches.indexOf(link)) &&
            exportsOf(project, other).has(member),
        );
      if (load.rule !== 'import') answers.add('no');
      else if (!definitionAt(project, loader, member, load.offset, deferred) && !isInGlob()) chain.add(loader);
      // The user of a package may import one of its files without those that it would load first.
      else answers.add(project.isPackage ? 'maybe' : 'yes');
    }
    if (answers.size > 1) return 'maybe';
  }
  return [...answers][0] ?? 'no';
}

/** The stylesheets that define a member, or forward one under its name with a prefix. */
function definersOf(project: Project, member: Member): Sheet[] {
  // Only the files that may define a function are parsed for one.
  const hint = isFunction(member) ? /@function|@forward[^;]*\*/ : /^/;
  const definers = project.remember(`definers ${hint}`, () => {
    const found = new Map<Member, Sheet[]>();
    for (const sheet of project.sheets.filter(({ text }) => hint.test(text))) {
      const { definitions, loads } = sheet.outline();
      const renames = loads.some((load) => load.rule === 'forward' && load.prefix);
      for (const name of [...definitions.keys(), ...(renames ? exportsOf(project, sheet).keys() : [])])
        append(found, name, sheet);
    }
    return found;
  });
  return definers.get(member) ?? [];
}
