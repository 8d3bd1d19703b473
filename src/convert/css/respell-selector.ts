// Selectors that Sass would resolve otherwise than a browser, or not read.
import { isMalformed } from '../../css/invalid-selectors.js';
import {
  simpleSelectorsOf,
  skeletonOf,
  splitAtParent,
  splitTokens,
  tokenize,
  type Token,
} from '../../css/selector-tokens.js';

/**
 * What a nested rule's `&` stands for. Sass pastes it in, where CSS means `:is()` of it. A `lifted-scope` is a `@scope`
 * that was inside a style rule, where Sass's `&` is still that rule.
 */
export type Parent = 'none' | 'scope' | 'lifted-scope' | 'keyframes' | 'keyframe' | 'compound' | 'complex' | 'list';

/** What a rule with these selectors is to the rules inside it. */
export function parentOf(selectors: string[], parent: Parent): Parent {
  if (parent === 'keyframes') return 'keyframe';
  const skeleton = skeletonOf(selectors[0]);
  // `&` matches no pseudo-element, and neither does `:is()`.
  if (selectors.length > 1 || /::|:(?:before|after|first-line|first-letter)\b/i.test(skeleton)) return 'list';
  return parent === 'none' && /^[.#[:]/.test(skeleton) && !/[\s>+~]/.test(skeleton) ? 'compound' : 'complex';
}

/** Writes `:is(&)` where the parent's text, pasted in by Sass, would mean something else. */
export function withParent(selector: string, parent: Parent): string {
  if (parent === 'none' || parent === 'keyframes') return selector;
  const startsWithCombinator = /^[>+~]/.test(selector);
  // Sass 2 refuses a combinator with nothing before it.
  const pieces = splitAtParent(startsWithCombinator && parent.endsWith('scope') ? `& ${selector}` : selector);
  // Sass takes `&` only at the start of a compound.
  const isInsideCompound = pieces.slice(0, -1).some((piece, i) => (piece === '' ? i > 0 : !/[\s>+~(,]$/.test(piece)));
  if (parent.endsWith('scope')) return pieces.join(parent === 'scope' && !isInsideCompound ? '&' : ':where(:scope)');
  const mayPaste =
    parent === 'compound'
      ? !isInsideCompound && !(startsWithCombinator && pieces.length > 1)
      : parent === 'complex' && pieces.length <= (pieces[0] === '' ? 2 : 1);
  if (mayPaste) return selector;
  return (pieces.length > 1 && !startsWithCombinator ? '' : ':is(&) ') + pieces.join(':is(&)');
}

/** Browsers skip an invalid selector in `:is()` or `:where()`, and Sass refuses it. */
export function withoutForgiven(list: string): string {
  const print = (tokens: Token[]): string =>
    tokens
      .map(({ name, text, args }) => {
        if (!args) return text;
        const all = /^:(?:is|where)$/i.test(name) ? splitTokens(args) : [];
        const valid = all.filter((one) => !isMalformed(simpleSelectorsOf(one)));
        return `${name}(${valid.length === all.length ? print(args) : valid.map(print).join(', ') || ':not(*)'})`;
      })
      .join('');
  return /:(?:is|where)\(/i.test(list) ? print(tokenize(list)) : list;
}
