import { comment } from '../../syntax/build.js';
import { withTightCommentsLast } from '../../syntax/comments.js';
import { inertComment, verbatim, withoutInterpolation } from '../../syntax/quote.js';
import type { Source } from '../../syntax/source.js';
import type { Declaration, Node, Rule } from '../../syntax/tree.js';
import { OPAQUE } from '../../css/invalid-selectors.js';
import { HOLDS_RULES } from '../../css/parse.js';
import { skeletonOf, splitList } from '../../css/selector-tokens.js';
import { selectorsOf } from '../../css/selectors.js';
import { Preamble, StrayText, whyIgnored } from './ignored.js';
import { nestRules } from './nest.js';
import { changesValidity, survivesSass } from './plain-value.js';
import { liftScope, respellAtRule } from './respell-at-rule.js';
import { parentOf, withoutForgiven, withParent, type Parent } from './respell-selector.js';

const PROPERTY_NAME = /^[*:.#]?\s*(?:--|-?[a-z_\u0080-\uffff])[\w\-\\\u0080-\uffff]*(?:\s*\/\*[^]*\*\/)?$/i;

interface Context {
  source: Source;
  preamble: Preamble;
}

/** The pass from CSS to nested Sass. A long stylesheet goes through it in parts, in order. */
export function translateCss(source: Source): (nodes: Node[]) => Node[] {
  const context: Context = { source, preamble: new Preamble() };
  const stray = new StrayText(source.text, 0);
  return (nodes) => nestRules(respell(nodes, context, 'none', stray));
}

/** Rewrites what Sass would read differently from a browser. A list that holds only rules has `stray`. */
function respell(nodes: Node[], context: Context, parent: Parent, stray?: StrayText): Node[] {
  const { source, preamble } = context;
  const isInRule = /^(?:compound|complex|list)$/.test(parent);
  const position = {
    isInRule,
    isRelative: parent !== 'none',
    isKeyframe: parent === 'keyframes',
    isInKeyframe: parent === 'keyframe',
  };
  return nodes.flatMap((node): Node | Node[] => {
    const strayCause = stray?.whyIgnored(node);
    const cause = whyIgnored(node, preamble, position) ?? strayCause;
    if (cause) return commentOut(node, source, cause);
    preamble.pass(node);
    if (node.type === 'comment') node.text = inertComment(node.text);
    else if (node.type === 'declaration') respellDeclaration(node);
    else if (node.type === 'rule') respellRule(node, context, parent);
    else if (node.type === 'at-rule') {
      const isScope = /^scope$/i.test(node.name);
      const scope = isInRule || parent === 'lifted-scope' ? 'lifted-scope' : 'scope';
      const inner = /keyframes$/i.test(node.name) ? 'keyframes' : isScope ? scope : parent;
      const innerStray = stray && HOLDS_RULES.test(node.name) ? new StrayText(source.text, node.params.end) : undefined;
      respellAtRule(node, preamble);
      node.children &&= respell(node.children, context, inner, innerStray);
      if (isScope && isInRule) return liftScope(node, parent);
    }
    return node;
  });
}

function commentOut(node: Node, source: Source, cause: string): Node[] {
  source.warn('css/ignored-by-browsers', `${cause} It is commented out: restore what should apply.`, node.start);
  const lines = source.text.slice(node.start, node.end).split(/\r\n?|[\n\f]/);
  return lines.map((line) => comment(line.trim().startsWith('//') ? line.trim() : `// ${line.trim()}`.trim(), node));
}

function respellDeclaration({ name, value, raw }: Declaration): void {
  // Sass 2 takes `--a:{` for a group of nested properties.
  if (raw) value.text = value.text.startsWith('{') ? verbatim(value.text) : withoutInterpolation(value.text);
  else if (changesValidity(name.text, value.text)) value.text = verbatim(value.text);
  else if (!survivesSass(value.text)) value.text = respellValue(value.text);
  if (!PROPERTY_NAME.test(name.text)) name.text = verbatim(name.text);
}

function respellValue(value: string): string {
  const inStrings = (replacement: string): string =>
    value.replace(OPAQUE, (token) =>
      /^["']/.test(token) ? token.replace(/\\[^]|#\{/g, (found) => (found === '#{' ? replacement : found)) : token,
    );
  return survivesSass(inStrings('')) ? inStrings('\\#{') : verbatim(value);
}

function respellRule(node: Rule, context: Context, parent: Parent): void {
  node.selector.text = withoutForgiven(withTightCommentsLast(node.selector.text));
  const selectors = splitList(node.selector.text);
  const skeletons = selectors.map(skeletonOf);
  if (skeletons.some((skeleton) => /&[\w-]/.test(skeleton))) {
    const reason = 'In CSS a name cannot follow "&", and Sass would join the two. Correct the selector.';
    throw context.source.error('css/name-after-parent', reason, node.start);
  }
  if (parent === 'keyframes' && skeletons.some((skeleton) => /^[a-z-]+\s+[-+.\d]/i.test(skeleton))) {
    const message = 'Sass cannot read a keyframe that names a range. Keep this @keyframes in a CSS file.';
    context.source.warn('css/keyframe-range', message, node.start);
  }
  const hasNestedRules = (nodes: Node[] = []): boolean =>
    nodes.some((inner) => inner.type === 'rule' || (inner.type === 'at-rule' && hasNestedRules(inner.children)));
  if (
    selectors.length > 1 &&
    hasNestedRules(node.children) &&
    selectorsOf(node.selector.text, 'scope').some(({ doubts }) => doubts)
  ) {
    const message =
      'A browser that does not know one of these selectors drops the rules nested here too. Sass moves those rules out, and they then apply. Give each selector its own rule.';
    context.source.warn('css/nested-in-unknown-selector', message, node.start);
  }
  const respelled = selectors.map((selector) => withParent(selector, parent));
  if (respelled.some((selector, i) => selector !== selectors[i])) node.selector.text = respelled.join(', ');
  node.selector.text = withoutInterpolation(node.selector.text);
  node.children = respell(node.children, context, parentOf(selectors, parent));
}
