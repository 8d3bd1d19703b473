import { evaluate } from './support.js';

const circular = { name: 'loop', inner: {} };
circular.inner.back = circular;
const shared = ['s'];
const data = {
  list: ['a', 'b'],
  set: new Set(['x']),
  map: new Map([
    ['k', { deep: 1 }],
    [2, 'two'],
  ]),
  text: 'abc',
  twice: [shared, shared],
  others: [new Date(0), () => {}, 1n, undefined],
  circular,
};

test.each([
  ['missing, further', 'null'],
  ['list, 0', 'a'],
  ['list, "1"', 'b'],
  ['list, length', 'null'],
  ['set, 0', 'x'],
  ['map, k, deep', '1'],
  ['map, 2', 'two'],
  ['text, 0', 'null'],
  ['constructor', 'null'],
  ['"__proto__"', 'null'],
  ['twice', '(s,), (s,)'],
  ['others', 'null, null, null, null'],
  ['circular, inner, back, name', 'loop'],
])('lookup(%s)', (keys, value) => {
  expect(evaluate(`meta.inspect(lookup(${keys}))`, { data })).toBe(value);
});

test('circular data is an error', () => {
  expect(() => evaluate('lookup(circular)', { data })).toThrow('circular at circular.inner.back');
});

test.each(['1px solid #fff', '"a;b", \'{\'', 'url(data:a;b)', 'https://x.test/a', 'calc(1px * (2 + 3))', '\\f101'])(
  '%s stays unquoted',
  (text) => expect(evaluate('lookup(text)', { data: { text } })).toBe(text),
);

test.each(['a;b', 'a}', '{', 'a/*', "it's", '"a', 'f(a', 'a]', '(]', 'a\\', '"a\nb"', 'url(a");b{")', '\\75rl(a");")'])(
  '%j comes back quoted',
  (text) => {
    const value = evaluate('lookup(text)', { data: { text } });
    expect(value).toMatch(/^(["']).*\1$/);
    expect(evaluate(`${value} == lookup(text)`, { data: { text } })).toBe('true');
  },
);
