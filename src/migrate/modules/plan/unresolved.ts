/** What a missing file defines is unknown, so the files that are compiled with it stay on `@import`. */
import path from 'node:path';
import { isPartial } from '../../../project/file-rules.js';
import { isWithin, withParents } from '../../../support/relative-path.js';
import { importsIn, reachedFrom, type Unit } from '../read/model.js';
import type { Program } from '../read/program.js';

const TEST_OR_EXAMPLE = /(?:^|[\\/._-])(?:tests?|specs?|fixtures?|examples?|demos?|docs?)[\\/._-]/i;

export function leaveUnresolved(program: Program): void {
  const own = program.units.filter(({ isOpaque }) => !isOpaque);
  const rules = program.importers();
  const importersOf = (unit: Unit): Unit[] =>
    (rules.get(unit) ?? []).flatMap(([importer, { rule }]) => (rule === 'import' ? [importer] : []));
  const affected = new Set<Unit>();
  for (const unit of own) {
    for (const { target, rule, written } of unit.statements.flatMap(importsIn)) {
      if (target || rule !== 'import') continue;
      const message = `"${written!.url.text}" cannot be found or read, so the files that are compiled with it stay on @import. Install its package, or name its folder with --include-path.`;
      program.warn('modules/import-not-found', message, unit.sheet, written!.url.start);
      affected.add(unit);
    }
  }
  if (affected.size === 0) return;
  for (const unit of affected) for (const importer of importersOf(unit)) affected.add(importer);

  // An entry would break if a file that it shares became a module, so the entries that share it stay as well.
  const folder = commonFolderOf(own);
  const mayHoldBack = (unit: Unit): boolean =>
    !TEST_OR_EXAMPLE.test(path.relative(folder, unit.path)) && (!isPartial(unit.path) || gathersFiles(unit));
  const stays = new Set([...affected].filter(mayHoldBack));
  for (const unit of stays) {
    if (unit.isOpaque) continue;
    for (const { target, rule } of unit.statements.flatMap(importsIn))
      if (target && rule === 'import') stays.add(target);
    for (const importer of importersOf(unit)) stays.add(importer);
  }

  // A test or an unused partial holds back only the files that no entry loads. It may import the project's real entry.
  const isEntry = (unit: Unit): boolean =>
    !affected.has(unit) &&
    !stays.has(unit) &&
    importersOf(unit).every((importer) => affected.has(importer) && !isPartial(unit.path) && gathersFiles(unit));
  const migrated = reachedFrom(own.filter(isEntry));
  const left = [...reachedFrom([...affected], true)].filter((unit) => !migrated.has(unit));
  for (const unit of [...stays, ...left]) unit.isOpaque = true;
  for (const unit of left) warnOfModules(program, unit);
}

function gathersFiles({ statements }: Unit): boolean {
  return statements.filter(({ load }) => load?.rule === 'import').length > 3;
}

function commonFolderOf(units: Unit[]): string {
  const folders = withParents(path.dirname(units[0].path));
  return folders.find((folder) => units.every((unit) => isWithin(folder, unit.path))) ?? folders.at(-1)!;
}

function warnOfModules(program: Program, { statements, sheet }: Unit): void {
  const first = statements
    .flatMap(importsIn)
    .find(({ rule, target }) => rule === 'import' && target?.isOpaque === false);
  if (!first) return;
  const message = `This file stays on @import, and ${path.basename(first.target!.path)} becomes a module. Check that it still compiles, or migrate again from the old sources once its missing import can be found.`;
  program.warn('modules/imported-from-outside', message, sheet, first.statement.start);
}
