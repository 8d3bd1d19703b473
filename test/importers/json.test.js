import fc from 'fast-check';
import { nodeImporter } from 'sass-host/importers';
import { sass2 } from '../support/compilers.js';
import { project } from './trees.js';

/** The Sass value of an expression, with a JSON file loaded as `*`. */
function evaluate(json, expression) {
  let value;
  sass2.compileString(`@use "sass:meta"; @use "sass:map"; @use "data.json" as *; $_: take(${expression});`, {
    importers: [nodeImporter({ cwd: project({ 'data.json': json }) })],
    functions: { 'take($value)': ([taken]) => (value = taken) },
  });
  return value;
}

test.each([
  ['1.5', 'number 1.5'],
  ['1e21', 'number 1000000000000000000000'],
  ['null', 'null null'],
  ['false', 'bool false'],
  ['"-1.5rem"', 'number -1.5rem'],
  ['"#0d6efd"', 'color #0d6efd'],
  ['"red"', 'color red'],
  ['"rgba(0, 0, 0, .5)"', 'color rgba(0, 0, 0, 0.5)'],
  ['"Orange"', 'string Orange'],
  ['"a\\nb"', 'string "a\\a b"'],
  ['"null"', 'string null'],
  ['"007"', 'string 007'],
  ['"1.10.0"', 'string 1.10.0'],
  ['"1 + 1"', 'string 1 + 1'],
  ['"$other"', 'string $other'],
  [`"'Open Sans', serif"`, "string 'Open Sans', serif"],
  ['"https://example.com/a"', 'string https://example.com/a'],
  ['""', 'string ""'],
  ['"a; b: c"', 'string "a; b: c"'],
  ['"#{1 + 1}"', 'string "#{1 + 1}"'],
  [`"it's"`, `string "it's"`],
  ['[]', 'list ()'],
  ['[1]', 'list (1,)'],
  ['[[1, 2], [3, 4]]', 'list (1, 2), (3, 4)'],
  ['{"z": 1, "900": {"red": 2}, "50": 3}', 'map ("z": 1, "900": ("red": 2), "50": 3)'],
  ['{"__proto__": "a\\":"}', `map ("__proto__": 'a":')`],
])('%s is %s', (json, expected) => {
  const [type, text] = evaluate(`{"v": ${json}}`, '(meta.type-of($v), meta.inspect($v))').asList;
  expect(`${type.text} ${text.text}`).toBe(expected);
});

test.each([
  ['keys that are no identifiers', '{"$schema": 0, "a b": 0, "2x": 7, "": 0, "-": 0}', '$\\32 x'],
  ['an array, named after its file', '[7]', '$data'],
  ['a byte-order mark', '\uFEFF{"é": 7}', '$é'],
  ['UTF-16', Buffer.from('\uFEFF{"é": 7}', 'utf16le'), '$é'],
])('reads %s', (_, json, expression) => {
  expect(evaluate(json, expression).asList.get(0).value).toBe(7);
});

test.each([
  ['// note\n{}', "1:1: Invalid JSON. Unexpected token '/'."],
  ['{\n  "a": [tru, 1]\n}', "2:12: Invalid JSON. Unexpected token ','."],
  ['{"a": 1', '1:8: Invalid JSON.'],
  ['', '1:1: Invalid JSON. Unexpected end'],
])('%j is an error at its place', (json, message) => {
  expect(() => evaluate(json, '1')).toThrow(`data.json:${message}`);
});

test('two keys that are one variable are an error', () => {
  expect(() => evaluate('{"a-b": 1, "a_b": 2}', '1')).toThrow('"a-b" and "a_b" are one variable');
});

test('any text survives as a key and as a value', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a1 \n\t\\"\'#{}$;/*(é😀') }).map((tail) => `x-${tail}`);
  const texts = fc.sample(text, { seed: 1, numRuns: 300 });
  const pairs = evaluate({ v: texts.map((item) => ({ [item]: item })) }, '$v').asList.toArray();
  expect(pairs.map((map) => [...map.contents][0].map((string) => string.text))).toEqual(texts.map((t) => [t, t]));
});
