// Finds the Sass 1 code that Sass 2 copies into the CSS without a word: divisions, and calls of removed functions.
import { CALCULATIONS, CALCULATIONS_IF_CSS, COLOR_CONSTRUCTORS, REMOVED_PATTERN } from '../syntax/sass-functions.js';
import { standardName } from './properties.js';
import { validityOf } from './validity.js';

export interface Unevaluated {
  kind: 'call' | 'division';
  /** Into the CSS. */
  offset: number;
  /** The function's name, or the numbers with their slashes. */
  text: string;
  /** The property, or the at-rule with its `@`. */
  holder: string;
}

/** The declaration or prelude around an offset. */
interface Statement {
  holder: string;
  value: string;
  /** Where `value` starts. */
  start: number;
}

const NUMBER = String.raw`[-+]?(?:\d*\.)?\d+(?:e[-+]?\d+)?(?:[a-zA-Z]+|%)?`;
const OPAQUE = /\\.|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\*.*?\*\/|url\((?!\s*["'])(?:[^)\\]|\\.)*\)/gis;
const CALL = new RegExp(String.raw`(?<![\w.]-?|--)${REMOVED_PATTERN}(?=\()`, 'g');
const CALL_IN_SVG = new RegExp(String.raw`(?<=(?:[=:]|%3[ADad]) ?(?:\\?["']|%2[27])?)${REMOVED_PATTERN}(?=\(|%28)`);
const DIVISION = new RegExp(String.raw`(?<![\w.#-])${NUMBER}(?: ?/ ?${NUMBER})+`, 'g');

const SHAPES = /^(?:inset|rect|xywh)$/;
/** CSS's own functions in which a slash has no place. Any other may be one that a later tool evaluates. */
const SLASHLESS = /^(?:var|env|translate.*|scale.*|rotate.*|.*gradient|repeat|minmax|blur|drop-shadow)$/;

/** In the order of the CSS. A grammar is consulted only for a slash that ordinary CSS would not have. */
export function findUnevaluated(css: string): Unevaluated[] {
  const found: Unevaluated[] = [];
  const code = css.replace(OPAQUE, (token, offset: number) => {
    const call = /^(?:url\(|["'])data:image\/svg/.test(token) && CALL_IN_SVG.exec(token);
    if (call) found.push({ kind: 'call', offset: offset + call.index, text: call[0], holder: 'an SVG image' });
    return token.startsWith('/*') ? ' '.repeat(token.length) : token.startsWith('\\') ? '__' : blank(token);
  });

  for (const { 0: text, index: offset } of code.matchAll(CALL)) {
    const statement = statementAt(code, offset);
    if (statement && isRemovedCall(text, statement, offset - statement.start)) {
      found.push({ kind: 'call', offset, text, holder: statement.holder });
    }
  }
  for (const { 0: text, index: offset } of code.matchAll(DIVISION)) {
    const statement = statementAt(code, offset);
    if (statement === undefined) continue;
    const { holder, value, start } = statement;
    if (!mayBeDivision(text, holder, value, offset - start)) continue;
    const isInvalid = holder.startsWith('--')
      ? usesOf(holder, code).some((use) => breaksUse(use, holder, value))
      : isDivision(text, holder, value, offset - start);
    if (isInvalid) found.push({ kind: 'division', offset, text, holder });
  }
  return found.sort((a, b) => a.offset - b.offset);
}

/** A string or a URL of the same length, with nothing in it. */
function blank(token: string): string {
  return /^["']/.test(token) ? `"${'_'.repeat(token.length - 2)}"` : `url(${'_'.repeat(token.length - 5)})`;
}

/** Nothing for a selector, or for an at-rule that holds no values. */
function statementAt(code: string, offset: number): Statement | undefined {
  let [from, to] = [offset, offset];
  while (from > 0 && !'{};'.includes(code[from - 1])) from--;
  while (to < code.length && !'{};'.includes(code[to])) to++;
  const head = code[to] === '{' ? /^\s*(@media|@container)/ : /^\s*\*?([\w\u0080-\uffff-]+)\s*:/;
  const match = head.exec(code.slice(from, offset));
  if (match === null) return undefined;
  const start = from + match[0].length;
  return { holder: match[1], value: code.slice(start, to).replace(/!\s*important\s*$/i, ''), start };
}

/** The functions that are open at an offset, without vendor prefixes. A bare parenthesis has an empty name. */
function functionsAround(value: string, offset: number): string[] {
  const open: string[] = [];
  for (const [token, name] of value.slice(0, offset).matchAll(/([\w-]*)\(|\)/g)) {
    if (token === ')') open.pop();
    else open.push(standardName(name));
  }
  return open;
}

function isRemovedCall(name: string, { value }: Statement, offset: number): boolean {
  let outermost = value.slice(offset + name.length + 1);
  while (outermost !== (outermost = outermost.replace(/\([^()]*\)/g, '')));
  const [args] = outermost.split(')');
  // With a variable, it is text that no Sass evaluates, as in a custom property. With one argument, a CSS filter.
  if (args.includes('$') || (name === 'saturate' && !args.includes(','))) return false;
  return !functionsAround(value, offset).includes('color-mod');
}

/** False for the slashes of ordinary CSS, which are told by their shape alone. */
function mayBeDivision(text: string, holder: string, value: string, offset: number): boolean {
  const around = functionsAround(value, offset);
  const takesSlash = (name: string): boolean =>
    CALCULATIONS.has(name) || CALCULATIONS_IF_CSS.has(name) || COLOR_CONSTRUCTORS.has(name);
  if (around.some(takesSlash)) return false;

  const numbers = text.split('/').map((number) => number.trim());
  const arePlain = numbers.every((number) => /\d$/.test(number));
  const areLengths = numbers.length === 2 && numbers.every((number) => /\D$/.test(number) || Number(number) === 0);
  if (holder.startsWith('@')) return !arePlain;
  if (around.length > 0) return !(areLengths && SHAPES.test(around.at(-1)!));

  const property = standardName(holder);
  if (property === 'font') return value.split('/').length > 2;
  if (/^(?:aspect-ratio|grid-(?:area|row|column))$/.test(property)) return !arePlain;
  if (/^(?:border-radius|background|mask|offset|grid|grid-template)$/.test(property)) return !areLengths;
  return !/^(?:border-image|mask-border|mask-box-image)$/.test(property);
}

/** Whether the value is invalid because of the slash: a later tool may know what to do with any other oddity. */
function isDivision(text: string, holder: string, value: string, offset: number): boolean {
  if (holder.startsWith('@')) return true;
  const property = holder.toLowerCase();
  const validity = validityOf(property, value.trim());
  if (validity === 'unknown') {
    const isKnown = validityOf(property, 'inherit') === 'valid';
    return isKnown && functionsAround(value, offset).every((name) => SLASHLESS.test(name));
  }
  if (validity === 'valid') return false;

  const unitOf = (division: string): string => /\d([a-z]+|%)/i.exec(division)?.[1] ?? '';
  const divided = (unit: (division: string) => string): string =>
    value.replace(DIVISION, (other, at: number) =>
      other === text || mayBeDivision(other, holder, value, at) ? `1${unit(other)}` : other,
    );
  const quotients = [unitOf, () => '', () => 'px'].map(divided);
  return quotients.some((quotient) => validityOf(property, quotient.trim()) === 'valid');
}

/** A custom property may hold anything, so it is judged where it is used. */
function usesOf(name: string, code: string): Statement[] {
  const uses = [...code.matchAll(new RegExp(String.raw`var\(\s*${name}\s*[,)]`, 'g'))];
  return uses.flatMap(({ index }) => statementAt(code, index) ?? []).filter(({ holder }) => !holder.startsWith('--'));
}

function breaksUse({ holder, value }: Statement, name: string, content: string): boolean {
  const filled = value.replace(new RegExp(String.raw`var\(\s*${name}\s*(?:,[^()]*)?\)`, 'g'), () => content.trim());
  return [...filled.matchAll(DIVISION)].some(
    ({ 0: text, index }) =>
      content.includes(text) && mayBeDivision(text, holder, filled, index) && isDivision(text, holder, filled, index),
  );
}
