// The stylesheets in `stylesheets/`. They load each other with @import, because users set their variables and replace
// their mixins as globals. Sass would warn of each such rule, so a stylesheet is served with its imports written out.
import path from 'node:path';
import type { Project } from '../project/project.js';
import { isFile } from '../support/disk.js';
import { ownPath } from '../support/own-manifest.js';
import { readOwnStylesheet } from '../support/own-stylesheets.js';
import { remember } from '../support/remember.js';

/** `compass/css3`, also as projects that left Ruby for compass-mixins spell it. */
const PUBLIC_URL = /^(?:(?:~|pkg:|(?:\.\.?\/)*node_modules\/)?compass-mixins\/lib\/|(?=compass(?:\/|$)))(.+)$/;
const IMPORT = /^@import (.*);\n/gm;
const USE = /^@use .*\n/gm;

/** Other paths of Compass 1.0, 0.12 and compass-mixins, and the modules that they stand for. */
const ALIASES: [RegExp, string][] = [
  [/^compass\/utilities\/(?=(?:links|lists|text)(?:\/|$))/, 'compass/typography/'],
  [/^(?:compass\/css3\/(?:shared|deprecated-support)|animation\/shared)$/, 'compass/support'],
  [/^compass\/utilities\/(?:general\/tabs|sass(?:\/lists|\/maps)?)$/, 'compass/support/helpers'],
  [/^compass\/utilities\/general\/reset$/, 'compass/reset/utilities'],
  [/^compass\/functions\/(?:colors|constants|display|font_files|lists|\w+_support)$/, 'compass/functions'],
  [/^animation\/core$/, 'compass/css3/animation'],
];

interface Module {
  imports: string[];
  uses: string[];
  body: string;
}

const modules = new Map<string, Module>();

/** The module that a user's URL names, such as `compass/css3/box`. */
export function moduleNamed(url: string): string | undefined {
  const wanted = PUBLIC_URL.exec(url)?.[1];
  if (wanted === undefined) return undefined;
  const plain = path.posix.join('/', wanted).replace(/^\/_?|(?<=\/)_(?=[^/]*$)|\.scss$/g, '');
  const name = ALIASES.reduce((renamed, [from, to]) => renamed.replace(from, to), plain);
  return isFile(ownPath(fileOf(name))) ? name : undefined;
}

/** Whether a project imports one of these modules, and has no copy of its own. */
export function needsLibrary(project: Project): boolean {
  return project.sheets.some(
    (sheet) =>
      sheet.text.includes('compass') &&
      sheet.outline().loads.some((load) => moduleNamed(load.url.text) && !project.resolve(sheet, load)),
  );
}

/** A module after all that it imports, each once, in the order in which they run. */
export function withImports(name: string, found = new Set<string>()): Set<string> {
  if (found.has(name)) return found;
  for (const imported of moduleOf(name).imports) withImports(imported, found);
  return found.add(name);
}

/** Modules as one stylesheet. */
export function textOf(names: Iterable<string>): string {
  const parts = [...names].map(moduleOf);
  return [...new Set(parts.flatMap(({ uses }) => uses)), ...parts.map(({ body }) => body)].join('');
}

function fileOf(name: string): string {
  // The sprite mixins belong to a lower layer, which serves them without Compass too.
  if (name === 'compass/utilities/sprites/base') return 'functions/sprites/base.scss';
  return `compass/stylesheets/${name.replace(/[^/]*$/, '_$&')}.scss`;
}

function moduleOf(name: string): Module {
  return remember(modules, name, () => {
    const text = readOwnStylesheet(fileOf(name));
    const urls = [...text.matchAll(IMPORT)].flatMap(([, list]) => JSON.parse(`[${list}]`) as string[]);
    return {
      imports: urls.map((url) => path.posix.join(name, '..', url)),
      uses: text.match(USE) ?? [],
      body: text.replace(IMPORT, '').replace(USE, ''),
    };
  });
}
