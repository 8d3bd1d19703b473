import { statOf } from '../support/disk.js';
import { surveyApplication } from './application/index.js';
import { Batch } from './batch.js';
import { convertEach } from './convert-each.js';
import { warnOfMisnamedFiles, warnOfNamesakes } from './file-names.js';
import type { ConvertFilesOptions, ConvertFilesResult } from './options.js';
import { isSyntax, planFile, planTree, type Plan } from './plan.js';
import { dropCollisions, planWrites, writeAll } from './write.js';

/**
 * Converts a stylesheet or a folder of them on disk. It rejects only for options that make no sense; what goes wrong
 * with a file is in the result's `errors`.
 */
export async function convertFiles(options: ConvertFilesOptions): Promise<ConvertFilesResult> {
  if (options.modules) options = { ...options, upgrade: true };
  return carryOut(statOf(options.input)?.isDirectory() ? planTree(options) : planFile(options), options);
}

export async function carryOut(plan: Plan, options: ConvertFilesOptions): Promise<ConvertFilesResult> {
  const batch = new Batch(plan, options);
  const findApplication = await surveyApplication(batch);
  const verify = options.verify ? (await import('./verify.js')).prepareVerification(batch) : undefined;
  const injects = options.prepend ?? options.modifyVars ?? options.globalVars;
  const restorePlaces = injects && (await import('./injections.js')).addImports(batch);
  await convertAll(batch).finally(() => batch.stopThreads?.());
  restorePlaces?.();
  if (options.modules && batch.outputs.length > 0) await (await import('./migrate-modules.js')).migrateModules(batch);
  dropCollisions(batch);
  warnOfMisnamedFiles(batch);
  warnOfNamesakes(batch);

  // With no results, a verification would only repeat the errors.
  const hasOnlyErrors = batch.outputs.length === 0 && batch.errors.length > 0;
  const verification = hasOnlyErrors ? undefined : await verify?.();
  const isAccepted = verification?.ok !== false;
  const application = await findApplication();
  application?.finish(verification);
  if (application) dropCollisions(batch);

  const written = isAccepted && !options.dryRun && !plan.isStreamed;
  const planned = planWrites(batch);
  const files = written ? await writeAll(batch, planned) : planned;
  // After a failed write, any source may still be needed.
  const deletes = isAccepted && options.deleteSource && files.length === planned.length;
  const deleted = deletes ? await (await import('./delete-sources.js')).deleteSources(batch, files, verification) : [];
  const { warnings, errors, modules } = batch;
  const result = {
    ok: isAccepted && errors.length === 0,
    files,
    written,
    deleted,
    warnings,
    errors,
    verification,
    modules,
  };
  return application?.describe(result) ?? result;
}

async function convertAll(batch: Batch): Promise<void> {
  const { jobs, tree } = batch.plan;
  const from = jobs.at(0)?.from;
  if (from === 'less') {
    const { convertLessFile, convertLessTree } = await import('./convert-less.js');
    return tree ? convertLessTree(batch) : convertLessFile(batch);
  }
  if (from === 'sass2') return convertEach(batch, jobs, (await import('../convert/old-syntax/index.js')).readOldSyntax);
  if (from === 'css') return convertEach(batch, jobs, (await import('../convert/css/respell.js')).translateCss);
  const upgrades = batch.options.upgrade && isSyntax(from);
  return convertEach(batch, upgrades ? (await import('./upgrade-all.js')).upgradeAll(batch) : jobs);
}
