/** What each member is called in the result, and what each module exports. */
import type { Member } from '../../../project/outline.js';
import { numbered } from '../../../support/numbered.js';
import { append, remember } from '../../../support/remember.js';
import { isSassFunction, normalize } from '../../../syntax/sass-functions.js';
import { isSetting, type Analysis, type Web } from '../plan/analysis.js';
import type { Edge, Layouts } from '../plan/layout.js';
import { bareName, isMixin, isPrivate, isVariable, sitesIn, type Statement, type Unit } from '../read/model.js';

/** By name. The mixin of a wrapped file, and a variable that a package never sets, stand as their unit. */
export type Exports = Map<Member, Web | Unit>;

export class Names {
  readonly #analysis: Analysis;
  readonly #members = new Map<Unit, Web[]>();
  /** For a mixin or function that is passed in a variable, the name of that variable. */
  readonly #names = new Map<Web, Member>();
  readonly #definitionNames = new Map<Statement, Member>();
  readonly #publicNames = new Map<Member, Member>();
  readonly #exports = new Map<Unit, Exports>();
  readonly #hidden = new Map<Edge, Member[]>();
  #used: Set<Member> | undefined;

  constructor(readonly layouts: Layouts) {
    const analysis = (this.#analysis = layouts.analysis);
    const crossing = new Set(
      analysis.units.flatMap((unit) => [...layouts.needs.of(unit).values()].flatMap(({ webs }) => [...webs])),
    );
    for (const { declaration } of [...analysis.links.values()].flat())
      crossing.add(analysis.webOf(declaration.definition));
    for (const web of analysis.webs)
      if (web.form !== 'local' && web.definitions.length > 0) append(this.#members, web.home, web);
    for (const [home, webs] of this.#members) {
      if (home.isOpaque || home.added === 'facade') continue;
      const taken = new Set<Member>();
      // Of two definitions in a file, the last is the one that the file exports.
      for (const web of webs.toReversed()) {
        const { member, form, definitions } = web;
        const isPublic = crossing.has(web) || (member.startsWith('$--') && isSetting(web));
        let name = isPrivate(member) && isPublic ? this.#publicName(member) : member;
        if (form === 'dynamic') name = `$${bareName(name)}-${isMixin(member) ? 'mixin' : 'function'}`;
        const mayBeReplaced =
          !isVariable(name) &&
          !crossing.has(web) &&
          !analysis.decisions.wrapped.has(home) &&
          !analysis.decisions.moves.has(definitions[0].site.statement);
        if (taken.has(name) && mayBeReplaced) continue;
        if (taken.has(name)) name = this.#freeName(name);
        taken.add(name);
        this.#names.set(web, name);
      }
    }
    for (const unit of analysis.decisions.wrapped) this.#separateDefinitions(unit);
  }

  /** The mixins and functions of a wrapped file are all defined before any is assigned to its variable. */
  #separateDefinitions(unit: Unit): void {
    const definitions = this.layouts.needs.statementsOf(unit).filter(({ kind }) => kind === 'callable');
    for (const statement of definitions) {
      const { member } = statement.definition!;
      const isAmbiguous = definitions.some((other) => other !== statement && other.definition!.member === member);
      if (isAmbiguous && this.#analysis.webAt(statement.definition!)?.form === 'dynamic')
        this.#definitionNames.set(statement, this.#freeName(member));
    }
  }

  nameOf(web: Web): Member {
    return this.#names.get(web) ?? web.member;
  }

  /** The name in an `@mixin` or `@function` rule. */
  definedAs(statement: Statement): Member {
    const web = this.#analysis.webAt(statement.definition!);
    return (
      this.#definitionNames.get(statement) ??
      (web && web.form !== 'dynamic' ? this.nameOf(web) : statement.definition!.member)
    );
  }

  membersOf(unit: Unit): Web[] {
    return this.#members.get(unit) ?? [];
  }

  /** The mixin that holds a wrapped file's CSS, without its sigil. */
  mixinOf(unit: Unit): string {
    const isTaken = (name: string): boolean =>
      this.layouts.needs
        .statementsOf(unit)
        .flatMap(sitesIn)
        .some(({ member }) => member === `+${name}`);
    let name = 'styles';
    while (isTaken(name)) name = `all-${name}`;
    return name;
  }

  placeholderOf(name: string): string {
    return this.#analysis.decisions.publicPlaceholders.has(name) ? this.#publicName(name) : name;
  }

  #publicName(member: Member): Member {
    return remember(this.#publicNames, member, () => {
      const name = member.replace(
        /^([$+%]?)[-_]+(\d?)/,
        (_, sigil: string, digit: string) => sigil + (digit && `n${digit}`),
      );
      return this.#isUsed(name) ? this.#freeName(`${name}-private`) : this.#freeName(name);
    });
  }

  #isUsed(name: Member): boolean {
    // Local variables and parameters count too, which only the text tells.
    this.#used ??= new Set(
      this.#analysis.units.flatMap(({ sheet, statements }) => [
        ...(sheet.text.match(/[$%][\w\u0080-\uffff-]+/g) ?? []).map(normalize),
        ...statements.flatMap(sitesIn).map(({ member }) => member),
      ]),
    );
    return this.#used.has(name) || isSassFunction(name);
  }

  #freeName(wanted: Member): Member {
    const name = numbered(wanted, (candidate) => this.#isUsed(candidate));
    this.#used!.add(name);
    return name;
  }

  exportsOf(unit: Unit): Exports {
    return remember(this.#exports, unit, () => {
      const edges = unit.isOpaque ? [] : this.layouts.of(unit).edges.filter(({ forwards }) => forwards);
      const exports = this.forward(edges, this.layouts.passedOn.get(unit));
      const facade = this.#analysis.facades.get(unit);
      for (const web of this.membersOf(facade ?? unit)) {
        const name = this.nameOf(web);
        if (!isPrivate(name) && (this.#names.has(web) || !exports.has(name))) exports.set(name, web);
      }
      // Sass declares the variable of each `!global` assignment, also of one that never runs.
      for (const { member, assignment } of unit.isOpaque ? this.#analysis.writesUnder(unit) : [])
        if (assignment?.scope === 'global' && !isPrivate(member) && !exports.has(member)) exports.set(member, unit);
      for (const statement of this.layouts.needs.statementsOf(unit))
        if (statement.kind === 'callable' && this.#analysis.webAt(statement.definition!)?.form === 'dynamic')
          exports.set(this.definedAs(statement), unit);
      if (this.#analysis.decisions.wrapped.has(unit)) exports.set(`+${this.mixinOf(unit)}`, unit);
      for (const edge of edges) this.#hideReplaced(edge, exports);
      return exports;
    });
  }

  /**
   * Sass does not always let a module's own member win over one that it forwards: not in an assignment, and not through
   * a second `@forward`. A setting stays, as `with` could not reach it otherwise.
   */
  #hideReplaced(edge: Edge, exports: Exports): void {
    const hidden = new Set(this.hiddenBy(edge));
    for (const [name, member] of this.exportsOf(edge.target))
      if (exports.get(name) !== member && !takesSetting(member)) hidden.add(name);
    this.#hidden.set(edge, [...hidden]);
  }

  /** What some `@forward` rules give together. Of two members with one name, the other is hidden. */
  forward(edges: Edge[], passedOn: Web[] = []): Exports {
    const exports: Exports = new Map();
    for (const { target, rule } of edges) {
      // The first declaration with `!default` is the one that takes a setting.
      for (const [name, member] of this.exportsOf(target))
        if (
          !takesSetting(exports.get(name)) &&
          !(isVariable(name) && !('definitions' in member) && exports.has(name)) &&
          !(rule?.written?.rule === 'forward' && (rule.written.prefix ?? rule.written.filter))
        )
          exports.set(name, member);
    }
    for (const web of passedOn)
      if (
        exports.has(this.nameOf(web)) &&
        edges.some(({ target }) => this.exportsOf(target).get(this.nameOf(web)) === web)
      )
        exports.set(this.nameOf(web), web);
    const packages = new Map<Member, Unit>();
    for (const edge of edges) {
      // Two packages behind one facade have the same webs, but not the same members.
      const isOwner = (name: Member, member: Web | Unit): boolean =>
        exports.get(name) === member &&
        (!edge.target.isOpaque || remember(packages, name, () => edge.target) === edge.target);
      this.#hidden.set(
        edge,
        [...this.exportsOf(edge.target)].flatMap(([name, member]) => (isOwner(name, member) ? [] : [name])),
      );
    }
    return exports;
  }

  /** Once `forward()` has seen the edge. */
  hiddenBy(edge: Edge): Member[] {
    return this.#hidden.get(edge) ?? [];
  }
}

function takesSetting(member: Web | Unit | undefined): boolean {
  return member !== undefined && 'definitions' in member && isSetting(member);
}
