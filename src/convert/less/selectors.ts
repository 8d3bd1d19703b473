// Selectors as text, after interpolation: what Less makes of nesting, and what `:extend` matches.

const OPAQUE = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\\.|\/\*[^]*?\*\/|\/\/.*`;
const PUNCTUATION = new RegExp(`${OPAQUE}|[()[\\],&]`, 'g');
const COMMENTS = new RegExp(OPAQUE, 'g');
const ELEMENT = /\s*([>+~|^]*)\s*((?:[.#%]?|:*)(?:[\w-]|[^\0-\x9f]|\\.)+|\[(?:"[^"]*"|'[^']*'|[^\]])*\]|[^])/y;

/** A simple selector, or a `(…)`, with the combinator before it: `' '` for a descendant, `''` for none. */
export interface Element {
  combinator: string;
  text: string;
}

export function withoutSelectorComments(text: string): string {
  return text.includes('/') ? text.replace(COMMENTS, (token) => (token[0] === '/' ? '' : token)) : text;
}

/** Cuts at each `mark` outside strings: at a comma only outside brackets, and at `&` anywhere. */
export function cutAt(text: string, mark: ',' | '&'): string[] {
  if (!text.includes(mark)) return [text];
  const pieces: string[] = [];
  let [depth, done] = [0, 0];
  for (const { 0: token, index } of text.matchAll(PUNCTUATION)) {
    if (token === '(' || token === '[') depth++;
    else if (token === ')' || token === ']') depth--;
    else if (token === mark && (depth === 0 || mark === '&')) {
      pieces.push(text.slice(done, index));
      done = index + 1;
    }
  }
  return [...pieces, text.slice(done)];
}

export function splitSelectors(text: string): string[] {
  return cutAt(withoutSelectorComments(text), ',').map((selector) => selector.trim());
}

/** The selectors that `selector` stands for under `parents`. Each `&` takes each parent in turn. */
export function nest(parents: readonly string[], selector: string): string[] {
  const [first, ...rest] = cutAt(selector, '&');
  if (parents.length === 0) return [[first, ...rest].join('').trim()].filter(Boolean);
  if (rest.length === 0) return parents.map((parent) => `${parent} ${selector}`);
  return rest.reduce((heads, tail) => heads.flatMap((head) => parents.map((parent) => head + parent + tail)), [first]);
}

export function elementsOf(selector: string): Element[] {
  const elements: Element[] = [];
  ELEMENT.lastIndex = 0;
  for (let match; (match = ELEMENT.exec(selector));) {
    let text = match[2];
    for (let depth = text === '(' ? 1 : 0; depth > 0 && ELEMENT.lastIndex < selector.length;) {
      const character = selector[ELEMENT.lastIndex++];
      depth += character === '(' ? 1 : character === ')' ? -1 : 0;
      text += character;
    }
    elements.push({ combinator: match[1] || (match[0].length > match[2].length ? ' ' : ''), text });
  }
  return elements;
}

export function selectorOf(elements: readonly Element[]): string {
  const spaced = ({ combinator }: Element): string => (/[>+~]/.test(combinator) ? ` ${combinator} ` : combinator);
  return elements
    .map((element) => spaced(element) + element.text)
    .join('')
    .trim();
}

/** Ids, classes and types as one number. What is in `:not()` and the like counts as if it stood outside. */
export function specificityOf(selector: string): number {
  const bare = selector.replace(/\[[^\]]*\]/g, '.a').replace(/:(?:not|is|has|where|matches)\(/g, ' (');
  let total = 0;
  for (const [token] of bare.matchAll(/(?:[#.]|:+|(?<=^|[\s>+~(])(?=[a-z]))(?:[\w-]|\\.)+/gi)) {
    const isElement = /^(?:[a-z]|::|:(?:before|after|first-line|first-letter)$)/i.test(token);
    total += isElement ? 1 : token[0] === '#' ? 1e6 : 1e3;
  }
  return total;
}
