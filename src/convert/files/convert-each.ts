import { convert } from '../convert.js';
import type { Batch } from './batch.js';
import { encodeLike, textForUtf8, type Decoded } from './encoding.js';
import { SourceIndex } from './import-urls.js';
import { extensionOf, type Job } from './plan.js';

/** Converts files that need no knowledge of each other, but for the names they import each other by. */
export function convertEach(batch: Batch): void {
  const { jobs, tree } = batch.plan;
  // An import of `a.css` stays in the CSS, so it keeps its name.
  const isRenamed = ({ from, to, source, target }: Job): boolean =>
    tree !== undefined && from !== 'css' && extensionOf(from) !== to && source !== target;
  const rewritten = new Set<Job>();

  function convertAll(some: Job[], renamed: Job[]): void {
    const index = new SourceIndex(renamed);
    batch.forEach(some, (job, decoded) => {
      function rewriteImport(url: string): string {
        const newUrl = index.rewrite(url, job.source);
        if (newUrl !== url) rewritten.add(job);
        return newUrl;
      }
      const mayNameOne = isRenamed(job) && /\.s[ac]ss/i.test(decoded.text);
      convertOne(batch, job, decoded, mayNameOne ? rewriteImport : undefined);
    });
  }

  convertAll(jobs, jobs.filter(isRenamed));
  if (batch.outputs.length === jobs.length || rewritten.size === 0) return;

  // A file that failed keeps its name, so imports of it must too.
  const converted = batch.outputs.map(({ job }) => job!);
  const again = converted.filter((job) => rewritten.has(job));
  const sources = new Set<string | undefined>(again.map(({ source }) => source));
  batch.outputs = batch.outputs.filter(({ job }) => !rewritten.has(job!));
  batch.warnings = batch.warnings.filter(({ file }) => !sources.has(file));
  convertAll(again, converted);
}

function convertOne(batch: Batch, job: Job, decoded: Decoded, rewriteImport?: (url: string) => string): void {
  const { indent, old, unixNewlines, dasherize, upgrade, math, includePaths, js } = batch.options;
  const { from, to, source: file } = job;
  const keepsBytes = upgrade && from === to;
  const options = {
    from,
    to,
    file,
    indent,
    old,
    unixNewlines,
    dasherize,
    upgrade,
    math,
    includePaths,
    js,
    rewriteImport,
  };
  const { code, warnings } = convert(keepsBytes ? decoded.text : textForUtf8(decoded), options);
  batch.warn(warnings);
  batch.outputs.push({ job, path: job.target, contents: keepsBytes ? encodeLike(decoded, code) : Buffer.from(code) });
}
