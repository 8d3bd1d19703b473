import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Importer, ImporterResult } from 'sass';
import { readText } from '../support/read-text.js';
import { syntaxOf } from './file-rules.js';
import { loadingAll } from './globs.js';
import { jsonModule } from './json.js';
import { type Request, type ResolveOptions, Resolver, type ResolverHooks } from './resolver.js';
import { decodeUrl, fingerprint, Handover, hasScheme } from './urls.js';

export interface ImporterOptions extends ResolveOptions {
  /** A prefixed name that is not found is an error that says where we looked, or is left to the `next` importer. */
  notFound?: 'error' | 'next';
}

/** Resolves the imports of one importer, modern or legacy. */
export class Lookup {
  readonly resolver: Resolver;

  constructor(
    private readonly options: ImporterOptions,
    private readonly hooks: ResolverHooks = {},
  ) {
    const explicitExtensions = ['.json', ...(hooks.explicitExtensions ?? [])];
    this.resolver = new Resolver(options, { ...hooks, explicitExtensions });
  }

  /** A file, the files of a glob, or nothing for an import that is another importer's. */
  find(name: string, importingFile: string | undefined, fromImport: boolean): string | string[] | undefined {
    const { resolver } = this;
    const fallback = this.options.cwd === undefined ? undefined : resolver.cwd;
    const request: Request = { name, folder: importingFile ? path.dirname(importingFile) : fallback, fromImport };
    const found = resolver.findFile(request) ?? resolver.findGlob(request)?.filter((file) => file !== importingFile);
    if (found !== undefined) return found;

    const isError = resolver.withoutPrefix(name) !== undefined && this.options.notFound !== 'next';
    const places = isError || this.hooks.onDependency ? resolver.placesTried(request) : [];
    for (const place of places) this.hooks.onDependency?.(place);
    if (!isError) return undefined;
    throw new Error(
      [
        `Can't find stylesheet to import. Looked for "${name}" at:`,
        ...places.map((place) => `  ${place}`),
        "Check the name and that the package is installed. If a later importer loads it, set notFound: 'next'.",
      ].join('\n'),
    );
  }
}

/** A file as Sass reads it. */
export function loadFile(file: string): ImporterResult {
  return { contents: file.endsWith('.json') ? jsonModule(file) : readText(file), syntax: syntaxOf(file) };
}

/** A file's canonical URL is its `file:` URL, as for Sass itself, so a module loads once however it is reached. */
export function createImporter(lookup: Lookup, load: (file: string) => ImporterResult = loadFile): Importer<'sync'> {
  const globs = new Handover<string>();
  return {
    canonicalize(url, context) {
      const { fromImport } = context;
      if (url.startsWith('file:')) {
        // Also a relative load from one of our files. What is not found here comes again, as it was written.
        const name = fileURLToPath(url);
        const file = lookup.resolver.complete(name, { name, fromImport });
        return file === undefined ? null : pathToFileURL(file);
      }
      if (hasScheme(url) && lookup.resolver.withoutPrefix(url) === undefined) return null;

      const { containingUrl } = context;
      const importingFile = containingUrl?.protocol === 'file:' ? fileURLToPath(containingUrl) : undefined;
      const found = lookup.find(decodeUrl(url), importingFile, fromImport);
      if (found === undefined) return null;
      if (typeof found === 'string') return pathToFileURL(found);
      const contents = loadingAll(found, fromImport);
      const canonical = new URL(`glob:${url}?${fingerprint(contents)}`);
      globs.put(canonical.search, contents);
      return canonical;
    },
    load(url) {
      if (url.protocol === 'glob:') return { contents: globs.get(url.search)!, syntax: 'scss', sourceMapUrl: url };
      return { sourceMapUrl: url, ...load(fileURLToPath(url)) };
    },
  };
}

/** For `importers:`. Loads packages, aliases, globs, JSON and custom extensions. */
export function nodeImporter(options: ImporterOptions = {}): Importer<'sync'> {
  return createImporter(new Lookup(options));
}
