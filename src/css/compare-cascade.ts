import { remember } from '../support/remember.js';
import type { Mismatch } from './excerpt.js';
import { areInStep } from './in-step.js';
import type { Statement } from './parse.js';
import { familiesOf, mayOverlap } from './properties.js';
import { splitList } from './selector-tokens.js';
import { mayMatchSameElement, needlessIn } from './selectors.js';
import { settingsOf, type Selection, type Setting } from './settings.js';
import { withSidesApart } from './sides.js';
import { valueMatcher, type AreAlike, type ValueTolerance } from './value-matcher.js';

export type Tolerance = Selection & ValueTolerance;

/** A setting of both style sheets. */
interface Pair {
  before: Setting;
  after: Setting;
}

/**
 * Compares what two style sheets do to a page. Spelling, rounding, grouping and comments may differ, and so may the
 * order of declarations that cannot compete.
 */
export function compareCascade(before: Statement[], after: Statement[], tolerance: Tolerance): Mismatch[] {
  const areAlike = valueMatcher(before, tolerance);
  if (areInStep(before, after, areAlike)) return [];
  const [old, current] = [before, after].map((root) => settingsOf(root, tolerance));
  const mismatches = compareSettings(old, current, areAlike);
  if (mismatches.length === 0) return mismatches;
  const bySide = compareSettings(withSidesApart(old), withSidesApart(current), areAlike);
  return bySide.length < mismatches.length ? bySide : mismatches;
}

function compareSettings(old: Setting[], current: Setting[], areAlike: AreAlike): Mismatch[] {
  const [oldByKey, currentByKey] = [byKey(old, areAlike), byKey(current, areAlike)];
  const pairs: Pair[] = [];
  const found: [rank: number, mismatch: Mismatch][] = [];

  for (const key of new Set([...oldByKey.keys(), ...currentByKey.keys()])) {
    const unmatched = currentByKey.get(key) ?? [];
    const lost: Setting[] = [];
    for (const setting of oldByKey.get(key) ?? []) {
      const index = unmatched.findIndex(({ value }) => areAlike(setting.property, setting.value, value));
      if (index < 0) lost.push(setting);
      else pairs.push({ before: setting, after: unmatched.splice(index, 1)[0] });
    }
    const [missing, added] = [lost.filter(hasEffect), unmatched.filter(hasEffect)];
    for (let index = 0; index < Math.max(missing.length, added.length); index++) {
      const [gone, come] = [missing.at(index), added.at(index)];
      const kind = gone && come ? 'changed' : gone ? 'missing' : 'added';
      found.push([(gone ?? come)!.rank, mismatch(kind, gone, come)]);
    }
  }

  const mismatches = found.sort(([a], [b]) => a - b).map(([, each]) => each);
  for (const rivals of groupRivals(pairs.sort((a, b) => a.before.rank - b.before.rank)))
    findReversals(rivals, mismatches, areAlike);
  return withoutRepeats(mismatches);
}

/** Whether Sass's `@extend` leaves a needless selector out depends on the order of the extensions. */
function hasEffect({ selector, list }: Setting): boolean {
  return !needlessIn(list).has(selector);
}

function mismatch(kind: Mismatch['kind'], before: Setting | undefined, after: Setting | undefined): Mismatch {
  // A rule with one selector is shown as it is written, and so is one whose very list is what matters.
  const selectorOf = (setting?: Setting): string | undefined =>
    setting &&
    !setting.selector.doubts &&
    setting.node.parent?.type === 'rule' &&
    splitList(setting.node.parent.text).length > 1
      ? setting.selector.text
      : undefined;
  return { kind, before: before?.node, after: after?.node, selectors: [selectorOf(before), selectorOf(after)] };
}

/** A setting that is repeated word for word counts only where it stands last. */
function byKey(settings: Setting[], areAlike: AreAlike): Map<string, Setting[]> {
  const groups = new Map<string, Setting[]>();
  for (const setting of settings) {
    const others = groups.get(setting.key)?.filter(({ value }) => !areAlike(setting.property, value, setting.value));
    groups.set(setting.key, others ? [...others, setting] : [setting]);
  }
  return groups;
}

/** The pairs of each tier and family, in their old order. */
function groupRivals(pairs: Pair[]): Pair[][] {
  const tiers = new Map<string, Map<string, Pair[]>>();
  for (const pair of pairs) {
    const { tier, property } = pair.before;
    const families = remember(tiers, tier, () => new Map<string, Pair[]>([['all', []]]));
    for (const family of property === 'all' ? families.keys() : familiesOf(property)) {
      remember(families, family, () => [...families.get('all')!]).push(pair);
    }
  }
  return [...tiers.values()].flatMap((families) => [...families.values()]);
}

/** An insertion sort into the new order steps over exactly the pairs whose order was reversed. */
function findReversals(rivals: Pair[], mismatches: Mismatch[], areAlike: AreAlike): void {
  for (let index = 1; index < rivals.length; index++) {
    const pair = rivals[index];
    let at = index;
    let winner: Pair | undefined;
    for (; at > 0 && rivals[at - 1].after.rank > pair.after.rank; at--) {
      rivals[at] = rivals[at - 1];
      if (!winner && compete(pair.before, rivals[at].before, areAlike)) winner = rivals[at];
    }
    rivals[at] = pair;
    if (winner) mismatches.push(mismatch('reordered', pair.before, winner.after));
  }
}

function compete(a: Setting, b: Setting, areAlike: AreAlike): boolean {
  if (a.property === b.property && areAlike(a.property, a.value, b.value)) return false;
  return mayMatchSameElement(a.selector, b.selector) && mayOverlap(a.property, b.property);
}

/** A declaration under several selectors differs once. */
function withoutRepeats(mismatches: Mismatch[]): Mismatch[] {
  const seen = new Set<Mismatch['before']>();
  return mismatches.filter(({ before, after }) => !seen.has(before ?? after) && seen.add(before ?? after));
}
