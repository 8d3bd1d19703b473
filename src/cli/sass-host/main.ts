import fs from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { errorCss, render, writeErrorCss, writeOutput } from '../../host/build/output.js';
import { decodeText } from '../../support/read-text.js';
import { version } from '../../support/version.js';
import { createProject } from './compass/create.js';
import { loadProject } from './compass/project.js';
import { findConfigFile, loadConfigFile } from './config-file.js';
import { parseCommand, type Command, type Flags } from './flags.js';
import { HELP } from './help.js';
import { workOf, type Work } from './operands.js';
import { Report, shown } from './report.js';
import { settle, type Settings } from './settings.js';
import { UsageError } from './usage-error.js';

/** One reading of the command line and the config. A watch makes another when the config changes. */
interface Job extends Settings {
  work: Work;
  configFiles: string[];
}

/** Runs the command, and gives its exit code. */
export async function main(args: string[]): Promise<number> {
  const report = new Report();
  // A reader that has seen enough, such as `head`, is no fault.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || report.error(error));
  try {
    const command = parseCommand(args);
    report.trace = command.flags.trace ?? false;
    report.quiet = command.flags.quiet ?? false;
    if (args.length === 0 && findConfigFile('.') === undefined) throw new UsageError(HELP.trimEnd());
    await run(command, report);
  } catch (error) {
    report.error(error);
  }
  return report.exitCode;
}

async function run(command: Command, report: Report): Promise<void> {
  const { verb, flags } = command;
  if (flags.help) return void process.stdout.write(HELP);
  if (flags.version) return void process.stdout.write(`${version()}${compilerVersion(flags)}\n`);
  if (verb === 'create') createProject(command, report);

  const job = await plan(command, report);
  if (verb === 'watch' || flags.watch) return watch(job, () => plan(command, report), report);
  try {
    if ('pairs' in job.work) {
      const isUpdate = verb !== undefined || flags.update === true;
      const cache = isUpdate ? {} : { cacheFolder: false as const };
      await job.host.update(job.work.pairs, { ...job.options, ...report.callbacks(isUpdate), ...cache });
    } else {
      await stream(job, job.work, flags);
    }
  } finally {
    await job.host.dispose();
  }
}

async function plan(command: Command, report: Report): Promise<Job> {
  const { verb, flags, operands } = command;
  if (verb !== undefined) {
    const project = await loadProject(command, report);
    const settings = settle(project, flags, project.folder);
    report.follow(settings);
    const work = workOf([], { ...flags, watch: verb === 'watch' }, project.config.entries);
    return { ...settings, options: { ...settings.options, naming: 'compass' }, work, configFiles: project.files };
  }
  const loaded = await loadConfigFile(flags['no-config'] ? undefined : (flags.config ?? findConfigFile('.')));
  const work = workOf(operands, flags, loaded.config.entries);
  const settings = settle(loaded, flags, '.');
  report.follow(settings);
  return { ...settings, work, configFiles: loaded.files };
}

function compilerVersion(flags: Flags): string {
  try {
    const [name, number] = settle({ config: {}, files: [] }, flags, '.').sass.info.split('\t');
    return ` with ${name === 'dart-sass' ? 'sass' : name} ${number.trim()}`;
  } catch (error) {
    if (flags.compiler !== undefined) throw error;
    return '';
  }
}

/** Standard input, standard output, or both. */
async function stream({ host, options }: Job, ends: { input?: string; output?: string }, flags: Flags): Promise<void> {
  const { input, output } = ends;
  const sourceMap = options.sourceMap && (output !== undefined || options.embedSourceMap === true);
  const settings = { ...options, sourceMap, outFile: output } as object;
  try {
    let result;
    if (input === undefined) {
      const source = decodeText(await buffer(process.stdin), 'stdin');
      const loadPaths = [...(options.loadPaths ?? []), '.'];
      const asText = { ...settings, loadPaths, syntax: flags.indented ? ('indented' as const) : ('scss' as const) };
      result = await (options.async ? host.compileStringAsync(source, asText) : host.compileString(source, asText));
    } else {
      result = await (options.async ? host.compileAsync(input, settings) : host.compile(input, settings));
    }
    if (output !== undefined) writeOutput(result, path.resolve(output), options);
    else if (result.css !== '' || sourceMap) process.stdout.write(render(result, undefined, options).css);
  } catch (error) {
    if (options.errorCss && output === undefined) process.stdout.write(errorCss(error as Error));
    else if (options.errorCss && output !== undefined) writeErrorCss(error as Error, path.resolve(output), []);
    throw error;
  }
}

async function watch(first: Job, planAgain: () => Promise<Job>, report: Report): Promise<void> {
  // Every write is synchronous and atomic, so whenever a signal is handled, no file is half-written.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(0));

  for (let job: Job | undefined = first; job !== undefined;) {
    const { host, work, options, configFiles }: Job = job;
    const pairs = 'pairs' in work ? work.pairs : [];
    const watcher = host.watch(pairs, { ...options, ...report.callbacks(true), onError: (it) => report.error(it) });
    let next: Job | undefined;
    for (const file of configFiles) {
      fs.watchFile(file, { interval: 250 }, async () => {
        try {
          next = await planAgain();
          report.status(`${shown(file)} changed.`);
          await watcher.close();
        } catch (error) {
          report.error(error);
        }
      });
    }
    await watcher.ready;
    if (!options.stopOnError || report.exitCode === 0) {
      report.status('Sass is watching for changes. Press Ctrl-C to stop.\n');
    }
    await watcher.closed;
    for (const file of configFiles) fs.unwatchFile(file);
    await host.dispose();
    job = next;
  }
}
