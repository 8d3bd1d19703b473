import path from 'node:path';
import { documentPathOf } from '../../project/regions.js';
import { numbered } from '../../support/numbered.js';
import { remember } from '../../support/remember.js';
import { escapeDelimiters } from '../../support/url-encoding.js';
import type { Syntax } from '../../syntax/tree.js';

/** Where files from packages and from outside the project go. */
const VENDOR = 'less-vendor';

/** Gives each output a path, relative to the root, that no other has as Sass sees it. */
export class OutputPaths {
  readonly #bySource = new Map<string, string>();
  readonly #taken = new Set<string>();
  readonly #own: Set<string>;

  constructor(
    readonly root: string,
    readonly syntax: Syntax,
    files: string[],
  ) {
    this.#own = new Set(files);
    for (const file of files) this.of(file);
  }

  of(source: string): string {
    return remember(this.#bySource, source, () => {
      const parts = path.relative(this.root, source).split(path.sep);
      const start = this.#own.has(source)
        ? 0
        : Math.max(parts.lastIndexOf('node_modules'), parts.lastIndexOf('..')) + 1;
      const isForeign = start > 0 || path.isAbsolute(parts.join(path.sep));
      const inside = isForeign ? [VENDOR, ...parts.slice(start).map((part) => part.replace(':', ''))] : parts;
      return this.add(path.join(...inside).replace(/\.(?:less|css)$/i, ''));
    });
  }

  /** A new path for `stem`, which has no extension. `a` and `_a` are one name to Sass. */
  add(stem: string): string {
    const keyOf = (name: string): string =>
      path.join(path.dirname(name), path.basename(name).replace(/^_/, '')).toLowerCase();
    const name = numbered(stem, (candidate) => this.#taken.has(keyOf(candidate)));
    this.#taken.add(keyOf(name));
    return `${name}.${this.syntax}`;
  }

  /** A new partial next to an output. */
  beside(output: string, suffix: string): string {
    const { dir, name } = path.parse(documentPathOf(output));
    return this.add(path.join(dir, `_${name.replace(/^_/, '')}${suffix && `-${suffix}`}`));
  }

  /** Whether a source's output has the same path but for the extension, so that an alias finds both. */
  mirrors(source: string): boolean {
    return path.join(this.root, this.of(source)) === source.replace(/less$/, this.syntax);
  }

  /** The URL by which one output loads another, spelled like `written` where that is one. */
  url(target: string, from: string, written: string = ''): string {
    const relative = path.relative(path.dirname(from), target).replaceAll(path.sep, '/');
    const stem = relative.slice(0, -1 - this.syntax.length);
    const url = /\.(?:css|s[ac]ss)$/.test(stem)
      ? relative
      : /(?:^|\/)_[^/]*$/.test(written)
        ? stem
        : stem.replace(/(^|\/)_([^/]+)$/, '$1$2');
    return (written.startsWith('./') && !url.startsWith('.') ? './' : '') + escapeDelimiters(url);
  }
}
