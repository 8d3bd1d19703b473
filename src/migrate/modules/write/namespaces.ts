/** The namespaces of one file. */
import path from 'node:path';
import { colorNamed } from '../../../support/color-names.js';
import { numbered } from '../../../support/numbered.js';
import { remember } from '../../../support/remember.js';
import { defaultNamespace } from '../../../syntax/load-rules.js';
import { BUILT_IN_MODULES } from '../../upgrade/names.js';
import type { Statement, Unit } from '../read/model.js';
import { stemOf } from '../read/program.js';
import type { Style } from './style.js';

const IDENTIFIER = /^[a-z\u0080-\uffff][\w\u0080-\uffff-]*$/i;
/** These say nothing, and the folder's name does. */
const GENERIC = /^(?:all|index)$/;
/** Sass reads these as a value or an operator before it looks for the dot. So it does the name of a color. */
const KEYWORD = /^(?:true|false|null|not|and|or|to|through|transparent)$/i;

function canBeNamed(name: string): boolean {
  return !BUILT_IN_MODULES.includes(name) && !KEYWORD.test(name) && !colorNamed(name);
}

export class Namespaces {
  readonly #taken = new Set<string>();
  readonly #ofUnits = new Map<Unit, string>();
  /** The modules that are not files of the migration, by URL. */
  readonly #ofUrls = new Map<string, string>();
  readonly #added = new Set<string>();
  /** The URLs of the modules that the code has named. */
  readonly used = new Set<string>();

  /** `statements` has the `@use` rules that the file keeps. */
  constructor(statements: Statement[]) {
    for (const { load } of statements) {
      if (load?.written?.rule !== 'use' || load.written.namespace === '*') continue;
      const { namespace, url } = load.written;
      this.#taken.add(namespace);
      this.#ofUrls.set(url.text, namespace);
      if (load.target) this.#ofUnits.set(load.target, namespace);
    }
  }

  /** For a built-in module, or one whose `@use` is copied from another file. */
  ofUrl(url: string, wanted = defaultNamespace(url)): string {
    this.used.add(url);
    return remember(this.#ofUrls, url, () => {
      this.#added.add(url);
      return this.#take([wanted, `sass-${wanted}`]);
    });
  }

  has(unit: Unit): boolean {
    return this.#ofUnits.has(unit);
  }

  /** `isNamed` is whether code refers to it, which it may do before it names a built-in module. */
  ofUnit(unit: Unit, url: string, isNamed: boolean): string {
    return remember(this.#ofUnits, unit, () => {
      const clean = (name: string): string => name.replace(/[^\w\u0080-\uffff-]+/g, '-').replace(/^[\d_-]+/, '');
      const folder = path.basename(path.dirname(unit.path));
      const stem = stemOf(unit.path);
      const own = defaultNamespace(url);
      const names = [
        ...(GENERIC.test(own) ? [] : [own]),
        clean(GENERIC.test(stem) ? folder : stem),
        clean(`${folder}-${stem}`),
        clean(`module-${stem}`),
      ];
      return this.#take(names.filter((name) => IDENTIFIER.test(name) && (!isNamed || canBeNamed(name))));
    });
  }

  #take(names: string[]): string {
    const isTaken = (name: string): boolean => this.#taken.has(name);
    const name = names.find((candidate) => !isTaken(candidate)) ?? numbered(names[0], isTaken);
    this.#taken.add(name);
    return name;
  }

  /** The `@use` rules that `ofUrl()` has made necessary. */
  addedRules(style: Style): string[] {
    return [...this.#added].sort().map((url) => useRule(style, url, this.#ofUrls.get(url)!) + style.end);
  }
}

export function useRule(style: Style, url: string, namespace: string): string {
  return `@use ${style.quote(url)}${namespace === defaultNamespace(url) ? '' : ` as ${namespace}`}`;
}
