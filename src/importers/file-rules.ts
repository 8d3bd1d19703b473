import path from 'node:path';
import type { Syntax } from 'sass';
import { isFile, isFolder } from '../support/disk.js';

export const SASS_EXTENSIONS: readonly string[] = ['.sass', '.scss', '.css'];

export interface FileRules {
  /** Whether the rule is `@import`, which prefers `name.import.scss`. */
  fromImport?: boolean;
  /** With their dots. Sass's own keep Sass's order; others follow, in theirs, where Sass's rules find nothing. */
  extensions?: readonly string[];
  /** Another view of the disk. */
  isFile?: (file: string) => boolean;
}

/** Several files answer to one name. The message is worded as Sass words it. */
export class AmbiguousImportError extends Error {
  constructor(readonly files: readonly string[]) {
    super(["It's not clear which file to import. Found:", ...files.map((file) => `  ${file}`)].join('\n'));
    this.name = 'AmbiguousImportError';
  }
}

/** The file that Sass loads for an absolute path as it stands in `@use`. Links are not resolved. */
export function findStylesheet(target: string, rules: FileRules = {}): string | undefined {
  const { extensions = SASS_EXTENSIONS } = rules;
  const written = extensions.find((extension) => target.endsWith(extension) && path.basename(target) !== extension);
  if (written !== undefined) {
    const file = findFile(target.slice(0, -written.length), [[written]], rules);
    if (file !== undefined || SASS_EXTENSIONS.includes(written)) return file;
  }

  const enabled = (group: string[]): string[] => group.filter((extension) => extensions.includes(extension));
  const own = [enabled(['.sass', '.scss']), enabled(['.css'])];
  const custom = extensions.filter((extension) => !SASS_EXTENSIONS.includes(extension)).map((extension) => [extension]);
  return findFileOrIndex(target, own, rules) ?? findFileOrIndex(target, custom, rules);
}

/** The syntax that a file is read in: SCSS unless its extension says otherwise. */
export function syntaxOf(file: string): Syntax {
  return file.endsWith('.sass') ? 'indented' : file.endsWith('.css') ? 'css' : 'scss';
}

/** Groups of extensions, best first. Two matches within a group are ambiguous. */
type Ranking = readonly (readonly string[])[];

function findFileOrIndex(stem: string, ranking: Ranking, rules: FileRules): string | undefined {
  if (ranking.length === 0) return undefined;
  const file = findFile(stem, ranking, rules);
  return file ?? (rules.isFile || isFolder(stem) ? findFile(path.join(stem, 'index'), ranking, rules) : undefined);
}

function findFile(stem: string, ranking: Ranking, rules: FileRules): string | undefined {
  const nameStart = Math.max(stem.lastIndexOf('/'), stem.lastIndexOf(path.sep)) + 1;
  const spellings = [`${stem.slice(0, nameStart)}_${stem.slice(nameStart)}`, stem];
  for (const infix of rules.fromImport ? ['.import', ''] : ['']) {
    for (const group of ranking) {
      const found = group
        .flatMap((extension) => spellings.map((name) => name + infix + extension))
        .filter(rules.isFile ?? isFile);
      if (found.length > 1) throw new AmbiguousImportError(found);
      if (found.length === 1) return found[0];
    }
  }
  return undefined;
}
