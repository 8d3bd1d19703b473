import { type ConvertOptions, type ConvertResult, checkOptions } from './options.js';
import { nestRules } from './passes/css/nest.js';
import { respellCss } from './passes/css/respell.js';
import { dasherize } from './passes/dasherize.js';
import { rewriteImports } from './passes/rewrite-imports.js';
import { readOldSyntax } from './passes/sass2/index.js';
import { print } from './syntax/print.js';
import { read } from './syntax/read.js';
import { Source } from './syntax/source.js';
import type { Stylesheet } from './syntax/tree.js';

const MAX_LENGTH = 64 * 1024 * 1024;

/** Converts one stylesheet. Throws a `ConvertError` where it cannot. */
export function convert(text: string, options: ConvertOptions): ConvertResult {
  checkOptions(text, options);
  const source = new Source(text.charCodeAt(0) === 0xfeff ? text.slice(1) : text, options.file);
  if (text.length > MAX_LENGTH) throw source.error('The stylesheet is over the limit of 64 MB. Split it.', 0);

  const sheet = readTree(source, options);
  if (options.dasherize) dasherize(sheet);
  if (options.rewriteImport) rewriteImports(sheet, options.rewriteImport);
  if (options.old && options.to === 'sass') {
    source.warn('Dart Sass does not read ":name value" properties. Leave out --old for output that it compiles.', 0);
  }
  const code = print(sheet, options.to, options, source);
  const keepsCrlf = !options.unixNewlines && text[text.indexOf('\n') - 1] === '\r';
  return { code: keepsCrlf ? code.replace(/\r?\n/g, '\r\n') : code, warnings: source.warnings };
}

function readTree(source: Source, options: ConvertOptions): Stylesheet {
  switch (options.from) {
    case 'css': {
      const sheet = read(source, 'css');
      return { ...sheet, children: nestRules(respellCss(sheet.children, source)) };
    }
    case 'sass2':
      return readOldSyntax(source);
    case 'less':
      throw source.error('Cannot read Less yet.', 0);
    default:
      return read(source, options.from);
  }
}
