import fs from 'node:fs';
import path from 'node:path';
import { folderWith } from '../support/files.js';

/**
 * A project on disk. A name alone is a stylesheet that tells its own path; in an object, a value is the contents,
 * JSON, or `{linkTo}` for a link to another folder.
 */
export function project(...parts) {
  const entries = parts.flatMap((part) => (typeof part === 'string' ? [[part, marker(part)]] : Object.entries(part)));
  const files = entries.filter(([, value]) => !value.linkTo);
  const text = (value) => (typeof value === 'string' || Buffer.isBuffer(value) ? value : JSON.stringify(value));
  const folder = folderWith(Object.fromEntries(files.map(([name, value]) => [name, text(value)])));
  for (const [name, { linkTo }] of entries.filter(([, value]) => value.linkTo)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.symlinkSync(path.resolve(folder, linkTo), path.join(folder, name), 'junction');
  }
  return folder;
}

function marker(name) {
  return name.endsWith('.sass') ? `a\n  from: "${name}"\n` : `a { from: "${name}"; }\n`;
}

/** The paths of the stylesheets that made some CSS, in order. */
export function loadedIn(css) {
  return [...String(css).matchAll(/from: ?"(.*?)"/g)].map((match) => match[1]);
}

export const silent = { warn() {}, debug() {} };
