import fs from 'node:fs';
import { ownPath } from './own-manifest.js';
import { remember } from './remember.js';

const texts = new Map<string, string>();

/** The text of one of our `.scss` files, by its path in `src/`, with `\n` line ends however it was checked out. */
export function readOwnStylesheet(name: string): string {
  return remember(texts, name, () => fs.readFileSync(ownPath(name), 'utf8').replaceAll('\r\n', '\n'));
}
