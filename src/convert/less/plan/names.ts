import path from 'node:path';
import { numbered } from '../../../support/numbered.js';
import { append, remember } from '../../../support/remember.js';
import { normalize } from '../../../syntax/sass-functions.js';
import type { Facts } from '../facts.js';
import type * as m from '../model.js';
import { filesLoadedBy, type Entry } from '../run/entries.js';
import { namesOf } from '../run/frame.js';
import { fixedText, isScope } from '../tree.js';
import { hasValues, isPlain, type Families, type Family } from './families.js';
import type { Inventory } from './inventory.js';

/** A parameter that is a pattern, or a bare `...`, has no name in Less. */
const isNamed = ({ name }: m.Variable): boolean => name[0] !== '#';

function identifier(text: string, fallback: string): string {
  const name = text.replace(/\\[\da-f]{1,6} ?|\\.|[^\w\u0080-\uffff-]+/gi, '-').replace(/^--+/, '');
  if (!/[^-]/.test(name)) return fallback;
  return /^-?\d/.test(name) ? `${fallback}-${name}` : name;
}

/** A name for a file. That of `button/style/index.less` is `button`. */
export function labelOf(file: string): string {
  const steps = file
    .replace(/\.\w+$/, '')
    .split(path.sep)
    .map((step) => step.replace(/^_/, ''));
  const telling = steps.slice(-3).findLast((step) => !/^(?:index|styles?|less)$/.test(step)) ?? 'index';
  return identifier(telling.replace(/(?<=[a-z])(?=[A-Z])/g, '-').toLowerCase(), 'file');
}

/** The Sass name of every variable and mixin. */
export class Names {
  /** By Less name. Two names that Sass would take for one are spelled apart. */
  readonly #spellings = new Map<string, string>();
  readonly #spelled = new Set<string>();
  readonly #variables = new Map<m.Variable, string>();
  readonly #scopes = new Map<m.Block | Family, Set<string>>();
  readonly #inventions = new Map<unknown, string>();
  /** The entries that load each file. Mixins that never meet in one entry may share a name. */
  readonly #entries = new Map<m.LessFile, Set<Entry>>();

  constructor(
    readonly facts: Facts,
    readonly families: Families,
    readonly inventory: Inventory,
    entries: Entry[],
  ) {
    for (const entry of entries)
      for (const file of filesLoadedBy(entry)) remember(this.#entries, file, () => new Set()).add(entry);
    for (const name of [...facts.variablesOf(undefined).keys(), ...inventory.locals]) this.#spell(name);
    const holders = new Map<string, Family[]>();
    const rank = ({ host, members }: Family): number =>
      (host ? 3 : 0) + ['mixin', 'rule', 'ruleset'].indexOf(members[0].kind);
    for (const family of families.all.toSorted((a, b) => rank(a) - rank(b))) {
      const { file } = family.members[0];
      const rivalFor = (name: string): Family | undefined =>
        holders.get(normalize(name))?.find((rival) => this.#clash(family, rival));
      const base = this.#baseName(family);
      const rival = family.isPlaceholder ? undefined : rivalFor(base);
      const stem = identifier(path.parse(file.path).name.replace(/^_/, ''), 'file');
      const preferred = rival && rival.members[0].file !== file && !base.includes(stem) ? `${base}-${stem}` : base;
      family.name = rival ? numbered(preferred, (name) => rivalFor(name) !== undefined) : base;
      if (!family.isPlaceholder) append(holders, normalize(family.name), family);
    }
  }

  /** With its `$`. */
  of(variable: m.Variable): string {
    if (!variable.block) return `$${this.#spell(variable.name)}`;
    if (this.facts.of(variable).isPromoted)
      return this.invent(variable, [...this.#pathTo(variable.block, undefined), variable.name].join('-'));
    this.#nameScope(variable.block);
    return `$${remember(this.#variables, variable, () => this.#spell(variable.name))}`;
  }

  /** A new name, which no variable of the project has. It is the same for the same `key`. */
  invent(key: unknown, wish: string = String(key)): string {
    return `$${remember(this.#inventions, key, () => this.#reserve(identifier(wish, 'var')))}`;
  }

  /** A new name for a parameter or a local variable of a mixin. */
  inventIn(family: Family, wish: string): string {
    const taken = new Set(family.members.flatMap(({ signature }) => [...this.#nameScope(signature)]));
    const isUsed = (name: string): boolean =>
      taken.has(name) ||
      this.#isGlobal(name, family.members[0]) ||
      family.members.some(({ body }) => declares(this.facts, body, name));
    return `$${numbered(wish, isUsed)}`;
  }

  /** Whether two mixins need different names. */
  #clash(a: Family, b: Family): boolean {
    // One `@include` can serve the mixins of different entries only if they take the same arguments.
    if (a.calls.some((call) => b.calls.includes(call)) && !areInterchangeable(this.facts, a, b)) return true;
    const shareScope = this.families.isInside(a.host, b.host) || this.families.isInside(b.host, a.host);
    return shareScope && this.#shareEntry(a.members[0].file, b.members[0].file);
  }

  #shareEntry(a: m.LessFile, b: m.LessFile): boolean {
    return a === b || [...(this.#entries.get(a) ?? [])].some((entry) => this.#entries.get(b)?.has(entry));
  }

  /** Whether a global variable of that name is set where `file` runs. */
  #isGlobal(name: string, { file }: m.Placed): boolean {
    const variable = this.facts.variablesOf(undefined).get(name);
    const setters = [...(variable?.definitions ?? []), ...(this.facts.of(variable).leftBy ?? [])];
    return setters.some((setter) => this.#shareEntry(setter.file, file));
  }

  #reserve(wish: string): string {
    const name = numbered(wish, (candidate) => this.#spelled.has(normalize(candidate)));
    this.#spelled.add(normalize(name));
    return name;
  }

  #spell(name: string): string {
    return remember(this.#spellings, name, () => this.#reserve(identifier(name, 'var')));
  }

  #ownName(definition: m.Definition | m.AtRule): string | undefined {
    if (definition.kind === 'mixin') return definition.name.slice(1);
    if (definition.kind === 'ruleset') return this.inventory.holders.get(definition)?.name;
    if (definition.kind === 'at-rule' || isScope(definition)) return undefined;
    const called = this.families.of(definition)?.calls[0]?.path;
    const heads = definition.selectors.map(({ parts }) => namesOf(fixedText(parts) ?? ''));
    const names =
      heads.find((head) => head.length > 0 && head.at(-1) === called?.at(-1)) ?? called?.slice(-1) ?? heads[0];
    return names.map((name) => name.replace(/^[.#]/, '')).join('-') || undefined;
  }

  /** The names of the namespaces and mixins from `host` down to `block`. */
  #pathTo(block: m.Block | undefined, host: m.Block | undefined): string[] {
    if (!block || block === host) return [];
    const name = block === block.owner.body ? this.#ownName(block.owner) : undefined;
    return [...this.#pathTo(block.parent, host), ...(name ? [name] : [])];
  }

  #baseName({ members: [first], host }: Family): string {
    return identifier([...this.#pathTo(first.block, host), this.#ownName(first) ?? 'ruleset'].join('-'), 'mixin');
  }

  /** Names the variables of a block, and gives the names that are taken inside it. */
  #nameScope(block: m.Block | undefined): Set<string> {
    if (!block) return new Set();
    const family = this.families.of(block.owner);
    if (family && block !== block.owner.body) return remember(this.#scopes, family, () => this.#nameParameters(family));
    return remember(this.#scopes, block, () => {
      const outer = this.#nameScope(block.parent);
      if (this.facts.variablesOf(block).size === 0) return outer;
      const taken = new Set(outer);
      // Sass assigns to a variable of an outer block where Less makes a new one.
      const hidesGlobals =
        isFlowControl(this.facts, block) ||
        block.statements.some(({ kind }) => kind === 'import') ||
        (family?.members.length ?? 0) > 1;
      const isLoop = block !== block.owner.body;
      for (const variable of this.facts.variablesOf(block).values()) {
        const { isPromoted, leftBy } = this.facts.of(variable);
        if (isPromoted || (!isLoop && variable.definitions.size === 0 && !leftBy)) continue;
        const base = this.#spell(variable.name);
        const mayClash = (hidesGlobals || leftBy) && this.#isGlobal(variable.name, block.owner);
        const clashes = !isLoop && (taken.has(base) || mayClash);
        const name = clashes
          ? numbered(base, (candidate) => taken.has(candidate) || this.#spelled.has(normalize(candidate)))
          : base;
        this.#variables.set(variable, name);
        taken.add(name);
      }
      return taken;
    });
  }

  #nameParameters({ members, host, borrowed }: Family): Set<string> {
    const own = new Set<string>();
    // Under a name that Less did not give it, a parameter must not hide a global variable that the mixin reads.
    const claim = (variables: m.Variable[], wish: string): void => {
      const isRenamed = variables.some(({ name }) => name !== wish);
      const isTaken = (name: string): boolean => own.has(name) || (isRenamed && this.#isGlobal(name, members[0]));
      const name = numbered(variables.some(isNamed) ? this.#spell(wish) : wish, isTaken);
      for (const variable of variables) this.#variables.set(variable, name);
      own.add(name);
    };
    const slots = members[0].parameters.map((_, i) => members.map(({ parameters }) => parameters[i].variable));
    for (const variables of slots) {
      const named = variables.find(isNamed);
      if (named) claim(variables, named.name);
    }
    for (const [name, variable] of borrowed) claim([variable], name);
    slots.forEach((variables, i) => {
      if (!variables.some(isNamed)) claim(variables, members[0].parameters[i].rest ? 'rest' : 'variant');
    });
    const lists = members.flatMap(({ signature }) => this.facts.variablesOf(signature).get('arguments') ?? []);
    const unclaimed = lists.filter((variable) => !this.#variables.has(variable));
    claim(unclaimed, 'arguments');
    return new Set([...this.#nameScope(host), ...own]);
  }
}

function areInterchangeable(facts: Facts, ...both: Family[]): boolean {
  const [a, b] = both.map(({ members: [{ parameters }] }) => parameters.map(({ variable }) => variable.name).join());
  const isSimple = (one: Family): boolean => one.borrowed.size + one.switches.size === 0 && !hasValues(facts, one);
  return a === b && both.every(isSimple);
}

function declares(facts: Facts, block: m.Block, name: string): boolean {
  return (
    facts.variablesOf(block).has(name) ||
    block.statements.some((statement) => 'body' in statement && statement.body && declares(facts, statement.body, name))
  );
}

/** In `@if` and `@each` at the top level, as in some imported files, Sass assigns to global variables. */
function isFlowControl(facts: Facts, block: m.Block | undefined): boolean {
  if (!block) return true;
  const { owner } = block;
  const isFlow =
    owner.kind === 'ruleset' ? owner.loops : owner.kind === 'rule' && isScope(owner) && !isPlain(facts, block);
  return Boolean(isFlow) && isFlowControl(facts, block.parent);
}
