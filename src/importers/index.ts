export { AmbiguousImportError } from './file-rules.js';
export type { LegacyImporter, LegacyImporterResult, LegacyImporterThis } from './legacy-api.js';
export { legacyNodeImporter } from './legacy-node-importer.js';
export { type ImporterOptions, nodeImporter } from './node-importer.js';
export { resolve, type ResolveOptions } from './resolver.js';
