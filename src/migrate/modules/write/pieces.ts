/** Joins statements to a file, each with the white space that it had. */
import type { Statement } from '../read/model.js';

export interface Piece {
  /** Missing for new code, which is set off by an empty line unless it continues a list of load rules. */
  gap?: string;
  text: string;
  isLoad?: boolean;
  /** The statement that it is made from. */
  statement?: Statement;
}

const hasEmptyLine = (gap: string): boolean => /\n[^\S\n]*\n/.test(gap);

/** A `//` comment may follow a statement, or be all that is left of it. What comes next must start a new line. */
function endsInComment({ text, statement }: Piece): boolean {
  return /(?:^|\n)[ \t]*\/\/.*$/.test(text) || Boolean(statement?.trail.includes('//'));
}

/** `gap`, unless `other` breaks the line or leaves an empty one and `gap` does not. */
function widerOf(gap: string, other: string): string {
  if (hasEmptyLine(other)) return hasEmptyLine(gap) ? gap : '\n\n';
  return other.includes('\n') && !gap.includes('\n') ? '\n' : gap;
}

/** `original` tells which statements were neighbours. A piece without text only hands on its gap. */
export function joinPieces(pieces: Piece[], original: readonly Statement[]): string {
  const predecessors = new Map(original.map((statement, at) => [statement, original[at - 1]]));
  let text = '';
  let previous: Piece | undefined;
  let carried = '';
  let last: Statement | undefined;
  for (const piece of pieces) {
    const { statement, isLoad } = piece;
    let gap = piece.gap ?? (isLoad && previous?.isLoad ? '\n' : '\n\n');
    const isNeighbour = statement !== undefined && last !== undefined && predecessors.get(statement) === last;
    last = statement;
    if (piece.text === '') {
      carried = widerOf(carried, gap);
      continue;
    }
    if (!isNeighbour && !hasEmptyLine(gap)) gap = Boolean(isLoad) === Boolean(previous?.isLoad) ? '\n' : '\n\n';
    else if (previous && ((isLoad && previous.isLoad) || endsInComment(previous))) gap = widerOf(gap, '\n');
    if (!previous) gap = statement !== undefined && statement === original[0] ? (piece.gap ?? '') : '';
    else gap = widerOf(gap, carried);
    text += gap + piece.text;
    [previous, carried] = [piece, ''];
  }
  return text;
}
