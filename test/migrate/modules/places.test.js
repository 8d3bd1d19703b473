import * as sass1 from 'sass1';
import { withProject } from './support.js';

const DEFINITIONS = `$w: 10px; $s: card; $u: "a.css"; $q: media; $p: 50%; $l: 1px 2px; $k: (a: 1px);
@function f($n: 1px) { @return $n * 2; }
@mixin m($a: 0, $b: 0) { top: $a $b; @content; }
@mixin give { @content(1px); }`;

test.each([
  '@import url($u);',
  '@import URL($u + "?x") screen;',
  '@import url("#{$u}");',
  '@import url(#{$u});',
  '@import url(f());',
  '@import url(map-get($k, a));',
  '@import url($u), url($s);',
  '@import "w", url($u);',
  '@import url($u), "w";',
  '@if $w { @import url($u); }',
  'a { @import "w", url($u); }',
  '@import "a.css" (min-width: $w);',
  '@import "w", "a.css" (min-width: $w);',
  '@import "a.css" supports(top: $w);',
  '@import "a.css" layer(#{$s}) #{$s};',
  '@media (min-width: $w) and (f() < height <= f($w)) { a { b: c } }',
  '@media ($s) { a { b: c } }',
  '@media not ((min-width: $w) or (not (top: $w))) { a { b: c } }',
  '@media #{$s} and (a: -$w) { a { b: c } }',
  '@supports ($s: $w) and (not (top: f())) and (--x: #{$w}) and selector(#{$s}) { a { b: c } }',
  '@supports (f(): 1) or (#{$s} a) { a { b: c } }',
  '@media print { a { @at-root (without: $q) { b { c: d } } } }',
  '@media print { a { @at-root (without: #{$q}) { b { c: d } } } }',
  'a { @at-root #{$s} { b: c } }',
  '@container #{$s} (width > #{$w}) { a { b: c } }',
  '@#{$s} #{$w};',
  '@keyframes #{$s} { #{$p} { top: $w } }',
  '@font-face { src: url($u), url(#{$u}), url("a" + $s) }',
  '/* #{$w} */ a { b: c }',
  '[a=#{$s}], [b="#{$s}"], a:not(.#{$s}) { b: c }',
  '.card { b: c } a { @extend .#{$s}; }',
  'a { #{$s}-a: 1; a-#{$s}: $w { #{$s}: f() } }',
  'a { --a: #{$w} $w; --#{$s}: { b: #{f()} } }',
  'a { b: expression(#{$w}) element(#{$s}) progid:A.b(c=#{$w}) alpha(opacity=$w) }',
  'a { b: calc($w + f() * 2) min($w, 1em) var(--a, $w) -webkit-calc(#{$w}) }',
  'a { b: -$w 1px-$w 1px+$w (-$w) [$w] "#{"#{$w}"}" $s#{$s} #{$s}$s $w!important }',
  'a { b: #{$s}($w) a#{$s}(f()) }',
  'a { @include m($l...); @include m($b: $w); @include m($k...) { left: $w } }',
  'a { @include give using ($a, $b: $w) { top: $a $b } }',
  '@mixin own($a: $w, $w: $a) { top: $a $w } a { @include own }',
  '@if not $w { a { b: c } } @else if f() > $w { a { b: d } }',
  '@each $w in $l $w { a { b: $w } }',
  '@for $i from length($l) through length($l) { a { b: $i } }',
  '$i: 0px; @while $i < $w { $i: $i + f($w); a { b: $i } }',
  '@if not $w { @debug $w; @warn f(); @error $s; } a { b: c }',
])('the names in %s get their module', (code) => {
  const files = { '_v.scss': DEFINITIONS, '_w.scss': 'w { x: y }', '_p.scss': code, 'a.scss': '@import "v", "p";' };
  return withProject(files, async (project) => {
    const before = project.compile('a.scss', sass1).css;
    const { errors, warnings } = await project.migrate();
    expect([errors, warnings]).toEqual([[], []]);
    expect(project.compile('a.scss', sass1).css).toBe(before);
  });
});
