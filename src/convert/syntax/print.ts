import type { FormatOptions } from '../options.js';
import { IndentedPrinter } from './print-indented.js';
import { ScssPrinter } from './print-scss.js';
import type { Printer } from './printer.js';
import type { Source } from './source.js';
import type { Stylesheet, Syntax } from './tree.js';

/** A printer with LF line ends. What the syntax cannot say is an error at its place in `source`. */
export function createPrinter(syntax: Syntax, options: FormatOptions, source: Source): Printer {
  const indent = options.indent === 't' ? '\t' : ' '.repeat(options.indent ?? 2);
  return syntax === 'sass' ? new IndentedPrinter(source, indent, !!options.old) : new ScssPrinter(source, indent);
}

export function print(sheet: Stylesheet, syntax: Syntax, options: FormatOptions, source: Source): string {
  return createPrinter(syntax, options, source).finish(sheet);
}
