import fc from 'fast-check';
import { ConvertError, convert } from 'sass-host/convert';
import { cssOf, sass2 } from '../support/compilers.js';
import { declarations, spelling } from './css.js';

const check = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 1109, numRuns });
const oneOf = (...items) => fc.constantFrom(...items);
const some = (item, maxLength) => fc.array(item, { minLength: 1, maxLength });
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(''));
const separated = (item, separator, most) =>
  joined(
    item,
    fc.array(joined(separator, item), { maxLength: most - 1 }).map((rest) => rest.join('')),
  );

// Each NOTE becomes a word of its own, so that a lost comment shows.
const gap = oneOf(' ', ' ', '\n  ', '\n', ' /* NOTE */ ', ' // NOTE\n ');
const comma = joined(',', gap);
const atom = oneOf(
  '.5em',
  '#FFF',
  '"a;{//"',
  "'#{$v}'",
  'url(//a/b)',
  '$v',
  'c',
  '#{1 + $v}',
  '-1px',
  'calc(1px + 2%)',
);
const value = separated(
  fc.oneof(atom, joined('f(', gap, separated(atom, comma, 2), gap, ')')),
  fc.oneof(gap, comma),
  3,
);
const simple = oneOf('a', '.b', '#c', 'li:hover', ':focus', '[d="e, f"]', '.g-#{$v}', '*', 'h + i');
const selector = separated(simple, fc.oneof(gap, comma), 3);

const { body } = fc.letrec((tie) => ({
  block: joined(gap, '{', tie('body'), '}'),
  body: fc.array(joined(gap, tie('statement')), { maxLength: 3 }).map((all) => `${all.join('')}\n`),
  statement: fc.oneof(
    { maxDepth: 3 },
    joined(oneOf('p', 'q-#{$v}', '*r'), ': ', value, oneOf(';', ' !important;', '\n;', ' // NOTE\n;')),
    joined('--x:', oneOf('', ' ', ' a', ' {b: c;\n d}', ' //e', ' f\n g', ' #{$v} '), ';'),
    joined('$w:', gap, value, ';'),
    oneOf('/* NOTE */', '/* NOTE\n * NOTE\n\nNOTE */', '// NOTE\n', 's: { t: u; }', '@include m;', '@z y;'),
    joined(selector, tie('block')),
    joined('@media', gap, 'print', gap, 'and (a:', gap, '$v)', tie('block')),
    joined('@include', gap, 'm', tie('block')),
    joined('@each $i', gap, 'in', gap, '1,', gap, '2', tie('block')),
    joined('@if $v', gap, '==', gap, oneOf('1', '2'), tie('block'), gap, '@else', tie('block')),
  ),
}));

const stylesheet = joined('$v: 1;\n@mixin m { has: content-exists(); @content; }\n.root {', body, '}').map((text) => {
  let count = 0;
  return text.replaceAll('NOTE', () => `note${count++}x`);
});

test('a stylesheet keeps its CSS and its comments both ways, and reformats to a fixed point', () => {
  check(120, stylesheet, oneOf(2, 3, 't'), (scss, indent) => {
    const indented = convert(scss, { from: 'scss', to: 'sass', indent }).code;
    const back = convert(indented, { from: 'sass', to: 'scss' }).code;
    const expected = spelling(cssOf(scss, 'scss', sass2));
    for (const [text, syntax] of [
      [indented, 'sass'],
      [back, 'scss'],
    ]) {
      expect(spelling(cssOf(text, syntax, sass2))).toBe(expected);
      expect(text.match(/note\d+x/g)?.sort()).toEqual(scss.match(/note\d+x/g)?.sort());
    }
    for (const [text, syntax] of [
      [indented, 'sass'],
      [scss, 'scss'],
    ]) {
      const reformat = (source) => convert(source, { from: syntax, to: syntax, indent }).code;
      expect(reformat(reformat(text))).toBe(reformat(text));
    }
  });
});

test('nesting CSS keeps every rule, in its order', () => {
  const compound = joined(oneOf('a', '.b', '#c'), oneOf('', '', '.d', ':hover', '[e]', '::after', ':not(.f, .g)'));
  const list = separated(separated(compound, oneOf(' ', ' > ', ' + '), 3), ', ', 2);
  const rules = some(joined(list, '{ p: ', fc.nat(), ' }'), 8).map((all) => all.join('\n'));
  check(150, some(fc.oneof(rules, joined('@media print {', rules, '}')), 3), oneOf('scss', 'sass'), (parts, to) => {
    const css = parts.join('\n');
    expect(declarations(cssOf(convert(css, { from: 'css', to }).code, to, sass2))).toEqual(declarations(css));
  });
});

test('damaged input gives output or a ConvertError', () => {
  const debris = oneOf(
    '',
    '{',
    '}',
    '(',
    ')',
    '[',
    '"',
    "'",
    '\\',
    '#{',
    '/*',
    '*/',
    '//',
    '\n',
    '\r',
    '\t',
    '@',
    '$',
    ':',
    ';',
    '=',
    '!',
    '&',
    '\0',
    '\ud800',
  );
  const damage = some(fc.tuple(fc.nat(), fc.nat(6), debris), 4);
  check(
    1500,
    stylesheet,
    damage,
    oneOf('scss', 'sass', 'css', 'sass2'),
    oneOf('scss', 'sass'),
    (scss, cuts, from, to) => {
      let text = from.startsWith('sass') ? convert(scss, { from: 'scss', to: 'sass' }).code : scss;
      for (const [at, length, insert] of cuts)
        text = text.slice(0, at % text.length) + insert + text.slice((at % text.length) + length);
      try {
        expect(typeof convert(text, { from, to, dasherize: true, rewriteImport: String }).code).toBe('string');
      } catch (error) {
        if (!(error instanceof ConvertError)) throw error;
      }
    },
  );
});
