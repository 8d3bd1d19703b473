/** The order of each file's statements and load rules in the result. */
import { append, remember } from '../../../support/remember.js';
import { hasComments, importsIn, isVariable, sitesIn, type Import, type Statement, type Unit } from '../read/model.js';
import { chainOf, type Link } from '../trace/records.js';
import type { Analysis, Web } from './analysis.js';
import { formOf } from './forms.js';
import type { Need, Needs } from './needs.js';
import { repeatsIn, type Repeat } from './repeats.js';

/** A `@use`, a `@forward` or a `meta.load-css()`. */
export interface Edge {
  target: Unit;
  forwards: boolean;
  /** The import that it takes the place of, or the rule that was there already. */
  rule?: Import;
  /** What the file takes from the module. */
  need?: Need;
  settings: Setting[];
  /** Why an edge is there that no name needs. */
  reason?: 'early' | 'extension';
  /** The package that it gives to a facade. */
  mirrors?: Unit;
}

/** One value of `with`, and the assignment that it replaces if that has no other use. */
export interface Setting {
  link: Link;
  inlined?: Statement;
}

/** `dropped` is an import that the file does not need. */
export type Action = { edge: Edge } | { statement: Statement } | { dropped: Statement } | { repeat: Repeat };

export interface Layout {
  /** What runs when the module loads. */
  actions: Action[];
  /** What runs when a wrapped file's mixin is included. */
  mixin?: Action[];
  edges: Edge[];
  /** The imports that become `meta.load-css()`. */
  loads: Map<Import, Edge>;
}

export class Layouts {
  /** The variables whose settings each module must let through. */
  readonly passedOn = new Map<Unit, Web[]>();
  readonly #forwarded = new Set<Import>();
  readonly #layouts = new Map<Unit, Layout>();
  readonly #inert = new Map<Unit, boolean>();
  readonly #withMembers = new Map<Unit, boolean>();
  readonly #configured = new Set<Web>();

  constructor(
    readonly analysis: Analysis,
    readonly needs: Needs,
  ) {
    for (const { isLibrary, firstRuns } of analysis.entries) {
      for (const { rule, unit, context } of isLibrary ? firstRuns.values() : [])
        if (rule && context === 0 && this.#hasMembers(unit)) this.#forwarded.add(rule);
    }
    for (const { host, step, declaration } of [...analysis.links.values()].flat()) {
      const chain = chainOf(step.run.opaque ?? step.run);
      for (const { rule } of chain.slice(chain.indexOf(host) + 2)) this.#forwarded.add(rule!);
      for (const { unit } of chain.slice(chain.indexOf(host) + 1))
        append(this.passedOn, unit, analysis.webOf(declaration.definition));
      this.#configured.add(analysis.webOf(declaration.definition));
    }
  }

  of(unit: Unit): Layout {
    return remember(this.#layouts, unit, () => this.#arrange(unit));
  }

  /** A file that only gathers others which have no CSS. It forwards them all, and so can stand for them. */
  isIndex(unit: Unit): boolean {
    return this.analysis.isBarrel(unit) && !this.analysis.hasCss(unit) && !this.analysis.decisions.wrapped.has(unit);
  }

  #hasMembers(unit: Unit): boolean {
    const { analysis } = this;
    return remember(this.#withMembers, unit, () =>
      [...analysis.closureOf(unit)].some(({ statements }) =>
        statements.some((statement) => analysis.isPublic(statement)),
      ),
    );
  }

  /** Whether it makes no difference when the module loads, or whether it does. */
  #isInert(unit: Unit): boolean {
    const { analysis } = this;
    const isFixed = (web: Web | undefined): boolean =>
      !web?.sites.some(
        ({ type, statement }) =>
          type === 'write' &&
          (web.form === 'dynamic' ||
            (isVariable(web.member) && (statement.kind === 'callable' || analysis.unitOf(statement) !== web.home))),
      );
    const isQuiet = (statement: Statement): boolean => {
      const { kind, load, definition } = statement;
      if (load)
        return (
          !load.target ||
          (!analysis.links.has(load) &&
            formOf(analysis, load) === 'module' &&
            !(load.written && 'configuration' in load.written && load.written.configuration) &&
            this.#isInert(load.target))
        );
      if (kind === 'callable') return isFixed(analysis.webAt(definition!));
      return kind !== 'other' && sitesIn(statement).every((site) => isFixed(analysis.webAt(site)));
    };
    return remember(
      this.#inert,
      unit,
      () => !analysis.hasCss(unit) && !analysis.facades.has(unit) && (unit.isOpaque || unit.statements.every(isQuiet)),
    );
  }

  #isWanted(unit: Unit, { target, rule, forwards, settings }: Edge): boolean {
    const { analysis } = this;
    const needs = this.needs.of(unit);
    // All that was split off has since moved elsewhere.
    if (target.added === 'part' && this.needs.statementsOf(target).length === 0) return false;
    if (rule!.rule !== 'import' || forwards || settings.length > 0 || needs.has(target) || analysis.hasCss(target))
      return true;
    if (this.isIndex(target) && [...needs.keys()].some((home) => analysis.closureOf(target).has(home))) return true;
    return analysis.firstImports.has(rule!) && (analysis.isBarrel(unit) || !this.#isInert(target));
  }

  #arrange(unit: Unit): Layout {
    const { analysis } = this;
    const statements = this.needs.statementsOf(unit);
    const mixinStart = analysis.decisions.wrapped.has(unit) ? this.#mixinStart(statements) : Infinity;
    const [head, body, mixin]: Action[][] = [[], [], []];
    const loads = new Map<Import, Edge>();
    const isInHead = new Set<Statement>();
    statements.forEach((statement, at) => {
      const { kind, load } = statement;
      const isInMixin = at >= mixinStart && !(statement.node?.type === 'at-rule' && statement.node.name === 'charset');
      const isOpen = body.length === 0 && mixin.length === 0 && !isInMixin;
      let stays = load?.target === undefined;
      for (const rule of importsIn(statement).filter(({ target }) => target)) {
        const form = formOf(analysis, rule);
        const forwards =
          rule.rule === 'forward' ||
          (rule.rule === 'import' &&
            !rule.isNested &&
            (this.#forwarded.has(rule) || (this.isIndex(unit) && this.#hasMembers(rule.target!))));
        const isInlinable = (setting: Statement): boolean =>
          !(rule.isNested && hasComments(setting)) &&
          (isInHead.has(setting) ||
            (form === 'load-css' && statements.indexOf(setting) >= (at >= mixinStart ? mixinStart : 0)));
        const settings = (analysis.links.get(rule) ?? []).map((link) => this.#settingOf(link, unit, isInlinable));
        const edge: Edge = { target: rule.target!, forwards: forwards && form !== 'load-css', rule, settings };
        stays ||= form !== 'module';
        if (form === 'load-css') {
          if (settings.length > 0 || !this.#isInert(edge.target)) loads.set(rule, edge);
          continue;
        }
        const isRepeated =
          rule.rule === 'import' &&
          settings.length === 0 &&
          head.some(
            (action) => 'edge' in action && action.edge.target === edge.target && (action.edge.forwards || !forwards),
          );
        if (form === 'module' && (isRepeated || !this.#isWanted(unit, edge)))
          (isOpen ? head : body).push({ dropped: statement });
        else if (!isRepeated) head.push({ edge });
        const facade = analysis.facades.get(edge.target);
        if (facade && !isRepeated)
          head.push({ edge: { target: facade, forwards: false, settings: [], mirrors: edge.target } });
      }
      if (!stays) return;
      if ((isOpen && (kind === 'inert' || kind === 'variable')) || (load && !load.target)) {
        head.push({ statement });
        isInHead.add(statement);
      } else if (kind === 'callable' && isInMixin) {
        body.push({ statement });
        if (analysis.webAt(statement.definition!)?.form === 'dynamic') mixin.push({ statement });
      } else (isInMixin ? mixin : body).push({ statement });
    });

    this.#addNeeds(unit, head);
    this.#addEarly(unit, head);
    const edges = head.flatMap((action) => ('edge' in action ? [action.edge] : []));
    const inlined = new Set(
      [...edges, ...loads.values()].flatMap(({ settings }) => settings.map((setting) => setting.inlined)),
    );
    const stillThere = (action: Action): boolean => !('statement' in action && inlined.has(action.statement));
    const repeats = repeatsIn(analysis.decisions, unit).map((repeat) => ({ repeat }));
    const actions = [...head, ...body, ...repeats].filter(stillThere);
    return { actions, mixin: mixinStart === Infinity ? undefined : mixin.filter(stillThere), edges, loads };
  }

  /** The variables at the top of a wrapped file stay outside its mixin where they can. */
  #mixinStart(statements: Statement[]): number {
    const { analysis } = this;
    const { decisions, findings } = analysis;
    const mustWait = (statement: Statement): boolean => {
      const { kind, load } = statement;
      if (decisions.deferred.has(statement) || kind === 'other') return true;
      if (load) return load.target !== undefined && formOf(analysis, load) !== 'module';
      return (
        kind === 'variable' &&
        sitesIn(statement).some((site) => findings.parameterReads.has(site) || analysis.webAt(site)?.form === 'local')
      );
    };
    const at = statements.findIndex(mustWait);
    return at < 0 ? statements.length : at;
  }

  #settingOf(link: Link, unit: Unit, isInlinable: (statement: Statement) => boolean): Setting {
    const web = this.analysis.webAt(link.source)!;
    const [site, ...others] = web.sites.filter((use) => use !== link.source);
    const isOnlyUse = others.length === 0 && web.home === unit && web.form === 'plain' && !this.#configured.has(web);
    const { statement } = site ?? link.source;
    return {
      link,
      inlined:
        isOnlyUse && statement.node && statement.definition === site && isInlinable(statement) ? statement : undefined,
    };
  }

  /** A module that is used for its members loads as late as it can, so that the imports above it configure it first. */
  #addNeeds(unit: Unit, head: Action[]): void {
    const { analysis } = this;
    const edgeAt = (action: Action): Edge | undefined => ('edge' in action ? action.edge : undefined);
    const statementsAt = (action: Action): (Statement | undefined)[] =>
      'edge' in action
        ? [
            action.edge.settings.length > 0 ? action.edge.rule?.statement : undefined,
            action.edge.rule?.rule === 'import' ? undefined : action.edge.rule?.statement,
            ...action.edge.settings.map(({ inlined }) => inlined),
          ]
        : ['statement' in action ? action.statement : undefined];
    const inlined = new Set(head.flatMap((action) => edgeAt(action)?.settings.map((setting) => setting.inlined) ?? []));
    const isLoad = (action: Action): boolean => !('statement' in action) || action.statement.kind === 'load';
    const insert = (edge: Edge, before: number): void => {
      const own = head
        .slice(0, before)
        .map(edgeAt)
        .find((other) => other?.target === edge.target);
      if (own)
        return void Object.assign(own, {
          need: own.need ?? edge.need,
          forwards: own.forwards || (edge.forwards && own.rule?.rule !== 'use'),
        });
      const after = head.slice(0, before).findLastIndex(isLoad);
      head.splice(after >= 0 ? after + 1 : topOf(head), 0, { edge });
    };

    const needs = [...this.needs.of(unit)].sort(([a], [b]) => analysis.rankOf(a) - analysis.rankOf(b) || 0);
    for (const [target, need] of needs) {
      const users = new Set<Statement | undefined>(need.sites.map(({ statement }) => statement));
      const first = head.findIndex((action) =>
        statementsAt(action).some((statement) => users.has(statement) && ('edge' in action || !inlined.has(statement))),
      );
      insert({ target, forwards: false, need, settings: [] }, first < 0 ? head.length : first);
    }
    for (const [target, isAllowed] of analysis.decisions.extended.get(unit) ?? [])
      if (isAllowed && !this.#isGone(target))
        insert({ target, forwards: false, settings: [], reason: 'extension' }, head.length);
    for (const target of this.#addedFor(unit)) {
      // Moved definitions stand with the settings and tools, and not after the last part with CSS.
      const givesNeed = (action: Action): boolean =>
        'edge' in action &&
        [...this.needs.of(target).keys()].some((home) => analysis.closureOf(action.edge.target).has(home));
      const lastNeed = target.added === 'definitions' ? head.findLastIndex(givesNeed) : head.length;
      const css = head.findIndex(
        (action, at) => at > lastNeed && 'edge' in action && analysis.hasCss(action.edge.target),
      );
      insert({ target, forwards: true, settings: [] }, lastNeed < 0 || css < 0 ? head.length : css);
    }
  }

  /** The added files that hold members which a library's entry gave before. */
  #addedFor(unit: Unit): Unit[] {
    const { analysis } = this;
    const entry = analysis.entriesOf(unit).find((candidate) => candidate.unit === unit);
    if (!entry?.isLibrary || (!entry.isPrimary && this.isIndex(unit))) return [];
    const homes = new Set([...entry.touched].map((definition) => analysis.webOf(definition).home));
    const canLoad = (added: Unit): boolean => {
      const reached = new Set([added]);
      for (const module of reached) for (const next of this.needs.of(module).keys()) reached.add(next);
      return !reached.has(unit) && [...reached].every((module) => module.added || entry.firstRuns.has(module));
    };
    return [...homes].filter((home) => (home.added === 'definitions' || home.added === 'shared') && canLoad(home));
  }

  /** A decision may name a file that a later bridge has taken in, or an added one whose members have all gone there. */
  #isGone(unit: Unit): boolean {
    const { analysis } = this;
    if (unit.added === 'shared' || unit.added === 'definitions')
      return !analysis.webs.some(({ home }) => home === unit);
    return unit.isOpaque && analysis.entriesOf(unit).length === 0;
  }

  #addEarly(unit: Unit, head: Action[]): void {
    const indexOf = (target: Unit): number =>
      head.findIndex((action) => 'edge' in action && action.edge.target === target);
    for (const [target, { before, isRefused }] of this.analysis.decisions.early.get(unit) ?? []) {
      if (isRefused || this.#isGone(target)) continue;
      const own = indexOf(target);
      const anchor =
        indexOf(before) < 0
          ? Math.max(head.findLastIndex((action) => 'edge' in action) + 1, topOf(head))
          : indexOf(before);
      const edge: Edge = own < 0 ? { target, forwards: true, settings: [] } : (head[own] as { edge: Edge }).edge;
      if (edge.rule && edge.rule.rule !== 'import') continue;
      edge.forwards ||= edge.settings.length === 0;
      if (own >= 0 && own <= anchor) continue;
      if (own >= 0) head.splice(own, 1);
      head.splice(anchor, 0, { edge: Object.assign(edge, { reason: 'early' }) });
    }
  }
}

/** Below `@charset` and a licence, and below any comments that stand above the first load rule. */
function topOf(head: Action[]): number {
  const isComment = (action: Action): boolean => 'statement' in action && action.statement.kind === 'inert';
  const first = head.findIndex((action) => !isComment(action));
  if (first >= 0 && !('statement' in head[first] && head[first].statement.kind !== 'load')) return first;
  const isPinned = ({ sheet, start }: Statement): boolean =>
    /^(?:@charset|\/\*!)/.test(sheet.text.slice(start, start + 8));
  return (
    head
      .slice(0, first < 0 ? undefined : first)
      .findLastIndex((action) => 'statement' in action && isPinned(action.statement)) + 1
  );
}
