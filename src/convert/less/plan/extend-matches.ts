import type { Extend } from '../model.js';
import { elementsOf, selectorOf, type Element } from '../selectors.js';
import { entryOf } from '../tree.js';
import { isDeclaration, queriesAround, queryOf, type CssBlock } from './css.js';

// What `:extend` does in Less, and whether `@extend` would do the same.

/** One selector of one block. */
export interface Path {
  block: CssBlock;
  text: string;
  elements: Element[];
}

/** One selector that extends one target. */
export interface Extension {
  /** The `:extend` that names the target, after those that led here through a chain. */
  chain: Extend[];
  target: Element[];
  all: boolean;
  self: Element[];
  /** The path that asked for it. */
  origin: Path;
  /** The extensions that it was chained from, which it does not chain with again. */
  lineage: Extension[];
  scope: CssBlock | undefined;
  isHidden: boolean;
}

export interface Match {
  extension: Extension;
  path: Path;
  /** Where the target starts in the path. None where only Sass would see a match. */
  starts: number[];
}

/** Extends that feed each other can multiply without end. */
export const MAX_EXTENSIONS = 20_000;
const unquoted = (text: string): string => (text[0] === '[' ? text.replace(/["']/g, '') : text);

export function isWithin(block: CssBlock | undefined, scope: CssBlock | undefined): boolean {
  return block === scope || (block !== undefined && isWithin(block.parent, scope));
}

/** A query that Less joins with those around it is no longer inside them. */
function isInScope(inner: CssBlock | undefined, scope: CssBlock | undefined): boolean {
  if (inner === scope || !inner) return inner === scope;
  const around = queriesAround(inner);
  let outer = inner.parent?.scope;
  if (around.every((name) => name === queryOf(inner))) while (queryOf(outer)) outer = outer?.parent?.scope;
  return isInScope(outer, scope);
}

function startsIn(path: Element[], { target, all }: Extension): number[] {
  if (!all && path.length !== target.length) return [];
  const starts: number[] = [];
  for (let at = 0; at + target.length <= path.length; at++) {
    const fits = ({ text, combinator }: Element, i: number): boolean =>
      unquoted(path[at + i].text) === unquoted(text) && (i === 0 || path[at + i].combinator === combinator);
    if (!target.every(fits)) continue;
    starts.push(at);
    at += target.length - 1;
  }
  return starts;
}

export function replaced({ extension, path, starts }: Match, self: Element[] = extension.self): Element[] {
  const elements = [...path.elements];
  for (const at of starts.toReversed()) {
    elements.splice(at, extension.target.length, { ...self[0], combinator: elements[at].combinator }, ...self.slice(1));
  }
  return elements;
}

/** What each extension matches, and for a simple target also every other path that holds it. */
export function findMatches(blocks: CssBlock[]): { extensions: Extension[]; matches: Match[] } {
  const paths = new Map<CssBlock, Map<string, Path>>();
  const pathOf = (block: CssBlock, text: string): Path =>
    entryOf(
      entryOf(paths, block, () => new Map<string, Path>()),
      text,
      () => ({ block, text, elements: elementsOf(text) }),
    );
  const direct: Extension[] = [];
  for (const block of blocks) {
    const inBody = block.steps.flatMap((step) => (step.nested ? [] : (step.output.extends ?? [])));
    const own = [...(block.step?.output.extends ?? []), ...inBody.map((one) => ({ ...one, selector: undefined }))];
    for (const { extend, target, selector } of own) {
      for (const text of selector === undefined ? block.selectors : block.groups[selector]) {
        const origin = pathOf(block, text);
        const { scope, hiddenBy } = block;
        const sides = { target: elementsOf(target), self: origin.elements };
        direct.push({
          chain: [extend],
          ...sides,
          all: extend.all,
          origin,
          lineage: [],
          scope,
          isHidden: Boolean(hiddenBy),
        });
      }
    }
  }
  const byToken = new Map<string, Path[]>(
    direct.flatMap(({ target }) => target.map(({ text }) => [unquoted(text), []])),
  );
  const tokensOf = ({ text }: Element): string[] => [
    unquoted(text),
    ...(text[0] === '(' ? elementsOf(text.slice(1, -1)).flatMap(tokensOf) : []),
  ];
  for (const block of direct.length > 0 ? blocks : []) {
    for (const text of new Set(block.selectors)) {
      const path = pathOf(block, text);
      for (const token of new Set(path.elements.flatMap(tokensOf))) byToken.get(token)?.push(path);
    }
  }
  const byOrigin = new Map<Path, Extension[]>();
  for (const extension of direct) {
    extension.lineage.push(extension);
    entryOf(byOrigin, extension.origin, () => []).push(extension);
  }

  const extensions = [...direct];
  const matches: Match[] = [];
  for (const extension of extensions) {
    const [fewest = []] = extension.target
      .map(({ text }) => byToken.get(unquoted(text)) as Path[])
      .sort((a, b) => a.length - b.length);
    for (const path of fewest) {
      const match = {
        extension,
        path,
        starts: isInScope(path.block.scope, extension.scope) ? startsIn(path.elements, extension) : [],
      };
      // A near miss matters only where `@extend` could be used.
      if (match.starts.length === 0 && !isSimpleTarget(extension.target)) continue;
      const others = byOrigin.get(path) ?? [];
      matches.push(extension.lineage.includes(others[0]) ? { ...match, starts: [] } : match);
      if (match.starts.length === 0 || extensions.length > direct.length + MAX_EXTENSIONS) continue;
      for (const next of others.filter((other) => !extension.lineage.includes(other))) {
        const chain = [...extension.chain, ...next.chain];
        extensions.push({
          ...next,
          chain,
          self: replaced(match),
          lineage: [...extension.lineage, next],
          isHidden: extension.isHidden || next.isHidden,
        });
      }
    }
  }
  return { extensions, matches };
}

export function hasDeclarations({ steps }: CssBlock): boolean {
  return steps.some(isDeclaration);
}

const isClass = ({ text }: Element): boolean => text[0] === '.';
const isPseudo = ({ text }: Element): boolean => text[0] === ':' || text[0] === '(';

/** Whether Sass, which weaves and unifies selectors, gives what Less gets by replacing text. */
export function weavesAlike({ extension: { target, self }, path: { elements }, starts }: Match): boolean {
  const [start, end] = [starts[0], starts[0] + target.length];
  if (starts.length !== 1) return false;
  if (start === 0 && end === elements.length) return true;
  const lastCompound = self.slice(
    Math.max(
      0,
      self.findLastIndex(({ combinator }) => combinator !== ''),
    ),
  );
  if (start > 0 && lastCompound.length < self.length) return false;
  let [from, to] = [start, end];
  while (from > 0 && elements[from].combinator === '') from--;
  while (to < elements.length && elements[to].combinator === '') to++;
  const [before, after] = [elements.slice(from, start), elements.slice(end, to)];
  if (before.length + after.length === 0) return true;
  if ([...before, ...after].some(({ text }) => lastCompound.some((own) => own.text === text))) return false;
  if (lastCompound.some(isPseudo) || before.some(isPseudo)) return false;
  if (before.length === 0 && after.every(isPseudo)) return true;
  const firstPseudo = after.findIndex(isPseudo);
  const isPlain = after.every((element, i) => (firstPseudo >= 0 && i >= firstPseudo ? isPseudo : isClass)(element));
  return isPlain && lastCompound.every(isClass);
}

export function isSimpleTarget(target: Element[]): boolean {
  return target.length === 1 && /^[\w.#[:]/.test(selectorOf(target));
}
