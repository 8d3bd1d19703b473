import fs from 'node:fs';
import path from 'node:path';
import { root } from './files.js';

/** The fenced blocks of a Markdown page, each with the heading it stands under, so that tests can run them. */
export function codeBlocks(page) {
  const blocks = [];
  let heading = '';
  for (const match of fs.readFileSync(path.join(root, page), 'utf8').matchAll(/^#+ (.*)|^```(\w*).*\n([^]*?)^```/gm)) {
    if (match[1]) heading = match[1];
    else blocks.push({ heading, language: match[2], code: match[3] });
  }
  return blocks;
}
