import path from 'node:path';
import { asUtf8, type Decoded } from '../convert/encoding.js';
import { upgradeSheet } from '../migrate/upgrade/index.js';
import type { Sheet } from '../project/documents.js';
import { Project } from '../project/project.js';
import { Source } from '../syntax/source.js';
import type { Syntax } from '../syntax/tree.js';
import { resolveOptionsOf } from './aliases.js';
import type { Batch } from './batch.js';
import { failure } from './errors.js';
import { helperModuleOf, writeHelperModule } from './helper-module.js';
import type { Job } from './plan.js';

/** Upgrades Sass sources as one project, and gives the jobs that are ready to go on from their new text. */
export function upgradeAll(batch: Batch): Job[] {
  // The move to modules holds all trees in memory anyway.
  const project = new Project({ ...resolveOptionsOf(batch), keepsTrees: batch.options.modules });
  const sources: [Job, Decoded, Sheet][] = [];
  batch.forEach(batch.plan.jobs, (job, decoded) => {
    sources.push([job, decoded, project.add(path.resolve(job.source), decoded.text, job.from as Syntax)[0]]);
  });
  const helperModule = helperModuleOf(batch);
  const { dialect, modules: forModules } = batch.options;
  const options = { dialect, forModules, helperModule, together: new Set(sources.map(([, , sheet]) => sheet)) };
  const jobs = sources.flatMap(([job, decoded, sheet]) => {
    const source = new Source(decoded.text, job.source);
    try {
      const text = upgradeSheet(source, sheet, project, options).code;
      batch.warn(source.warnings);
      const upgraded = { ...decoded, text, warnings: [] };
      return [{ ...job, upgraded: dialect ? asUtf8(upgraded) : upgraded }];
    } catch (error) {
      batch.errors.push(failure('convert', job.source, error));
      return [];
    }
  });
  if (helperModule?.isNeeded) writeHelperModule(batch, helperModule, jobs);
  return jobs;
}
