import { type ConvertOptions, type ConvertResult, checkOptions } from './options.js';
import { nestRules } from './passes/css/nest.js';
import { respellCss } from './passes/css/respell.js';
import { dasherize } from './passes/dasherize.js';
import { rewriteImports } from './passes/rewrite-imports.js';
import { readOldSyntax } from './passes/sass2/index.js';
import { upgradeSource } from './passes/upgrade/index.js';
import { createPrinter } from './syntax/print.js';
import { read } from './syntax/read.js';
import { Source } from './syntax/source.js';
import type { Stylesheet } from './syntax/tree.js';

const MAX_LENGTH = 64 * 1024 * 1024;

/** Converts one stylesheet. Throws a `ConvertError` where it cannot. */
export function convert(text: string, options: ConvertOptions): ConvertResult {
  checkOptions(text, options);
  const mark = text.charCodeAt(0) === 0xfeff ? text[0] : '';
  const source = new Source(text.slice(mark.length), options.file);
  if (text.length > MAX_LENGTH) throw source.error('The stylesheet is over the limit of 64 MB. Split it.', 0);
  const { from, to, indent, old, dasherize, rewriteImport, unixNewlines } = options;
  // The other formats are translated into Sass that needs no upgrade.
  if (!options.upgrade || (from !== 'scss' && from !== 'sass')) return reprint(source, options);

  const code = upgradeSource(source, from);
  if (from === to && indent === undefined && !old && !dasherize && !rewriteImport) {
    return { code: mark + (unixNewlines ? code.replaceAll('\r\n', '\n') : code), warnings: source.warnings };
  }
  const result = reprint(new Source(code, options.file), options);
  return { code: result.code, warnings: [...source.warnings, ...result.warnings] };
}

function reprint(source: Source, options: ConvertOptions): ConvertResult {
  const { from, to, rewriteImport } = options;
  const printer = createPrinter(to, options, source);
  function transform(sheet: Stylesheet): Stylesheet {
    if (from === 'css') sheet.children = nestRules(respellCss(sheet.children, source));
    if (options.dasherize) dasherize(sheet);
    if (rewriteImport) rewriteImports(sheet, rewriteImport);
    return sheet;
  }
  // Dasherizing must see every function before any call.
  const onBatch = options.dasherize ? undefined : (batch: Stylesheet): void => printer.add(transform(batch));
  if (from === 'less') throw source.error('Cannot read Less yet.', 0);
  const code = printer.finish(transform(from === 'sass2' ? readOldSyntax(source) : read(source, from, onBatch)));

  if (options.old && to === 'sass') {
    source.warn('Dart Sass does not read ":name value" properties. Leave out --old for output that it compiles.', 0);
  }
  const keepsCrlf = !options.unixNewlines && source.text[source.text.indexOf('\n') - 1] === '\r';
  return { code: keepsCrlf ? code.replace(/\r?\n/g, '\r\n') : code, warnings: source.warnings };
}
