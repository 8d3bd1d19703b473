/** Two variables of one name, where modules would take the one for the other. */
import { isSite, isVariable, sitesIn, type Site, type Unit } from '../read/model.js';
import type { Definition } from '../trace/records.js';
import { isSetting, type Analysis, type Web } from './analysis.js';
import { Impasse } from './homes.js';
import type { Layouts } from './layout.js';

/**
 * Where a module has a variable and forwards another of that name, Sass reaches now the one and now the other. A
 * setting cannot be hidden, so a file that sets it again assigns it and makes no variable of its own.
 */
export function assignForwardedSettings(layouts: Layouts): void {
  const { analysis } = layouts;
  const { decisions } = analysis;
  // A variable that gives a setting its value comes before it, although a second import runs it after.
  const sources = new Set([...analysis.links.values()].flat().map(({ source }) => analysis.webAt(source)));
  for (const web of analysis.webs) {
    if (!isVariable(web.member) || sources.has(web) || web.form === 'local' || web.home.isOpaque) continue;
    for (const definition of web.definitions) {
      const settings = replacedBy(analysis, definition).filter((other) => other !== web && isSetting(other));
      if (settings.length === 0) continue;
      const forwarded = forwardedBy(layouts, web.home);
      if (!settings.some(({ home }) => forwarded.has(home))) continue;
      if (decisions.add(decisions.reassigning, definition.site)) decisions.rearranged();
      if (decisions.add(decisions.unlinked, definition.site)) decisions.rearranged();
    }
  }
}

/** The variables that held the name before a definition, latest first. */
function replacedBy(analysis: Analysis, definition: Definition): Web[] {
  const chain = new Set<Definition>();
  for (let at = definition.replaces; at && !chain.has(at); at = at.replaces) chain.add(at);
  return [...chain].flatMap((earlier) => analysis.webOf(earlier) ?? []);
}

function forwardedBy(layouts: Layouts, unit: Unit): Set<Unit> {
  const reached = new Set([unit]);
  for (const module of reached)
    for (const { target, forwards } of module.isOpaque ? [] : layouts.of(module).edges)
      if (forwards) reached.add(target);
  reached.delete(unit);
  return reached;
}

/** Refuses an assignment that must reach only one of a global and a local variable, where the result has just one. */
export function checkShadowedWrites(analysis: Analysis): void {
  for (const { unit, isFragment, shadowedWrites } of analysis.entries) {
    for (const [site, local] of isFragment ? [] : shadowedWrites) {
      if (local ? analysis.webOf(local) !== analysis.webAt(site) : staysLocal(analysis, site)) continue;
      const reason = `This file is imported inside a rule, where ${site.member} is both a local and a global variable`;
      throw new Impasse(reason, site, unit);
    }
  }
}

/** Whether an assignment in top-level control flow, left as it is, makes a local variable in a module too. */
function staysLocal(analysis: Analysis, site: Site): boolean {
  const { member, statement } = site;
  const isLoop = statement.node?.type === 'at-rule' && !/^(?:if|else)$/.test(statement.node.name);
  const readsGlobal = statement.operations.some(
    (read) => isSite(read) && read.type === 'read' && read.member === member && !read.shadow,
  );
  const sites = analysis.unitOf(statement)?.statements.flatMap(sitesIn) ?? [];
  const hasGlobal = sites.some((other) => other.type === 'write' && other.member === member && analysis.webAt(other));
  return !hasGlobal && !(isLoop && readsGlobal);
}
