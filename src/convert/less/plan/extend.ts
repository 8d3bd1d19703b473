import { numbered } from '../../../support/numbered.js';
import { append, remember } from '../../../support/remember.js';
import { splitAtParent } from '../../../css/selector-tokens.js';
import type * as m from '../model.js';
import type { Program } from '../program.js';
import { elementsOf, nest, selectorOf, splitSelectors } from '../selectors.js';
import { statementsOf } from '../tree.js';
import { isWithin, statementOf, type CssBlock } from './css.js';
import {
  coverTest,
  findMatches,
  hasDeclarations,
  isSimpleTarget,
  MAX_EXTENSIONS,
  extendedSelector,
  weavesAlike,
  type Extension,
  type Extensions,
  type Match,
} from './extend-matches.js';
import { BOTH, yieldOf } from './inventory.js';
import { callerOf, type LaterExtend } from './later-extends.js';

/** `native` is `@extend` of the target; `written` puts the new selectors into the rules that Less would extend. */
export interface ExtendPlan {
  way: 'native' | 'placeholder' | 'written';
  placeholder?: string;
  /** How many of the entries that run it have something to extend: none, some or all. */
  finds: 'none' | 'some' | 'all';
}

export interface Additions {
  /** They can join the rule's own selectors, as its nested rules gain them too. Otherwise only its declarations do. */
  joinsHead: boolean;
  /** By the selectors that the rule has in a run, the ones to add. */
  variants: Map<string, Set<string>>;
}

export interface Extends {
  plans: Map<m.Extend, ExtendPlan>;
  /** Those that run outside any rule, at least at times. Less ignores them there, and Sass fails. */
  outside: Set<m.Extend>;
  additions: Map<m.Statement, Additions>;
  /** Statements imported by reference that an extend brings into the CSS. */
  revealed: Set<m.Statement>;
  /** Statements that must give their declarations alone. */
  split: Set<m.Statement>;
  /** For each entry, the selectors that only it adds to a rule, by the placeholder that the rule has for them. */
  byEntry: Map<string, string>[];
}

/** What all runs show about one `:extend`. Its `way` starts as `native`, and gives way as obstacles are found. */
interface Facts {
  way: ExtendPlan['way'];
  targets: Set<string>;
  /** For each entry that runs it, whether it reaches any declarations there. */
  runs: Map<Extensions, boolean>;
  isScoped?: boolean;
  isMatched?: boolean;
}

function ruleOutNative(facts: Facts | undefined): void {
  if (facts?.way === 'native') facts.way = 'placeholder';
}

function gatherFacts(run: Extensions, all: Map<m.Extend, Facts>): void {
  const lastOf = ({ chain }: Extension): Facts | undefined => all.get(chain.at(-1) as m.Extend);
  const twins = new Map<string, Extension[]>();
  for (const extension of run.extensions) {
    const { chain, target, self, scope, isHidden } = extension;
    append(twins, `${selectorOf(self)},${selectorOf(target)}`, extension);
    if (chain.length > 1 || isHidden) continue;
    const facts = remember(all, chain[0], (): Facts => ({ way: 'native', targets: new Set(), runs: new Map() }));
    // Sass would go on to extend what it has just added.
    if (!isSimpleTarget(target) || self.some(({ text }) => text === target[0].text)) ruleOutNative(facts);
    facts.isScoped ||= scope !== undefined;
    facts.targets.add(selectorOf(target));
    facts.runs.set(run, false);
  }
  // Sass refuses one selector that extends one target from different queries.
  for (const same of twins.values())
    if (same.some(({ scope }) => scope !== same[0].scope)) same.map(lastOf).forEach(ruleOutNative);
  const origins = new Set(run.extensions.map(({ origin }) => origin));
  const isCovered = coverTest(run.matches);
  const targetsByPath = new Map<object, Set<string>>();
  for (const { extension, path, starts } of run.matches) {
    if (starts.length > 0) remember(targetsByPath, path, () => new Set()).add(selectorOf(extension.target));
  }
  for (const match of run.matches) {
    const { extension, path, starts } = match;
    const facts = lastOf(extension);
    if (!facts || extension.isHidden) continue;
    // Sass refuses to extend across queries, even into one that is nested.
    const crosses = extension.scope !== undefined && path.block.scope !== extension.scope;
    const matters = hasDeclarations(path.block) || origins.has(path) || path.block.steps.every(({ nested }) => !nested);
    if (starts.length === 0) {
      if (crosses || matters) ruleOutNative(facts);
      if (match.isCircular && matters) facts.way = 'written';
      continue;
    }
    facts.isMatched = true;
    if (hasDeclarations(path.block)) facts.runs.set(run, true);
    if (crosses || (matters && (!weavesAlike(match) || isCovered(match)))) facts.way = 'written';
    // Sass also combines the extenders of two targets in one selector.
    if (path.block.hiddenBy || (matters && targetsByPath.get(path)?.size !== 1)) ruleOutNative(facts);
  }
}

/** Gives each key a placeholder of its own, named after a target. */
function placeholderNamer(): (key: unknown, target: string) => string {
  const names = new Map<unknown, string>();
  return (key, target) => {
    const base = `%${target.match(/[a-z][\w-]*/gi)?.join('-') ?? 'extended'}`;
    return remember(names, key, () => numbered(base, (name) => [...names.values()].includes(name)));
  };
}

function chooseWays(
  runs: Extensions[],
  later: Set<m.Extend>,
  nameFor: ReturnType<typeof placeholderNamer>,
): Map<m.Extend, ExtendPlan> {
  const all = new Map<m.Extend, Facts>();
  for (const run of runs) gatherFacts(run, all);
  // `@extend` would also reach into the selectors that are written out for the rest of its chain.
  const chains = runs.flatMap(({ extensions }) => extensions.map(({ chain }) => chain.map((one) => all.get(one))));
  const endsWorse = (chain: (Facts | undefined)[]): boolean =>
    chain[0]?.way === 'native' && (chain.at(-1)?.way ?? 'native') !== 'native';
  while (chains.some(endsWorse)) for (const [first] of chains.filter(endsWorse)) ruleOutNative(first);

  const plans = new Map<m.Extend, ExtendPlan>();
  for (const [extend, { way, targets, runs: reached, isScoped, isMatched }] of all) {
    const finds = !isMatched ? 'none' : [...reached.values()].includes(false) || targets.size > 1 ? 'some' : 'all';
    const hasSeveralScopes = ({ extensions }: Extensions): boolean =>
      new Set(extensions.filter(({ chain }) => chain[0] === extend).map(({ scope }) => scope)).size > 1;
    const needsSeveral = way === 'placeholder' && (targets.size > 1 || (isScoped && runs.some(hasSeveralScopes)));
    const plan: ExtendPlan = { way: needsSeveral ? 'written' : way, finds };
    if (later.has(extend)) Object.assign(plan, { way: way === 'native' ? way : 'placeholder', finds: 'some' });
    plans.set(extend, plan);
    if (plan.way !== 'placeholder') continue;
    const [target] = targets;
    plan.placeholder = nameFor(isScoped ? extend : `${target} ${extend.all}`, target);
  }
  return plans;
}

/** The selectors that each block gains. */
type Gains = Map<CssBlock, Set<string>>;

function gainsIn(matches: Match[], plans: Map<m.Extend, ExtendPlan>): Gains {
  const gains: Gains = new Map();
  for (const match of matches) {
    const { chain, isHidden } = match.extension;
    if (match.starts.length === 0 || isHidden || chain.every((extend) => plans.get(extend)?.way === 'native')) continue;
    const placeholder = chain.length === 1 && plans.get(chain[0])?.placeholder;
    const self = placeholder ? [{ combinator: '', text: placeholder }] : undefined;
    remember(gains, match.path.block, () => new Set()).add(selectorOf(extendedSelector(match, self)));
  }
  return gains;
}

/** The selectors that nested blocks inherit if a rule's gains join its head; nothing if Less would not add them all. */
function inheritedFrom(blocks: CssBlock[], at: number, gains: Gains): [CssBlock, string][] | undefined {
  const rule = blocks[at];
  const inherited: [CssBlock, string][] = [];
  const derived = new Map([[rule, [...(gains.get(rule) ?? [])]]]);
  for (let i = at + 1; derived.get(rule)?.length && i < blocks.length && isWithin(blocks[i], rule); i++) {
    const block = blocks[i];
    const parents = derived.get(block.parent as CssBlock) as string[];
    const heads = block.step?.output.selectors?.flatMap(splitSelectors);
    // With two `&`, old and new selectors would mix.
    if (heads?.some((head) => splitAtParent(head).length > 2)) return undefined;
    const selectors =
      parents.length === 0 || block.selectors.length === 0
        ? []
        : (heads?.flatMap((head) => nest(parents, head)) ?? parents);
    derived.set(block, selectors);
    if (!hasDeclarations(block) && block.steps.every(({ nested }) => nested)) continue;
    for (const selector of selectors.map((text) => selectorOf(elementsOf(text)))) {
      if (!gains.get(block)?.has(selector)) return undefined;
      inherited.push([block, selector]);
    }
  }
  return inherited;
}

const isWrittenOut = (selector: string): boolean => !/%[a-z]/i.test(selector);

/** The top-level rules whose gains can join their selectors. What nested rules inherit moves to `inheritedGains`. */
function joinHeads(outlines: CssBlock[][], allGains: Gains[]): { joined: Set<m.Statement>; inheritedGains: Gains } {
  const touched = new Set(allGains.flatMap((gains) => [...gains.keys()].map(statementOf)));
  const runs = new Map<m.Statement, { gains: Gains; written: string; inherited: ReturnType<typeof inheritedFrom> }[]>();
  outlines.forEach((blocks, run) => {
    const gains = allGains[run];
    blocks.forEach((block, at) => {
      const statement = statementOf(block);
      if (statement?.kind !== 'rule' || statement.block || !touched.has(statement)) return;
      const written = [...block.selectors, ...[...(gains.get(block) ?? [])].filter(isWrittenOut)].join();
      const inherited = block.hiddenBy ? undefined : inheritedFrom(blocks, at, gains);
      append(runs, statement, { gains, written, inherited });
    });
  });
  const joined = [...runs].filter(([, all]) =>
    all.every(({ written, inherited }) => inherited && written === all[0].written),
  );
  const inheritedGains: Gains = new Map();
  for (const { gains, inherited } of joined.flatMap(([, all]) => all)) {
    for (const [block, selector] of inherited ?? []) {
      gains.get(block)?.delete(selector);
      remember(inheritedGains, block, () => new Set()).add(selector);
    }
  }
  return { joined: new Set(joined.map(([statement]) => statement)), inheritedGains };
}

function extendsOutsideRules({ selectors, steps }: CssBlock): m.Extend[] {
  if (selectors.length > 0) return [];
  return steps.flatMap(({ nested, output }) => (!nested && output.extends) || []).map(({ extend }) => extend);
}

/** There is one outline for each entry. This also sets `gained` on their blocks. */
export function planExtends(program: Program, outlines: CssBlock[][], later: LaterExtend[][]): Extends {
  const nameFor = placeholderNamer();
  const runs = outlines.map((blocks, i): Extensions => {
    const callers = later[i].map((one) =>
      callerOf(one, nameFor(`${selectorOf(elementsOf(one.target))} false`, one.target)),
    );
    const run = findMatches([...blocks, ...callers]);
    const chained = run.extensions.filter(({ chain }) => chain.length > 1);
    if (chained.length < MAX_EXTENSIONS) return run;
    const { file, start } = statementOf(chained[0].origin.block) ?? chained[0].origin.block.steps[0].output.statement;
    const reason = 'The extends here extend each other without end. Remove one of them.';
    program.fail(file.source.error('less/endless-extend', reason, start));
    return { extensions: [], matches: [] };
  });
  for (const match of runs.flatMap(({ matches }) => matches))
    if (match.starts.length > 0) (match.path.block.gained ??= []).push(selectorOf(extendedSelector(match)));
  const result: Extends = {
    plans: chooseWays(runs, new Set(later.flat().map(({ extend }) => extend)), nameFor),
    outside: new Set(outlines.flat().flatMap(extendsOutsideRules)),
    additions: new Map(),
    revealed: new Set(),
    split: new Set(),
    byEntry: outlines.map(() => new Map()),
  };
  const allGains = runs.map(({ matches }) => gainsIn(matches, result.plans));
  const { joined, inheritedGains } = joinHeads(outlines, allGains);
  const gainsOf = (block: CssBlock, run: number): string[] =>
    joined.has(statementOf(block) as m.Statement) || hasDeclarations(block)
      ? [...(allGains[run].get(block) ?? [])]
      : [];
  const touched = new Set(
    outlines.flatMap((all, run) => all.filter((one) => gainsOf(one, run).length).map(statementOf)),
  );
  const seen = new Map<m.Statement, Map<string, { run: number; gained: string[] }[]>>();
  outlines.forEach((blocks, run) => {
    for (const block of blocks.filter((one) => touched.has(statementOf(one)))) {
      const gained = gainsOf(block, run);
      if (gained.length > 0 && block.hiddenBy) result.revealed.add(block.hiddenBy);
      const variants = remember(seen, statementOf(block) as m.Statement, () => new Map());
      const selectors = [...block.selectors, ...(inheritedGains.get(block) ?? [])];
      append(variants, selectors.join(', '), { run, gained });
    }
  });
  let count = 0;
  for (const [statement, variants] of seen) {
    const additions: Additions = { joinsHead: joined.has(statement), variants: new Map() };
    result.additions.set(statement, additions);
    for (const [key, all] of variants) {
      const isCommon = (selector: string): boolean =>
        !isWrittenOut(selector) || all.every(({ gained }) => gained.includes(selector));
      const selectors = new Set(all.flatMap(({ gained }) => gained));
      const common = new Set([...selectors].filter(isCommon));
      additions.variants.set(key, common);
      if (common.size === selectors.size) continue;
      const placeholder = `%extended-${++count}`;
      common.add(placeholder);
      for (const { run, gained } of all) {
        const own = gained.filter((selector) => !isCommon(selector)).join(', ');
        if (remember(result.byEntry[run], placeholder, () => own) !== own)
          program.warn(statement, 'less/extend-varies');
      }
    }
    if (!additions.joinsHead)
      for (const inner of statementsOf(program.facts, (statement as m.Rule).body))
        if (yieldOf(program.facts, inner) === BOTH) result.split.add(inner);
  }
  return result;
}
