/** Upgrades stylesheets for Sass 2 as they are loaded. Every line keeps its number, so errors and source maps hold. */
import type { Dialect, LessOptions } from '../convert/options.js';
import { compoundTargetsOf } from '../migrate/upgrade/ruby/extend.js';
import { Sheet } from '../project/documents.js';
import type { Files, LoadedSource } from '../project/files.js';
import type { ResolveOptions } from '../project/resolver.js';
import { listSome } from '../support/list-some.js';
import { ownPath } from '../support/own-manifest.js';
import { RecentMap } from '../support/recent-map.js';
import { isWithin, shortPath } from '../support/relative-path.js';
import { ConvertError, formatPlace, warningAt, type Diagnostic } from '../syntax/diagnostics.js';
import { fromCompilerSyntax, type CompilerSyntax } from '../syntax/file-syntax.js';
import { CALCULATIONS, patternOf, REMOVED_FUNCTIONS, REMOVED_PATTERN } from '../syntax/sass-functions.js';
import { Source } from '../syntax/source.js';
import { UpgradeCache, type Upgraded } from './upgrade-cache.js';
import { lessAsScss, type Translation } from './upgrade-less.js';
import { packageOf, type Package } from './upgrade-package.js';
import type { UpgradedPlaces } from './upgrade-places.js';

export interface UpgradeOptions {
  /** Upgrade the stylesheets outside `node_modules` too. */
  ownFiles?: boolean;
  /** The project is written for Ruby Sass. That upgrades its own files, and on Sass 1 as well. */
  dialect?: Dialect;
  /** By package name: `true` upgrades it and `false` leaves it alone, whatever it seems to be written for. */
  packages?: Record<string, boolean>;
  /** How `.less` files are read. */
  less?: LessOptions;
}

/** The compile that an `Upgrader` serves. */
export interface UpgradeContext {
  /** `message` is the diagnostic's, after its place. */
  warn(message: string, diagnostic: Diagnostic): void;
  /** Gets each other file that a result is made from. */
  addDependency?(file: string): void;
  /** The load paths and aliases. */
  resolveOptions?: ResolveOptions;
  files?: Files;
  /** Hears of each upgraded file. */
  places?: UpgradedPlaces;
}

/** The results that outlive a compile. The oldest make room. */
export class UpgradeStore {
  readonly projects = new RecentMap<UpgradeCache>(200);
  readonly translations = new RecentMap<Translation>(500);
}

/** For `nodeImporter()` and `render()`, which have no host. */
const sharedStore = new UpgradeStore();

/** The functions whose calls are upgraded, unless a stylesheet defines them. */
const OVERRIDABLE = [...REMOVED_FUNCTIONS, ...CALCULATIONS];
const MAY_CALL_REMOVED = new RegExp(String.raw`(?<![\w.-])${REMOVED_PATTERN}\(`);
const MAY_OVERRIDE = new RegExp(String.raw`@function\s*(?:/|${patternOf(OVERRIDABLE)}(?![\w-]))`);

const OWN_FILES_ADVICE = 'Run sass-convert --upgrade on your stylesheets, or set ownFiles in the upgrade options.';

export function isLess(file: string): boolean {
  return file.endsWith('.less');
}

/** Serves one compile, or one after another. */
export class Upgrader {
  /** What was loaded, checked and said in this compile. A file that is loaded again shows that the next has begun. */
  readonly #loaded = new Set<string>();
  readonly #checked = new Set<string>();
  readonly #doubted = new Set<string>();
  readonly #replaced = new Set<string>();
  /** By file, the overridable functions that it defines. */
  readonly #overrides = new Map<string, { folder: string | undefined; names: string[] }>();
  /** The compound selectors that the user's own files extend. */
  #ownTargets: readonly string[] = [];
  /** The user's own files that have a slash, and go to Sass 2 as they are. */
  readonly #untouched = new Map<string, Sheet>();
  readonly #options: UpgradeOptions;
  readonly #context: UpgradeContext;
  readonly #store: UpgradeStore;

  constructor(options: UpgradeOptions, context: UpgradeContext, store = sharedStore) {
    this.#options = options;
    this.#context = context;
    this.#store = store;
    if (context.places) context.places.advice = (file) => this.#adviceOnErrorIn(file);
  }

  /** Gives nothing for a stylesheet that stays as it is. On Sass 1, only Less and Ruby's Sass need anything. */
  transform(loaded: LoadedSource, major = 2): { contents: string; syntax: CompilerSyntax } | undefined {
    const { file } = loaded;
    const syntax = fromCompilerSyntax(loaded.syntax);
    if (isLess(file)) return { contents: this.#ofLess(loaded), syntax: 'scss' };
    if (syntax === 'css' || file.endsWith('.json')) return undefined;
    if (this.#options.dialect ? isWithin(ownPath(''), file) : major < 2) return undefined;
    if (this.#loaded.has(file))
      for (const set of [this.#loaded, this.#checked, this.#doubted, this.#replaced]) set.clear();
    this.#loaded.add(file);
    const sheet = new Sheet(file, loaded.contents, syntax);
    const owner = packageOf(file, this.#options.packages);
    if (major < 2 && !this.#dialectIn(owner?.folder)) return undefined;
    const contents = owner ? this.#ofPackage(sheet, owner) : this.#ofOwnFile(sheet);
    this.#noteOverrides(sheet, owner);
    return contents === undefined || contents === sheet.text ? undefined : { contents, syntax: loaded.syntax };
  }

  get #upgradesOwnFiles(): boolean {
    return this.#options.ownFiles ?? this.#options.dialect !== undefined;
  }

  /** Of a package, or of the user's own files. Ruby Sass could not have compiled a package that has modules. */
  #dialectIn(folder: string | undefined): Dialect | undefined {
    const { dialect } = this.#options;
    if (!dialect) return undefined;
    return (folder === undefined ? this.#upgradesOwnFiles : !this.#cacheOf(folder).hasModules) ? dialect : undefined;
  }

  #ofLess({ file, contents }: LoadedSource): string {
    const onImport = (imported: string): void => this.#context.addDependency?.(imported);
    const { code, warnings } = lessAsScss(this.#store.translations, file, contents, this.#options.less ?? {}, onImport);
    this.#report(warnings);
    return code;
  }

  #report(warnings: Diagnostic[]): void {
    for (const warning of warnings) this.#context.warn(`${formatPlace(warning)}: ${warning.message}`, warning);
  }

  #warn(code: `upgrade/${string}`, message: string, { text, path }: Sheet, offset: number): void {
    this.#report([warningAt(new Source(text, path).place(offset), code, message)]);
  }

  #ofOwnFile(sheet: Sheet): string | undefined {
    if (this.#upgradesOwnFiles) return this.#accept(this.#run(sheet, undefined, true));
    if (this.#context.places && sheet.text.includes('/')) this.#untouched.set(sheet.path, sheet);
    return this.#reportRemoved(sheet, undefined, OWN_FILES_ADVICE);
  }

  /** A package that computes with the user's `1/4` gets a list from Sass 2, and fails far from the cause. */
  #adviceOnErrorIn(file: string): string | undefined {
    if (!packageOf(file, this.#options.packages)) return undefined;
    const places = [...this.#untouched.values()].flatMap((sheet) => {
      const result = this.#run(sheet, undefined, false);
      const offset = result instanceof ConvertError ? undefined : result.firstDivision;
      return offset === undefined ? [] : formatPlace(new Source(sheet.text, shortPath(sheet.path)).place(offset));
    });
    if (places.length === 0) return undefined;
    return `This may come from the "/" at ${listSome(places)}, which divided in Sass 1 and makes a list in Sass 2. ${OWN_FILES_ADVICE} You can also write math.div().`;
  }

  #ofPackage(sheet: Sheet, { name, folder }: Package): string | undefined {
    const { packages = {} } = this.#options;
    if (Object.hasOwn(packages, name)) return packages[name] ? this.#accept(this.#run(sheet, folder, true)) : undefined;
    const { version, isGuess, isDoubtful } = this.#cacheOf(folder).dialect;
    const setting = (value: boolean): string => `packages: { '${name}': ${value} }`;
    if (version === 2 && !isGuess) {
      const advice = `${name} declares Sass 2, so it is not upgraded. Set ${setting(true)} in the upgrade options.`;
      return this.#reportRemoved(sheet, folder, advice);
    }
    const result = this.#run(sheet, folder, !isGuess);
    const slash = result instanceof ConvertError ? undefined : result.ambiguousSlash;
    if (isDoubtful && slash !== undefined && !this.#doubted.has(name)) {
      this.#doubted.add(name);
      const message =
        `${name} does not say which Sass it is written for, and this "/" differs between them. ` +
        `It is read as in Sass ${version}. ` +
        `In the upgrade options, set ${setting(true)} for Sass 1, or ${setting(false)} for Sass 2.`;
      this.#warn('upgrade/unknown-sass-version', message, sheet, slash);
    }
    return version === 1 ? this.#accept(result) : undefined;
  }

  #run(sheet: Sheet, folder: string | undefined, tightSlashes: boolean): Upgraded | ConvertError {
    const outside = [...this.#overrides].flatMap(([other, override]) =>
      other === sheet.path || (folder !== undefined && override.folder === folder) ? [] : override.names,
    );
    const cache = this.#cacheOf(folder);
    const [added] = cache.project.add(sheet.path, sheet.text, sheet.syntax);
    const dialect = this.#dialectIn(folder);
    if (dialect && folder === undefined) this.#ownTargets = compoundTargetsOf(cache.project);
    const outsideTargets = dialect && folder !== undefined ? this.#ownTargets : [];
    const outsideFunctions = [...new Set(outside)].sort();
    return cache.upgrade(added, { dialect, tightSlashes, outsideFunctions, outsideTargets });
  }

  #accept(result: Upgraded | ConvertError): string | undefined {
    if (result instanceof ConvertError) {
      const message = `This file is not upgraded, as it cannot be read. ${result.reason}`;
      this.#report([warningAt(result, 'upgrade/unreadable-file', message)]);
      return undefined;
    }
    this.#report(result.source.warnings);
    for (const { name } of result.removedCalls) this.#replaced.add(name);
    if (result.edits.all.length > 0) this.#context.places?.add(result.source.file!, result.edits);
    return result.code;
  }

  /** One warning for a file that stays as it is, at its first such call. */
  #reportRemoved(sheet: Sheet, folder: string | undefined, advice: string): undefined {
    if (!MAY_CALL_REMOVED.test(sheet.text)) return;
    const result = this.#run(sheet, folder, false);
    if (result instanceof ConvertError || result.removedCalls.length === 0) return;
    const calls = result.removedCalls.toSorted((a, b) => a.offset - b.offset);
    const names = [...new Set(calls.map(({ name }) => `${name}()`))].join(', ');
    const message = `Sass 2 has no ${names}, and writes such a call into the CSS as it stands. ${advice}`;
    this.#warn('upgrade/removed-function', message, sheet, calls[0].offset);
  }

  #noteOverrides(sheet: Sheet, owner: Package | undefined): void {
    const definitions = MAY_OVERRIDE.test(sheet.text) ? [...sheet.outline().definitions] : [];
    const overrides = definitions.filter(([name]) => OVERRIDABLE.includes(name));
    const late = !owner && !this.#overrides.has(sheet.path) && overrides.find(([name]) => this.#replaced.has(name));
    if (late) {
      const [name, [{ offset }]] = late;
      const message =
        `${name}() is defined here after calls of it were upgraded to Sass's old function. ` +
        'If they are meant to call this one, load this file before the others.';
      this.#warn('upgrade/late-override', message, sheet, offset);
    }
    if (overrides.length === 0) this.#overrides.delete(sheet.path);
    else this.#overrides.set(sheet.path, { folder: owner?.folder, names: overrides.map(([name]) => name) });
  }

  #cacheOf(packageFolder: string | undefined): UpgradeCache {
    const options = { ...this.#context.resolveOptions, packageFolder, files: this.#context.files };
    const key = process.cwd() + JSON.stringify(options);
    let cache = this.#store.projects.get(key);
    if (!cache || cache.isFull || (!this.#checked.has(key) && cache.isStale())) cache = new UpgradeCache(options);
    this.#store.projects.put(key, cache);
    this.#checked.add(key);
    return cache;
  }
}
