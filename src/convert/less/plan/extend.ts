import type * as m from '../model.js';
import type { Program } from '../program.js';
import { selectorOf } from '../selectors.js';
import { entryOf, statementsOf } from '../tree.js';
import { isMixed } from './cascade.js';
import { statementOf, type CssBlock } from './css.js';
import {
  findMatches,
  hasDeclarations,
  isSimpleTarget,
  isWithin,
  replaced,
  weavesAlike,
  type Match,
} from './extend-matches.js';

/** `native` is `@extend` of the target; `written` puts the new selectors into the rules that Less would extend. */
export interface ExtendPlan {
  way: 'native' | 'placeholder' | 'written';
  placeholder?: string;
  /** How many of the entries that run it have something to extend: none, some or all. */
  finds: 'none' | 'some' | 'all';
}

export interface Additions {
  /** They can join the rule's own selectors, since its nested rules get them too. Else only its declarations do. */
  joinsHead: boolean;
  /** By the selectors that the rule has in a run, the ones to add. */
  variants: Map<string, Set<string>>;
}

export interface Extends {
  plans: Map<m.Extend, ExtendPlan>;
  additions: Map<m.Statement, Additions>;
  /** Statements imported by reference that an extend brings into the CSS. */
  revealed: Set<m.Statement>;
}

type Found = ReturnType<typeof findMatches>;

function chooseWays(runs: Found[]): Map<m.Extend, ExtendPlan> {
  const facts = new Map<
    m.Extend,
    {
      native: boolean;
      placeholder: boolean;
      targets: Set<string>;
      ran: Set<Found>;
      found: Set<Found>;
      scoped: boolean;
      isMatched?: boolean;
    }
  >();
  for (const run of runs) {
    for (const { chain, target, scope, isHidden } of run.extensions) {
      if (chain.length > 1 || isHidden) continue;
      const fact = entryOf(facts, chain[0], () => ({
        native: true,
        placeholder: true,
        targets: new Set<string>(),
        ran: new Set<Found>(),
        found: new Set<Found>(),
        scoped: false,
      }));
      fact.native &&= isSimpleTarget(target);
      fact.scoped ||= scope !== undefined;
      fact.targets.add(selectorOf(target));
      fact.ran.add(run);
    }
    const targetsByPath = new Map<object, Set<string>>();
    for (const { extension, path, starts } of run.matches) {
      if (starts.length > 0) entryOf(targetsByPath, path, () => new Set()).add(selectorOf(extension.target));
    }
    for (const match of run.matches) {
      const { extension, path, starts } = match;
      const fact = facts.get(extension.chain.at(-1) as m.Extend);
      if (!fact || extension.isHidden) continue;
      // Sass refuses to extend across queries, even into one that is nested.
      const crosses = extension.scope !== undefined && path.block.scope !== extension.scope;
      const matters = hasDeclarations(path.block) || path.block.steps.every(({ nested }) => !nested);
      if (starts.length === 0) {
        if (crosses || matters) fact.native = false;
        continue;
      }
      const isAlike = !crosses && (!matters || weavesAlike(match));
      if (hasDeclarations(path.block)) fact.found.add(run);
      fact.isMatched = true;
      fact.placeholder &&= isAlike;
      // Sass also combines the extenders of two targets in one selector.
      fact.native &&= isAlike && !path.block.hiddenBy && (!matters || targetsByPath.get(path)?.size === 1);
    }
  }
  const plans = new Map<m.Extend, ExtendPlan>();
  const names = new Map<unknown, string>();
  for (const [extend, { native, placeholder, targets, ran, found, scoped, isMatched }] of facts) {
    const finds = !isMatched ? 'none' : found.size < ran.size || targets.size > 1 ? 'some' : 'all';
    const isShared =
      scoped &&
      runs.some(
        ({ extensions }) => new Set(extensions.filter((e) => e.chain[0] === extend).map((e) => e.scope)).size > 1,
      );
    const plan: ExtendPlan = {
      way: native ? 'native' : placeholder && targets.size === 1 && !isShared ? 'placeholder' : 'written',
      finds,
    };
    plans.set(extend, plan);
    if (plan.way !== 'placeholder') continue;
    const [target] = targets;
    plan.placeholder = entryOf(names, scoped ? extend : `${target} ${extend.all}`, () => {
      const base = `%${target.match(/[a-z][\w-]*/gi)?.join('-') ?? 'extended'}`;
      let name = base;
      for (let count = 2; [...names.values()].includes(name); count++) name = `${base}-${count}`;
      return name;
    });
  }
  return plans;
}

/** What each block gains, by the selector that it comes from. */
function gainsIn(matches: Match[], plans: Map<m.Extend, ExtendPlan>): Map<CssBlock, Map<string, string>> {
  const gains = new Map<CssBlock, Map<string, string>>();
  for (const match of matches) {
    const { chain, isHidden } = match.extension;
    if (match.starts.length === 0 || isHidden || chain.every((extend) => plans.get(extend)?.way === 'native')) continue;
    const placeholder = chain.length === 1 && plans.get(chain[0])?.placeholder;
    const selector = selectorOf(replaced(match, placeholder ? [{ combinator: '', text: placeholder }] : undefined));
    entryOf(gains, match.path.block, () => new Map()).set(selector, selectorOf(match.path.elements));
  }
  return gains;
}

/** Whether the blocks nested in a top-level rule gain just what nesting would give them. If so, that is taken off. */
function passDown(rule: CssBlock, gains: Map<CssBlock, Map<string, string>>, blocks: CssBlock[], at: number): boolean {
  const own = gains.get(rule) as Map<string, string>;
  const inherited: [CssBlock, string][] = [];
  for (let i = at + 1; i < blocks.length && isWithin(blocks[i], rule); i++) {
    const block = blocks[i];
    if (!hasDeclarations(block) && block.steps.every(({ nested }) => nested)) continue;
    const theirs = [...(gains.get(block) ?? [])];
    for (const [selector, from] of own) {
      const derived = theirs.filter(
        ([gained, path]) => path.split(from).length === 2 && gained === path.replace(from, () => selector),
      );
      if (derived.length * rule.selectors.length !== block.selectors.length) return false;
      inherited.push(...derived.map(([gained]): [CssBlock, string] => [block, gained]));
    }
  }
  for (const [block, selector] of inherited) gains.get(block)?.delete(selector);
  return true;
}

export function planExtends(program: Program, outlines: CssBlock[][], split: Set<m.Statement>): Extends {
  const runs = outlines.map(findMatches);
  const result: Extends = { plans: chooseWays(runs), additions: new Map(), revealed: new Set() };
  const allGains = runs.map(({ matches }) => gainsIn(matches, result.plans));
  const touched = new Set(allGains.flatMap((gains) => [...gains.keys()].map(statementOf)));
  const seen = new Map<m.Statement, Map<string, Set<string>[]>>();
  outlines.forEach((blocks, run) => {
    const gains = allGains[run];
    blocks.forEach((block, at) => {
      const statement = statementOf(block);
      if (!statement || !touched.has(statement)) return;
      const gained = gains.get(block);
      const additions = entryOf(result.additions, statement, () => ({ joinsHead: true, variants: new Map() }));
      const mayJoin = statement.kind === 'rule' && !statement.block && !block.hiddenBy;
      const joins = !gained?.size || (mayJoin && passDown(block, gains, blocks, at));
      additions.joinsHead &&= joins;
      const selectors = new Set(joins || hasDeclarations(block) ? gained?.keys() : []);
      if (selectors.size > 0 && block.hiddenBy) result.revealed.add(block.hiddenBy);
      entryOf(
        entryOf(seen, statement, () => new Map()),
        block.selectors.join(', '),
        () => [],
      ).push(selectors);
    });
  });
  for (const [statement, variants] of seen) {
    const additions = result.additions.get(statement) as Additions;
    for (const [key, lists] of variants) {
      const all = new Set(lists.flatMap((list) => [...list]));
      additions.variants.set(key, all);
      const unsure = [...all].find(
        (selector) => !/%[a-z]/i.test(selector) && lists.some((list) => !list.has(selector)),
      );
      if (unsure)
        program.warn(
          statement,
          `An :extend adds ${unsure} to this rule in only some entries or queries; in Sass it is always there.`,
        );
    }
    if ([...additions.variants.values()].every(({ size }) => size === 0)) result.additions.delete(statement);
    else if (!additions.joinsHead) {
      for (const inner of statementsOf((statement as m.Rule).body)) if (isMixed(inner)) split.add(inner);
    }
  }
  return result;
}
