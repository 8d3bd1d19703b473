import { keywordOf } from '../../syntax/at-rules.js';
import { comment } from '../../syntax/build.js';
import { withTightCommentsLast } from '../../syntax/comments.js';
import { quote, verbatim, withoutInterpolation } from '../../syntax/quote.js';
import type { Source } from '../../syntax/source.js';
import type { AtRule, Declaration, Node, Rule } from '../../syntax/tree.js';
import { isSassFunction } from '../sass-functions.js';
import { survivesSass } from './plain-value.js';
import { maskSelector, splitList } from './selectors.js';

const PROPERTY_NAME = /^[*:.#]?\s*(?:--|-?[a-z_\u0080-\uffff])[\w\-\\\u0080-\uffff]*(?:\s*\/\*[^]*\*\/)?$/i;
const OPAQUE = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|url\([^)"']*\)|\/\*[^]*?\*\//gi;

/** What a nested rule's `&` stands for. Sass pastes it in, where CSS means `:is()` of it. */
type Parent = 'none' | 'compound' | 'complex' | 'list';

/** Rewrites what Sass would read differently from a browser. */
export function respellCss(nodes: Node[], source: Source, parent: Parent = 'none'): Node[] {
  return nodes.flatMap((node): Node | Node[] => {
    const head = node.type === 'rule' ? node.selector : node.type === 'declaration' ? node.name : undefined;
    if (head && hasDoubleSlash(head.text)) return commentOut(node, source);
    if (node.type === 'comment') node.text = node.text.replaceAll('#{', '#{"#"}{');
    else if (node.type === 'declaration') respellDeclaration(node);
    else if (node.type === 'rule') respellRule(node, source, parent);
    else if (node.type === 'at-rule') {
      respellAtRule(node);
      node.children &&= respellCss(node.children, source, /keyframes$|^scope$/i.test(node.name) ? 'none' : parent);
    }
    return node;
  });
}

function hasDoubleSlash(text: string): boolean {
  return text.includes('//') && text.replace(OPAQUE, '').includes('//');
}

function commentOut(node: Node, source: Source): Node[] {
  const what = node.type === 'rule' ? 'rule' : 'declaration';
  source.warn(
    `"//" is no comment in CSS, so browsers ignore this whole ${what}. It is commented out: restore what should apply.`,
    node.start,
  );
  const lines = source.text.slice(node.start, node.end).split(/\r\n?|[\n\f]/);
  return lines.map((line) => comment(line.trim().startsWith('//') ? line.trim() : `// ${line.trim()}`.trim(), node));
}

function respellDeclaration({ name, value, raw }: Declaration): void {
  if (!PROPERTY_NAME.test(name.text)) name.text = verbatim(name.text);
  if (raw) value.text = withoutInterpolation(value.text);
  else if (!survivesSass(value.text)) value.text = respellValue(value.text);
}

function respellValue(value: string): string {
  const inStrings = (replacement: string): string =>
    value.replace(OPAQUE, (token) =>
      /^["']/.test(token) ? token.replace(/\\[^]|#\{/g, (found) => (found === '#{' ? replacement : found)) : token,
    );
  return survivesSass(inStrings('')) ? inStrings('\\#{') : verbatim(value);
}

function respellRule(node: Rule, source: Source, parent: Parent): void {
  node.selector.text = withTightCommentsLast(node.selector.text);
  let selectors = splitList(node.selector.text);
  const masks = selectors.map((selector) => maskSelector(selector, true));
  if (masks.some((mask) => /&[\w-]/.test(mask))) {
    throw source.error(
      'In CSS a name cannot follow "&", and Sass would join the two. Correct the selector.',
      node.start,
    );
  }
  const pastesAlike = masks.every((mask) => parent === 'compound' || (parent === 'complex' && !mask.includes('&', 1)));
  const needsIs = parent !== 'none' && !pastesAlike;
  if (needsIs) {
    selectors = selectors.map((selector, i) =>
      masks[i].includes('&')
        ? selector.replace(/&/g, (found, at: number) => (masks[i][at] === '&' ? ':is(&)' : found))
        : `:is(&) ${selector}`,
    );
    node.selector.text = selectors.join(', ');
  }
  node.selector.text = withoutInterpolation(node.selector.text);
  const isCompound = parent === 'none' && /^[.#[:]/.test(masks[0]) && !/[\s>+~]/.test(masks[0]);
  node.children = respellCss(
    node.children,
    source,
    selectors.length > 1 ? 'list' : isCompound ? 'compound' : 'complex',
  );
}

function respellAtRule(node: AtRule): void {
  const keyword = keywordOf(node);
  const { params } = node;
  const code = params.text.replace(OPAQUE, '""');
  if (keyword === 'import') {
    params.text = respellImport(params.text);
  } else if (keyword === 'media' || keyword === 'supports') {
    // Sass would respell `rgb(0 0 0 / 50%)` or `#0008`, which is the very thing that @supports asks about.
    const calls = Array.from(code.matchAll(/(?<![\w-])[\w-]+(?=\()/g), ([name]) => name);
    const isScript = /[$#*+%&\\]|\/\/|\s-\s|\bnull\b/.test(code.replace(/\d%/g, '')) || params.text.includes('#{');
    if (isScript || calls.some((name) => isSassFunction(name) && name !== 'calc')) params.text = verbatim(params.text);
  } else {
    if (keyword !== '') node.name = verbatim(node.name);
    params.text = code.includes('//') ? verbatim(params.text) : withoutInterpolation(params.text);
  }
}

/** Sass would load a quoted URL itself, unless it is plainly one of CSS. */
function respellImport(params: string): string {
  const url = /^(["'])(?:(?!\1)[^\\]|\\[^])*\1/.exec(params)?.[0];
  if (url === undefined) {
    return params.replace(/^url\(\s*([^"'\s)]*(?:\$|#\{)[^"'\s)]*)\s*\)/i, (_, bare: string) => `url(${quote(bare)})`);
  }
  const staysCss = url !== params || /^.(?:https?:)?\/\/|\.css.$/.test(url);
  if (staysCss && !url.includes('#{')) return params;
  return `url(${url.replaceAll('#{', '\\#{')})${params.slice(url.length)}`;
}
