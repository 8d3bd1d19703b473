import path from 'node:path';
import { isFile, isFolder, realPathOf } from '../support/disk.js';
import { foldersSearched } from '../support/glob.js';
import {
  findPackageFolder,
  installedFolderOf,
  moduleFolders,
  pnpManifestOf,
  splitPackagePath,
} from '../support/packages.js';
import { withParents } from '../support/relative-path.js';
import { remember } from '../support/remember.js';
import { decodeUrl } from '../support/url-encoding.js';
import { type Aliases, expandAlias, tsconfigMatcher } from './aliases.js';
import { findStylesheet, SASS_EXTENSIONS } from './file-rules.js';
import { disk, type Files } from './files.js';
import { matchStylesheets, splitGlob } from './globs.js';
import { importTargets, type Package, packageTargets, readPackage } from './package-entry.js';
import { fileOfPackageUrl } from './pkg-urls.js';
import { pathOf } from './urls.js';

export interface ResolveOptions {
  /** The folder that relative options start from, and imports that have no importing file. Default: the working one. */
  cwd?: string;
  /** The extensions to try. Default: `.sass`, `.scss` and `.css`. */
  extensions?: Iterable<string>;
  /** What marks a package. Default: `~`. */
  prefix?: string;
  /** Names and the paths or packages that they stand for, such as `{'@': './src'}`. */
  alias?: Aliases;
  /** A tsconfig whose `paths` apply, or `true` for the nearest to the importing file. */
  tsconfig?: string | boolean;
  /** Folders that are searched before packages for a name without the prefix. */
  loadPaths?: readonly string[];
}

const PACKAGE_URL = /^pkg:[^/][^?#]*$/;

/** One import. */
export interface Request {
  /** As it stands in the rule, as a path. */
  name: string;
  /** The importing file's folder, where there is one. */
  folder: string | undefined;
  fromImport: boolean;
}

export interface ResolverHooks {
  /** Where stylesheets are looked for. Default: the disk, which is where `package.json` and tsconfigs always are. */
  files?: Files;
  /** Extensions that load only where the import spells them out. */
  explicitExtensions?: readonly string[];
  /** Hears of the files and folders, beyond the stylesheet itself, that an answer depends on. */
  onDependency?: (file: string) => void;
}

/** The `extensions` option as a list with dots. An iterator gives its items only once. */
export function extensionList(extensions: Iterable<string> = SASS_EXTENSIONS): readonly string[] {
  if (extensions === SASS_EXTENSIONS) return SASS_EXTENSIONS;
  const list = typeof extensions === 'string' ? [extensions] : [...extensions];
  return list.map((extension) => (extension.startsWith('.') ? extension : `.${extension}`));
}

export function sassPath(): string[] {
  return process.env.SASS_PATH?.split(path.delimiter).filter(Boolean) ?? [];
}

/** Answers which file a URL loads, for compiling and converting alike. */
export class Resolver {
  readonly files: Files;
  readonly #options: ResolveOptions;
  readonly #extensions: readonly string[];
  readonly #explicitExtensions: readonly string[];
  readonly #onDependency: ResolverHooks['onDependency'];
  #memory: Map<string, unknown> | undefined;

  constructor(options: ResolveOptions, hooks: ResolverHooks = {}) {
    this.files = hooks.files ?? disk;
    this.#options = options;
    this.#extensions = extensionList(options.extensions);
    this.#explicitExtensions = hooks.explicitExtensions ?? [];
    this.#onDependency = hooks.onDependency;
  }

  get cwd(): string {
    return path.resolve(this.#options.cwd ?? '');
  }

  /** From now on, packages and tsconfigs are read once. For the start of a compile. */
  startRemembering(): void {
    this.#memory = new Map();
  }

  forget(): void {
    this.#memory = undefined;
  }

  /** The path or package that a URL spells. Nothing for a scheme other than `file:`, `pkg:` and the prefix. */
  nameOf(url: string): string | undefined {
    return PACKAGE_URL.test(url) || this.withoutPrefix(url) !== undefined ? decodeUrl(url) : pathOf(url);
  }

  /** The files that a rule in the file `from` loads: one, those of a glob, or nothing if the URL is not found. */
  findUrl(url: string, from: string, fromImport: boolean): string[] | undefined {
    const name = this.nameOf(url);
    const found = name === undefined ? undefined : this.find({ name, folder: path.dirname(from), fromImport }, from);
    return typeof found === 'string' ? [found] : found;
  }

  /** A file, or the matches of a glob, which leave out the importing file. */
  find(request: Request, importingFile: string | undefined): string | string[] | undefined {
    return this.findFile(request) ?? this.#findGlob(request)?.filter((match) => match !== importingFile);
  }

  findFile(request: Request): string | undefined {
    const chosen = this.#asSassWould(request);
    if (chosen !== undefined) return chosen;
    for (const target of this.#targets(request, false)) {
      const file = this.complete(target, request);
      if (file !== undefined) return file;
      // A file that appears there later would be the answer.
      this.#onMiss(target);
    }
    return undefined;
  }

  /** For a `pkg:` URL. Where Sass's own importer would fail, the rules for `~` get their turn. */
  #asSassWould({ name, folder = this.cwd, fromImport }: Request): string | undefined {
    if (!/^pkg:[^./]/.test(name) || this.withoutPrefix(name) !== undefined) return undefined;
    const { name: packageName, subpath } = splitPackagePath(name.slice('pkg:'.length));
    const found = this.#findPackage(packageName, folder);
    return found && fileOfPackageUrl(found, subpath, { fromImport, files: this.files });
  }

  /** Less knows no partials or index files, and tries a package, with or without `~`, before the working folder. */
  findLessFile(url: string, folder: string, extension: string): string | undefined {
    const written = url.replace(/[?#].*$/, '');
    const name = /\.[a-z]*$/.test(written) ? written : written + extension;
    const { loadPaths = [] } = this.#options;
    const findIn = (bases: readonly string[], file: string): string | undefined =>
      bases.map((base) => path.resolve(this.cwd, base, file)).find((target) => this.files.isFile(target));
    const local = findIn([folder, ...loadPaths], name);
    if (local || /^\.\.?\//.test(name)) return local;
    const aliased = this.aliasedPaths(written, folder).flatMap((target) => [target + extension, target]);
    const throughAlias = aliased.find((target) => this.files.isFile(target));
    if (throughAlias || /^[./]/.test(name)) return throughAlias;
    const unprefixed = name.replace(/^~/, '');
    const { name: packageName, subpath } = splitPackagePath(unprefixed);
    const packageFolder = subpath && findPackageFolder(packageName, folder);
    return findIn(packageFolder ? [packageFolder] : [], subpath) ?? findIn(loadPaths, unprefixed) ?? findIn([''], name);
  }

  /** The absolute paths that a name stands for through the aliases and the tsconfig, with or without the prefix. */
  aliasedPaths(name: string, folder: string): string[] {
    return [...this.#aliasTargets([name, this.withoutPrefix(name) ?? []].flat(), folder, false)];
  }

  /** A folder that exists is left out, as all of its files would count as dependencies. */
  #onMiss(target: string): void {
    if (this.#onDependency && !isFolder(target)) this.#onDependency(target);
  }

  /** Applies the file rules to one absolute path. */
  complete(target: string, { name, fromImport }: Omit<Request, 'folder'>): string | undefined {
    return findStylesheet(target, { fromImport, extensions: this.#extensionsFor(name), files: this.files });
  }

  #extensionsFor(name: string): readonly string[] {
    const explicit = this.#explicitExtensions.find((extension) => name.endsWith(extension));
    return explicit ? [...this.#extensions, explicit] : this.#extensions;
  }

  /** The matches of a glob in the first place that has any: none for an empty folder, and nothing without a folder. */
  #findGlob(request: Request): string[] | undefined {
    const glob = splitGlob(request.name);
    if (!glob) return undefined;
    const extensions = this.#extensionsFor(glob.pattern);
    let files: string[] | undefined;
    for (const folder of this.#targets({ ...request, name: glob.base }, true)) {
      this.#onMiss(folder);
      if (!this.files.isFolder(folder)) continue;
      files = matchStylesheets(this.files.realCase(folder), glob.pattern, extensions, this.files);
      if (this.#onDependency) for (const listed of foldersSearched(folder, glob.pattern)) this.#onDependency(listed);
      if (files.length > 0) return files;
    }
    // `icons/*.png` is another importer's.
    return ['', ...extensions].includes(path.extname(glob.pattern)) ? files : undefined;
  }

  /** The package that a name with the prefix asks for, with the path inside it. */
  withoutPrefix(name: string): string | undefined {
    const { prefix = '~' } = this.#options;
    const rest = name.slice(prefix.length);
    return prefix !== '' && name.startsWith(prefix) && /^[^./]/.test(rest) ? rest : undefined;
  }

  /** Every path that is tried for a request. */
  placesTried(request: Request): string[] {
    const base = splitGlob(request.name)?.base;
    return [...new Set(this.#targets({ ...request, name: base ?? request.name }, base !== undefined))];
  }

  /** The absolute paths that a name may stand for, best first. Lazy, so that a hit costs no later step. */
  *#targets({ name, folder }: Request, wantFolder: boolean): Generator<string> {
    if (path.isAbsolute(name)) {
      yield path.normalize(name);
      for (const target of expandAlias(this.#options.alias ?? {}, name)) yield path.resolve(this.cwd, target);
      return;
    }
    const unprefixed = this.withoutPrefix(name);
    const from = folder ?? this.cwd;
    if (unprefixed === undefined && name.startsWith('pkg:')) {
      return yield* this.#packageTargets(name.slice('pkg:'.length), from, wantFolder);
    }
    // Sass gives a string no folder of its own. It has one here for what Sass could not load anyway.
    const isLocal = folder !== undefined || wantFolder || this.#explicitExtensions.includes(path.extname(name));
    if (unprefixed === undefined && isLocal) yield path.join(from, name);

    yield* this.#aliasTargets(unprefixed === undefined ? [name] : [name, unprefixed], from, wantFolder);
    if ((unprefixed ?? name).startsWith('#')) yield* this.#subpathTargets(unprefixed ?? name, from, wantFolder);
    if (unprefixed === undefined) {
      for (const loadPath of [...(this.#options.loadPaths ?? []), ...sassPath()]) {
        yield path.join(path.resolve(this.cwd, loadPath), name);
      }
    }
    yield* this.#packageTargets(unprefixed ?? name, from, wantFolder);
    // Sass has tried this before it asks an importer, so it need not delay a package.
    if (unprefixed !== undefined && isLocal) yield path.join(from, name);
  }

  *#aliasTargets(names: readonly string[], from: string, wantFolder: boolean): Generator<string> {
    const { alias, tsconfig } = this.#options;
    for (const target of alias ? names.flatMap((name) => expandAlias(alias, name)) : []) {
      const unprefixed = this.withoutPrefix(target);
      if (unprefixed === undefined) yield throughPackageLinks(path.resolve(this.cwd, target));
      if (!path.isAbsolute(target)) yield* this.#packageTargets(unprefixed ?? target, from, wantFolder);
    }
    // A project's names mean nothing inside the packages that it installs.
    if (!tsconfig || from.split(path.sep).includes('node_modules')) return;
    const match = this.#remember(`tsconfig ${from}`, () =>
      tsconfigMatcher(tsconfig === true || path.resolve(this.cwd, tsconfig), from, this.#onDependency),
    );
    for (const name of names.filter((name) => !name.startsWith('.'))) {
      // `@/` must match `@/*`, whose star stands for at least one character.
      const targets = wantFolder ? match(`${name}_`).map((target) => path.dirname(target)) : match(name);
      for (const target of targets) yield throughPackageLinks(path.resolve(target));
    }
  }

  *#packageTargets(specifier: string, from: string, wantFolder: boolean): Generator<string> {
    if (!/^[^./]/.test(specifier)) return;
    const { name, subpath } = splitPackagePath(specifier);
    const found = this.#findPackage(name, from);
    if (found === undefined) {
      for (const start of new Set([from, this.cwd])) {
        for (const modules of moduleFolders(start)) yield path.join(modules, specifier);
      }
    } else if (wantFolder) {
      yield path.join(found.folder, subpath);
    } else {
      yield* packageTargets(found, subpath, this.#onDependency);
    }
  }

  /** `#name` is looked up in the `imports` of the package that the importing file is in. */
  *#subpathTargets(name: string, from: string, wantFolder: boolean): Generator<string> {
    const folder = withParents(from).find((parent) => isFile(path.join(parent, 'package.json')));
    if (folder === undefined) return;
    const manifest = readPackage(folder, this.#onDependency);
    // As in a tsconfig, a star stands for at least one character.
    const targets = wantFolder
      ? importTargets(manifest, `${name}_`)
          .slice(0, 1)
          .map((target) => `${path.posix.dirname(target)}/`)
      : importTargets(manifest, name);
    for (const target of targets) {
      if (target.startsWith('./')) yield throughPackageLinks(path.join(folder, target));
      else yield* this.#packageTargets(target, folder, wantFolder);
    }
  }

  #findPackage(name: string, from: string): Package | undefined {
    return this.#remember(`package ${name}\0${from}`, () => {
      // Each version has a path of its own there, so only this file shows that a package was updated.
      const pnpManifest = this.#onDependency && pnpManifestOf(from);
      if (pnpManifest) this.#onDependency?.(pnpManifest);
      // A linked package finds its peers in the project that is being built.
      const folder = findPackageFolder(name, from) ?? findPackageFolder(name, this.cwd);
      return folder === undefined ? undefined : readPackage(folder, this.#onDependency);
    });
  }

  #remember<T>(key: string, find: () => T): T {
    return this.#memory ? (remember(this.#memory, key, find) as T) : find();
  }
}

/** Gives a path into `node_modules` its package's real folder, so that it is the same module as with the prefix. */
function throughPackageLinks(target: string): string {
  const folder = installedFolderOf(target);
  return folder ? realPathOf(folder) + target.slice(folder.length) : target;
}

/** The absolute path of the file that `@use` loads for a path from the folder `cwd`. */
export function resolve(name: string, options: ResolveOptions & { fromImport?: boolean } = {}): string | undefined {
  const resolver = new Resolver(options);
  return resolver.findFile({ name, folder: resolver.cwd, fromImport: options.fromImport ?? false });
}
