import { isUtf8 } from 'node:buffer';
import path from 'node:path';
import { decode, encodeLike, type Decoded } from '../convert/encoding.js';
import { migrateToModules, summaryOf, type Migration, type Warning } from '../migrate/modules/index.js';
import { Sheet } from '../project/documents.js';
import { Project } from '../project/project.js';
import { shortPath } from '../support/relative-path.js';
import { remember } from '../support/remember.js';
import { startOf, warningAt, type Diagnostic } from '../syntax/diagnostics.js';
import { Source } from '../syntax/source.js';
import type { Syntax } from '../syntax/tree.js';
import { resolveOptionsOf } from './aliases.js';
import type { Batch, Output } from './batch.js';
import { FileError } from './errors.js';
import { formatOf, isSyntax, withExtension } from './plan.js';

const STAYS_ON_IMPORT = new Set(['modules/not-migrated', 'modules/too-large', 'modules/import-not-found']);

const MAX_PASSES = 4;

interface Result {
  output: Output;
  decoded: Decoded;
}

interface Pass {
  migration: Migration;
  warnings: Diagnostic[];
  hasChanges: boolean;
}

const isRefusal = ({ code }: Diagnostic): boolean => code === 'modules/not-migrated';

/** Moves the batch's results from `@import` to `@use`. */
export async function migrateModules(batch: Batch): Promise<void> {
  const passes: Pass[] = [];
  let warnings: Diagnostic[] = [];
  // An entry may have been refused only for what other entries imported, and those are modules after the first pass.
  for (let pass; (pass = await migrateOnce(batch)) && (pass.hasChanges || passes.length === 0);) {
    // An entry that is now in a bridge is still on `@import`, for the reason that was given.
    const stillHold = pass.migration.added.length > 0 ? warnings : warnings.filter((warning) => !isRefusal(warning));
    const isNew = ({ file, message }: Diagnostic): boolean =>
      !stillHold.some((old) => old.file === file && old.message === message);
    warnings = [...stillHold, ...pass.warnings.filter(isNew)];
    if (passes.push(pass) === MAX_PASSES || !pass.hasChanges || !pass.warnings.some(isRefusal)) break;
  }
  if (passes.length > 0) batch.modules = summaryOf(passes.map(({ migration }) => migration));
  batch.warn(warnings);
}

/** The results are read as if they lay beside their sources. */
async function migrateOnce(batch: Batch): Promise<Pass | undefined> {
  const { options, plan } = batch;
  const [from, to] = plan.tree
    ? [plan.tree.input, plan.tree.output]
    : [plan.jobs[0].source, plan.jobs[0].target].map((file) => path.dirname(file));
  const besideSources = (file: string): string => path.resolve(from, path.relative(to, file));
  const project = new Project({ ...resolveOptionsOf(batch), keepsTrees: true });
  const results = new Map<Sheet, Result>();
  for (const output of batch.outputs) {
    const { job, contents } = output;
    const named = formatOf(output.path);
    const syntax = job?.to ?? (isSyntax(named) ? named : plan.jobs[0].to);
    const decoded = decode(contents, output.path, isUtf8(contents) ? undefined : options.encoding);
    const file = withExtension(job && !plan.tree ? path.resolve(job.source) : besideSources(output.path), syntax);
    results.set(project.add(file, decoded.text, syntax)[0], { output, decoded });
  }

  // A block that is not migrated may import what is.
  const migrated = new Set(batch.outputs.map(({ job }) => job && path.resolve(job.source)));
  for (const [file, text] of batch.held) {
    const syntax = formatOf(file);
    if (isSyntax(syntax) && !migrated.has(file)) project.add(file, text, syntax);
  }

  const sheets = [...results.keys()];
  const named = new Set(
    [...(options.entries ?? []), ...batch.bundled, ...(batch.entries?.map(({ source }) => source) ?? [])].map((file) =>
      path.resolve(file),
    ),
  );
  const entries = sheets.filter((sheet) => named.has(path.resolve(results.get(sheet)!.output.job?.source ?? '')));
  const migration = migrateToModules(project, sheets, {
    ...options,
    entries,
    gainedUse: new Set(sheets.filter((sheet) => hasGainedUse(batch, sheet, results.get(sheet)!.output))),
    importsOnce: batch.addImportFlags !== undefined,
  });
  const { texts, added, warnings } = migration;
  if (batch.addImportFlags && warnings.some(({ code }) => STAYS_ON_IMPORT.has(code))) {
    batch.addImportFlags();
    return migrateOnce(batch);
  }
  if (plan.isStreamed && added.length > 0) {
    const reason = 'As a module it needs a second file. Name an output, or pass --in-place.';
    batch.errors.push(new FileError(plan.jobs[0].source, reason, { code: 'modules/needs-files' }));
    return undefined;
  }

  const changed = [...texts].filter(([sheet, text]) => text !== sheet.text);
  for (const [sheet, text] of changed) {
    const { output, decoded } = results.get(sheet)!;
    output.contents = encodeLike(decoded, text);
  }
  for (const { path: file, text } of added)
    batch.outputs.push({ job: undefined, path: path.join(to, path.relative(from, file)), contents: Buffer.from(text) });
  const all = [...(await placed(batch, warnings, results, texts)), ...outsideImporters(project, results, texts)];
  return { migration, warnings: all, hasChanges: changed.length > 0 };
}

/** Whether the upgrade gave a stylesheet its first `@use`. */
function hasGainedUse(batch: Batch, sheet: Sheet, { job }: Output): boolean {
  if (!job?.upgraded || !sheet.isModule) return false;
  return !new Sheet(job.source, (job.withImports ?? batch.decode(job)).text, job.from as Syntax).isModule;
}

/** A warning names the line of the Sass source, or for another language that of the result. */
async function placed(
  batch: Batch,
  warnings: Warning[],
  results: Map<Sheet, Result>,
  texts: Map<Sheet, string>,
): Promise<Diagnostic[]> {
  if (warnings.length === 0) return [];
  const { diffLines } = await import('diff');
  const diffs = new Map<Sheet, ReturnType<typeof diffLines>>();
  return warnings.map(({ sheet, offset, code, message }) => {
    const { job, path: result, isEdited } = results.get(sheet)!.output;
    const changes = remember(diffs, sheet, () =>
      diffLines(sheet.text, job && isEdited ? batch.decode(job).text : texts.get(sheet)!),
    );
    const { line, column } = new Source(sheet.text).place(offset);
    let [passed, shift] = [0, 0];
    for (const { added, removed, count } of changes!) {
      if (!added && (passed += count) >= line) break;
      shift += added ? count : removed ? -count : 0;
    }
    return warningAt(
      { file: job && isEdited ? job.source : result, line: Math.max(1, line + shift), column },
      code,
      message,
    );
  });
}

/** A file that is not migrated can no longer set the variables of a module that it imports, or give it its mixins. */
function outsideImporters(project: Project, results: Map<Sheet, Result>, texts: Map<Sheet, string>): Diagnostic[] {
  const stems = new Set([...results.keys()].map((sheet) => withExtension(sheet.path, 'scss')));
  const changed = [...results.keys()].filter(
    (sheet) => /@(?:use|forward)\s*["'](?!sass:)/.test(texts.get(sheet)!) && texts.get(sheet) !== sheet.text,
  );
  const importers = new Set(
    changed.flatMap((sheet) => project.importersOf(sheet).map((importer) => importer.sheet.path)),
  );
  const message =
    'This file is not migrated, and it imports files that are now modules. Migrate a folder that holds them all, or pass --keep-import.';
  return [...importers]
    .filter((file) => !stems.has(withExtension(file, 'scss')))
    .map((file) => warningAt(startOf(shortPath(file)), 'modules/imported-from-outside', message));
}
