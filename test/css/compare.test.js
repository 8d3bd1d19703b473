import fc from 'fast-check';
import { compareConversion } from '../../dist/css/compare.js';

const kinds = (before, after, conversion) =>
  compareConversion({ css: before }, { css: after }, conversion).differences.map(({ kind }) => kind);

test.each([
  ['a{b:.50PX}', 'a { b: 0.5px; }'],
  ['a{b:"\\f105\\00a0"}', 'a{b:"\\f105\u00a0"}'],
  ['a{b:33.33333333%}', 'a{b:33.3333333333%}'],
  ['a{color:#F00}', 'a{color:red}'],
  ['a{color:#808080}', 'a{color:rgb(127.5, 127.5, 127.5)}'],
  ['a{color:hsla(120,100%,25%,.5)}', 'a{color:rgb(0% 50% 0% / 50%)}'],
  ['a{color:transparent}', 'a{color:rgba(0,0,0,0)}'],
  ["a{content:'\\e9'}", '@charset "UTF-8";a{content:"é"}'],
  ['a{b:url(x.png)}', 'a{b:URL("x.png")}'],
  ['a{b:calc(100% - (2 * 5px))}', 'a{b:calc(100% - 10px)}'],
  ['a{font:1px/2 a,b}', 'a{font:1px / 2 a, b}'],
  ["a>b[c='d']:before{e:f}", 'a > b[c=d]::before{e:f}'],
  ['a:nth-child(2n + 1){e:f}', 'a:nth-child(2n+1){e:f}'],
  ['.a\\:b{e:f}', '.a\\3a b{e:f}'],
  ['/* c */a{}b{c:d}', 'b{c:d}'],
  ['a,b{c:d;e:f}', 'b{c:d}a{c:d}b,a{e:f}'],
  ['.a{c:d}.b{c:e}.a{c:d}', '.b{c:e}.a{c:d}'],
  ['.a{color:red}.b .c{color:blue}', '.b .c{color:blue}.a{color:red}'],
  ['a{color:red}p{color:blue}', 'p{color:blue}a{color:red}'],
  ['.a{color:red}.b{color:red}', '.b{color:red}.a{color:red}'],
  ['.a{color:red!important}.b{color:blue}', '.b{color:blue}.a{color:red !important}'],
  ['a{margin-top:0;margin-left:1px;width:0;height:1px}', 'a{height:1px;margin-left:1px;margin-top:0;width:0}'],
  ['a{border:0;border-radius:1px}', 'a{border-radius:1px;border:0}'],
  ['.a{b:c;&:hover{d:e}.f &{g:h}> i{j:k}}', '.a{b:c}.a:hover{d:e}.f .a{g:h}.a>i{j:k}'],
  ['@media screen{@media (min-width:1px){a{b:c}}}', '@media screen and (min-width: 1px){a{b:c}}'],
  ['@media (width>=1px){a{b:c}}', '@media (width >= 1px){a{b:c}}'],
  ['@supports ((a:b) or (c:d)){a{b:c}}', '@supports (a: b) or (c: d){a{b:c}}'],
  ['a.b:hover.c::after{d:e}', 'a.c.b:hover::after{d:e}'],
  ["a{filter:progid:X.gradient(startColorstr='#ff080808')}", "a{filter:progid:X.gradient(startColorstr='#FF090909')}"],
  ["a{b:path('M 0.123456789012 1')}", 'a{b:path("M 0.123456789 1")}'],
  [`a{b:url("data:image/svg+xml,<g fill='%23FFFFFF'/>")}`, `a{b:url("data:image/svg+xml,<g fill='%23fff'/>")}`],
  ['@keyframes k{from,to{a:b}}', '@keyframes k{0%{a:b}100%{a:b}}'],
  ['@import url(a.css);', '@import "a.css";'],
  ['a{b:rgb(1 2 3/var(--a))}', 'a{b:rgb(1, 2, 3, var(--a))}'],
  ['a{b:oklch(.7 25% 380/50%)}', 'a{b:oklch(70% 0.1 20deg / 0.5)}'],
  ['a,b{c{d:e}.f &{g:h}}', ':is(a, b) c{d:e}.f :is(a, b){g:h}'],
  ['.a:is(b){c:d}', 'b.a{c:d}'],
  ['.a{:where(&:hover>b){c:d}}', ':where(.a:hover>b){c:d}'],
  ['@media (a),(b){@layer l{@media (c){d{e:f}}}}', '@media (a),(b){@layer l{@media (a) and (c),(b) and (c){d{e:f}}}}'],
  ['a{color:#fbf069 \\9}', 'a{color:rgb(98.57%, 93.97%, 41.03%) \\9}'],
  ['.n .c,.n>.c{d:e}', '.n .c{d:e}'],
  ['a~b>c,a+b>c,a~b c{d:e}', 'a~b c{d:e}'],
  ['a b,a>b{d:e}', 'a>b{d:e}a b{d:e}'],
])('%s styles a page as %s does', (before, after) => {
  expect([kinds(before, after, 'less'), kinds(after, before, 'less')]).toEqual([[], []]);
});

test.each([
  ['a{b:1px}', 'a{b:1.001px}', 'changed'],
  ['a{b:2px}', 'a{b:4px / 2}', 'changed'],
  ['a{b:1px}', 'a{b:1em}', 'changed'],
  ['a{color:#808080}', 'a{color:#808082}', 'changed'],
  ['a{color:rgba(0,0,0,.5)}', 'a{color:rgba(0,0,0,.51)}', 'changed'],
  ['a{animation-name:red}', 'a{animation-name:#f00}', 'changed'],
  ['a{content:"a  b"}', 'a{content:"a b"}', 'changed'],
  ['a{content:"a"}', 'a{content:a}', 'changed'],
  ['a{b:c\\9}', 'a{b:c}', 'changed'],
  ['a{color:#fbf069 \\9}', 'a{color:#fbf000 \\9}', 'changed'],
  ['a{b:calc(1px + 2%)}', 'a{b:calc(1px+2%)}', 'changed'],
  ['a{b:c;b:d}', 'a{b:d}', 'missing'],
  ['a{b:c}', 'a{b:c!important}', 'missing'],
  ['a{*zoom:1}', 'a{zoom:1}', 'missing'],
  ['a::after:hover{c:d}', 'a:hover::after{c:d}', 'missing'],
  [
    "a{filter:progid:X.gradient(startColorstr='#ff080808')}",
    "a{filter:progid:X.gradient(startColorstr='#ff0a0808')}",
    'changed',
  ],
  ["a{b:path('M 1 1')}", "a{b:path('L 1 1')}", 'changed'],
  ['a{b:url(x.svg#fff)}', 'a{b:url(x.svg#ffffff)}', 'changed'],
  ['a b{c:d}', 'a>b{c:d}', 'missing'],
  ['a{b:oklch(.7 .1 20)}', 'a{b:oklch(.7 .1 21)}', 'changed'],
  ['a{b:rgb(var(--a)/1)}', 'a{b:rgb(var(--a),1)}', 'changed'],
  [':is(#a,b){c:d}', '#a,b{c:d}', 'missing'],
  ['a :is(b c){d:e}', 'a b c{d:e}', 'missing'],
  ['a>>>b{c:d}', '', 'missing'],
  ['[a=b i]{c:d}', '[a=b]{c:d}', 'missing'],
  ['@media print{a{b:c}}', 'a{b:c}', 'missing'],
  ['a::-moz-x{b:c}a::-ms-y{b:c}', 'a::-moz-x,a::-ms-y{b:c}', 'missing'],
  ['#a,.b{.c{d:e}}', '#a .c,.b .c{d:e}', 'missing'],
  ['.a .b{.c &{d:e}}', '.c .a .b{d:e}', 'missing'],
  ['@font-face{a:b}@font-face{c:d}', '@font-face{a:b;c:d}', 'missing'],
  ['a{b:c}@import "x.css";', '@import "x.css";a{b:c}', 'added'],
  ['a{b:c}', 'a,d{b:c}', 'added'],
  ['a{b:c;b:d}', 'a{b:d;b:c}', 'reordered'],
  ['.a{color:red}.b{color:blue}', '.b{color:blue}.a{color:red}', 'reordered'],
  ['.a{color:red}:not(.b){color:blue}', ':not(.b){color:blue}.a{color:red}', 'reordered'],
  ['a{b:c}@media print{a{b:d}}', '@media print{a{b:d}}a{b:c}', 'reordered'],
  ['@layer a{x{b:c}}@layer b{y{d:e}}', '@layer b{y{d:e}}@layer a{x{b:c}}', 'reordered'],
  ['@import "a.css";@import "b.css";', '@import "b.css";@import "a.css";', 'reordered'],
  ['a b,a>b{d:e}', 'a>b{d:e}', 'missing'],
  ['a b,a+b{d:e}', 'a b{d:e}', 'missing'],
  ['a b,a>b.c{d:e}', 'a b{d:e}', 'missing'],
  [':not(a b),:not(a>b){d:e}', ':not(a b){d:e}', 'missing'],
  ['a b{d:e}c{d:f}a>b{d:e}', 'a b{d:e}c{d:f}', 'missing'],
])('%s differs from %s', (before, after, kind) => {
  expect(kinds(before, after, 'less')[0]).toBe(kind);
});

test.each([
  ['a{b:#010101}', 'a{b:#000}', 'upgrade', ['changed']],
  ['a{b:#010101}', 'a{b:#000}', 'css', ['changed']],
  ['a,{b:c}', 'a{b:c}', 'css', ['added']],
  ['a>>>b{c:d}e{f:}', '', 'css', []],
  ['.\\31 .a{b:c}', '.\\31  .a{b:c}', 'syntax', ['changed']],
])('%s and %s, compared for %s, give %j', (before, after, conversion, expected) => {
  expect(kinds(before, after, conversion)).toEqual(expected);
});

test.each([
  'margin margin-top',
  'margin-left margin-inline-start',
  'font line-height',
  'inset top',
  'width inline-size',
  'gap grid-row-gap',
  'border-top border-color',
  'border-radius border-top-left-radius',
  'border border-image',
  'flex-flow flex-wrap',
  'grid-area grid-row-start',
  'place-items align-items',
  '-webkit-transform transform',
  'background-position background-position-x',
  'all color',
])('order matters between %s', (names) => {
  const [a, b] = names.split(' ');
  expect(kinds(`a{${a}:1;${b}:2}`, `a{${b}:2;${a}:1}`, 'less')).toEqual(['reordered']);
});

test.each([
  ['a,\nb{--c:{\n  d}}', 'a, b { --c:{ d} }', []],
  ['/* a\n   b */', '/* a\n * b */', []],
  ['/* a */', '/* b */', ['changed']],
  ['a{b:"c  d"}', 'a{b:"c d"}', ['changed']],
  ['a{color:red}', 'a{color:#f00}', ['changed']],
  ['a{b:c;d:e}', 'a{d:e}', ['missing']],
  ['a{b:c}', 'a{b:c}a{b:c}', ['added', 'added']],
])('compared exactly, %j and %j give %j', (before, after, expected) => {
  expect(kinds(before, after, 'syntax')).toEqual(expected);
});

test('an exact comparison of wholly different CSS gives its first difference', () => {
  expect(kinds('a{b:c}'.repeat(700), 'd{e:f}'.repeat(700), 'syntax')).toEqual(['changed']);
});

test('an excerpt shows the selector and the part of a long value that differ', () => {
  const css = (selectors, end) => ({ css: `${selectors}{c:d}e{f:${'g'.repeat(500)}${end}}` });
  const { differences } = compareConversion(css('a,b', 1), css('a', 2), 'less');
  expect(differences.map(({ before }) => before.css)).toEqual([
    'b { c: d }',
    expect.stringMatching(/^e \{ f: g{27}…g{30}1 \}$/),
  ]);
});

test('reordered CSS that passes gives every element the same style', () => {
  const longhands = { margin: ['top', 'left'], 'margin-top': ['top'], 'margin-left': ['left'], color: ['color'] };
  const rule = fc.record({
    classes: fc.subarray(['a', 'b', 'c'], { minLength: 1, maxLength: 2 }),
    property: fc.constantFrom(...Object.keys(longhands)),
    value: fc.constantFrom('x', 'y'),
  });
  const orders = fc
    .array(rule, { minLength: 2, maxLength: 6 })
    .chain((rules) => fc.tuple(fc.constant(rules), fc.shuffledSubarray(rules, { minLength: rules.length })));
  const cssOf = (rules) =>
    rules.map(({ classes, property, value }) => `.${classes.join('.')}{${property}:${value}}`).join('');
  const styles = (rules) =>
    ['a', 'b', 'c', 'ab', 'ac', 'bc', 'abc'].map((element) => {
      const matching = rules.filter(({ classes }) => classes.every((name) => element.includes(name)));
      const ranked = matching.sort((a, b) => a.classes.length - b.classes.length);
      return Object.fromEntries(
        ranked.flatMap(({ property, value }) => longhands[property].map((name) => [name, value])),
      );
    });
  let passed = 0;
  const holds = fc.property(orders, ([before, after]) => {
    if (kinds(cssOf(before), cssOf(after), 'less').length > 0) return;
    if (cssOf(before) !== cssOf(after)) passed++;
    expect(styles(after)).toEqual(styles(before));
  });
  fc.assert(holds, { seed: 1, numRuns: 500 });
  expect(passed).toBeGreaterThan(100);
});
