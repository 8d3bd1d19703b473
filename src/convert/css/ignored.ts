// Finds the statements that browsers skip, where Sass would reject them or make them take effect.
import { invalidKeyframeIn, invalidSelectorIn, OPAQUE } from '../../css/invalid-selectors.js';
import { DEFINITION } from '../../css/parse.js';
import type { Node } from '../../syntax/tree.js';

export interface Position {
  /** A selector here may start with a combinator. */
  isRelative: boolean;
  isInRule: boolean;
  isKeyframe: boolean;
  /** It is inside a keyframe, where only declarations count. */
  isInKeyframe: boolean;
}

/** Follows the top of a stylesheet, where `@layer`, `@import` and `@namespace` count only in that order. */
export class Preamble {
  /** Something has passed that an `@import` must stay below, although Sass would move it to the top. */
  pinsImports = false;
  #hasImports = false;
  #hasNamespaces = false;
  #hasRules = false;

  pass(node: Node): void {
    const name = node.type === 'at-rule' ? node.name.toLowerCase() : '';
    this.#hasRules ||= node.type === 'rule' || (node.type === 'at-rule' && node.children !== undefined);
    this.#hasRules ||= name === 'layer' && (this.#hasImports || this.#hasNamespaces);
    this.pinsImports ||= name === 'layer';
    this.#hasImports ||= name === 'import';
    this.#hasNamespaces ||= name === 'namespace';
  }

  isTooLateFor(name: string): boolean {
    return name === 'import' ? this.#hasRules || this.#hasNamespaces : name === 'namespace' && this.#hasRules;
  }
}

export function whyIgnored(node: Node, preamble: Preamble, position: Position): string | undefined {
  if (position.isInKeyframe && (node.type === 'rule' || node.type === 'at-rule'))
    return 'Browsers ignore a rule inside a keyframe.';
  if (node.type === 'at-rule') {
    const name = node.name.toLowerCase();
    if (preamble.isTooLateFor(name)) return `Browsers ignore an @${name} that follows a rule.`;
    return position.isInRule && DEFINITION.test(name) ? `Browsers ignore @${name} inside a style rule.` : undefined;
  }
  const head = node.type === 'rule' ? node.selector.text : node.type === 'declaration' ? node.name.text : '';
  if (head.includes('//') && head.replace(OPAQUE, '').includes('//'))
    return `"//" is no comment in CSS, so browsers ignore this whole ${node.type}.`;
  if (node.type !== 'rule') return undefined;
  const bad = position.isKeyframe ? invalidKeyframeIn(head) : invalidSelectorIn(head, position.isRelative);
  if (bad === undefined) return undefined;
  return `${bad === '' ? 'A selector is missing beside a comma' : `"${bad}" is no valid selector`}, so browsers ignore this whole rule.`;
}

/** In a list of rules, a stray `;` or declaration starts a selector, which runs on to the next block. */
export class StrayText {
  readonly #text: string;
  #end: number;
  #hasOwnSemicolon = false;
  #isOpen = false;

  constructor(text: string, start: number) {
    this.#text = text;
    this.#end = start;
  }

  /** Call it with each statement of the list, in order. */
  whyIgnored(node: Node): string | undefined {
    const semicolons = this.#text.slice(this.#end, node.start).split(';').length - 1;
    this.#isOpen ||= semicolons > Number(this.#hasOwnSemicolon) || node.type === 'declaration';
    this.#hasOwnSemicolon &&= semicolons === 0;
    this.#end = node.end;
    if (node.type === 'comment') return undefined;
    const [isSpoiled, hasBlock] = [this.#isOpen, 'children' in node && node.children !== undefined];
    this.#hasOwnSemicolon = !hasBlock;
    this.#isOpen &&= !hasBlock;
    if (!isSpoiled) return undefined;
    return node.type === 'declaration'
      ? 'Browsers ignore a declaration outside a rule, and the rule that follows it.'
      : 'A stray ";" comes before this rule, so browsers ignore it.';
  }
}
