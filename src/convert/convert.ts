import type { ConvertOptions, ConvertResult } from './options.js';
import { print } from './syntax/print.js';
import { read } from './syntax/read.js';
import { Source } from './syntax/source.js';

/** Converts one stylesheet. Throws a `ConvertError` where it cannot. */
export function convert(text: string, options: ConvertOptions): ConvertResult {
  const source = new Source(text.charCodeAt(0) === 0xfeff ? text.slice(1) : text, options.file);
  if (options.from === 'less' || options.from === 'sass2') throw source.error(`Cannot read ${options.from} yet.`, 0);
  const code = print(read(source, options.from), options.to, options, source);
  const crlf = !options.unixNewlines && text[text.indexOf('\n') - 1] === '\r';
  return { code: crlf ? code.replaceAll('\n', '\r\n') : code, warnings: source.warnings };
}
