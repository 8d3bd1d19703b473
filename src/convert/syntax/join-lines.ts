import * as c from './characters.js';
import { asInlineComment } from './comments.js';
import { LOUD_COMMENT, SILENT_COMMENT, Scanner } from './scanner.js';
import { Source } from './source.js';

export interface JoinOptions {
  /** It is a selector, whose lines may break after a comma. */
  selector?: boolean;
  /** It is a custom property's value, where `//` is text. */
  raw?: boolean;
  /** Takes the `//` comments, where a `/*` comment in their place would reach the CSS. */
  displaced?: string[];
}

const OPEN_ESCAPE = /\\[\da-f]{1,6}$/i;

/** Whether the text ends in a hexadecimal escape, which swallows the white space character after it. */
export function endsInOpenEscape(text: string): boolean {
  return c.isHexDigit(text.charCodeAt(text.length - 1)) && OPEN_ESCAPE.test(text.slice(-7));
}

/** Removes the line breaks that would end a statement in the indented syntax. Those inside brackets stay. */
export function joinLines(text: string, { selector, raw, displaced }: JoinOptions = {}): string {
  if (!text.includes('\n')) return text;
  const scanner = new Scanner(new Source(text));
  let joined = '';
  let afterComma = false;
  for (;;) {
    const start = (scanner.contentEnd = scanner.position);
    const stop = scanner.skipText(raw);
    const code = text.slice(start, scanner.contentEnd);
    const gap = text.slice(scanner.contentEnd, scanner.position);
    if (code !== '') afterComma = code.endsWith(',');
    const mayBreak = selector && afterComma;
    const from = scanner.position;
    joined += code;
    if (stop === c.END) return joined + gap;
    if (stop === c.LINE_FEED) {
      scanner.skipWhitespace();
      const isSwallowed = gap === '' && endsInOpenEscape(code) && scanner.position > from + 1;
      joined += mayBreak ? text.slice(from, scanner.position) : isSwallowed ? '  ' : ' ';
      continue;
    }
    if (stop === SILENT_COMMENT || stop === LOUD_COMMENT) scanner.skipComment(stop);
    else scanner.position++;
    const unit = text.slice(from, scanner.position);
    if (stop !== SILENT_COMMENT || mayBreak) joined += gap + unit;
    else if (displaced) displaced.push(unit);
    else joined += (code === '' ? '' : ' ') + asInlineComment(unit);
  }
}
