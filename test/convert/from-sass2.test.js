import { convert } from 'sass-host/convert';
import { cssOf, sass1, sass2 } from '../support/compilers.js';
import { declarations } from './css.js';

// prettier-ignore
describe('the syntax of 2009 gives its declarations', () => test.each([
  ['!w = 3px\n!w ||= 9px\n!h ||= 4px\na\n  b= !w\n  c = !h + 1\n  :d = !w * 2\n  :e 1px', 'b: 3px; c: 5px; d: 6px; e: 1px'],
  ['!w = 1px\na\n  :font\n    :size= !w\n    family: "B C"', 'font-size: 1px; font-family: "B C"'],
  ['!p = "top"\na\n  margin-#{!p}: #{1 + 2}px #{!p}\n  b: #{50}%', 'margin-top: 3px top; b: 50%'],
  ['!w = 1px\na\n  b= !w "solid" "c d"\n  e= "\\"f\\""\n  g= "#{!w}x"', 'b: 1px solid c d; e: "f"; g: 1pxx'],
  ['!w = 9px\na\n  b= 6px/2\n  c= !w / 3 + 1\n  d: 6px/2\n  e: 1 + 2\n  f= "g" / "h"', 'b: 3px; c: 4px; d: 6px/2; e: 1 + 2; f: g/h'],
  ['!a = 5\n!b = 2\na\n  b= !a-!b\n  c= 0 -1px\n  d= 1px (-!b)', 'b: 3; c: 0 -1px; d: 1px -2'],
  ['!d = 2px\n=m(!x = !d, !y = !x)\n  b= !x !y\na\n  +m\n  +m(1px)', 'b: 2px 2px; b: 1px 1px'],
  ['!g = 1\n=m\n  !g = !g + 1\na\n  !g = 5\n  +m\na\n  b= !g', 'b: 6'],
  ['!x = 1\n=m(!x)\n  !x = 7\n  c= !x\na\n  +m(2)\n  b= !x', 'c: 7; b: 1'],
  ['!n = 2\na\n  @while !n > 0\n    b= !n\n    !n = !n - 1\n  @for !i from 1 to 3\n    c= !i', 'b: 2; b: 1; c: 1; c: 2'],
  ['!t = "x"\na\n  @if !t == "y"\n    b: 1\n  @else if not (!t != "x")\n    b: 2\n  @else\n    b: 3', 'b: 2'],
  ['!c = #333\na\n  b= !c * 2\n  c= #aaa + #123\n  d= hsl(0, 0, 100)', 'b: rgb(102, 102, 102); c: rgb(187, 204, 221); d: hsl(0, 0%, 100%)'],
  ['!c = #333\n!s = "a"\n=m(!c, !s)\n  b= !c * 2\n  c= !s * 2\na\n  +m(1px, 2px)', 'b: 2px; c: 4px'],
  ['=m(!link_color, !c = #111)\n  b= !link_color * 2\n  c= !c + 1\na\n  +m(#333)', 'b: rgb(102, 102, 102); c: rgb(18, 18, 18)'],
  ['!s = 50\na\n  b= hsl(1, !s, !s - 1)\n  c= abs(-5%)\n  d= red(#123)\n  e: $s/2', 'b: hsl(1, 50%, 49%); c: 5%; d: 17; e: 25'],
  ['a\n  :font\n    size: 1px\n  :b\n    // c\n    :d e', 'font-size: 1px; b-d: e'],
  ['!u = "b.png"\na\n  b= url(!u)\n  c: url(//d/e) // f\n  g: darken(h)', 'b: url(b.png); c: url(//d/e); g: darken(h)'],
])('%j', (source, expected) => {
  for (const to of ['scss', 'sass']) {
    const { code, warnings } = convert(source, { from: 'sass2', to });
    expect(warnings).toEqual([]);
    for (const sass of [sass1, sass2]) {
      expect(declarations(cssOf(code, to, sass).replaceAll(' / ', '/'))).toEqual(expected.split('; ').map((text) => `a { ${text} }`));
    }
  }
}));

test('it reads as Sass that was written today', () => {
  const { code } = convert('!w = 1px\n=m(!c = red)\n  border= !w "solid" !c\n.a-#{!w}\n  +m', {
    from: 'sass2',
    to: 'sass',
  });
  expect(code).toBe('$w: 1px\n=m($c: red)\n  border: $w solid $c\n.a-#{$w}\n  +m\n');
});

test("a partial assigns to another file's global", () => {
  const { code } = convert('=m\n  !g = 2\n  !own = 3', { from: 'sass2', to: 'scss', file: '_m.sass' });
  expect(declarations(cssOf(`$g: 1; ${code} a { @include m; b: $g; c: variable-exists(own) }`))).toEqual([
    'a { b: 2 }',
    'a { c: false }',
  ]);
});

test("an attribute's value gets the quotes that it needs now", () => {
  const { code } = convert('a[b = http://c.d][e=f]\n  g: h', { from: 'sass2', to: 'sass' });
  expect(code).toBe('a[b = "http://c.d"][e=f]\n  g: h\n');
});

test('a broken expression is an error with its place', () => {
  expect(() => convert('a\n  b= (1 +', { from: 'sass2', to: 'scss' })).toThrow(/^input:2:10: Expected an expression/);
});

test('what Sass 2 refuses gets a warning at its own line', () => {
  const { warnings } = convert('!a = 1/2\n// b\n\nc >\n  :d e', { from: 'sass2', to: 'scss' });
  expect(warnings).toMatchObject([{ line: 4, column: 1 }]);
});
