import { compareCss, convert } from 'sass-host/convert';
import { compareConversion } from '../../dist/css/compare.js';
import { cssOf, sass1, sass2 } from '../support/compilers.js';
import { declarations } from './css.js';

const fromCss = (source, to = 'sass') => convert(source, { from: 'css', to });

// prettier-ignore
describe('nesting', () => test.each([
  ['a{b:c}a:hover{d:e}a>f{g:h}', 'a\n  b: c\n\n  &:hover\n    d: e\n\n  > f\n    g: h\n'],
  ['.a .b .c{d:e}.a .b .f{g:h}', '.a .b\n  .c\n    d: e\n\n  .f\n    g: h\n'],
  ['a b{c:d}a{e:f}', 'a b\n  c: d\n\na\n  e: f\n'],
  ['a b{c:d}e{f:g}a h{i:j}', 'a b\n  c: d\n\ne\n  f: g\n\na h\n  i: j\n'],
  ['a:hover,a:focus{b:c}', 'a:hover, a:focus\n  b: c\n'],
  ['a{b:c}a:hover,a:focus{d:e}', 'a\n  b: c\n\n  &:hover, &:focus\n    d: e\n'],
  ['.a{b:c}.a-d{e:f}.a\\:g{h:i}', '.a\n  b: c\n\n.a-d\n  e: f\n\n.a\\:g\n  h: i\n'],
  ['@media print{a{b:c}a[d="e f"]{g:h}}', '@media print\n  a\n    b: c\n\n    &[d="e f"]\n      g: h\n'],
  ['@keyframes a{0%{b:c}0.5%{d:e}}', '@keyframes a\n  0%\n    b: c\n  0.5%\n    d: e\n'],
  ['a,#b{c{d:e}}', 'a,#b\n  :is(&) c\n    d: e\n'],
  ['a,b{>c &{d:e}}', 'a,b\n  :is(&) >c :is(&)\n    d: e\n'],
  ['@scope (a){>b{c:d}}', '@scope (a)\n  & >b\n    c: d\n'],
  ['a b{&:hover{c:d}e &{f:g}}', 'a b\n  &:hover\n    c: d\n\n  e :is(&)\n    f: g\n'],
])('%j', (css, indented) => expect(fromCss(css).code).toBe(indented)));

// prettier-ignore
describe('CSS that Sass would read differently comes out as it went in', () => test.each([
  'a { b: "#{c}" }', 'a { b: url(#{c}) }', 'a { b: url(c$d) }', 'a { b: c//d }', 'a { --b: #{c} //d }', 'a[b="#{c} d"] { e: f }',
  'a { b: darken(red, 10%) }', 'a { b: c(nth(d e, 1)) }', 'a { b: rgba(#fff, 0.5) }', 'a { b: invert(red) }', 'a { b: round(1.5) }',
  'a { b: 1 + 2 }', 'a { b: 0 +1px }', 'a { b: (1) }', 'a { b: null }', 'a { b: c or d }', 'a { b: $c }', 'a { b: c !ie }',
  'a { b: red/2 }', 'a { b: #12 }', 'a { b: calc(1px+2px) }', 'a { b: max(0, 1px) }', 'a { b: hsl(0, 0, 0) }', 'a { +b: c }',
  'a { b: progid:C.d(e=#80000000) }', 'a { b: 0\\0 }', 'a { b: c, }', 'a { b: random(1px, 2px) }', '@mixin a { b { c: d } }',
  '@supports (a: rgb(0 0 0 / 50%)) { b { c: d } }', '@a b//c { d: e }', '@media (a:0\\0) { b { c: d } }', '@media (a: $b) { c { d: e } }',
  '@media (not(hover)) { a { b: c } }', '@media a and(b:c) { d { e: f } }', '@media \\0screen { a { b: c } }', '@media (a) and (b) or (c) { d { e: f } }',
  'a { width: calc(1px - 2px) }', 'a { z-index: calc(3/2) }', 'a { b: clamp(1px, 2px) }', 'a { b: hsl(1 var(--c) var(--d)) }',
])('%s', (css) => {
  for (const sass of [sass1, sass2]) {
    for (const to of ['scss', 'sass']) expect(declarations(cssOf(fromCss(css, to).code, to, sass))).toEqual(declarations(css));
  }
}));

// prettier-ignore
describe('ordinary values stay as they are', () => test.each([
  '12px/1.5 "A B", c', 'rgba(0,0,0,.5)', 'rgb(0 0 0 / 50%)', 'calc(100% - (2 * var(--a, 1px)))', 'url(//a/b.png?c#d) 0 -1px', 'U+0025-00FF',
  '[a] 1fr [b c]', 'red!important', 'alpha(opacity=50)', 'saturate(50%) blur(1px)', 'hsl(120, 50%, 50%)', 'rgba(var(--a), .5)',
])('%s', (value) => expect(fromCss(`a{b:${value}}`).code).toBe(`a\n  b: ${value}\n`)));

test('an import stays an import of CSS, and a comment stays text', () => {
  const { code } = fromCss('@import "a"; @import "b.css"; /* #{c} */', 'scss');
  expect(cssOf(code, 'scss', sass2)).toBe('@import url("a");\n@import "b.css"; /* #{c} */');
});

test('what a browser ignores after "//" stays ignored, with a warning', () => {
  const { code, warnings } = fromCss('a {\n  // b\n  c: d;\n  e: f\n}');
  expect(code).toBe('a\n  // b\n  // c: d\n  e: f\n');
  expect(warnings).toMatchObject([{ line: 2, column: 3 }]);
});

// prettier-ignore
describe('what browsers ignore does not begin to apply', () => test.each([
  'a,{b:c}', 'a>{b:c}', '>a{b:c}', 'a>>>b{c:d}', 'a /deep/ b{c:d}', '.1a{b:c}', '%a{b:c}', 'a[b=1]{c:d}', '@import "a.css";',
])('%s', (ignored) => {
  const { code, warnings } = fromCss(`x{y:z}\n${ignored}`, 'scss');
  expect(declarations(cssOf(code, 'scss', sass2))).toEqual(['x { y: z }']);
  expect(code).toContain(`// ${ignored.replace(';', '')}`);
  expect(warnings).toMatchObject([{ line: 2, column: 1 }]);
}));

test('a keyframe that Sass cannot read gets a warning', () => {
  expect(fromCss('@keyframes a{entry 0%{b:c}}').warnings).toMatchObject([{ line: 1, column: 14 }]);
});

// prettier-ignore
describe('the result styles a page as the source does', () => test.each([
  '@layer a, b; @import url(//c/d.css) layer(b); @import "e" layer(a);', '.a { @scope (& > p) to (b) { top: 0; :scope, > i, & u { top: 0 } } }',
  '.a, #b { @scope (p) { i { top: 0 } } }', '.a { input& { top: 0 } && { top: 0 } > b & { top: 0 } }', '.a::after { .b & { top: 0 } }',
  'p{--x:{a:b};--y: {a:b} c;top:0}', 'a { font-weight: calc(900 + 200); width: clamp(30px, 50px, 10px); top: calc(0) }',
  'a { z-index: 2.0; order: 1e1; grid-row: span 2.0 }', 'a { filter: blur(calc(1px - 2px)); color: hsl(0 120% 40%) }',
  '@media (min-width:1px)and (color){a{top:0}}', '@supports (z-index: 1.0) { a { top: 0 } }', 'a:is(), a:where(.b, > c,) { top: 0 }',
  'a:open { b { top: 0 } } ::-webkit-scrollbar { &:hover { top: 0 } }', '@supports (top: 0) and { a { top: 0 } }', '\\61 :\\68over { top: 0 }',
  '@property --a { syntax: "<color>"; inherits: false; initial-value: #0000 }', '@property --a { initial-value: 2.0 }',
  '@import "a.css"; /* b */ @import "c.css"; @media print { @layer d; /* ; */ a { top: 0; } }',
])('%s', (css) => {
  for (const to of ['scss', 'sass']) {
    const { code, warnings } = fromCss(css, to);
    expect(warnings).toEqual([]);
    for (const sass of [sass1, sass2]) expect(compareCss(css, cssOf(code, to, sass)).differences).toEqual([]);
  }
}));

// prettier-ignore
describe('a value that Sass keeps needs no wrapper', () => test.each([
  'transform: var(--a,) var(--b, )', 'rotate: calc(45deg * -1)', 'border-radius: calc(infinity * 1px)', 'grid-row-start: calc(1 * -1)',
  'color: oklch(100% 0 0 / calc(var(--a) * .1))', 'top: calc(cos(var(--a)) * 1px)', 'line-height: 1.0',
])('%s', (declaration) => {
  const { code } = fromCss(`a{${declaration}}`, 'scss');
  expect(code).toContain(declaration);
  for (const sass of [sass1, sass2]) expect(compareCss(`a{${declaration}}`, cssOf(code, 'scss', sass)).same).toBe(true);
}));

test.each([
  ['a{top:0};\nb{top:0}c{top:0}', 'a{top:0}c{top:0}'],
  ['@media print{;/**/\n@layer x;b{top:0}c{top:0}}', '@media print{c{top:0}}'],
  ['\ntop:0;b{top:0}c{top:0}', 'c{top:0}'],
  ['@import "a.css";@layer b;\n@import "c.css";', '@import "a.css";@layer b;'],
  ['@keyframes a{\n0{top:0}to{top:0}}', '@keyframes a{to{top:0}}'],
  ['@keyframes a{to{top:0;\nb{top:1px}left:0}}', '@keyframes a{to{top:0;left:0}}'],
  ['@keyframes a{to{top:0;\n@media print{top:1px}}}', '@keyframes a{to{top:0}}'],
  ['a{}\n@namespace "b";c{top:0}', 'c{top:0}'],
  ['a{top:0;\n@keyframes b{to{top:0}}}', 'a{top:0}'],
  ['\nb,:nth-child(2 n){top:0}c{top:0}', 'c{top:0}'],
])('of %j, only what a browser reads is left', (css, left) => {
  const { code, warnings } = fromCss(css, 'scss');
  const after = cssOf(code, 'scss', sass2);
  expect(compareCss(left, after).differences).toEqual([]);
  expect(compareConversion({ css }, { css: after }, 'css').differences).toEqual([]);
  expect(warnings[0]).toMatchObject({ code: 'css/ignored-by-browsers', line: 2, column: 1 });
});

test('rules nested in a list that some browsers drop get a warning', () => {
  const { warnings } = fromCss('a, :-moz-b { top: 0 }\na, :-moz-b { c { top: 0 } }\na, b { c { top: 0 } }');
  expect(warnings).toMatchObject([{ code: 'css/nested-in-unknown-selector', line: 2 }]);
});

// prettier-ignore
describe('malformed CSS compiles, and means what it did', () => test.each([
  '@import url(a),;', '@import "a.css", "b.css"; @import "c.css";', '@import url(a b.css);', '@import url(a.css) (b: $c);', '@import url(a.css) b{top:0}',
  '@import url(a.css) layer(b) print, screen;', '@media screen;', '@charset utf-8;a{top:0}', '@namespace a URL(http://b/c);a|d{top:0}',
  ...['()', '(a, b)', '(a:)', '(a:1px;)', '(min-width:1px and max-width:2px)', '((a) and (b) or (c))', '(1px < width > 2px)', '(width == 2px)', '(a:@b)', '(a:theme(b.c))']
    .map((query) => `@media ${query}{a{top:0}}`),
  ...['()', '(a:)', '(a:b;)', '(--a:)', '(a:b:c)'].map((condition) => `@supports ${condition}{a{top:0}}`),
  'a{top:calc(1px + 1s)}', 'a{top:calc(1px/0)}', 'a{content:"\\0"}', 'a::slotted(>b){top:0}:host(){top:0}c{top:0}',
])('%s', (css) => {
  for (const to of ['scss', 'sass']) {
    for (const sass of [sass1, sass2])
      expect(compareConversion({ css }, { css: cssOf(fromCss(css, to).code, to, sass) }, 'css').differences).toEqual([]);
  }
}));

// prettier-ignore
test.each([
  '@import url(a.css) layer(b) supports(display: grid) screen and (min-width: 1px);', '@import "a.css" screen, print;',
  '@media (1px <= width < 2em) and (aspect-ratio: 16/9), (hover) {', '@supports (not (display: grid)) or ((--a: b) and (top: 1dvh)) {',
])('an ordinary prelude needs no wrapper: %s', (head) => {
  expect(fromCss(head.endsWith('{') ? `${head}a{top:0}}` : head, 'scss').code).toContain(head);
});
