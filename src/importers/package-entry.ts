import path from 'node:path';
import type * as ResolveExports from 'resolve.exports';
import { isFile } from '../support/disk.js';
import { lazy } from '../support/lazy.js';
import { readText } from '../support/read-text.js';
import { SASS_EXTENSIONS } from './file-rules.js';
import { parseJson } from './json.js';

const resolveExports = lazy<typeof ResolveExports>('resolve.exports');

type Manifest = Record<string, unknown>;

/**
 * The paths that may hold what `subpath` names in a package, best first, to be completed by Sass's file rules. Those
 * rules accept stylesheets only, so an entry that points at JavaScript is passed over and hides nothing.
 */
export function* packageTargets(folder: string, subpath: string, onRead?: (file: string) => void): Generator<string> {
  const manifest = readManifest(folder, onRead);
  for (const target of exportedPaths(manifest, subpath)) yield path.join(folder, target);
  if (subpath === '') {
    yield* entryTargets(folder, manifest);
  } else {
    const inside = path.join(folder, subpath);
    yield inside;
    yield* entryTargets(inside, readManifest(inside, onRead));
  }
}

function readManifest(folder: string, onRead?: (file: string) => void): Manifest {
  const file = path.join(folder, 'package.json');
  if (!isFile(file)) return {};
  onRead?.(file);
  return Object(parseJson(readText(file), file)) as Manifest;
}

function* entryTargets(folder: string, manifest: Manifest): Generator<string> {
  for (const field of ['sass', 'style', 'main']) {
    const entry = manifest[field];
    if (typeof entry !== 'string' || entry === '') continue;
    yield path.join(folder, /\.[cm]?[jt]sx?$|\.json$/.test(entry) ? entry.replace(/\.\w+$/, '') : entry);
  }
  yield path.join(folder, 'index');
}

function* exportedPaths(manifest: Manifest, subpath: string): Generator<string> {
  if (!manifest.exports) return;
  for (const entry of subpath === '' ? ['.', ...spellings('index')] : spellings(subpath)) {
    yield* exportTargets(manifest.exports, entry);
  }
}

/** The keys under which a package may have exported a stylesheet, which users name without `_` or an extension. */
function* spellings(subpath: string): Generator<string> {
  yield `./${subpath}`;
  const hasExtension = SASS_EXTENSIONS.includes(path.extname(subpath));
  for (const stem of hasExtension ? [subpath] : [subpath, `${subpath}/index`]) {
    for (const extension of hasExtension ? [''] : SASS_EXTENSIONS) {
      yield `./${stem}${extension}`;
      yield `./${stem.replace(/[^/]*$/, '_$&')}${extension}`;
    }
  }
}

function exportTargets(exports: unknown, entry: string): string[] {
  try {
    const manifest = { name: '\0', exports: withDefaultLast(exports) };
    const targets = resolveExports().exports(manifest, entry, { conditions: ['sass', 'style'], unsafe: true });
    return targets ?? [];
  } catch {
    // The library throws for an entry that is not exported.
    return [];
  }
}

/** `{"default": "./a.js", "sass": "./a.scss"}` is a common slip, which would hide the stylesheet. */
function withDefaultLast(exports: unknown): unknown {
  if (typeof exports !== 'object' || exports === null || Array.isArray(exports)) return exports;
  const entries = Object.entries(exports).sort(([a], [b]) => Number(a === 'default') - Number(b === 'default'));
  return Object.fromEntries(entries.map(([key, value]) => [key, withDefaultLast(value)]));
}
