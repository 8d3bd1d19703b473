/** The traced project, arranged for planning: its webs, and the facts about each file that decide its form. */
import type { Member } from '../../../project/outline.js';
import { append, remember } from '../../../support/remember.js';
import {
  importsIn,
  isPrivate,
  isVariable,
  newSite,
  sitesIn,
  type Boundary,
  type Import,
  type Site,
  type Statement,
  type Unit,
} from '../read/model.js';
import type { Program } from '../read/program.js';
import type { Findings } from '../trace/findings.js';
import type { Trace } from '../trace/index.js';
import type { Definition, Entry, Link, Run } from '../trace/records.js';
import type { Decisions } from './decisions.js';

/** The definitions and uses of a name that must stay one variable, mixin or function. */
export interface Web {
  member: Member;
  definitions: Definition[];
  sites: Site[];
  /** The entries that read or write it. */
  entries: Entry[];
  /** The module that it is a member of. */
  home: Unit;
  /**
   * `declared`: the home starts with a declaration as null. `dynamic`: a mixin or function is passed in such a
   * variable. `local`: it never leaves its block or mixin.
   */
  form: 'plain' | 'declared' | 'dynamic' | 'local';
}

/** Whether `with` can set it. */
export function isSetting({ definitions }: Web): boolean {
  return definitions.some(({ isConfigurable }) => isConfigurable);
}

export class Analysis {
  readonly findings: Findings;
  readonly entries: Entry[];
  readonly webs: Web[];
  /** The files to write: the project's own, and those that are added. */
  readonly units: Unit[];
  readonly links = new Map<Import, Link[]>();
  /** The imports that are the first of their file in some entry. */
  readonly firstImports = new Set<Import>();
  /** The packages and bridges that entries reach through a facade. */
  readonly facades = new Map<Unit, Unit>();
  readonly #webs = new Map<Definition, Web>();
  readonly #origins = new Map<Statement, Unit>();
  readonly #ranks = new Map<Unit, number>();
  readonly #withCss = new Set<Unit>();
  readonly #entriesOf = new Map<Unit, Entry[]>();
  readonly #closures = new Map<Unit, Set<Unit>>();

  constructor(
    readonly program: Program,
    readonly decisions: Decisions,
    readonly trace: Trace,
  ) {
    this.findings = trace.findings;
    this.entries = trace.entries;
    this.units = program.units;
    for (const unit of program.units)
      if (!unit.isOpaque) for (const statement of unit.statements) this.#origins.set(statement, unit);
    for (const entry of this.entries) this.#survey(entry);
    this.webs = this.#findWebs();
  }

  #survey(entry: Entry): void {
    for (const run of [...entry.firstRuns.values()].sort((a, b) => a.end - b.end)) {
      remember(this.#ranks, run.unit, () => this.#ranks.size);
      append(this.#entriesOf, run.unit, entry);
      if (run.rule) this.firstImports.add(run.rule);
    }
    const seen = new Set<Run>();
    for (const output of entry.outputs) {
      for (let run: Run | undefined = output.run; run && !seen.has(run); run = run.parent) {
        seen.add(run);
        this.#withCss.add(run.unit);
      }
    }
    for (const link of entry.links)
      if (!this.links.get(link.rule)?.some(({ source }) => source === link.source)) append(this.links, link.rule, link);
  }

  #findWebs(): Web[] {
    const { findings } = this;
    for (const [unit, members] of this.decisions.holders) {
      const sites = unit.statements
        .flatMap(sitesIn)
        .filter((site) => members.has(site.member) && findings.reached.has(site));
      for (const site of sites)
        findings.join(
          findings.reached.get(sites.find(({ member }) => member === site.member)!)!,
          findings.reached.get(site)!,
        );
    }
    const webOf = (definition: Definition): Web =>
      remember(this.#webs, findings.rootOf(definition), () => {
        const { member, unit } = definition;
        return { member, definitions: [], sites: [], entries: [], home: unit, form: 'plain' };
      });
    const live = new Set(findings.reached.values());
    for (const entry of this.entries) {
      for (const definition of entry.touched) {
        const { entries } = webOf(definition);
        live.add(definition);
        if (entries.at(-1) !== entry && !entry.isFragment) entries.push(entry);
      }
    }
    for (const [site, definition] of findings.reached) webOf(definition).sites.push(site);
    for (const definition of findings.definitions)
      if (live.has(definition)) webOf(definition).definitions.push(definition);
    const webs = [...this.#webs.values()];
    for (const web of webs) for (const definition of web.definitions) this.#webs.set(definition, web);
    return webs;
  }

  webOf(definition: Definition): Web {
    return this.#webs.get(definition)!;
  }

  webAt(site: Site): Web | undefined {
    const definition = this.findings.reached.get(site);
    return definition && this.#webs.get(definition);
  }

  /** The file that a statement stands in under `@import`. Nothing for one of an opaque file. */
  originOf(statement: Statement): Unit | undefined {
    return this.#origins.get(statement);
  }

  /** The file that it stands in afterwards. */
  unitOf(statement: Statement): Unit | undefined {
    return this.decisions.moves.get(statement)?.at(-1) ?? this.#origins.get(statement);
  }

  /** A file that ends earlier has a lower rank. */
  rankOf(unit: Unit): number {
    return this.#ranks.get(unit) ?? (unit.added === 'definitions' ? Infinity : -1);
  }

  /** Whether importing it outputs CSS or extends a selector. */
  hasCss(unit: Unit): boolean {
    return this.#withCss.has(unit);
  }

  entriesOf(unit: Unit): Entry[] {
    return this.#entriesOf.get(unit) ?? [];
  }

  /** Whether `first` has ended before `second` starts, in every entry that has `second`. */
  precedes(first: Unit, second: Unit): boolean {
    const entries = this.entriesOf(second).filter(({ isFragment }) => !isFragment);
    const holds = ({ firstRuns }: Entry): boolean =>
      (firstRuns.get(first)?.end ?? Infinity) < firstRuns.get(second)!.start;
    return (entries.length > 0 ? entries : this.entriesOf(second)).every(holds) && this.entriesOf(second).length > 0;
  }

  /** A file and all that it imports or forwards. */
  closureOf(unit: Unit): Set<Unit> {
    return remember(this.#closures, unit, () => {
      const closure = new Set([unit]);
      for (const member of closure)
        for (const { target, rule } of member.statements.flatMap(importsIn))
          if (target && rule !== 'use') closure.add(target);
      return closure;
    });
  }

  /** The assignments and definitions in a file and in all that it imports or forwards. */
  writesUnder(unit: Unit): Site[] {
    const sites = [...this.closureOf(unit)].flatMap(({ statements }) => statements.flatMap(sitesIn));
    return sites.filter(({ type }) => type === 'write');
  }

  /** The sites of a statement, with those that are not in its text. */
  sitesOf(statement: Statement): Site[] {
    const sources = importsIn(statement).flatMap((rule) => this.links.get(rule)?.map(({ source }) => source) ?? []);
    const restored = statement.marks.flatMap((mark) => (mark.type === 'scope' ? this.restoredIn(mark.block) : []));
    const restores = restored.map(({ member, definitions }) => {
      const site = newSite('write', member, statement);
      this.findings.bind(site, definitions[0]);
      return site;
    });
    return [...sitesIn(statement), ...this.findings.impliedIn(statement), ...sources, ...restores];
  }

  /** The variables that a block must give their old values back. */
  restoredIn(block: Boundary['block']): Web[] {
    const scoped = this.entries.flatMap((entry) => [...(entry.scoped.get(block) ?? [])]);
    const isRestored = ({ form, definitions }: Web): boolean =>
      form !== 'local' && definitions.some(({ site }) => this.decisions.restored.has(site));
    return [...new Set(scoped.flatMap((definition) => this.#webs.get(definition) ?? []))].filter(isRestored);
  }

  /** Whether a statement defines something that other modules can use. */
  isPublic({ definition, node }: Statement): boolean {
    if (!definition || !node) return false;
    return !isPrivate(definition.member) || (isVariable(definition.member) && definition.member.startsWith('$--'));
  }

  isBarrel({ statements, isOpaque }: Unit): boolean {
    return (
      !isOpaque &&
      statements.some(({ load }) => load) &&
      statements.every(({ kind }) => kind === 'load' || kind === 'inert')
    );
  }
}
