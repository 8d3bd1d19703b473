import { trimEnd } from './characters.js';

/** The `//` lines that say what a comment of either kind says. */
export function silentLines(comment: string): string[] {
  if (comment.startsWith('//')) return [trimEnd(comment)];
  return comment
    .slice(2, -2)
    .split('\n')
    .map((line) => `// ${line.trim()}`.trimEnd());
}

/** A `//` comment in the form that can stand in the middle of a line. */
export function asInlineComment(comment: string): string {
  return `/* ${comment.slice(2).trim().replaceAll('*/', '* /')} */`;
}
