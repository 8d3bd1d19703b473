/** Results whose name keeps Sass from loading them. */
import path from 'node:path';
import { AmbiguousImportError, findStylesheet } from '../project/file-rules.js';
import { statOf } from '../support/disk.js';
import { startOf, warningAt } from '../syntax/diagnostics.js';
import type { Batch } from './batch.js';
import { formatOf, isSyntax } from './plan.js';

export function warnOfMisnamedFiles(batch: Batch): void {
  const misnamed = batch.outputs.filter(
    ({ job, path }) => job && !job.isBlock && (formatOf(path) ?? job.to) !== job.to,
  );
  if (misnamed.length === 0) return;
  const [{ job, path }] = misnamed;
  const rest = misnamed.length > 1 ? ` The same goes for ${misnamed.length - 1} more.` : '';
  const message = `The file's extension ${job!.source === path ? 'no longer fits' : 'does not fit'} its syntax. Rename it to end in .${job!.to}, or Sass will misread it.${rest}`;
  batch.warn([warningAt(startOf(path), 'batch/wrong-extension', message)]);
}

/**
 * Warns where a new file makes an import ambiguous, as a package may ship `a.less` beside `_a.scss`. A change of
 * Sass's syntax is left out: its only namesake is its own source.
 */
export function warnOfNamesakes(batch: Batch): void {
  if (batch.plan.isStreamed) return;
  for (const { job, path: target } of batch.outputs) {
    if (job && (job.isBlock || job.from === 'sass2' || isSyntax(job.from))) continue;
    if (statOf(target)) continue;
    const { dir, name } = path.parse(path.resolve(target));
    const rival = stylesheetsNamed(path.join(dir, name.replace(/^_/, ''))).find(
      (file) => path.dirname(file) === dir && !file.endsWith('.css'),
    );
    if (!rival) continue;
    const message = `Sass cannot tell this file from ${path.basename(rival)} beside it, so an import of either fails. Rename one of them, or convert into another folder.`;
    batch.warn([warningAt(startOf(target), 'batch/ambiguous-name', message)]);
  }
}

function stylesheetsNamed(stem: string): readonly string[] {
  try {
    const file = findStylesheet(stem);
    return file ? [file] : [];
  } catch (error) {
    if (error instanceof AmbiguousImportError) return error.files;
    throw error;
  }
}
