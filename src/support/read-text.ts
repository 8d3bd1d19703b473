import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';

/** `file:line:column` of an offset in a file's text. */
export function placeIn(file: string, text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `${file}:${lines.length}:${lines.at(-1)!.length + 1}`;
}

/** A file's text, without a byte-order mark: UTF-16 where the mark says so, else UTF-8. Other bytes are an error. */
export function readText(file: string): string {
  const text = fs.readFileSync(file, 'utf8');
  if (!text.includes('\uFFFD')) return text.startsWith('\uFEFF') ? text.slice(1) : text;

  const bytes = fs.readFileSync(file);
  if (bytes[0] === 0xff && bytes[1] === 0xfe && bytes[2] + bytes[3] > 0)
    return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  throw new Error(`${placeIn(file, text, text.indexOf('\uFFFD'))}: Invalid UTF-8. Save the file as UTF-8.`);
}
