/** Finds the stylesheets that may be compiled together with some given ones. */
import path from 'node:path';
import { listStylesheets } from '../support/list-stylesheets.js';
import { isProjectRoot } from '../support/packages.js';
import type { Files } from './files.js';

/** How far above a stylesheet its importers are looked for. */
const LEVELS_UP = 4;

/** Leaves out installed packages and hidden folders. */
function subfoldersOf(files: Files, folder: string): string[] {
  try {
    const entries = files.list(folder).filter((entry) => entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name));
    return entries.map(({ name }) => path.join(folder, name));
  } catch {
    return [];
  }
}

export function stylesheetsIn(files: Files, folder: string, recursive: boolean): string[] {
  const found = listStylesheets(folder, { enters: () => recursive, list: (listed) => files.list(listed) });
  return found.filter((file) => /\.s[ac]ss$/.test(file));
}

/** A folder and those above it, up to the root of its package or repository. */
export function foldersAbove(folder: string, levels = LEVELS_UP): string[] {
  return levels === 0 || isProjectRoot(folder) ? [folder] : [folder, ...foldersAbove(path.dirname(folder), levels - 1)];
}

/** Where importers are looked for: the folders above these and, inside a package or repository, their subfolders. */
export function foldersAround(files: Files, folders: Iterable<string>): Set<string> {
  const above = new Map<string, boolean>();
  for (const chain of Array.from(folders, (folder) => foldersAbove(folder))) {
    const isBounded = isProjectRoot(chain[chain.length - 1]);
    for (const folder of chain) above.set(folder, isBounded);
  }
  const beside = [...above].flatMap(([folder, isBounded]) => (isBounded ? subfoldersOf(files, folder) : []));
  return new Set([...above.keys(), ...beside]);
}
