import type { FormatOptions } from '../options.js';
import { IndentedPrinter } from './print-indented.js';
import { ScssPrinter } from './print-scss.js';
import type { Source } from './source.js';
import type { Stylesheet, Syntax } from './tree.js';

/** Prints with LF line ends. What the syntax cannot say is an error at its place in `source`. */
export function print(sheet: Stylesheet, syntax: Syntax, options: FormatOptions, source: Source): string {
  const indent = options.indent === 't' ? '\t' : ' '.repeat(options.indent ?? 2);
  const printer =
    syntax === 'sass' ? new IndentedPrinter(source, indent, !!options.old) : new ScssPrinter(source, indent);
  return printer.print(sheet);
}
