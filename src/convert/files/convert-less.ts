import path from 'node:path';
import { convertLessProject } from '../less/index.js';
import { ConvertError, type Place } from '../syntax/source.js';
import type { Batch } from './batch.js';
import { textForUtf8 } from './encoding.js';
import { FileError, shortPath } from './errors.js';
import type { Job } from './plan.js';

/** Converts a folder of Less as one program, because what a file means depends on the others. */
export function convertLess(batch: Batch): void {
  const { plan, options } = batch;
  const { input, output } = plan.tree!;
  const sources = new Map<string, { job: Job; text: string }>();
  batch.forEach(plan.jobs, (job, decoded) =>
    sources.set(path.resolve(job.source), { job, text: textForUtf8(decoded) }),
  );

  const nameOf = (file: string): string => sources.get(file)?.job.source ?? shortPath(file);
  const named = <T extends Place>(place: T): T => ({ ...place, file: place.file && nameOf(place.file) });
  function readFile(file: string): string {
    try {
      return sources.get(file)?.text ?? textForUtf8(batch.decode({ source: file }));
    } catch (error) {
      throw error instanceof FileError ? new ConvertError(error.reason, { file, line: 1, column: 1 }) : error;
    }
  }

  const { outputs, entries, warnings, errors } = convertLessProject({
    ...options,
    root: path.resolve(input),
    files: [...sources.keys()],
    entries: options.entries?.map((entry) => path.resolve(entry)),
    to: plan.jobs[0].to,
    readFile,
  });

  batch.warn(warnings.map(named));
  const unreadable = new Set(batch.errors.map(({ file }) => path.resolve(file!)));
  for (const error of errors) {
    if (!unreadable.has(error.file!)) batch.errors.push(new ConvertError(error.reason, named(error)));
  }
  const failed = new Set(errors.map(({ file }) => file));
  for (const { source, path: relative, code } of outputs) {
    const job = source === undefined ? undefined : sources.get(source)?.job;
    // Other results import what could be made of a file with an error, but that must not replace the original.
    if (failed.has(source) && (options.inPlace || code === '')) continue;
    const target = job && options.inPlace ? job.source : path.join(output, relative);
    batch.outputs.push({ job, path: target, contents: Buffer.from(code) });
  }
  batch.entries = entries.map(({ source, path: relative }) => ({ source, path: path.resolve(output, relative) }));
}
