/** New code, written as the file around it is. */
import type { Sheet } from '../../../project/documents.js';
import { unlessInvalid } from '../../../syntax/diagnostics.js';
import { print } from '../../../syntax/print.js';
import { quote } from '../../../syntax/quote.js';
import { read } from '../../../syntax/read.js';
import { Source } from '../../../syntax/source.js';
import type { Syntax } from '../../../syntax/tree.js';

const LIST_WIDTH = 96;
const LIST_LINE = new RegExp(`(.{1,${LIST_WIDTH}})(?: |$)`, 'g');

export class Style {
  readonly syntax: Syntax;
  /** Ends a statement. */
  readonly end: string;
  readonly #singleQuotes: boolean;

  constructor(readonly sheet: Sheet) {
    this.syntax = sheet.syntax;
    this.end = sheet.syntax === 'scss' ? ';' : '';
    this.#singleQuotes =
      (/@import\s*(["'])/.exec(sheet.text) ?? /@(?:use|forward)\s*(["'])/.exec(sheet.text))?.[1] === "'";
  }

  get indent(): string {
    return unlessInvalid(() => this.sheet.parse().indent) ?? '  ';
  }

  quote(text: string): string {
    return this.#singleQuotes && !/['"\\#]/.test(text) ? `'${text}'` : quote(text);
  }

  /** A line that follows a backslash is part of a string, and stays as it is. */
  indented(code: string): string {
    const { indent } = this;
    return code.replace(/(?<!\\\r?\n)^(?=[^\r\n])/gm, indent);
  }

  /** Names after a keyword. In SCSS, a long list is wrapped below it. */
  list(names: string[]): string {
    const line = names.join(', ');
    if (this.syntax !== 'scss' || line.length <= LIST_WIDTH) return ` ${line}`;
    return `\n${this.indented(line.replace(LIST_LINE, '$1\n').trimEnd())}`;
  }

  block(head: string, body: string): string {
    const lines = body === '' ? '' : `\n${this.indented(body)}`;
    return this.syntax === 'scss' ? `${head} {${lines}\n}` : head + lines;
  }

  /** Code of another sheet. */
  adopted(code: string, from: Sheet): string {
    if (from.syntax === this.syntax && (from === this.sheet || from.syntax === 'scss')) return code;
    const source = new Source(code);
    return print(
      read(source, from.syntax),
      this.syntax,
      { indent: this.indent === '\t' ? 't' : this.indent.length },
      source,
    ).trimEnd();
  }

  withNewlines(text: string): string {
    const { text: original } = this.sheet;
    return original.includes('\r\n') && !/(?<!\r)\n/.test(original) ? text.replace(/\r?\n/g, '\r\n') : text;
  }
}
