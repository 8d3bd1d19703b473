import fs from 'node:fs';
import path from 'node:path';
import { isFile, isFolder } from '../../support/disk.js';
import type { BuildEntry, Targets, UpdateOptions } from './options.js';

export interface Listing {
  entries: BuildEntry[];
  /** Every folder that was searched. */
  folders: string[];
}

export function absolutePairs(targets: Targets): BuildEntry[] {
  const pairs: unknown[] = Array.isArray(targets)
    ? targets
    : Object.entries(Object(targets) === targets ? targets : [0]);
  return pairs.map((pair) => {
    const [input, output] = Array.isArray(pair) ? (pair as unknown[]) : [];
    if (typeof input !== 'string' || typeof output !== 'string') {
      throw new TypeError('Give each input with its output, as in { "scss": "css" } or [["a.scss", "a.css"]].');
    }
    return { input: path.resolve(input), output: path.resolve(output) };
  });
}

/** The entries that the pairs stand for now. A folder stands for its stylesheets that are not partials. */
export function listEntries(pairs: readonly BuildEntry[], naming: UpdateOptions['naming'] = 'sass'): Listing {
  const listing: Listing = { entries: [], folders: [] };
  const outputs = pairs.map(({ output }) => output);
  for (const pair of pairs) {
    if (!isFolder(pair.input)) {
      listing.entries.push(pair);
      continue;
    }
    const files = filesUnder(pair.input, listing.folders, []);
    const stems = new Set(files.filter((file) => /\.s[ac]ss$/.test(file)).map((file) => file.slice(0, -5)));
    // CSS that we may have written is no source: compiling it would nest copies without end.
    const isOutput = (file: string): boolean =>
      stems.has(file.slice(0, -4)) || outputs.some((output) => holds(output, file) && !isInside(output, pair.input));

    for (const input of files) {
      const { dir, name, ext } = path.parse(path.relative(pair.input, input));
      if (name.startsWith('_') || (ext === '.css' && (naming === 'compass' || isOutput(input)))) continue;
      const stem = naming === 'compass' ? name.replace(/\.css$/, '') : name;
      listing.entries.push({ input, output: path.join(pair.output, dir, `${stem}.css`) });
    }
  }
  const distinct = new Map(listing.entries.map((entry) => [keyOf(entry), entry]));
  return { ...listing, entries: [...distinct.values()] };
}

export function keyOf({ input, output }: BuildEntry): string {
  return `${input}\0${output}`;
}

function holds(folder: string, file: string): boolean {
  return file === folder || isInside(folder, file);
}

function isInside(folder: string, file: string): boolean {
  return file.startsWith(path.join(folder, path.sep));
}

/** Follows links, but not back into a folder above. Hidden names, such as editors' lock files, are passed over. */
function filesUnder(folder: string, searched: string[], above: readonly string[]): string[] {
  const real = fs.realpathSync(folder);
  if (above.includes(real)) return [];
  searched.push(folder);
  const items = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return items.flatMap((item) => {
    if (item.name.startsWith('.') || item.name === 'node_modules') return [];
    const file = path.join(folder, item.name);
    if (!item.isFile() && isFolder(file)) return filesUnder(file, searched, [...above, real]);
    return /\.(s[ac]|c)ss$/.test(item.name) && (item.isFile() || isFile(file)) ? [file] : [];
  });
}
