/**
 * A bundler can put files and variables into every stylesheet that it compiles. Here each becomes an import in the
 * files that need it, and the conversion goes on from that text.
 */
import path from 'node:path';
import { MODIFIED_VARS_STEM } from '../convert/options.js';
import { Resolver } from '../project/resolver.js';
import { quoteCss } from '../support/css-text.js';
import { isFile } from '../support/disk.js';
import { numbered } from '../support/numbered.js';
import { remember } from '../support/remember.js';
import { escapeDelimiters } from '../support/url-encoding.js';
import { ConvertError, startOf, warningAt, type Place } from '../syntax/diagnostics.js';
import { resolveOptionsOf } from './aliases.js';
import type { Batch } from './batch.js';
import { FileError } from './errors.js';
import { isSyntax, type Job } from './plan.js';
import { tiesIn, type Ties } from './ties.js';

interface Injection {
  /** Absolute. */
  file: string;
  option: 'prepend' | 'globalVars' | 'modifyVars';
}

const VARIABLES = {
  globalVars: {
    flag: '--global-var',
    stem: '_global-vars',
    note: 'Variables that the build gave to every stylesheet.',
  },
  modifyVars: {
    flag: '--modify-var',
    stem: MODIFIED_VARS_STEM,
    note: 'Variables that override those of the stylesheets.',
  },
};

/** `@charset`, and the comments that stand apart at the top of a file. */
const HEAD = /^(?:@charset .*\r?\n)?(?:(?:\/\/.*\r?\n|\/\*(?:(?!\*\/)[^])*\*\/\r?\n)+(?:\r?\n)+)?/;

/** Gives the step that takes the added lines out of the places of the conversion's messages. */
export function addImports(batch: Batch): () => void {
  const { jobs } = batch.plan;
  const added = new Map<string | undefined, { after: number; count: number }>();
  if (jobs.length > 0) {
    const injector = new Injector(batch);
    for (const [job, injections] of injector.choose()) added.set(job.source, injector.insert(job, injections));
  }
  const restored = ({ file, line, column }: Place): Place => {
    const { after = Infinity, count = 0 } = added.get(file) ?? {};
    return line <= after ? { file, line, column } : { file, line: Math.max(after + 1, line - count), column };
  };
  return () => {
    batch.warnings = batch.warnings.map((warning) => ({ ...warning, ...restored(warning) }));
    batch.errors.forEach((error, index) => {
      if (error instanceof ConvertError)
        batch.errors[index] = new ConvertError(error.reason, restored(error), error.code);
    });
  };
}

class Injector {
  readonly #isLess: boolean;
  readonly #tiesOf: (file: string) => Ties;
  /** In the order in which Less reads them. */
  readonly #injections: Injection[];
  readonly #closures = new Map<string, Set<string>>();
  readonly #usesImport: boolean;

  constructor(readonly batch: Batch) {
    const { options, plan } = batch;
    const { from } = plan.jobs[0];
    this.#isLess = from === 'less';
    if (!this.#isLess && (options.globalVars || options.modifyVars))
      throw new Error(
        '--modify-var and --global-var are for Less. For Sass, put the variables in a file for --prepend.',
      );
    if (!this.#isLess && !isSyntax(from)) throw new Error(`--prepend is for Less and Sass, and not for ${from}.`);
    this.#tiesOf = tiesIn(batch);
    const prepended = (options.prepend ?? []).map((name): Injection => ({ file: this.#find(name), option: 'prepend' }));
    this.#injections = [...this.#holdVariables('globalVars'), ...prepended, ...this.#holdVariables('modifyVars')];
    this.#usesImport = plan.jobs.some(({ source }) => this.#tiesOf(path.resolve(source)).rules?.includes('import'));
  }

  /** What to import in each file. It also tells the batch what the bundler adds to it, for the verification. */
  choose(): Map<Job, Injection[]> {
    const { batch } = this;
    const files = new Map(batch.plan.jobs.map((job) => [path.resolve(job.source), job]));
    const injected = this.#injections.map(({ file }) => file);
    const imported = new Set([...files.keys(), ...injected].flatMap((file) => this.#tiesOf(file).loads));
    const shared = new Set(injected.flatMap((file) => [...this.#closureOf(file)]));
    const named = new Set([...batch.bundled, ...(batch.namedEntries ?? [])]);
    const isCompiled = (file: string): boolean => named.has(file) || (!imported.has(file) && !shared.has(file));
    // Less loads a file once, so a component that others import can have the import too, and then compiles alone.
    const repeatsFreely = this.#isLess && ![...shared].some((file) => this.#tiesOf(file).hasEffect);
    const mayImport = (file: string): boolean =>
      isCompiled(file) || (repeatsFreely && !shared.has(file) && this.#tiesOf(file).hasEffect);

    const needs = new Map([...files.keys()].filter(mayImport).map((file) => [file, this.#neededBy(file)]));
    const chosen = new Map<Job, Injection[]>();
    for (const file of needs.keys()) {
      // An import further in would come too late for this file.
      const inner = [...this.#closureOf(file)].flatMap((one) => needs.get(one) ?? []);
      const offered = this.#offeredTo(file);
      const injections = offered.filter((injection) => inner.includes(injection));
      if (injections.length > 0) chosen.set(files.get(file)!, injections);
      if (injections.length === 0 && !isCompiled(file)) continue;
      const { globalVars, modifyVars } = batch.options;
      const rules = offered
        .filter(({ option }) => option === 'prepend')
        .map((one) => this.#ruleFor(one, files.get(file)!));
      // Sass reads a form feed as a line break, and does not count it.
      const prefix = rules.map((rule) => (files.get(file)!.from === 'sass' ? `${rule}\f` : rule)).join('');
      batch.injected.set(file, { prefix, globalVars, modifyVars });
    }
    const used = new Set([...chosen.values()].flat());
    for (const { file, option } of used) if (option !== 'prepend' && batch.plan.tree) batch.addedSources.push(file);
    this.#warnOfUnused(new Set([...files.keys(), ...injected].flatMap((file) => [...this.#closureOf(file)])));
    return chosen;
  }

  /** Tells after which line it added lines, and how many. */
  insert(job: Job, injections: Injection[]): { after: number; count: number } {
    let decoded;
    try {
      decoded = this.batch.decode(job);
    } catch {
      // The conversion reports it.
      return { after: 0, count: 0 };
    }
    const { text } = decoded;
    const newline = /\r\n|\n/.exec(text)?.[0] ?? '\n';
    const linesFor = (isLast: boolean): string[] =>
      injections
        .filter(({ option }) => (option === 'modifyVars') === isLast)
        .flatMap((one) =>
          one.option === 'prepend' || this.batch.plan.tree ? this.#ruleFor(one, job) : this.#definitions(one.option),
        );
    const [head] = HEAD.exec(text)!;
    const body = text.slice(head.length);
    const [first, last] = [linesFor(false), linesFor(true)];
    if (first.length > 0 && !/^(?:@(?:import|use)\b|\r?\n)/.test(body)) first.push('');
    const lines = (some: string[]): string => some.map((line) => line + newline).join('');
    job.withImports = { ...decoded, text: head + lines(first) + body + (last.length > 0 ? newline + lines(last) : '') };
    return { after: head.split('\n').length - 1, count: first.length };
  }

  #find(name: string): string {
    const resolver = new Resolver(resolveOptionsOf(this.batch));
    const file = isFile(name)
      ? path.resolve(name)
      : this.#isLess
        ? resolver.findLessFile(name, resolver.cwd, '.less')
        : resolver.findFile({ name, folder: resolver.cwd, fromImport: false });
    if (file) return file;
    const reason = 'There is no such file. --prepend takes a path from the working folder.';
    throw new FileError(name, reason, { code: 'file/not-found' });
  }

  #definitions(option: keyof typeof VARIABLES): string[] {
    const entries = Object.entries(this.batch.options[option] ?? {});
    return entries.map(([name, value]) => `@${name.replace(/^@/, '')}: ${String(value).replace(/;\s*$/, '')};`);
  }

  /** The variables of one option get a Less file at the top of the folder, which is their only home. */
  #holdVariables(option: keyof typeof VARIABLES): Injection[] {
    const { batch } = this;
    const { flag, stem, note } = VARIABLES[option];
    const definitions = this.#definitions(option);
    if (definitions.length === 0) return [];
    const folder = batch.plan.tree?.input ?? path.dirname(batch.plan.jobs[0].source);
    const fileOf = (name: string): string => path.resolve(folder, `${name}.less`);
    const file = fileOf(numbered(stem, (name) => isFile(fileOf(name))));
    batch.hold(file, [`// ${note}`, ...definitions, ''].join('\n'));
    if (this.#tiesOf(file).defines.length > 0) return [{ file, option }];
    throw new Error(`${flag} takes a name and a Less value, and this is not valid Less: ${definitions.join(' ')}`);
  }

  #warnOfUnused(files: Set<string>): void {
    const { batch } = this;
    const isOwn = (file: string): boolean =>
      this.#injections.some((one) => one.file === file && one.option !== 'prepend');
    const uses = new Set([...files].flatMap((file) => (isOwn(file) ? [] : this.#tiesOf(file).uses)));
    for (const { file, option } of this.#injections) {
      if (option === 'prepend' || uses.has('@') || this.#tiesOf(file).loads.length > 0) continue;
      const mentions = (name: string): number => this.#tiesOf(file).uses.filter((one) => one === name).length;
      for (const name of this.#tiesOf(file).defines.filter((one) => !uses.has(one) && mentions(one) < 2)) {
        const message = `No stylesheet uses ${name}, which ${VARIABLES[option].flag} sets. Check its spelling.`;
        batch.warn([
          warningAt(startOf(batch.plan.tree?.input ?? batch.plan.jobs[0].source), 'batch/unused-variable', message),
        ]);
      }
    }
  }

  /** A file with all that it loads. */
  #closureOf(file: string): Set<string> {
    return remember(this.#closures, file, () => {
      const files = new Set([file]);
      for (const one of files) for (const loaded of this.#tiesOf(one).loads) files.add(loaded);
      return files;
    });
  }

  #offeredTo(file: string): Injection[] {
    return this.#injections.filter((injection) => !this.#closureOf(injection.file).has(file));
  }

  /** Those that could change the file's CSS. */
  #neededBy(file: string): Injection[] {
    const own = this.#closureOf(file);
    // A URL with a variable in it may lead to any file, with any name in it.
    if ([...own].some((one) => this.#tiesOf(one).mayLoadAny)) return this.#offeredTo(file);
    const namesIn = (files: Iterable<string>, kind: 'uses' | 'defines'): string[] =>
      [...files].flatMap((one) => this.#tiesOf(one)[kind]);
    const uses = new Set(namesIn(own, 'uses'));
    const changesCss = ({ file: injected, option }: Injection): boolean => {
      const brought = [...this.#closureOf(injected)];
      if (brought.some((one) => this.#tiesOf(one).hasEffect || this.#tiesOf(one).mayLoadAny)) return true;
      const defined = new Set(
        namesIn(
          [...own].filter((one) => !brought.includes(one)),
          'defines',
        ),
      );
      // In Less, the last definition of a variable counts.
      const isOverridden = (name: string): boolean =>
        name.startsWith('@') && option !== 'modifyVars' && defined.has(name);
      const isUsed = (name: string): boolean => uses.has(name) || (name.startsWith('@') && uses.has('@'));
      return brought.some((one) =>
        // What the file loads anyway is now loaded earlier, which matters only where it defines the same names.
        this.#tiesOf(one).defines.some((name) =>
          own.has(one) ? defined.has(name) : isUsed(name) && !isOverridden(name),
        ),
      );
    };
    const needed = new Set<Injection>();
    for (let size = -1; size < needed.size;) {
      size = needed.size;
      for (const injection of this.#offeredTo(file).filter((one) => !needed.has(one) && changesCss(one))) {
        needed.add(injection);
        for (const name of namesIn(this.#closureOf(injection.file), 'uses')) uses.add(name);
      }
    }
    return [...needed];
  }

  #ruleFor({ file }: Injection, { source, from }: Job): string {
    const inPackage = /^.*[\\/]node_modules[\\/](.*)/.exec(file)?.[1];
    const url = (inPackage ?? path.relative(path.resolve(source, '..'), file)).replaceAll(path.sep, '/');
    const local = inPackage || url.startsWith('.') ? url : `./${url}`;
    if (this.#isLess) return `@import ${quoteCss(local)};`;
    const stem = quoteCss(
      escapeDelimiters(local)
        .replace(/\/_([^/]+)$/, '/$1')
        .replace(/\.s[ac]ss$/, ''),
    );
    const isModule = [file, path.resolve(source)].some((one) =>
      this.#tiesOf(one).rules?.some((rule) => rule === 'use' || rule === 'forward'),
    );
    const prependsImport = this.#usesImport && !isModule;
    return (prependsImport ? `@import ${stem}` : `@use ${stem} as *`) + (from === 'scss' ? ';' : '');
  }
}
