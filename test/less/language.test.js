import { expectCleanConversion } from './support.js';

// Each program must convert without a warning, and give the CSS that Less gives.
const programs = {
  variables: [
    '.a { w: @x; @y: 1; h: @y; @y: 2 } @x: @z + 1; @z: 1; @z: 2;',
    '.a { @x: 5; .b { @x: 6; w: @x } w: @x }',
    '@x: 1; & when (true) { @x: 2; .a { w: @x } } each(3, { @x: 4; .b { w: @x } }); .c { w: @x }',
    '@b: 1px solid @c; @c: red; .m(@c) { border: @b } .a { .m(blue) } .b { @c: green; border: @b } .c { border: @b }',
    '@a_b: 1; @a-b: 2; @1x: 3; .a { b: @a_b @a-b @1x }',
    '@a-1: red; @a-2: blue; .m(@i) { @n: "a-@{i}"; c: @@n; d: ~"@{a-@{i}}" } .x { .m(1) } .y { .m(2) }',
    '@i: red !important; @j: blue !important; .a { c: @i; b: 1px solid @j; d: fade(@j, 50%) }',
    '@k: a; @s: "b c"; @n: 3; [a=@{k}], [b=@{s}], [c=@{n}], .@{k}-x, li:nth-child(@{n}) { @{k}-p: 1 }',
    '.a { color: red; w: 1px; b: $color; h: ($w * 2); .b { c: $color } }',
  ],
  mixins: [
    '.on when (@a > 1) { a: b } @a: 1; .x { @a: 2; .on; c: d }',
    '.fix() { a: b } .fix { .fix() } .fix { .fix() } .x { .fix() }',
    '.m() { @a: 1; @b: 1.5 } .x { .m() !important; a: @a; b: @b }',
    '.a { .m(); } .m() { a: 1 } .m() { b: 2 }',
    '.m_x() { a: 1 } .m-x() { b: 2 } #m-x() { c: 3 } .a { .m_x; .m-x; #m-x(); }',
    '.m() { a: 0 } .m(@a) { a: 1 } .m(@a, @b: 2) { b: @b } .x { .m() } .y { .m(1) } .z { .m(1, 3) }',
    '.m(left, @w) { l: @w } .m("left", @w) { q: @w } .m(@_, @w) { all: @w } .a { .m(left, 1) } .b { .m("left", 2) }',
    '.m(1) { a: 1 } .m(@x) when (default()) { b: @x } .m(...) when (@on) { c: 1 } @on: false; .a { .m(1) } .b { .m(2) }',
    '.m(@a) when (@a = 0) { z: 1 } .m(@a) when (@a > 0) { p: 1 } .a { .m(0px) } .b { .m(auto) } .c { .m(2em) }',
    '.m(@a: 1, @b: 2) { a: @a; b: @b; c: @arguments } .a { .m(@b: 3) } .b { .m(1, 2; 3) } .c { .m(@a: 4, 5) }',
    '.m(@a, @r...) { r: @r; n: length(@r); all: @arguments } .a { .m(1, 2, 3) } .b { .m(1; 2, 3) }',
    '.f(@r...) { .g(@r); .g(0, @r...) } .g(@x: 1, @y: 2) { x: @x @y } .a { .f() } .b { .f(5) }',
    '.m(@a) { a: @a; .n(); .x { y: z } @media print { q: r } } .n() { n: 1 } .a { .m(1) !important } .b { .m(2) }',
    '#ns { @c: red; .m() { c: @c; .n() } .n() { n: 1 } .k { a: b } } .a { #ns > .m(); #ns.k; }',
    '#ns when (@on) { .m() { a: b } } #ns when not (@on) { .m() { c: d } } @on: true; .a { #ns.m() }',
    '.m() { w: @own; .n() } .n() { h: @other } .a { @own: 1; @other: 2; .m() }',
    '.m() { @w: 1px; @h: 2px; a: b } .a { width: @w; .m(); @h: 3px; height: @h }',
    '@w: 3px; .g(@x) when (@x > 1) { @w: 9px } .k(@x) { .g(@x); w: @w } .a { .k(1) } .b { .k(2) }',
    '.theme(dark) { @bg: black } .theme(light) { @bg: white } .a { b: @bg } .theme(dark);',
    '.outer(@v) { .inner() { v: @v } } .a { .outer(1); .inner() } .b { .outer(2); .inner() }',
    '.run() { .body(1) } .a { @c: red; .body(@i) { a: @i @c } .run() } .b { .body(@i) { b: @i } .run() }',
    '.b { .a; } .a, .c { x: y; &:hover { z: w } } .fix() { f: 1 } .fix { .fix() } .d { .fix; }',
    '.l(@i) when (@i > 0) { .a-@{i} { w: @i } .l(@i - 1) } .l(400);',
    '.l(@i, @p: a) when (@i > 0) { .l(@i - 1, @p); .@{p}-@{i} { w: @i } } .l(300, b);',
  ],
  rulesets: [
    '@red: #f00; @all: { @red: { c: @red }; @dim: { c: fade(@red, 5%) } }; .a { @k: red; c: @all[@@k][c] }',
    '.m() { @r: { a: b }; .x { @r(); } } .m(); .w(@r) { @r(); } .n() { c: d } .y { .w(.n()); }',
    '@r: { a: b; .x { c: @v } }; @v: 1; .m(@r) { @media print { @r() } } .a { @r() } .b { .m(@r); @l: 2; .m({ w: @l }) }',
    '.two(@a; @b) { .p { @a() } .q { @b() } } .c { @k: 3; .two({ x: @k }; { y: 2 }) }',
    '.m(@r) { @inner: 5; @r() } .a { .m({ z: @inner }) } .b { .m({ z: 1 }) !important }',
    '.x { @b: 2; @r(); } @b: 1; @r: { c: @b };',
    '@m: { a: 1px; @a: 2px; @n: { red: #f00 } }; .a { w: @m[a] @m[@a]; c: @m[@n][red]; @k: a; d: @m[$@k] }',
    '.f(@n) when (@n > 1) { @r: (@n * .f((@n - 1))[@r]) } .f(1) { @r: 1 } .a { f: .f(4)[@r] .f(3)[] }',
    '.base() { a: 1; b: 2 } .more() { .base(); b: 3 } .e { x: .more[a] .more[b]; @m: .more(); @m(); }',
    '@m: { blue: 1; b: 2 }; each(@m, { .t-@{key} { v: @value @key @index } }); each(a b, .(@v, @i) { .@{v} { i: @i } });',
    '.s(@v) { shadow+: @v } .a { .s(1px red); color: red; .s(2px "x"); .b { .s(3px) } } .c { t+_: a; t+_: b }',
  ],
  arithmetic: [
    '@f: \\5FAE\\8F6F; @i: "\\30"; .a { a: @f, b; c: 1px\\0; d: red\\9; --i: @i }',
    '@a: 10px; .a { a: @a/2; b: (@a/2); font: 12px/@a b; c: 1 + 2 3; d: 0 -@a; e: @a -1; f: #248 / 2 }',
    '@a: 10px; .a { a: (@a * 2em); b: (@a / 2px); c: (@a / 5px * 1rem); d: 100% - @a; e: 1cm + 5mm; f: (2 / 4px) }',
    '@h: 10px / 2; @r: 16/9; .m(@x) { a: @x; b: (@x * 2) } .a { c: @h; d: (@h * 2); e: (@r * 9); .m(4px/2) }',
    '@c: #123; .a { a: @c + #111; b: (@c * 2); c: (#fff - 1) }',
    '@a: 10px; .a { a: calc(100% - @a * 2); b: calc(1px - 2px); c: calc(~"100% - @{a}"); d: ~"calc(1px + @{a})" }',
    '@c: red; @s: "q"; :root { --a: @c; --b: @s; --c: calc(@{c} * 1px); --d: darken(@c, 10%); --e: { a: b } }',
  ],
  functions: [
    '@k: ~"\\35 x"; @s: e(%(".%s", @k)); @q: "@{k}"; i@{s} { a: @q }',
    '@c: #337ab7; .a { a: lighten(@c, 90%) darken(@c, 60%) saturate(@c, 80%) desaturate(@c, 10%, relative) }',
    '@c: #337ab7; @n: 20; .a { a: fade(@c, @n) fadein(fade(@c, 5%), 10%) fadeout(@c, @n) spin(@c, -400) mix(@c, red, @n) }',
    '@c: #337ab7; .a { a: tint(@c, 10%) shade(@c) greyscale(@c) contrast(@c) contrast(#eee, #111, #fff, 20%) }',
    '@c: #337ab7; .a { a: luma(@c) luminance(@c) hue(@c) saturation(@c) red(@c) alpha(@c) hsvsaturation(@c) hsvvalue(@c) }',
    '@s: "#aabbcc80"; .a { a: hsv(90, 50%, 50%) hsl(90, .5, .5) color(@s) rgba(red, 50%) rgb(0 0 0 / 20%) }',
    'each(1, { @a: #369; @b: fade(#f60, 50%); .a { a: multiply(@a, @b) screen(@a, @b) overlay(@a, @b) softlight(@a, @b) } })',
    '@a: #369; .a { a: hardlight(@a, red) difference(@a, red) exclusion(@a, red) average(@a, red) negation(@a, red) }',
    '@c: darken(#222, 10%); .a { a: ~"f(\'@{c}\')"; b: e(%("g(\'%d\')", argb(@c))) }',
    '@a: 10px; @u: em; .a { a: unit(@a) unit(@a, @u) round(1.67, 1) mod(-7px, 3) pow(2px, 3) sqrt(16px) convert(1s, ms) }',
    '.a { a: min(1px, 2px) max(1px, 2em) asin(.5) sin(1) pi() percentage(.5) ceil(2.1px) range(1px, 7px, 3) }',
    '@s: "a b"; @l: "a", "b"; .a { a: e(@s) e(%("%d %s %A", @s, @s, @s)) replace(@s, " ", "-") ~"@{l}" extract(@l, 3) }',
    '@code: f102; @p: "../i"; .a { a: "\\@{code}"; b: url("a/@{p}/b.png"); c: url(@{p}.png); d: null; e: a and b }',
    '@e: ~"1, 2, 3"; @p: 20%; .a { a: rgba(@e, .5); b: saturate(@p) invert(@p) contrast(2); c: if((@p > 1), a, b) }',
    '.a { a: iscolor(red) isstring("a") iskeyword(a) isurl(url(a)) ispixel(1px) isunit(1em, em) isdefined(@b) }',
  ],
  order: [
    '.a { @media print { color: red } color: blue }',
    '.m() { color: red; @media print { color: green } } .a { .m(); color: blue }',
    '.m() { a: 1; @media print { a: 2 } } .m() { a: 3 } .a { .m() }',
    '.a { each(1 2, { w: @value; @media print { w: (@value * 2) } }) }',
    '@media (a) { .a { @media (b) { w: 1 } } .a { w: 2 } }',
  ],
  extend: [
    'each(range(30), { a[b=":@{value}:"] { c: @value } a[b="x@{value}"]:extend(a[b=":@{value}:"]) {} });',
    '.z { .r & { &:extend(.r all); } } .p, .r { .p, .r { a: b } }',
    '.a { a: b; &:hover { c: d } } .x .a { g: h } .b:extend(.a) {} .c .d:extend(.a all) {} .e { &:extend(.x .a); }',
    '.s { s: 1 } .t:extend(.s) { t: 1 } .u:extend(.t), .v { q: r } @media print { .m:extend(.s) {} .s { s: 2 } }',
    '.c(@i) when (@i > 0) { .c-@{i} { w: @i } .r .c-@{i} { v: @i } .c(@i - 1) } .c(2); .a:extend(.c-1) {}',
    '.k { c: 1; &:after { c: 2 } } .user { .k; } .a:extend(.k) {} .b:not(.k) { n: 1 } .c:extend(.nothing) {}',
    '@media (a) { @media (b) { .x { m: 1 } } .z:extend(.x all) {} } @n: x; .y-@{n}:extend(.x) {}',
  ],
  selectors: [
    '@list: ~".a, .b"; .x, .y { @{list}&:hover { a: b } 5: c; d: unit(1, %) }',
    '.a, .b { .c& { x: 1 } & + & { x: 2 } &-s { x: 3 } :not(&) { x: 4 } && { x: 5 } }',
    '.m() { & .k { a: c } } .m(); .z { .m() } & { .top { a: b } } .k { .n > { .o { a: b } } }',
    '@w: 768px; @q: ~"(a: 1)"; @media (min-width: @w) and (max-width: (@w + 1)), print and @q { a { b: c } }',
    '@n: k; @layer a, b; .a { @supports (a: @n) { c: d } @keyframes @n { to { a: b } } }',
  ],
};

describe.each(Object.entries(programs))('%s', (_, list) => {
  test.each(list)('%s', (less) => expectCleanConversion(less));
});

test.each([
  ['always', '@a: 10px; .a { a: @a/2; font: 12px/@a b; c: percentage(1/4); d: calc(@a/2) }'],
  ['parens', '@a: 10px; @s: @a + 1; .a { a: @a + 2; b: (@a + 2); c: @s; d: (@s * 2); e: -@a }'],
])('--math %s', (math, less) => expectCleanConversion(less, { math }));

test('the indented syntax', () =>
  expectCleanConversion('@m: { a: 1; b: 2 }; .m(@r) { @r() } .a { .m({ c: darken(red, 5%) @m[a] }) }', { to: 'sass' }));
