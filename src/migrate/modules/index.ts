/** Moves a project from `@import` to `@use`, with the same CSS. */
import path from 'node:path';
import type { Sheet } from '../../project/documents.js';
import type { Project } from '../../project/project.js';
import { Impasse } from './plan/homes.js';
import { hasImports, planModules, type Plan } from './plan/index.js';
import { followLessOrder } from './plan/less-order.js';
import { leaveUnresolved } from './plan/unresolved.js';
import { importsIn, reachedFrom, type Unit } from './read/model.js';
import { Program, type Warning } from './read/program.js';
import { FORMS, formOfUnit, warnOfDoubts, warnOfGainedUse, warnOfLessRepeats, type ModuleForm } from './report.js';
import { Budget, OverBudget } from './trace/budget.js';
import { writeProgram, type WriteOptions, type Written } from './write/index.js';

export type { ModuleForm, Warning };

export interface ModuleOptions extends WriteOptions {
  /** The sheets that are compiled alone, although others may import them. */
  entries?: Sheet[];
  /** A file runs only at its first top-level import, as in Less. */
  importsOnce?: boolean;
  /** The sheets that had no `@use` or `@forward` before their upgrade, and have one now. */
  gainedUse?: ReadonlySet<Sheet>;
}

export interface ModulesSummary {
  /** How many stylesheets took each form. */
  forms: Record<ModuleForm, number>;
  /** The first version of Dart Sass that reads the result. */
  oldestSass: string;
}

export interface Migration extends Pick<Written, 'texts' | 'added'> {
  warnings: Warning[];
  /** By the path of each sheet. */
  forms: Map<string, ModuleForm>;
  needsCssIf: boolean;
}

/** `sheets` are those that may be changed, and have been upgraded. Any other file that they load is used as it is. */
export function migrateToModules(project: Project, sheets: Sheet[], options: ModuleOptions = {}): Migration {
  const impasses = new Map<Sheet, Impasse>();
  const budget = new Budget();
  let excess: OverBudget | undefined;
  for (;;) {
    // Planning rearranges the statements, so each attempt starts from the sheets.
    const program = new Program(project, sheets, options.gainedUse);
    const unitsOf = (some: Sheet[] = []): Unit[] => program.units.filter(({ sheet }) => some.includes(sheet));
    leaveToEarlierBridges(program);
    leaveUnresolved(program);
    for (const unit of reachedFrom(unitsOf([...impasses.keys()]), true)) unit.isOpaque = true;
    for (const [entry, { reason, place }] of impasses) {
      const message = `${reason}, so ${path.basename(entry.path)} and the files that it imports stay on @import. Change that, and migrate again.`;
      const isOwn = sheets.includes(place.statement.sheet);
      program.warn('modules/not-migrated', message, isOwn ? place.statement.sheet : entry, isOwn ? place.start : 0);
    }
    if (excess) leaveAll(program, excess);
    if (options.importsOnce) followLessOrder(program, unitsOf(options.entries));
    try {
      const plan = planModules(program, {
        named: new Set(unitsOf(options.entries)),
        keepImport: options.keepImport,
        importsOnce: options.importsOnce,
        budget,
      });
      return finish(program, plan, options);
    } catch (error) {
      if (error instanceof OverBudget && !excess) excess = error;
      else if (error instanceof Impasse && !impasses.has(error.entry.sheet)) impasses.set(error.entry.sheet, error);
      else throw error;
    }
  }
}

function finish(program: Program, plan: Plan | undefined, options: ModuleOptions): Migration {
  const { texts, added, hasCssIf, names } = writeProgram(program, plan, options);
  warnOfGainedUse(program);
  if (plan) warnOfDoubts(plan, names!);
  if (plan && options.importsOnce) warnOfLessRepeats(plan);
  const forms = new Map(program.units.filter(({ added }) => !added).map((unit) => [unit.path, formOfUnit(unit, plan)]));
  const needsCssIf = hasCssIf || [...texts.values()].some((text) => /if\(\s*sass\(/.test(text));
  return { texts, added, warnings: program.warnings, forms, needsCssIf };
}

/** Of migrations that each went on from the result of the one before. A file counts where it left `@import`. */
export function summaryOf(migrations: Migration[]): ModulesSummary {
  const forms = Object.fromEntries(FORMS.map((form) => [form, 0])) as ModulesSummary['forms'];
  for (const file of migrations[0].forms.keys())
    forms[migrations.map((one) => one.forms.get(file)).find((form) => form !== 'import') ?? 'import']++;
  return { forms, oldestSass: migrations.some(({ needsCssIf }) => needsCssIf) ? '1.95.0' : '1.79.0' };
}

/** No entry may lead to such a bridge, as `meta.load-css()` is not followed. */
function leaveToEarlierBridges({ units }: Program): void {
  const rules = units.filter(({ isOpaque }) => isOpaque).flatMap(({ statements }) => statements.flatMap(importsIn));
  const imported = rules.flatMap(({ rule, target }) => (rule === 'import' && target ? [target] : []));
  for (const unit of reachedFrom(imported, true)) unit.isOpaque = true;
}

function leaveAll(program: Program, { message, entry }: OverBudget): void {
  for (const unit of reachedFrom(program.units.filter(hasImports), true)) unit.isOpaque = true;
  const advice = 'Import each file once, or migrate fewer entries at a time.';
  program.warn('modules/too-large', `${message}, so the project stays on @import. ${advice}`, entry.sheet, 0);
}
