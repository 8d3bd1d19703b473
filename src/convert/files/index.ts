export { convertFiles } from './convert-files.js';
export { FileError } from './errors.js';
export type {
  ConvertedFile,
  ConvertFilesOptions,
  ConvertFilesResult,
  CssDifference,
  CssExcerpt,
  Progress,
  Verification,
} from './options.js';
