import { createImporter, type ImporterOptions, Lookup } from '../../importers/node-importer.js';
import { extensionList } from '../../importers/resolver.js';
import type { Plugin } from '../plugin.js';

/** Loads packages, aliases, globs, JSON and custom extensions. */
export function imports(options: ImporterOptions = {}): Plugin {
  const settled = { ...options, extensions: extensionList(options.extensions) };
  return {
    name: 'imports',
    cacheKey: settled,
    importers(context) {
      const loadPaths = [...(settled.loadPaths ?? []), ...context.loadPaths];
      const hooks = { explicitExtensions: ['.less'], onDependency: context.addDependency };
      return [createImporter(new Lookup({ ...settled, loadPaths }, hooks))];
    },
  };
}
