/** The URL by which one file loads another. */
import path from 'node:path';
import { escapeDelimiters } from '../../../support/url-encoding.js';
import { importsIn, type Import, type Unit } from '../read/model.js';
import type { Program } from '../read/program.js';

/** From this far up, the project's own way to name a folder is shorter than a relative path. */
const FAR = '../../';

export class Urls {
  /** The URLs with an alias, a load path or a package name that the project uses for each file. */
  readonly #written = new Map<Unit, string>();
  /** The prefix that stands for each folder. */
  readonly #aliases = new Map<string, string>();

  constructor(readonly program: Program) {
    for (const [name, folders] of Object.entries(program.project.alias ?? {}))
      this.#aliases.set(path.resolve([folders].flat()[0].replace(/\*$/, '')), name.replace(/\/?\*?$/, '/'));
    for (const { target, written, statement } of program.units.flatMap(({ statements }) =>
      statements.flatMap(importsIn),
    )) {
      const url = written?.url.text;
      if (
        !target ||
        url === undefined ||
        path.join(statement.sheet.path, '..', url, '..') === path.dirname(target.path) ||
        url.startsWith('.')
      )
        continue;
      if (path.join(statement.sheet.path, '..', url) === path.dirname(target.path)) continue;
      if (!this.#written.has(target)) this.#written.set(target, url);
      const [prefix, ...rest] = url.split('/');
      const folder = path.resolve(target.path, ...rest.map(() => '..'));
      if (/^[@~#$]/.test(prefix) && rest.length > 0 && !this.#aliases.has(folder))
        this.#aliases.set(folder, `${prefix}/`);
    }
  }

  /** For `@use`, `@forward` or `meta.load-css()`. `rule` is the import that it replaces. */
  of(from: Unit, target: Unit, rule?: Import): string {
    const relative = toUrl(path.relative(path.dirname(from.path), target.path));
    const isSameFolder = rule !== undefined && path.dirname(rule.statement.sheet.path) === path.dirname(from.path);
    const written = isSameFolder ? rule.written?.url.text : undefined;
    const isFar = relative.startsWith(FAR) || !this.program.isOwn(target);
    const aliased = [...this.#aliases].flatMap(([folder, prefix]) =>
      target.path.startsWith(folder + path.sep) ? [prefix + toUrl(path.relative(folder, target.path))] : [],
    );
    const others = isFar ? [this.#written.get(target), ...aliased.sort((a, b) => a.length - b.length)] : [];
    if (target.added) return shortForms(others.find((url) => url !== undefined) ?? relative)[0];
    const loadsTarget = (url: string): boolean => this.program.project.find(from.path, url, false)?.[0] === target.path;
    return (
      [written, ...others, relative].flatMap((url) => (url === undefined ? [] : shortForms(url))).find(loadsTarget) ??
      relative
    );
  }

  /** For an import that stays one. */
  imported(from: Unit, { written, statement, target }: Import): string {
    const url = written?.url.text;
    const loadsTarget =
      url !== undefined &&
      (statement.sheet === from.sheet || this.program.project.find(from.path, url, true)?.[0] === target?.path);
    return loadsTarget || !target ? url! : this.of(from, target);
  }
}

function toUrl(relative: string): string {
  return escapeDelimiters(relative.replaceAll(path.sep, '/'));
}

/** The shortest first. */
function shortForms(url: string): string[] {
  const bare = url.replace(/\.(?:s[ac]|c)ss$/, '');
  const plain = bare.replace(/(?<=^|\/)_(?=[^/]+$)/, '');
  const folder = /^(.*[^./])\/index$/.exec(plain)?.[1];
  return [...(folder === undefined ? [] : [folder]), plain, bare, url];
}
