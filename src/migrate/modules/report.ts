/** What the user is told of a migration. */
import path from 'node:path';
import { listSome } from '../../support/list-some.js';
import { hiddenGlobalOf } from '../upgrade/nesting.js';
import { isSetting } from './plan/analysis.js';
import { formOf } from './plan/forms.js';
import type { Plan } from './plan/index.js';
import { bareName, isMixin, isVariable, type Unit } from './read/model.js';
import { isRun } from './trace/records.js';
import type { Program } from './read/program.js';
import type { Names } from './write/names.js';

/** From the plainest to the heaviest. */
export const FORMS = ['plain', 'configured', 'moved', 'load-css', 'extend', 'mixin', 'shared', 'import'] as const;

/**
 * `configured` has a `with`. `moved` gave statements to another file. `extend` repeats an `@extend`. `mixin` has its
 * CSS in a mixin. `shared` assigns in the shared module. `import` is, or stays, on `@import`.
 */
export type ModuleForm = (typeof FORMS)[number];

export function formOfUnit(unit: Unit, plan: Plan | undefined): ModuleForm {
  if (unit.isOpaque) return unit.statements.some(({ load }) => load?.rule === 'import') || plan ? 'import' : 'plain';
  if (!plan) return 'plain';
  const { analysis, needs } = plan.layouts;
  const { mixin, loads, edges, actions } = plan.layouts.of(unit);
  const shares = [...needs.of(unit)].some(
    ([{ added }, { sites }]) => added === 'shared' && sites.some(({ type }) => type === 'write'),
  );
  if (shares) return 'shared';
  if (mixin) return 'mixin';
  if (actions.some((action) => 'repeat' in action)) return 'extend';
  if (loads.size > 0) return 'load-css';
  const hasGiven = unit.statements.some(
    (statement) => analysis.unitOf(statement) !== unit || statement.load?.target?.added === 'part',
  );
  return hasGiven ? 'moved' : edges.some(({ settings }) => settings.length > 0) ? 'configured' : 'plain';
}

/** Less skips an import of a file that it has output, which only a `@use` does too. */
export function warnOfLessRepeats({ layouts: { analysis } }: Plan): void {
  for (const { unit, items } of analysis.entries.flatMap(({ runs, isFragment }) => (isFragment ? [] : runs))) {
    for (const statement of unit.isOpaque ? [] : unit.statements) {
      const { load } = statement;
      if (!load?.target || !analysis.hasCss(load.target) || formOf(analysis, load) === 'module') continue;
      if (items.get(statement)?.some(isRun)) continue;
      const message = `Less output ${path.basename(load.target.path)} once, but this outputs it again. Check with --verify that this does not matter.`;
      analysis.program.warn('modules/less-order', message, statement.sheet, statement.start);
    }
  }
}

export function warnOfGainedUse(program: Program): void {
  for (const { sheet, isOpaque, added } of program.units) {
    const hidden = isOpaque && !added && program.gainedUse.has(sheet) && hiddenGlobalOf(program.project, sheet);
    if (!hidden) continue;
    const message = `This file is still imported inside a rule, and with its new @use Sass confuses its ${hidden} with the global one. Check with --verify, or run --upgrade alone on the files that stay on @import.`;
    program.warn('modules/hidden-global', message, sheet, 0);
  }
}

export function warnOfDoubts({ layouts: { analysis } }: Plan, names: Names): void {
  const { program, decisions } = analysis;
  for (const [{ member, statement, start }, candidates] of analysis.trace.guesses) {
    const name = isVariable(member) ? member : isMixin(member) ? `The mixin ${bareName(member)}` : `${member}()`;
    const homes = new Set(candidates.map((definition) => analysis.webOf(definition)));
    if (candidates.length === 0) {
      const message = `${name} is not defined in this project, and a module does not see the names of the file that loads it. Add a @use for the file that defines it.`;
      program.warn('modules/undefined-name', message, statement.sheet, start);
    } else if (homes.size > 1) {
      const message = `${name} is not defined in what this file loads, and several files define it. It is taken from ${path.basename(candidates[0].unit.path)}. Check that this is the one.`;
      program.warn('modules/guessed-name', message, statement.sheet, start);
    }
  }

  for (const { unit, unloadedCalls = [] } of analysis.entries) {
    for (const site of unloadedCalls.filter((call) => analysis.webAt(call)?.form === 'plain')) {
      const message = `${path.basename(unit.path)} does not load ${site.member}(), so the call was plain CSS unless your build adds that function. It now calls the one in ${path.basename(analysis.webAt(site)!.home.path)}. Check that this is meant.`;
      program.warn('modules/guessed-name', message, site.statement.sheet, site.start);
    }
  }

  for (const unit of analysis.units) {
    const renamed = names
      .membersOf(unit)
      .filter((web) => web.member.startsWith('$--') && names.nameOf(web) !== web.member && isSetting(web));
    if (renamed.length === 0) continue;
    const { statement, start } = renamed[0].definitions[0].site;
    const changes = listSome(
      renamed.map((web) => `${web.member} is now ${names.nameOf(web)}`),
      1,
    );
    program.warn(
      'modules/renamed-setting',
      `A module cannot take a setting whose name starts with "-": ${changes}. Code outside this project must use the new names.`,
      statement.sheet,
      start,
    );
  }

  const bridges = analysis.units.filter((unit) => unit.added === 'bridge' || decisions.bridges.has(unit));
  if (bridges.length === 0) return;
  const { sheet, start } = bridges[0].statements[0];
  const files = listSome(bridges.map((bridge) => path.relative(path.dirname(sheet.path), bridge.path)));
  program.warn(
    'modules/bridge',
    `These imports depend on each other, and their package cannot be changed, so they stay as @import in ${files}. The other files load that with @use. Migrate it once the package has modules.`,
    sheet,
    start,
  );
}
