import fc from 'fast-check';
import { cssOf, sass2 } from '../../support/compilers.js';
import { expectSameCss, upgraded } from './support.js';

const VARIABLES = '$a: 6px; $b: 2; $s: foo; $n: null; $l: 1 2; $c: #36c; $w: 30;';
const declaring = (value) => `${VARIABLES} a { b: ${value} }`;

describe('a value gives the old CSS on both compilers', () => {
  test.each([
    '$a/2 (1/2) 1 + 1/2 $a*2/3 $a/2/3 12px/$b',
    '1-$a/2 (1)-$a/2 (-$a/2) (-($a/2)) $a/2-1 2*($a/2)',
    '$a /* x */ / // y\n 2',
    '(1/2, 3) (1/2 3) [1/2] if(true, 1/2, 3) map-get((k: 1/2), k)',
    '"#{$a/2} #{1/2} #{a/b} #{$s/$b} #{"a"/"b"}" url(#{$a/2}/a.png)',
    'length(a/b c) type-of(#{$a}/#{$b}) (a/b == c) (a/$b + 1) append(12px/1.5 a, b)',
    'a/$n #{$n}/b',
    'min(-$a/2, 1px) round(-$a/4) calc($a/2 + #{$a/2}) calc(1px + floor($a/4))',
    'if(sass(true): (1/2); else: 1/2) alpha(opacity=(100/2)) progid:A.b(c=#{(1/2)})',
    'rgba(1, 2, 3, 1/2) rgb(1 2 #{$b}/0.5) rgb(0 0 0 / #{$b * 0.1}) oklch(50% 0.1 20 / #{0.5})',
    'rgb(var(--a) / #{0.5}) hsl(from red h s l / #{0.5}) rgb(var(--a) 1 2 / #{0.5})',
    'abs(-10%) abs($a * -1% / 1px) abs(var(--x)) abs(10% - 1px)',
    'red(rgb(1.5, 2, 3)) green($c) blue($c) hue($c) saturation($c) lightness($c) (1-(red($c)))',
    'darken($c, 90) lighten($c, $w - 1) saturate($c, $a) darken($amount: 1%, $color: $c) darken(($c, 3%)...)',
    'darken(saturate(adjust_hue($c, -10%), 10%), /* a */ 10%) saturate($amount: 5%) saturate(1)',
    'fade_out($c, $b/10) transparentize($c, 0.5%) opacify(rgba($c, 0.1), 0.2) fade-in($c, 1)',
    'mix($c, red, $w) mix($c, red, $weight: $a) invert($c, 50) nth($l, 1px) set-nth($l, $a/6, 3) random(1px)',
    'hsl(10 20 30/0.5) hsl(10px $w $w) hsl($a, $w, $w*2) hsl(var(--h), 10, 20)',
    'adjust-color($c, $lightness: -$w, $hue: 10%, $alpha: -0.1%) change-color($c, $alpha: 0.1px, $saturation: $w)',
    'call("darken", $c, 1%) call(rgb, 1, 2, 3) call("foo", 1) call(get-function(lighten), $c, 1%)',
    'function-exists("darken") feature-exists(at-error) feature-exists(x) feature-exists($s)',
    '$a -$b $a +$b, $a -(2), $a +2, $a -$b/2',
    '-webkit-url(a/b.png) -x-Expression(a/"b" #{$a/2}) -x-progid:a.b(c=1)',
  ])('%s', (value) => expect(expectSameCss(declaring(value))).toEqual([]));
});

describe('a stylesheet gives the old CSS on both compilers', () => {
  test.each([
    '$a: 4; @media (min-width: $a/2) and (16/9 < aspect-ratio < $a/1), not (b: 1+1/2) { a { b: c } }',
    '$a: 4; @supports (a: $a/2) and (not (b: 1/2)) and (--c: #{$a/2}) { a { b: c } }',
    '$a: 4; @import url(a.css) (min-width: $a/2); @import "a.css" supports(a: $a/2);',
    '@for $i from 1/1 through 4/2 { a { b: $i } } @each $i in 1/2 3/4 { a { b: $i } }',
    '$l: 12px/1.5 a; @each $f in ($l, 2px/1 b) { a { font: $f } } @each $a, $b in (x 1/2, y 3/4) { a { b: $b * 2 } }',
    '@if false {} @elseif(1/2 == 0.5) { a { b: c } }',
    '@mixin m($a: 1/2, $r...) { b: $a $r; @content(4/2) } a { @include m((1, 2)..., 3) using ($x) { c: $x } }',
    '/* #{4/2} #{(4/2)} */ .a-#{(4/2)} { --x: 1/2 #{(1/2)}; b-#{(2/1)}: { c: (1/2) } }',
    '@mixin m { @if not global-variable-exists(x) { $x: 1 !global } @else { $x: $x + 1 !global } } a { @include m; @include m; b: $x }',
    '$x: 1 !global; $y: 2 !default !default; @if false {} @else { a { $z: 1 !global !global; b: $x $y $z } }',
    '@use "sass:math" as m; @use "sass:list" as color; a { b: (4/2) red(red) color.length(a) }',
    '@use "sass:color" as c; a { b: c.red(red) c.whiteness(red) c.mix(red, blue, 30) c.opacity(50%) }',
    '@use "sass:color" as *; a { b: blackness(red) adjust(red, $lightness: 3) }',
    '$a: darken(darken(red, 1%), 2%); $b: 4/2; @use "sass:math"; a { b: $a $b darken(darken(red, 1%), 2%) }',
    'a { b: darken(red, 1%) } @function darken($a, $b) { @return own } c { d: darken(red, 1%) }',
    'a { @function red($a) { @return own } b: red(red) } c { d: red(red) }',
    '@function rem($a) { @return $a } @function max($a) { @return $a } a { b: rem(4px)/2 max(4/2) }',
    '$f: "darken"; a { b: call($f, red, 1%) function-exists($f) call(get-function($f), red, 2%) }',
    '@mixin g($s, $e) { grid-row: $s / $e } a { @include g(auto, span 2); @include g(4, 2); @include g("x", null) }',
    '$a: 6; @import url($a / 2), url("a#{red(#123)}.css"), url(//a/b/2), url(a/1.css) (top: $a / 2);',
    '@function f($w) { @return mix(red, blue, $w * 1%) hsl(0, $w * 1%, 50%) } a { b: f(30) f(30%) }',
    '@function f($w, $x) { @return mix(red, blue, $w) abs($x) } a { b: f(30, -3%) f(30%, var(--a)) }',
    '@mixin m($v) { b: rgb($v / 0.5) } a { @include m(var(--x)) }',
    '@charset "utf-8";\r\n/* a\r\n   b */\r\na {\r\n  b: darken(\r\n    red,\r\n    1%\r\n  );\r\n}\r\n',
  ])('%s', (text) => expect(expectSameCss(text)).toEqual([]));

  test.each([
    '// c\n=m($a: 1/2)\n\tb: $a/2 darken(darken(red, 1%), 2%)\n\t$g: 1 !global\na\n\t+m(4/2)\n\tc: ($g /\n\t2)\n',
    '@use "sass:list"\n/* a\n   b */\na\n  b: (4/2) darken(darken(red, 1%), 2%)\n',
    '\n\n$a: 4\n@media (min-width: $a/2)\n  a\n    b: $a -$a\n',
  ])('indented: %j', (text) => expect(expectSameCss(text, 'sass')).toEqual([]));

  test.each([
    ['a >>> b, c { d: e } f { @extend b }', /"a >>> b" is not valid CSS/],
    ['a > { > b { c: d } e { f: g } }', /"> b" is not valid CSS/],
    ['a:not(> b), a:has(> b) { c: d }', /"a:not\(> b\)" is not valid CSS/],
    ['a > { x: y; @media z { x: y } b { c: d } }', /now a comment/],
    ['@function URL($a) { @return 1 } a { b: URL(1) }', /refuses this name/],
    ['$x: 1/2 3; a { b: $x }', /now a string/],
    ['$x: 1/2 3; a { b: nth($x, 1) }', /now a division/],
    ['@mixin m($l) { b: nth($l, 2) * 100% } a { @include m(3 1/4) }', /now a division/],
    ['@mixin m($l) { b: nth($l, 2) * 2 } a { @include m($l: solid 10px/2) }', /now a division/],
    ['@mixin m($l) { b: length($l) $l } a { @include m(3 1/4) }', /now a string/],
    ['@mixin m($l) { b: nth($l, 2) $l } a { @include m(12px/1.5 serif) }', /now a string/],
    ['@function f($r...) { @return nth(nth($r, 2), 1) * 2 } a { b: f(1, 1/4 3) }', /now a division/],
    ['@function f() { @return join(1/4 a, b) } $m: (k: f()); a { b: nth(map-get($m, k), 1) * 2 }', /now a division/],
    ['@mixin m($l) { @each $i in $l { b: $i } } @mixin n($x) { @include m($x) } a { @include n(1/2 3) }', /a division/],
    ['$l: (1/2 a, b); a { b: nth($l, 1) }', /now a string/],
    ['$b: 4; a { b: rgb(1 2 $b / 0.5) }', /meant to set the alpha/],
    ['a { b: 1/2/foo() }', /taken for a separator/],
  ])('with a warning: %s', (text, message) => expect(expectSameCss(text)[0].message).toMatch(message));
});

test.each([
  ['a {\n  b: c;\n}\n> d { e: f }', 'scss', 4, 1, /starts with a combinator/],
  ['@use "a" with ($-b: 1);', 'scss', 1, 16, /private variable/],
  [':not(.a) { @extend .a }', 'scss', 1, 12, /its own selector/],
  ['a { b: foo(1/2) }', 'scss', 1, 12, /foo\(\) is not defined/],
  ['a { b: (1 / ) }', 'scss', 1, 5, /cannot be read/],
  ['@if false\n  a\n    b: c\n@elseif true\n  a\n    b: d\n', 'sass', 4, 1, /printed it as CSS/],
])('leaves %j with a warning', (text, syntax, line, column, message) => {
  expect(upgraded(text, syntax)).toMatchObject({
    code: text,
    warnings: [{ line, column, message: expect.stringMatching(message) }],
  });
});

test.each([
  'a { font: 12px/1.5 a; grid-area: 1 / 2 / span 3; b: #{$a}/#{$b} var(--a) / 2 url(a/b) "a/b" }',
  'a { b: calc($a / 2) min($a/2, 1px) rgb(1 2 3 / 50%) abs(-1px) saturate(2) 1 -2 a -b; --c: $a/2 red(a) }',
  '$s: auto; a { grid-row: $s / 3 } // darken($a, 1/2)\n@media (aspect-ratio: 16/9) { a > { b { c: d } } }',
  '@use "sass:color"; @function tint($c, $w) { @return color.mix(white, $c, $w) } $x: 1; a { $x: 2 !global }',
  '@use "theme"; a { b: theme.darken(red, 1%) } a:nth-child(2n + 1), [a~=b], [c="> >"] { d: e }',
])('leaves %s alone', (text) => expect(upgraded(text)).toEqual({ code: text, warnings: [] }));

test.each([
  ['a{b:( $a  /2 ) ;c :#FFF}', '@use "sass:math";\n\na{b:( math.div($a, 2) ) ;c :#FFF}'],
  ['// Licence\n\n/// Half.\n$a: $b / 2;', '// Licence\n\n@use "sass:math";\n\n/// Half.\n$a: math.div($b, 2);'],
  [
    '\ufeff@use "x/math";\r\n$a: 1/2;',
    '\ufeff@use "sass:math" as sass-math;\r\n@use "x/math";\r\n$a: sass-math.div(1, 2);',
  ],
  ['$a: map.get($m, k)/2;', '@use "sass:map";\n@use "sass:math";\n\n$a: math.div(map.get($m, k), 2);'],
])('writes %j as %j', (text, code) => expect(upgraded(text).code).toBe(code));

test('keeps the result of every colour function, at the edges too', () => {
  const colors = 'black white #888 #36c8 rgb(1.5,254.5,0) hsl(10,0%,30%) hsl(300,120%,50%)  transparent';
  const text = `@each $c in ${colors} { a {
    b: red($c) green($c) blue($c) hue($c) saturation($c) lightness($c);
    @each $p in 0% 7.5% 60% 100% { c: darken($c, $p) lighten($c, $p) saturate($c, $p) desaturate($c, $p) }
    @each $p in 0 0.3 1 { d: opacify($c, $p) transparentize($c, $p) adjust-hue($c, $p * 400) }
  } }`;
  expect(expectSameCss(text)).toEqual([]);
});

test('keeps the value of any expression, or warns', () => {
  const atom = fc.constantFrom(...'1 2 4px -2 $a $b $s $l x #{$a} "q" var(--v) f(2)'.split(' '));
  const { expression } = fc.letrec((tie) => {
    const inner = tie('expression');
    const pair = fc.tuple(inner, fc.constantFrom('/', '/', ' / ', ' + ', '-', ' -', '*', ' ', ' == '), inner);
    const wrapped = fc.tuple(
      fc.constantFrom('(_)', 'f(_)', '"#{_}"', '[_]', 'round(_)', 'length(_)', 'calc(_)'),
      inner,
    );
    const compound = [
      pair.map((parts) => parts.join('')),
      wrapped.map(([around, text]) => around.split('_').join(text)),
    ];
    return { expression: fc.oneof({ maxDepth: 3 }, atom, compound[0], ...compound) };
  });
  const property = fc.property(expression, (value) => {
    const text = `@function f($x) { @return $x } ${declaring(value)}`;
    fc.pre(compiles(text) && upgraded(text).warnings.length === 0);
    expectSameCss(text);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

function compiles(text) {
  try {
    return Boolean(cssOf(text));
  } catch {
    return false;
  }
}

test('knows every deprecation that Sass 2 made final', () => {
  const rewritten = `call-string elseif new-global slash-div bogus-combinators strict-unary function-units abs-percent
    duplicate-var-flags feature-exists color-functions misplaced-rest function-name`;
  const warned = 'with-private';
  const sameCss = 'moz-document';
  const ofTheApi =
    'relative-canonical null-alpha fs-importer-cwd color-4-api legacy-js-api compile-string-relative-url';
  const final = Object.values(sass2.deprecations).filter(({ obsoleteIn }) => obsoleteIn?.major === 2);
  expect(final.map(({ id }) => id).sort()).toEqual(
    [rewritten, warned, sameCss, ofTheApi].join(' ').split(/\s+/).sort(),
  );
  expectSameCss('@-moz-document url-prefix(http://a.b/c), domain(a.b) { a { b: c } }');
});

test("color.alpha() of Internet Explorer's filter is printed as it was", () => {
  expectSameCss('@use "sass:color"; a { b: color.alpha(opacity=50) color.alpha(red) }');
});

test.each(['$a/2 + ', '- '])('a very long run of "%s" is left alone, with a warning', (part) => {
  const text = `a { b: ${part.repeat(20000)}1/2 }`;
  expect(upgraded(text)).toMatchObject({ code: text, warnings: [{ message: expect.stringContaining('too many') }] });
});

test("CSS's if() is read once, however deeply it is nested", () => {
  const { code } = upgraded(`a { b: ${'if(sass('.repeat(40)}true${'): (1/2))'.repeat(40)} }`);
  expect(code.match(/math\.div/g)).toHaveLength(40);
});
