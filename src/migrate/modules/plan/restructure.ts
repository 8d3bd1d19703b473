/** Rearrangements that keep the project's meaning under `@import`, and make it fit modules. */
import { remember } from '../../../support/remember.js';
import { isElse } from '../../../syntax/at-rules.js';
import { dropCode, hasComments, importsIn, type Statement, type Unit } from '../read/model.js';
import { stemOf, type Program } from '../read/program.js';
import { forkOf, type Moment } from '../trace/records.js';
import type { Decisions } from './decisions.js';

export function hasImport(statement: Statement): boolean {
  return importsIn(statement).length > 0;
}

/** Moves the statements from the import above `last` down to `last` into a new file, which is imported in their place. */
export function splitOff(program: Program, unit: Unit, last: Statement): boolean {
  const { statements } = unit;
  const end = statements.indexOf(last) + 1;
  let start = statements.findLastIndex((statement, at) => at < end && hasImport(statement)) + 1;
  while (start < end && statements[start].kind === 'inert') start++;
  if (
    start >= end ||
    !statements.some(({ load }, at) => load?.rule === 'import' || (!load && hasImport(statements[at])))
  )
    return false;
  const moved = statements.slice(start, end);
  const isFirst = !statements.slice(0, start).some(({ kind }) => kind === 'other');
  const suffix = moved.every(({ kind }) => kind !== 'other') ? 'settings' : isFirst ? 'head' : 'part';
  const part = program.add(unit, `${stemOf(unit.path)}-${suffix}`, 'part');
  part.statements = moved;
  statements.splice(start, moved.length, Object.assign(program.importOf(unit, part), { gap: moved[0].gap }));
  return true;
}

/** Hands the imports that end a file to the files that import it. */
export function liftTrailingImports(program: Program, unit: Unit): boolean {
  const { statements } = unit;
  const start = statements.findLastIndex(({ kind, load }) => kind !== 'inert' && load?.rule !== 'import') + 1;
  const trailing = statements.slice(start).filter(({ load }) => load?.target);
  const importers = program.importers().get(unit) ?? [];
  const canTake = importers.every(
    ([importer, { rule, isNested }]) => rule === 'import' && !isNested && !importer.isOpaque,
  );
  if (trailing.length === 0 || importers.length === 0 || importers.length >= start || !canTake) return false;
  unit.statements = statements.filter(({ load }, at) => at < start || !load);
  for (const [importer, { statement }] of importers) {
    const at = importer.statements.indexOf(statement) + 1;
    const imports = trailing.map(({ load, lead, trail }) =>
      Object.assign(program.importOf(importer, load!.target!), { lead, trail }),
    );
    importer.statements.splice(at, 0, ...imports);
  }
  return true;
}

/** Moves all of an entry to a partial, which the entry and its importers then import. */
export function extractBody(program: Program, unit: Unit): Unit {
  const part = program.add(unit, `${stemOf(unit.path)}-styles`, 'part');
  for (const [, rule] of program.importers().get(unit) ?? [])
    if (rule.rule === 'import') Object.assign(rule, { target: part, written: undefined });
  const start = unit.statements.findIndex(({ kind }) => kind !== 'inert');
  part.bodyOf = unit;
  part.statements = unit.statements.splice(start);
  unit.statements.push(Object.assign(program.importOf(unit, part), { gap: part.statements[0].gap }));
  return part;
}

/** A file that a bridge imports stays as it was, so it needs no bridge of its own. */
export function leaveToBridge(program: Program, decisions: Decisions, unit: Unit): void {
  unit.isOpaque = decisions.rearranged();
  decisions.wrapped.delete(unit);
  decisions.parameters.delete(unit);
  unit.statements = withBridgesOpened(unit.statements);
  program.dropUnusedBridges();
}

function withBridgesOpened(statements: Statement[]): Statement[] {
  return statements.flatMap((statement) =>
    statement.load?.target?.added === 'bridge' ? statement.load.target.statements : [statement],
  );
}

/** What is left of statements whose code a bridge has from another file. */
function commentsOf(statements: Statement[]): Statement[] {
  const commented = statements.filter((statement) => statement.kind === 'inert' || hasComments(statement));
  for (const statement of commented) if (statement.kind !== 'inert') dropCode(statement);
  return commented;
}

/** Gathers the statements between each pair in a bridge. False if there was nothing left to gather. */
export function buildBridges(program: Program, decisions: Decisions, pairs: [Moment, Moment][]): boolean {
  const ranges = new Map<Unit, Set<Statement>>();
  for (const [a, b] of pairs) {
    const { run, first, second } = forkOf(a, b);
    if (!run.opaque && !run.unit.isOpaque)
      remember(ranges, run.unit, () => new Set())
        .add(first)
        .add(second);
  }
  let isChanged = false;
  const importers = program.importers();
  for (const [host, ends] of ranges) {
    const { statements } = host;
    let start = statements.findIndex((statement) => ends.has(statement));
    let end = statements.findLastIndex((statement) => ends.has(statement)) + 1;
    // An `@else` cannot be parted from its `@if`.
    while (isElse(statements[start]?.node)) start--;
    while (isElse(statements[end]?.node)) end++;
    const range = statements.slice(start, end);
    const stays = ({ load }: Statement): boolean => load !== undefined && load.rule !== 'import';
    const moved = range.filter((statement) => !stays(statement));
    if (moved.length === 0 || (moved.length === 1 && moved[0].load?.target?.isOpaque)) continue;
    isChanged = decisions.rearranged();
    const flat = withBridgesOpened(moved);
    const isWhole = statements.every((statement) => statement.kind === 'inert' || range.includes(statement));
    if (isWhole && importers.has(host)) {
      statements.splice(start, range.length, ...range.filter(stays), ...flat);
      host.isOpaque = true;
      decisions.bridges.add(host);
      continue;
    }
    const key = flat.flatMap(({ kind, load, id }) => (kind === 'inert' ? [] : (load?.target?.path ?? id))).join('\n');
    const bridge = decisions.addedFile(`bridge ${key}`, () =>
      Object.assign(program.add(host, 'bridge', 'bridge'), { statements: flat }),
    );
    if (!program.units.includes(bridge)) program.units.push(bridge);
    statements.splice(
      start,
      range.length,
      ...range.filter(stays),
      ...commentsOf(moved.filter((statement) => !bridge.statements.includes(statement))),
      Object.assign(program.importOf(host, bridge), { gap: moved[0].gap }),
    );
  }
  program.dropUnusedBridges();
  return isChanged;
}
