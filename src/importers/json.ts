import path from 'node:path';
import { parseJson } from '../support/parse-json.js';
import { readText } from '../support/read-text.js';
import { escapeCharacter, escapeIdentifier, staysInDeclaration } from '../support/css-text.js';
import { normalize } from '../syntax/sass-functions.js';

type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** A JSON file as SCSS: a variable for each key of an object, or one that is named after the file for any other value. */
export function jsonModule(file: string): string {
  const text = readText(file);
  parseJson(text, file);
  // JavaScript would move keys such as "100" to the front, and `@each` shows the order. A mark keeps them in place.
  const marked = text.replace(/"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?/g, (all, key, colon) => (colon ? `".${key}":` : all));
  const data = JSON.parse(marked) as Json;
  const variables = isObject(data) ? entriesOf(data) : [[path.parse(file).name.replace(/^_/, ''), data] as const];

  const keysByName = new Map<string, string>();
  let scss = '';
  for (const [key, value] of variables) {
    if (key === '') continue;
    const name = escapeIdentifier(key);
    const twin = keysByName.get(normalize(name));
    if (twin !== undefined) throw new Error(`${file}: "${twin}" and "${key}" are one variable to Sass. Rename one.`);
    keysByName.set(normalize(name), key);
    scss += `$${name}: ${expression(value)};\n`;
  }
  return scss;
}

function isObject(value: Json): value is { [key: string]: Json } {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function entriesOf(object: { [key: string]: Json }): (readonly [string, Json])[] {
  return Object.entries(object).map(([marked, value]) => [marked.slice(1), value]);
}

function expression(value: Json): string {
  if (typeof value === 'string') return stringExpression(value);
  if (Array.isArray(value)) return `(${value.map((item) => `${expression(item)},`).join(' ')})`;
  if (isObject(value)) {
    const pairs = entriesOf(value).map(([key, item]) => `${quoted(key)}: ${expression(item)}`);
    return `(${pairs.join(', ')})`;
  }
  return typeof value === 'number' && !Number.isFinite(value) ? `calc(${value})` : String(value);
}

const NUMBER = String.raw`[+-]?(?:\d*\.)?\d+`;
const CHANNEL = `${NUMBER}(?:%|deg)?`;
const DIMENSION = new RegExp(
  `^(?![+-]?0\\d)${NUMBER}(?:%|[sld]?v(?:[whib]|min|max)|r?(?:em|ex|ch|cap|ic|lh)|cq(?:[whib]|min|max)|` +
    'p[xtc]|[cm]m|in|fr|m?s|deg|g?rad|turn|dp(?:i|cm|px))?$',
);
const COLOR = new RegExp(
  `^(?:#(?:[\\da-f]{3,4}|[\\da-f]{6}|[\\da-f]{8})|(?:rgb|hsl)a?\\(\\s*${CHANNEL}` +
    `(?:(?:\\s*,\\s*${CHANNEL}){2,3}|(?:\\s+${CHANNEL}){2}(?:\\s*/\\s*${CHANNEL})?)\\s*\\))$`,
  'i',
);
const SASS_KEYWORDS = new Set(['null', 'true', 'false', 'not', 'and', 'or']);

/** Numbers and colours take their types. Nothing else in a string is evaluated. */
function stringExpression(text: string): string {
  if (DIMENSION.test(text) || COLOR.test(text)) return text;
  // A lowercase word is a colour where it names one, and otherwise an unquoted string.
  if (/^[a-z]+$/.test(text) && !SASS_KEYWORDS.has(text)) return text;
  return text.trim() !== '' && !/\p{Cc}/u.test(text) && staysInDeclaration(text) ? `#{${quoted(text)}}` : quoted(text);
}

function quoted(text: string): string {
  return `"${text.replace(/["\\\p{Cc}]|#(?=\{)/gu, escapeCharacter)}"`;
}
