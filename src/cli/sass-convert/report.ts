import type { ConvertFilesResult, Verification } from '../../batch/index.js';
import { extensionOf, formatOf, isSyntax, withExtension, type Plan } from '../../batch/plan.js';
import { formatPlace } from '../../syntax/diagnostics.js';
import { listSome } from '../../support/list-some.js';
import { append } from '../../support/remember.js';
import { count } from '../count.js';
import { describeDifference } from '../difference.js';
import type { Command } from './flags.js';
import { reportEmbedded } from './report-embedded.js';
import type { Terminal } from './terminal.js';

// Scripts search standard error for "warning" and "error". So the status lines of a clean run use neither word, and
// name a file, which could be called `_error.scss`, only if it was replaced or not fully compared.

const listLimit = 10;

export function report(terminal: Terminal, result: ConvertFilesResult, plan: Plan, command: Command): void {
  const seen = new Set<string>();
  for (const warning of result.warnings) {
    const line = `${formatPlace(warning)}: ${warning.message}`;
    // What --old says of one file holds for all.
    const key = command.options.old && warning.message.includes('--old') ? warning.message : line;
    if (!seen.has(key)) terminal.warn(line);
    seen.add(key);
  }
  for (const error of result.errors) terminal.error(error);
  if (result.verification) reportVerification(terminal, result.verification, command);
  if (!command.check) reportReplacements(terminal, result, command);
  if (plan.tree) reportTree(terminal, result, plan, command);
  if (result.embedded && result.verification?.ok !== false) reportEmbedded(terminal, result, command);
}

function reportVerification(terminal: Terminal, verification: Verification, { options }: Command): void {
  const { ok, entries, declarations, differences, problems, unreached, uncompared, notes } = verification;
  for (const problem of problems) terminal.error(problem);
  let entry: string | undefined;
  for (const difference of differences.slice(0, listLimit)) {
    if (difference.entry !== entry) terminal.error(`${(entry = difference.entry)}: The CSS differs.`);
    terminal.say(describeDifference(difference));
  }
  if (differences.length > listLimit) {
    const differing = new Set(differences.map((difference) => difference.entry)).size;
    terminal.say(`  There are more differences, in ${count(differing, 'entry', 'entries')} in all.`);
  }
  for (const note of notes) terminal.status(note);
  const leftOut = uncompared.map(({ file, reason }) => `  ${file}: ${reason}`);
  if (!ok) {
    // After another failure, the list would only repeat it.
    if (problems.at(-1)?.startsWith('--strict')) for (const line of leftOut) terminal.say(line);
    return terminal.say('Verification failed, so nothing was written.');
  }

  const unloaded = new Set(unreached);
  const missed = uncompared.filter(({ file }) => unloaded.has(file)).length;
  if (missed > 0 && !options.entries)
    terminal.warn(`No entry loads ${count(missed, 'file')}. With --entry, name each stylesheet that you compile.`);
  reportNeverRan(terminal, verification);
  const same = `the CSS is the same (${count(declarations, 'declaration')} in ${count(entries.length, 'entry', 'entries')})`;
  if (leftOut.length === 0) return terminal.status(`Verified: ${same}.`);
  terminal.status(`Partly verified: ${same}, but ${count(leftOut.length, 'file was', 'files were')} not compared:`);
  for (const line of leftOut) terminal.status(line);
}

function reportNeverRan(terminal: Terminal, { neverRan }: Verification): void {
  if (neverRan.length === 0) return;
  const byFile = new Map<string, string[]>();
  for (const { file, kind, name, line } of neverRan)
    append(byFile, file, `${name}${kind === 'function' ? '()' : ''} (line ${line})`);
  const subject = count(neverRan.length, 'mixin or function', 'mixins and functions');
  terminal.status(
    `${subject} never ran, so the comparison of the CSS does not cover ${neverRan.length === 1 ? 'it' : 'them'}:`,
  );
  for (const [file, names] of byFile) terminal.status(`  ${file}: ${names.join(', ')}`);
}

/** With --in-place, to replace the sources is what was asked for. */
function reportReplacements(
  terminal: Terminal,
  { files, written, verification, embedded }: ConvertFilesResult,
  { options }: Command,
): void {
  if (verification?.ok === false) return;
  const [replace, keep] = written ? ['Replaced', 'is kept'] : ['Would replace', 'would be kept'];
  const edited = new Set(embedded?.files);
  for (const { source, path, status, backup } of files) {
    if (status !== 'replaced' || (source === path && (options.inPlace || edited.has(path)))) continue;
    terminal.status(`${replace} ${path}.${backup ? ` Its old content ${keep} as ${backup}.` : ''}`);
  }
}

/** The closing lines of a run over a folder. */
function reportTree(terminal: Terminal, result: ConvertFilesResult, plan: Plan, { options }: Command): void {
  const { files, errors, deleted, written, verification } = result;
  const edited = new Set(result.embedded?.files);
  if (plan.jobs.length === 0) {
    if (options.embedded && (result.embedded?.blocks || errors.length > 0 || verification?.ok === false)) return;
    if (plan.tree!.only) return terminal.warn(`${plan.tree!.only}: It has no <style> block to convert.`);
    return terminal.warn(
      `${plan.tree!.input}: There are no .${options.from ? extensionOf(options.from) : 'scss or .sass'} files in it.`,
    );
  }
  if (options.from === 'less' || options.upgrade) reportManualWork(terminal, result);
  if (verification?.ok === false) return;
  if (result.modules) reportModules(terminal, result.modules);

  const planned = new Set<string | undefined>(plan.jobs.map(({ source }) => source));
  const results = files.filter(({ source }) => source === undefined || planned.has(source));
  const having = (status: string): number => results.filter((file) => file.status === status).length;
  const parts: [number, string][] = [
    [having('created'), 'created'],
    [having('replaced'), 'replaced'],
    [having('unchanged'), 'unchanged'],
    [files.length - results.length - edited.size, 'with only imports changed'],
    [deleted.length, deleted.length === 1 ? 'source deleted' : 'sources deleted'],
    [new Set(errors.map(({ file }) => file)).size, 'failed'],
  ];
  const details = parts.filter(([number]) => number > 0).map((part) => part.join(' '));
  const converted = results.filter(({ source }) => source !== undefined).length;
  const share = converted < plan.jobs.length ? `${converted} of ` : '';
  terminal.status(
    `${written ? 'Converted' : 'Would convert'} ${share}${count(plan.jobs.length, 'file')}: ${details.join(', ')}.`,
  );

  const gone = new Set(deleted);
  const twins = files.filter(({ source, path }) => source && !gone.has(source) && hasTwin(source, path)).length;
  if (written && twins > 0) {
    terminal.status(
      `${count(twins, 'stylesheet is', 'stylesheets are')} now there as both .sass and .scss, and Sass finds an import of such a pair ambiguous. ` +
        (options.deleteSource
          ? 'Delete the sources that were kept, once you have checked their results.'
          : 'Delete the sources, or run again with --delete-source.'),
    );
  }
}

function reportModules(terminal: Terminal, { forms, oldestSass }: NonNullable<ConvertFilesResult['modules']>): void {
  const labels: typeof forms extends Record<infer Form, number> ? Record<Form, string> : never = {
    plain: 'plain',
    configured: 'with settings in "with"',
    moved: 'with code moved to another file',
    'load-css': 'with meta.load-css()',
    extend: 'with an @extend repeated',
    mixin: 'with the CSS in a mixin',
    shared: 'with assignments in a shared module',
    import: 'still on @import',
  };
  const parts = Object.entries(forms).flatMap(([form, files]) =>
    files > 0 ? `${files} ${labels[form as keyof typeof forms]}` : [],
  );
  terminal.status(`Modules: ${parts.join(', ')}. The result needs Dart Sass ${oldestSass} or later.`);
}

function hasTwin(source: string, path: string): boolean {
  const syntax = formatOf(source);
  return isSyntax(syntax) && withExtension(source, syntax === 'sass' ? 'scss' : 'sass') === path;
}

/** Warnings scroll by in a large project, so the end says where the work is. */
function reportManualWork(terminal: Terminal, { warnings, errors }: ConvertFilesResult): void {
  const linesByFile = new Map<string | undefined, Set<number>>();
  for (const { file, line } of warnings) linesByFile.set(file, (linesByFile.get(file) ?? new Set<number>()).add(line));
  const rows = [...new Set(errors.map(({ file }) => `${file}: failed`))];
  for (const [file, lines] of [...linesByFile].sort((a, b) => b[1].size - a[1].size)) {
    rows.push(`${file}: ${lines.size === 1 ? 'line' : 'lines'} ${listSome([...lines].sort((a, b) => a - b))}`);
  }
  if (rows.length === 0) return;
  terminal.status('What needs a person:');
  for (const row of rows.slice(0, listLimit)) terminal.status(`  ${row}`);
  if (rows.length > listLimit) terminal.status(`  and ${count(rows.length - listLimit, 'more file')}`);
}
