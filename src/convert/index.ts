export { convert } from './convert.js';
export type { ConvertOptions, ConvertResult, FormatOptions, LessOptions, SourceFormat } from './options.js';
export { ConvertError, type ConvertWarning } from './syntax/source.js';
export type { Syntax } from './syntax/tree.js';
export * from './files/index.js';
