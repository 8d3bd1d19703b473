import { CssReader } from './read-css.js';
import { IndentedReader } from './read-indented.js';
import { ScssReader } from './read-scss.js';
import type { Source } from './source.js';
import type { Stylesheet, Syntax } from './tree.js';

/** Reads statements, and throws a `ConvertError` where it cannot tell them apart. Expressions are not checked. */
export function read(source: Source, syntax: Syntax | 'css'): Stylesheet {
  const reader =
    syntax === 'sass' ? new IndentedReader(source) : syntax === 'css' ? new CssReader(source) : new ScssReader(source);
  if (reader.peek() === 0xfeff) reader.position++;
  return reader.readStylesheet();
}
