/**
 * Ruby Sass printed all the declarations of a rule before its nested rules, and Dart Sass keeps the order of the source.
 * So a declaration below `@media` lost to the one inside it, and would now win. It is moved up.
 */
import { mayOverlap } from '../../../css/properties.js';
import { memberOf, type Member } from '../../../project/outline.js';
import type { Project } from '../../../project/project.js';
import { append, remember } from '../../../support/remember.js';
import { isControlFlow, isElse, keywordOf } from '../../../syntax/at-rules.js';
import { normalize } from '../../../syntax/sass-functions.js';
import { codeOf } from '../../../syntax/slots.js';
import { walk, type AtRule, type Node } from '../../../syntax/tree.js';
import type { Context } from '../context.js';

/** The properties that a statement sets for the rule that it is in. */
interface Output {
  direct: string[];
  /** In a nested block that may style the same element with the same specificity. */
  nested: string[];
  /** A property is in both lists because it is not known where a mixin puts its content. */
  isUnsure?: boolean;
}

/** Stands for the content block among the properties of a mixin. */
const CONTENT = '@content';
const SAME_SPECIFICITY = /(?:^|,)\s*&[\w-]*\s*(?:,|$)/;

/** Runs after the statements are upgraded. */
export function hoistDeclarations(context: Context, nodes: Node[]): void {
  const last = nodes.findLastIndex(({ type }) => type === 'declaration' || type === 'at-rule');
  if (!nodes.some(({ type }, index) => index < last && (type === 'at-rule' || type === 'rule'))) return;
  const outputs = nodes.map((node) => outputOf(context.project, [node]));
  const first = outputs.findIndex(({ nested }) => nested.length > 0);
  if (first < 0) return;
  const stayed: number[] = [];
  let head = first;
  const moved: [Node, text: string][] = [];
  for (let index = first; index < nodes.length; index++) {
    const [node, { nested, isUnsure, ...output }] = [nodes[index], outputs[index]];
    // One breakpoint mixin after another is no conflict.
    const direct = isUnsure ? output.direct.filter((property) => !nested.includes(property)) : output.direct;
    // The branches of one `@if` do not run together.
    if (node.type !== 'comment' && !isElse(node)) head = index;
    const rivals = stayed.flatMap((at) => (at < head && overlap(outputs[at].nested, direct) ? [outputs[at]] : []));
    const isBlocked = (at: number): boolean =>
      (!outputs[at].isUnsure && overlap(outputs[at].direct, direct)) || assignsWhatIsRead(nodes[at], node);
    const isSimple = nested.length === 0 && !('children' in node && node.children) && !context.dropped.has(node);
    const canMove = rivals.length > 0 && isSimple && !stayed.some(isBlocked);
    if (canMove) moved.push([node, cut(context, node, nodes[index + 1], nodes[first])]);
    else stayed.push(index);
    if (rivals.length === 0 || (canMove && !rivals.some((rival) => rival.isUnsure))) continue;
    const advice = canMove
      ? 'It was moved above the mixin. If that does not nest its content, move it back.'
      : 'Dart Sass prints it after them, where it wins. Move it above them.';
    const message = `Ruby Sass printed this before the nested blocks above it, which set the same property. ${advice}`;
    context.warn('upgrade/declaration-order', message, node);
  }
  for (const [node, text] of moved.reverse()) context.edits.insert(nodes[first].start, text, node);
}

function overlap(first: string[], second: string[]): boolean {
  return first.some((a) => second.some((b) => a !== CONTENT && b !== CONTENT && mayOverlap(a, b)));
}

function assignsWhatIsRead(earlier: Node, later: Node): boolean {
  const read = normalize(codeOf(later)).match(/\$[\w-]+/g) ?? ([] as string[]);
  let assigns = false;
  walk([earlier], (node) => {
    if (node.type !== 'variable') return;
    assigns ||=
      read.includes(normalize(node.name.text)) || (later.type === 'at-rule' && node.value.text.includes('!global'));
  });
  return assigns;
}

/** Takes a statement out, with a `//` comment after it, and gives its text for the place above `target`. */
function cut(context: Context, node: Node, next: Node | undefined, target: Node): string {
  const { text } = context.source;
  const semicolon = /[ \t]*;|/y;
  semicolon.lastIndex = node.end;
  const end = node.end + semicolon.exec(text)![0].length;
  const comment = next?.type === 'comment' && next.trailing && next.text.startsWith('//') ? next : undefined;
  const statement = context.textOf(node) + (context.sheet.syntax === 'scss' ? ';' : '');
  let start = node.start;
  while (/\s/.test(text[start - 1])) start--;
  // What follows on the line must not end up in a comment above.
  const rest = /[ \t]*(?:[\r\n]|$)/y;
  rest.lastIndex = comment?.end ?? end;
  context.edits.replace({ start: rest.test(text) ? start : node.start, end: comment?.end ?? end }, '');
  const margin = text.slice(text.lastIndexOf('\n', target.start) + 1, target.start);
  if (margin.trim() === '') return `${statement}${comment ? ` ${comment.text}` : ''}${context.newline}${margin}`;
  return `${statement} ${comment ? comment.text + context.newline : ''}`;
}

function outputOf(project: Project, nodes: Node[] = []): Output {
  const outputs = nodes.map((node): Output => {
    if (node.type === 'declaration') return { direct: [node.name.text], nested: [] };
    if (node.type === 'rule')
      return nestedOutputOf(project, SAME_SPECIFICITY.test(node.selector.text) ? node.children : []);
    if (node.type !== 'at-rule') return { direct: [], nested: [] };
    const keyword = keywordOf(node) || node.name;
    if (keyword === 'content') return { direct: [CONTENT], nested: [] };
    if (keyword === 'include') return outputOfInclude(project, node);
    if (isControlFlow(keyword)) return outputOf(project, node.children);
    return nestedOutputOf(project, /^(?:media|supports)$/.test(keyword) ? node.children : []);
  });
  const all = (list: 'direct' | 'nested'): string[] => [...new Set(outputs.flatMap((output) => output[list]))];
  return { direct: all('direct'), nested: all('nested'), isUnsure: outputs.some(({ isUnsure }) => isUnsure) };
}

function nestedOutputOf(project: Project, nodes: Node[] | undefined): Output {
  const { direct, nested } = outputOf(project, nodes);
  return { direct: [], nested: [...direct, ...nested] };
}

function outputOfInclude(project: Project, node: AtRule): Output {
  const mixin = outputOfMixin(project, memberOf(node));
  const content = outputOf(project, node.children);
  const [isDirect, isNested] = [mixin.direct, mixin.nested].map((list) => list.includes(CONTENT));
  const own = (list: string[]): string[] => list.filter((property) => property !== CONTENT);
  return {
    direct: [...own(mixin.direct), ...(isDirect ? content.direct : [])],
    nested: [
      ...own(mixin.nested),
      ...(isNested ? content.direct : []),
      ...(isDirect || isNested ? content.nested : []),
    ],
    isUnsure: (node.children && isDirect && isNested) || mixin.isUnsure || content.isUnsure,
  };
}

/** Of all mixins of that name. One that is not in the project may put its content anywhere. */
function outputOfMixin(project: Project, member: Member): Output {
  const bodies = project.remember('mixin bodies', () => {
    const found = new Map<Member, Node[][]>();
    for (const sheet of project.sheets.filter(({ text }) => /@mixin|^\s*=/m.test(text))) {
      walk(sheet.statements(), (node) => {
        if (node.type === 'at-rule' && keywordOf(node) === 'mixin') append(found, memberOf(node), node.children ?? []);
      });
    }
    return found;
  });
  const known = project.remember('mixin outputs', () => new Map<Member, Output>());
  if (!bodies.has(member)) return { direct: [CONTENT], nested: [CONTENT] };
  return remember(known, member, () => {
    // For a mixin that includes itself.
    known.set(member, { direct: [], nested: [] });
    return outputOf(project, bodies.get(member)!.flat());
  });
}
