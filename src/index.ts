export { assetFunctions, assetFunctions as default, type AssetOptions } from './functions/index.js';
export type { CompileOptions, CompileStringOptions } from './host/compilation.js';
export { createHost, type Host, type HostOptions } from './host/host.js';
export { PluginError } from './host/plugin-error.js';
export type { CompileContext, HostResult, LoadedSource, Plugin, Transformed } from './host/plugin.js';
export { assets, type AssetsOptions } from './host/plugins/assets.js';
export { imports } from './host/plugins/imports.js';
export { type ImporterOptions, nodeImporter, resolve, type ResolveOptions } from './importers/index.js';
