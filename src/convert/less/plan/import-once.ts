import { append, remember } from '../../../support/remember.js';
import type * as m from '../model.js';
import type { Program } from '../program.js';
import type { Entry } from '../run/entries.js';
import { flatten } from '../run/imports.js';
import { filesUnder, writesCss, type Chosen } from './imports.js';

// Less writes a file's CSS once, at the import that is nearest to the entry. Sass runs the file at every import. So a
// file that Sass meets twice has a flag, and writes its CSS only the first time. Where Less's place is a later one, the
// entry first reserves the file for that import, which then releases it.

export interface ImportOnce {
  /** A file runs only at its first top-level import, so flags just choose between that and the imports in blocks. */
  runsOnce: boolean;
  /** What each file reserves before its imports run: by the path of a file, the import that is to load it. */
  reservations: Map<m.LessFile, Map<string, m.Import>>;
  /** The imports that have a reservation, each with the files that make it. */
  reservers: Map<m.Import, m.LessFile[]>;
  /** The imports inside blocks that some entries skip. Each writes CSS only if the file is reserved for it. */
  optional: Set<m.Import>;
  /** The paths of the files that are reserved somewhere. */
  reserved: Set<string>;
  /** The files that another imports at the top level. */
  imported: Set<m.LessFile>;
  /** The entries whose files Sass cannot load in Less's order. */
  misordered: Set<Entry>;
}

/** Sass follows every path to a file, and their number can double with each level of imports. */
const MAX_LOADS = 50_000;

function hostOf(file: m.LessFile): m.LessFile {
  return file.importedBy ? hostOf(file.importedBy.file) : file;
}

export function planImportOnce(program: Program, entries: Entry[], chosen: Chosen, runsOnce: boolean): ImportOnce {
  const planner = new Planner(program, chosen);
  planner.result.runsOnce = runsOnce;
  for (const entry of entries) planner.guardSkipped(entry);
  // What an entry reserves also holds in the entries that import it, so those come later.
  const sizes = new Map(entries.map(({ file }) => [file, filesUnder(file, chosen).size]));
  const sizeOf = ({ file }: Entry): number => sizes.get(file) as number;
  for (const entry of entries.toSorted((a, b) => sizeOf(a) - sizeOf(b))) planner.reserveFor(entry);
  if (!runsOnce) for (const entry of entries) planner.check(entry);
  return planner.result;
}

class Planner {
  readonly result: ImportOnce = {
    runsOnce: false,
    reservations: new Map(),
    reservers: new Map(),
    optional: new Set(),
    reserved: new Set(),
    imported: new Set(),
    misordered: new Set(),
  };
  /** The paths of the files that an import in a block loads. */
  readonly #inBlocks = new Set<string>();
  readonly #writers = new Map<m.LessFile, m.LessFile[]>();
  readonly #loads = new Map<m.LessFile, [m.Import, m.LessFile][]>();

  constructor(
    readonly program: Program,
    readonly chosen: Chosen,
  ) {
    for (const [{ block }, { state, file }] of chosen) {
      if (state !== 'loaded' || !file) continue;
      if (block) this.#inBlocks.add(file.path);
      else this.result.imported.add(file);
    }
  }

  /** Gives a flag to each file under an import that the entry skips and others need. */
  guardSkipped({ links }: Entry): void {
    for (const [statement, { state }] of links) {
      const link = this.chosen.get(statement);
      if (state !== 'repeated' || link?.state !== 'loaded' || !link.file) continue;
      const writers = this.#writersUnder(link.file);
      for (const file of writers) if (this.#needsFlag(file.path)) this.#guard(file);
      if (!statement.block || writers.length === 0 || this.result.optional.has(statement)) continue;
      this.result.optional.add(statement);
      this.#reserve(hostOf(statement.file), link.file.path, statement);
    }
  }

  reserveFor(entry: Entry): void {
    const loaders = new Map<string, m.Import>();
    for (const [statement, { state, file }] of entry.links) {
      const isCandidate = state === 'loaded' && file && this.chosen.get(statement)?.state === 'loaded';
      if (isCandidate && !loaders.has(file.path)) loaders.set(file.path, statement);
    }
    /** For each file, the import at which Sass would write it. Nothing where that import is itself out of place. */
    const places = new Map<string, m.Import | undefined>();
    const visited = new Set<m.LessFile>();
    const visit = (file: m.LessFile, isInPlace: boolean): void => {
      visited.add(file);
      for (const [path, statement] of this.result.reservations.get(file) ?? []) remember(places, path, () => statement);
      for (const [statement, target] of this.#loadsOf(file)) {
        if (visited.has(target)) continue;
        if (!places.has(target.path)) places.set(target.path, isInPlace ? statement : undefined);
        visit(target, isInPlace && entry.links.get(statement)?.state === 'loaded');
      }
    };
    visit(entry.file, true);
    for (const [path, loader] of loaders) {
      const isWanted = places.has(path) || this.result.optional.has(loader);
      if (isWanted && this.#needsFlag(path) && places.get(path) !== loader && this.#addsCss(entry, loader))
        this.#reserve(entry.file, path, loader);
    }
  }

  /** Follows the flags as Sass will, and warns if an import other than Less's writes a file. */
  check(entry: Entry): void {
    const { facts } = this.program;
    const { reservations, reserved } = this.result;
    const flags = new Map<string, m.Import | boolean>();
    const written: m.Import[] = [];
    let count = 0;
    const run = (file: m.LessFile): void => {
      const isHeld = reserved.has(file.path) && facts.of(file).guards?.has('once');
      for (const [path, statement] of reservations.get(file) ?? []) if (!flags.has(path)) flags.set(path, statement);
      for (const [statement, target] of this.#loadsOf(file)) {
        if (++count > MAX_LOADS) return;
        if (statement.options.multiple) for (const { path } of this.#writersUnder(target)) flags.set(path, false);
        if (flags.get(target.path) === statement && !(isHeld && flags.get(file.path))) flags.set(target.path, false);
        if (!flags.get(target.path) && this.#writes(target)) written.push(statement);
        run(target);
        if (facts.of(target).guards?.has('once')) flags.set(target.path, flags.get(target.path) || true);
      }
    };
    run(entry.file);
    if (count > MAX_LOADS) return this.program.warn(entry.file.imports[0], 'less/many-imports');
    const expected = flatten(entry.file.statements, entry.links).filter((statement) => {
      const link = statement.kind === 'import' ? entry.links.get(statement) : undefined;
      return link?.state === 'loaded' && link.file && this.#writes(link.file);
    });
    const wrong = expected.find((statement, i) => statement !== written[i]) ?? written[expected.length];
    // An import that differs from entry to entry has a warning of its own.
    const varies = [...entry.links.keys()].some(
      (one) => this.chosen.get(one)?.state === 'absent' && this.chosen.get(one)?.file,
    );
    if (!wrong || varies) return;
    this.result.misordered.add(entry);
    const circle = [...entry.links].find(
      ([one, { state }]) => state === 'loaded' && this.chosen.get(one)?.state === 'repeated',
    );
    this.program.warn(circle?.[0] ?? wrong, circle ? 'less/import-cycle' : 'less/import-repeated');
  }

  #needsFlag(path: string): boolean {
    return !this.result.runsOnce || this.#inBlocks.has(path);
  }

  #reserve(by: m.LessFile, path: string, statement: m.Import): void {
    const { reservations, reservers, reserved } = this.result;
    remember(reservations, by, () => new Map()).set(path, statement);
    append(reservers, statement, by);
    reserved.add(path);
    const file = this.program.files.get(path);
    if (file && this.result.imported.has(file)) this.#guard(file);
  }

  #guard(file: m.LessFile): void {
    (this.program.facts.note(file).guards ??= new Set()).add('once');
  }

  /** Whether the import adds CSS in this entry. */
  #addsCss(entry: Entry, statement: m.Import): boolean {
    const { state, file } = entry.links.get(statement) ?? {};
    if (state !== 'loaded' || !file) return false;
    return this.#writes(file) || file.imports.some((inner) => this.#addsCss(entry, inner));
  }

  #writes(file: m.LessFile): boolean {
    return this.#writersUnder(file)[0] === file;
  }

  #writersUnder(file: m.LessFile): m.LessFile[] {
    return remember(this.#writers, file, () =>
      [...filesUnder(file, this.chosen)].filter((one) => writesCss(this.program.facts, one, this.chosen)),
    );
  }

  /** The file's top-level imports that lead to CSS. */
  #loadsOf(file: m.LessFile): [m.Import, m.LessFile][] {
    return remember(this.#loads, file, () =>
      file.imports.flatMap((statement): [m.Import, m.LessFile][] => {
        const { state, file: target } = this.chosen.get(statement) ?? {};
        const isLoad = !statement.block && state === 'loaded' && target && this.#writersUnder(target).length > 0;
        return isLoad ? [[statement, target]] : [];
      }),
    );
  }
}
