import type { AtRule, Node } from './tree.js';

/** The at-rules that Sass itself parses. It copies the prelude of any other into the CSS, with its `/*` comments. */
const SASS_RULES = new Set(
  'at-root content debug each else elseif error extend for forward function if import include media mixin return supports use warn while'.split(
    ' ',
  ),
);

const USING = /[\s)/]using(?:\s|\/\/.*\n|\/\*[^*]*\*\/)*\(\s*[$)/]/;

const ALWAYS_BLOCKS = new Set('at-root each else elseif for function if media mixin supports while'.split(' '));

/** The name by which Sass knows an at-rule, escapes resolved; empty for one that it passes through as plain CSS. */
export function keywordOf({ name, params }: Pick<AtRule, 'name' | 'params'>): string {
  const keyword = name.includes('\\') ? resolveEscapes(name) : name;
  return SASS_RULES.has(keyword) && !isCssFunction(keyword, params.text) ? keyword : '';
}

/** Whether it is CSS's own `@function --name()`, whose `result` is not SassScript. */
export function isCssFunction(name: string, params: string): boolean {
  return name.length === 8 && name.toLowerCase() === 'function' && (name !== 'function' || params.startsWith('--'));
}

/** Whether the indented syntax gives it a block even with nothing beneath it. */
export function alwaysHasBlock(node: AtRule): boolean {
  const keyword = keywordOf(node);
  return ALWAYS_BLOCKS.has(keyword) || (keyword === 'include' && USING.test(node.params.text));
}

export function isControlFlow(keyword: string): boolean {
  return /^(?:if|else|each|for|while)$/.test(keyword);
}

export function isElse(node: Node | undefined): node is AtRule {
  return node?.type === 'at-rule' && keywordOf(node).startsWith('else');
}

/** The text that CSS escapes stand for. An escaped line break stands for nothing. */
export function resolveEscapes(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6})[ \t\n\r\f]?|\r?\n|([^]))/gi, (_, hex?: string, character?: string) => {
    if (hex === undefined) return character ?? '';
    const code = parseInt(hex, 16);
    return code === 0 || code > 0x10ffff ? '\ufffd' : String.fromCodePoint(code);
  });
}
