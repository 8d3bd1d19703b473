// Selectors as the comparison needs them: with nesting resolved, and in one spelling.
import { RecentMap } from '../support/recent-map.js';
import { append, remember } from '../support/remember.js';
import { resolveEscapes } from '../syntax/at-rules.js';
import { doubtsOf, formulaOf, isMalformed } from './invalid-selectors.js';
import { simpleSelectorsOf, spaced, splitTokens, tokenize, type Simple, type Token } from './selector-tokens.js';
import { pseudoName, specificityOf, withoutNeedlessEscapes } from './specificity.js';

/** One selector of a list. */
export interface Selector {
  /** Two spellings of one selector have the same text. */
  text: string;
  specificity: number;
  /** What the matched element must be. Two selectors that disagree on one of these never style the same thing. */
  subject: { tag?: string; id?: string; pseudoElement?: string };
  /** What a browser may not understand in the rest of its list, or of an outer one. It then drops the whole rule. */
  doubts: string;
  /** There is such a doubt, or one about this selector itself. */
  isDoubtful: boolean;
}

const MAX_EXPANSIONS = 256;
/** Stands for `&` in normalized text, where a string may hold that character too. */
const PARENT = '\0';
const ATTRIBUTE_TEST = /^\[([^=]*?)([~|^$*]?=)\s*(?:"(.*)"|'(.*)'|(.*?))(?:(?:\s+|(?<=["']))([is]))?\s*\]$/is;
const FIRST_OR_LAST: Record<string, string | undefined> = {
  ':nth-child(0n+1)': ':first-child',
  ':nth-last-child(0n+1)': ':last-child',
  ':nth-of-type(0n+1)': ':first-of-type',
  ':nth-last-of-type(0n+1)': ':last-of-type',
};
const LOOSER: Record<string, string | undefined> = { '>': ' ', '+': '~' };

/** The entries of a project share most of their selectors, and so do the two sides of a comparison. */
const known = new RecentMap<Selector[]>(20_000);

/** The selectors of a list, which CSS nesting may have put inside `parents`, or which is directly in a `@scope`. */
export function selectorsOf(list: string, parents?: Selector[] | 'scope'): Selector[] {
  let selectors = parents ? undefined : known.get(list);
  if (selectors) return selectors;
  selectors = readSelectors(list, parents);
  if (!parents) known.put(list, selectors);
  return selectors;
}

function readSelectors(list: string, parents?: Selector[] | 'scope'): Selector[] {
  const written = parse(tokenize(list));
  const own = written.flatMap((one) =>
    isMalformed(one, parents !== undefined) ? `!${normalize(one)}` : doubtsOf(one),
  );
  const inherited = Array.isArray(parents) ? parents.flatMap(({ doubts }) => (doubts ? doubts.split('\n') : [])) : [];
  const all = [...new Set([...own, ...inherited])].sort();
  const resolved = parents ? written.flatMap((one) => parse(tokenize(resolveNesting(one, parents)))) : written;
  return resolved
    .flatMap((one) => expandIs(one, MAX_EXPANSIONS, matchesElement))
    .map((one) => {
      // Where a browser does not understand this selector, it matches nothing in any list.
      const shared = all.length > 0 ? doubtsOf(one) : [];
      return {
        text: normalize(one).replaceAll(PARENT, '&'),
        specificity: specificityOf(one),
        subject: subjectOf(one),
        doubts: all.filter((doubt) => !shared.includes(doubt)).join('\n'),
        isDoubtful: all.length > 0,
      };
    });
}

function parse(list: Token[]): Simple[][] {
  return splitTokens(list).map(simpleSelectorsOf);
}

/** `&` means `:is(parents)`, and is implied where a selector has none or starts with a combinator. */
function resolveNesting(selector: Simple[], parents: Selector[] | 'scope'): string {
  const text = normalize(selector);
  if (parents === 'scope') return text.replace(/^[>+~]/, `${PARENT} $&`).replaceAll(PARENT, ':where(:scope)');
  const whole = text.includes(PARENT) && !/^[>+~]/.test(text) ? text : `${PARENT} ${text}`;
  return whole.split(PARENT).join(`:is(${parents.map((parent) => parent.text).join(', ')})`);
}

/** Writes each `:is()` out where that changes neither matching nor specificity, to at most `limit` selectors. */
function expandIs(selector: Simple[], limit: number, mayLeave: (choice: Simple[]) => boolean): Simple[][] {
  let compound = 0;
  for (const [index, simple] of selector.entries()) {
    if (simple.combinator) compound = index;
    const choices =
      simple.args && pseudoName(simple) === ':is' ? parse(simple.args).filter((one) => !isMalformed(one)) : [];
    if (choices.length > limit || new Set(choices.map(specificityOf)).size !== 1) continue;
    const { combinator } = selector[compound];
    const fits = (choice: Simple[]): boolean =>
      mayLeave(choice) && (!combinator || choice.every((part) => !part.combinator));
    if (!choices.every(fits) || (choices.length === 1 && choices[0][0].text === ':not(*)')) continue;
    const others = selector.slice(compound, index).map((part) => ({ ...part, combinator: '' }));
    // A compound has only one type.
    if (endsWithType(others) && choices.some(endsWithType)) continue;
    return choices.flatMap(([first, ...rest]) => {
      const parts = [{ ...first, combinator: combinator || first.combinator }, ...rest, ...others];
      return expandIs(selector.toSpliced(compound, index + 1 - compound, ...parts), limit / choices.length, mayLeave);
    });
  }
  return [selector];
}

function endsWithType(selector: Simple[]): boolean {
  const start = selector.findLastIndex(({ combinator }) => combinator);
  return selector.some(({ text }, index) => index >= start && !/^[.#:[&]/.test(text));
}

/** `:is()` never matches a pseudo-element. */
function matchesElement(choice: Simple[]): boolean {
  return !choice.some((part) => pseudoName(part).startsWith('::'));
}

/** `:is()` forgives what a browser does not understand, and a `:not()` around it would not. */
function isPlain(choice: Simple[]): boolean {
  return matchesElement(choice) && doubtsOf(choice).length === 0;
}

/** `.b.a` becomes `.a.b`. What follows a pseudo-element applies to that, so nothing moves across one. */
function normalize(selector: Simple[]): string {
  let text = '';
  const unordered: string[] = [];
  const flush = (): string => unordered.splice(0).sort().join('');
  for (const [index, simple] of selector.entries()) {
    const next = selector.at(index + 1);
    const isImplied =
      simple.text === '*' && next?.combinator === '' && /^(?!:host)[.#[:]/.test(next.text) && !text.endsWith('|');
    const part = isImplied ? '' : normalizeSimple(simple);
    if (simple.combinator) text += flush() + spaced(simple.combinator);
    if (/^(?:[.#[]|:(?!:))/.test(part)) unordered.push(part);
    else text += (/^[\w*]/.test(part) ? '' : flush()) + part;
  }
  return (text + flush()).trim();
}

function normalizeSimple(simple: Simple): string {
  const { text, args } = simple;
  if (simple.kind === 'attribute') {
    const [, name, operator, double, single, bare, flag] = ATTRIBUTE_TEST.exec(text) ?? [];
    if (!operator) return `[${foldCase(text.slice(1).replace(/\s+/g, ''))}`;
    const value = JSON.stringify(resolveEscapes(double ?? single ?? bare));
    return `[${foldCase(name.trim())}${operator}${value}${flag ? ` ${flag.toLowerCase()}` : ''}]`;
  }
  const escape = (char: string): string => `\\${char.charCodeAt(0).toString(16)} `;
  if (/^[.#]/.test(text)) return text[0] + resolveEscapes(text.slice(1)).replace(/^\d|[^\w\u0080-\uffff-]/g, escape);
  if (text[0] !== ':') return text === '&' ? PARENT : args ? text : foldCase(text);
  const name = pseudoName(simple);
  if (!args) return name;
  const listOf = (tokens: Token[]): string[] =>
    parse(tokens)
      .filter((choice) => !/^:(?:is|where)$/.test(name) || !isMalformed(choice))
      .flatMap((choice) => expandIs(choice, MAX_EXPANSIONS, isPlain))
      .map(normalize);
  const formula = name.startsWith(':nth-') ? formulaOf(args) : undefined;
  if (formula) {
    const whole = `${name}(${formula.text}${formula.of ? ` of ${listOf(formula.of).sort().join(', ')}` : ''})`;
    return FIRST_OR_LAST[whole] ?? whole;
  }
  if (/^:(?:is|where|not|has)$/.test(name))
    return `${name}(${[...new Set(listOf(args))].sort().join(', ') || ':not(*)'})`;
  // The argument may be a name, whose case matters.
  const keepName = (part: Simple): string =>
    spaced(part.combinator) + (/^\w/.test(part.text) ? part.text : normalizeSimple(part));
  const list = parse(args).map((choice) => choice.map(keepName).join(''));
  return `${name}(${list.join(', ')})`;
}

/** HTML ignores the case of a name, but SVG has `clipPath` and `viewBox`. */
function foldCase(written: string): string {
  const name = withoutNeedlessEscapes(written);
  return /^[a-z]+[A-Z]/.test(name) ? name : name.toLowerCase();
}

function subjectOf(selector: Simple[]): Selector['subject'] {
  let subject: Selector['subject'] = { pseudoElement: '' };
  for (const simple of selector) {
    const { combinator, text } = simple;
    if (combinator) subject = { pseudoElement: '' };
    if (text === '*') subject.tag = undefined;
    else if (/^[a-z]/i.test(text)) subject.tag = resolveEscapes(text).toLowerCase();
    else if (text[0] === '#') subject.id = resolveEscapes(text);
    // A prefixed name may be another spelling of a standard one, and a part is an element.
    else if (/^::(?:-|part|slotted)/i.test(text)) subject.pseudoElement = undefined;
    else if (pseudoName(simple).startsWith('::')) subject.pseudoElement = pseudoName(simple);
  }
  return subject;
}

export function mayMatchSameElement({ subject: a }: Selector, { subject: b }: Selector): boolean {
  return (['tag', 'id', 'pseudoElement'] as const).every(
    (key) => a[key] === undefined || b[key] === undefined || a[key] === b[key],
  );
}

const needless = new WeakMap<Selector[], Set<Selector>>();

/** The selectors that add nothing to their list: `a > b` beside `a b`, and `a + b` beside `a ~ b`. */
export function needlessIn(list: Selector[]): Set<Selector> {
  return remember(needless, list, () => {
    const alike = new Map<string, Selector[]>();
    for (const selector of list) append(alike, selector.text.replace(/[ >+~]/g, ''), selector);
    return new Set(
      [...alike.values()].flatMap((group) => group.filter((one) => group.some((other) => isLooser(other, one)))),
    );
  });
}

function isLooser(wide: Selector, narrow: Selector): boolean {
  if (wide.text === narrow.text || wide.specificity !== narrow.specificity) return false;
  const [[loose], [strict]] = [wide, narrow].map(({ text }) => parse(tokenize(text)));
  const covers = ({ text, combinator }: Simple, index: number): boolean =>
    text === strict[index].text &&
    (combinator === strict[index].combinator || combinator === LOOSER[strict[index].combinator]);
  return loose.length === strict.length && loose.every(covers);
}
