import { keywordOf } from '../../syntax/at-rules.js';
import { ConvertError } from '../../syntax/diagnostics.js';
import type { AtRule, Node } from '../../syntax/tree.js';
import { REMOVED_PATTERN } from '../../syntax/sass-functions.js';
import { upgradeCombinators, warnOfCircularExtend, type Parent } from './combinators.js';
import type { Context } from './context.js';
import { ExpressionUpgrade, moveRestLast } from './expressions.js';
import { upgradeFlags } from './globals.js';
import { HELPER_PREFIX } from './names.js';
import { upgradeRubyStatement } from './ruby/statements.js';
import { TAKEN_APART } from './slashes.js';
import { calleeOf, codeOf, slotsOf } from '../../syntax/slots.js';

const CALLS = `${REMOVED_PATTERN}|whiteness|blackness|opacity|alpha|abs|call|function|exists|hsla?|hwb|mix|invert|adjust|change|color|nth|random`;

/** Code without a match is not parsed: a slash, `a -$b`, a spread, a flag, a call to look at, or a private setting. */
const MAY_NEED_UPGRADE = new RegExp(
  String.raw`/|\s(?:\+\S|-[^\s\w.-])|\.\.\.|!global|!default[^]*!|(?:${CALLS})\(|-(?:url|expression|progid)|\$[-_]`,
  'i',
);

/** An operator, an interpolation or a call. */
const MAY_DIFFER_IN_RUBY = /[-+*%=#(]/;

export function upgradeStatements(context: Context, nodes: Node[], parent: Parent, isTopLevel: boolean): void {
  let previous = '';
  for (const node of nodes) {
    if (context.dropped.has(node)) continue;
    context.statement = node;
    const keyword = node.type === 'at-rule' ? keywordOf(node) : '';
    if (node.type === 'at-rule' && keyword === 'function' && node.params.text.startsWith(HELPER_PREFIX)) continue;
    const { deferred } = context;
    const isCallable = keyword === 'mixin' || keyword === 'function';
    context.deferred ||= isCallable;
    let inner = parent;
    try {
      if (node.type === 'at-rule') upgradeAtRule(context, node, keyword, previous);
      const code = codeOf(node);
      const mayChange = MAY_NEED_UPGRADE.test(code) || (context.isRuby && MAY_DIFFER_IN_RUBY.test(code));
      if (mayChange && (keyword !== 'elseif' || context.sheet.syntax === 'scss'))
        upgradeScript(context, node, keyword, isTopLevel);
      if (context.isRuby) upgradeRubyStatement(context, node);
      if (node.type === 'at-rule' && !/^(?:media|supports|if|else|each|for|while)$/.test(keyword)) inner = 'unknown';
      if (node.type === 'rule') {
        inner = upgradeCombinators(context, node, parent);
        warnOfCircularExtend(context, node);
      }
    } catch (error) {
      if (!(error instanceof ConvertError)) throw error;
      context.warn(
        'upgrade/unreadable-statement',
        `This statement is left as it is, as it cannot be read: ${error.reason}.`,
        node,
      );
    }
    if ('children' in node && node.children) upgradeStatements(context, node.children, inner, false);
    context.deferred = deferred;
    if (node.type !== 'comment') previous = keyword;
  }
}

function upgradeAtRule(context: Context, node: AtRule, keyword: string, previous: string): void {
  if (keyword === 'elseif' && (context.sheet.syntax === 'sass' || !/^(?:if|else|elseif)$/.test(previous))) {
    context.warn(
      'upgrade/elseif-as-css',
      'Sass 1 did not read this @elseif as a branch, but printed it as CSS. Write "@else if" for a branch.',
      node,
    );
  } else if (keyword === 'elseif') {
    context.edits.replace({ start: node.start + 1, end: node.start + 1 + node.name.length }, 'else if');
    context.findings.needsSass1 = true;
  } else if (keyword === 'function' && /^(?:(?:-\w+-)?element|expression|url)$/i.test(calleeOf(node.params))) {
    context.edits.insert(node.params.start, 'unused-');
    if (context.options.inMemory) return;
    const cause = 'Sass 2 refuses this name for a function, and Sass 1 read its calls as CSS.';
    context.warn(
      'upgrade/reserved-function-name',
      `${cause} It now starts with "unused-". Rename it with its calls, or remove it.`,
      node.params,
    );
  }
}

function upgradeScript(context: Context, node: Node, keyword: string, isTopLevel: boolean): void {
  const holder = node.type === 'variable' ? node.name.text : keyword === 'each' ? TAKEN_APART : undefined;
  for (const slot of slotsOf(context.source, node)) {
    const upgrade = new ExpressionUpgrade(context, holder);
    if ('expression' in slot) {
      upgrade.visit(slot.expression, slot.role);
      if (node.type === 'variable') upgradeFlags(context, node, slot.expression.end, isTopLevel);
      continue;
    }
    upgrade.arguments(slot.list, 'value');
    if (slot.role === 'arguments') moveRestLast(context, slot.list);
    for (const item of slot.role === 'configuration' ? slot.list.items : []) {
      if (!/^[-_]/.test(item.name ?? '')) continue;
      context.warn(
        'upgrade/private-configuration',
        `Sass 2 cannot configure the private variable $${item.name}. Rename it here and in its module.`,
        item,
      );
    }
  }
}
