/** What a value may be, as far as Ruby Sass and Dart Sass treat it differently. */
import type { Expression } from '../../../syntax/expression.js';
import type { Context } from '../context.js';
import { indexOf } from '../value-index.js';
import { isNumber, isVague, Values, type Kind } from '../values.js';

/** Also on load this reads the whole project, because a colour or a length is seldom defined where it is used. */
export function rubyKindsOf({ project, sheet, options }: Context, node: Expression): Kind[] {
  const values = project.remember('ruby values', () => new Values(() => indexOf(project), true));
  const kinds = [...values.kindsOf(sheet, node)];
  // In a file, the values that the project is seen to give stand for all.
  const isSeen = !options.inMemory && kinds.some((kind) => kind !== 'open' && kind !== 'null');
  return isSeen ? kinds.filter((kind) => kind !== 'open') : kinds;
}

export function mayBeColorOrFactor(kinds: Kind[]): boolean {
  return kinds.some((kind) => kind === 'color' || kind === '#' || isVague(kind));
}

/** Whether Ruby Sass may find them equal where Dart Sass does not: `0` and `0px`, or colours that round alike. */
export function mayCompareDifferently(first: Kind[], second: Kind[]): boolean {
  const [a, b] = [first, second].map((kinds) => kinds.map((kind) => kind.replace('item ', '') as Kind));
  const lacksUnit = (kinds: Kind[]): boolean => kinds.some((kind) => kind === '#' || isVague(kind));
  const hasUnit = (kinds: Kind[]): boolean => kinds.some((kind) => (isNumber(kind) && kind !== '#') || isVague(kind));
  if ([a, b].every((kinds) => kinds.includes('color')) && [...a, ...b].includes('computed color')) return true;
  return (lacksUnit(a) && hasUnit(b)) || (hasUnit(a) && lacksUnit(b));
}
