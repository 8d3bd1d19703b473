/** Many partials import a package's variables and mixins again. Left in, those imports would draw them into the bridge. */
import { isPartial } from '../../../project/file-rules.js';
import { dropCode, type Import } from '../read/model.js';
import { isRun, itemsOf, type Entry, type Run, type Step, type Write } from '../trace/records.js';
import { isSame } from '../trace/values.js';

/** Removes the imports that lead to a package, and change nothing in any entry. False if there are none. */
export function dropIdleImports(entries: Entry[]): boolean {
  const verdicts = new Map<Import, boolean>();
  for (const entry of entries.filter(({ isPrimary, unit }) => isPrimary || !isPartial(unit.path))) {
    const idleSteps = new Set<Step>();
    for (const run of entry.runs) {
      const { rule, parent, start, end } = run;
      if (rule?.rule !== 'import' || rule.isNested || parent!.opaque) continue;
      const isIdle =
        run.previous !== undefined &&
        hasPackage(run) &&
        !entry.outputs.some(({ time }) => time > start && time < end) &&
        changesNothing(run, idleSteps);
      verdicts.set(rule, isIdle && verdicts.get(rule) !== false);
    }
  }
  const idle = [...verdicts].flatMap(([{ statement }, isIdle]) => (isIdle ? [statement] : []));
  idle.forEach(dropCode);
  return idle.length > 0;
}

function hasPackage(run: Run): boolean {
  return run.opaque !== undefined || itemsOf(run).some((item) => isRun(item) && hasPackage(item));
}

/** Adds the steps that change nothing to `idleSteps`. */
function changesNothing(run: Run, idleSteps: Set<Step>): boolean {
  return itemsOf(run).every((item) => {
    if (isRun(item)) return changesNothing(item, idleSteps);
    const isIdle = item.writes.every(
      (write) =>
        isSame(write.before.value, write.after) ||
        isCopy(item, write.before.writer) ||
        givesTheSame(write, item, idleSteps),
    );
    if (isIdle) idleSteps.add(item);
    return isIdle;
  });
}

/** Two files of a package may each have a copy of a function. */
function isCopy(step: Step, replaced: Step | undefined): boolean {
  const codeOf = ({ statement: { sheet, start, end } }: Step): string =>
    sheet.text.slice(start, end).replace(/\s+/g, ' ');
  return step.statement.kind === 'callable' && replaced !== undefined && codeOf(step) === codeOf(replaced);
}

/** Whether an assignment finds its own last result, and nothing that it reads has been set since. */
function givesTheSame({ site, before, isConditional }: Write, step: Step, idleSteps: Set<Step>): boolean {
  const { statement, run, reads } = step;
  const earlier = run.previous?.items.get(statement)?.find((item): item is Step => !isRun(item));
  if (!earlier || !before.writer) return false;
  const isDefault = site.assignment?.isDefault;
  // A package that adjusts its own settings, as by stripping a unit, is taken to bear a second import.
  const isAdjustment = (writer: Step): boolean =>
    run.opaque !== undefined && !isDefault && writer.statement.sheet === statement.sheet;
  const isSettled = (writer: Step | undefined): boolean =>
    !writer || writer.time <= earlier.time || idleSteps.has(writer) || isAdjustment(writer);
  const buildsOnItself = !isDefault && reads.some((read) => read.site.member === site.member);
  return (
    (!buildsOnItself || (isConditional && run.opaque !== undefined)) &&
    (isDefault || before.writer.statement === statement || isAdjustment(before.writer)) &&
    isSettled(before.writer) &&
    reads.every(({ writer }) => isSettled(writer))
  );
}
