import { comment } from '../../../syntax/build.js';
import { inertComment } from '../../../syntax/quote.js';
import { walk, type Node } from '../../../syntax/tree.js';
import type * as m from '../model.js';
import { bodyOf } from '../tree.js';

const COMMENT = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|url\([^)]*\)|\\.|(\/\*[^]*?\*\/|\/\/.*)/gi;

/** A comment as Sass needs it, where `#{` would be interpolation. */
function commentText(text: string): string {
  return text[1] === '*' ? inertComment(text) : text;
}

/** The warnings about a statement, and then its Less: only the first line, where the translation has its block. */
export function todoComments({ file, start, end, margin }: m.Statement, nodes: Node[], todos: Set<string>): Node[] {
  const lines = file.source.text.slice(start, end).split('\n');
  const shown = nodes.some((node) => 'children' in node && node.children) ? lines.slice(0, 1) : lines;
  const original = shown.map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line));
  return [...[...todos].map((todo) => `TODO: ${todo}`), ...original].map((line) => comment(`// ${line}`.trimEnd()));
}

/** The comments inside a statement for which its translation had no place. They go above it. */
export function lostComments(statement: m.Statement, nodes: Node[]): Node[] {
  if (statement.kind === 'comment') return [];
  const head = statement.file.source.text.slice(statement.start, bodyOf(statement)?.start ?? statement.end);
  // The comments of a detached ruleset are written with its statements.
  if (!/\/[/*]/.test(head) || /(?<![@$])\{/.test(head)) return [];
  let written = '';
  walk(nodes, (node) => {
    if (node.type === 'comment') written += node.text;
    else
      written +=
        node.type === 'rule' ? node.selector.text : node.type === 'at-rule' ? node.params.text : node.value.text;
  });
  const lost = [...head.matchAll(COMMENT)].flatMap(([, text]) => (text && !written.includes(text) ? [text] : []));
  return lost.map((text) => comment(commentText(text)));
}

export function commentsOf(comments: m.Comment[] | undefined, trailing: boolean): Node[] {
  return (comments ?? []).map((one) => ({
    ...comment(commentText(one.text)),
    blankLines: one.blankLines,
    margin: one.margin,
    trailing: trailing || Boolean(one.onHead),
  }));
}

export function importAsComment({ file, start, end }: m.Import, note: string): Node[] {
  return [comment(`// ${file.source.text.slice(start, end).replace(/\s*\n\s*/g, ' ')} ${note}`)];
}

export function pathNote(statement: m.Import): Node[] {
  const isComputed = statement.fixedPath === undefined;
  return isComputed ? importAsComment(statement, '(Sass cannot compute the name of an import)') : [];
}
