import * as sass1 from 'sass1';
import { expectSameCss, withProject } from './support.js';

const PACKAGE = {
  'node_modules/kit/_functions.scss': '@function gap($n) { @return $n * $unit; }',
  'node_modules/kit/_variables.scss': '$unit: 2px !default;\n$ink: red !default;',
  'node_modules/kit/_box.scss': '.box { top: gap(1); }\n.title { @extend h1 !optional; }',
  'node_modules/kit/_all.scss': '@import "functions", "variables", "box";',
};

/** Gives the text of all the files that were written, each below its name. */
function migrated(files, options) {
  return withProject(files, async (project) => {
    const before = project.entries.map((entry) => project.compile(entry, sass1));
    const result = await expectSameCss(project, before, options);
    expect(project.entries.map((entry) => project.compile(entry, sass1).cascade)).toEqual(
      before.map(({ cascade }) => cascade),
    );
    const text = result.files
      .map(({ path, contents }) => `${path.slice(project.folder.length + 1)}:\n${contents}`)
      .join('\n');
    return { ...result, text, codes: result.warnings.map(({ code }) => code) };
  });
}

test.each([
  ['a { b: if(1 == 1, 2, 3) }', 'if(sass(1 == 1): 2; else: 3)'],
  ['a { b: calc(1% + if(true, 1px, 2px)) }', 'list.nth([if(sass(true): 1px; else: 2px)], 1)'],
  ['a { b: if($if-true: 1, $if-false: 2, $condition: false) }', 'if(sass(false): 1; else: 2)'],
  ['$x: 5px; a { b: round($x / 2) }', 'math.round(math.div($x, 2))'],
  ['a { b: max(1px, 2%); c: max((1, 2)...) }', 'b: max(1px, 2%); c: math.max('],
  [
    'a { b: alpha(red); c: opacity(red); filter: invert(1) alpha(opacity=5) }',
    'color.channel(red, "alpha"); filter: invert(1) alpha(',
  ],
  ['a { b: call(get-function("str-length"), "ab") }', 'meta.get-function("length", $module: "string")'],
  ['@use "sass:list"; a { b: length(list.slash(1, 2 3)) }', 'list.join((), (1, 2 3), $separator: slash)'],
  ['@function nth($x) { @return $x; } a { b: nth(1) }', 'b: nth(1)'],
  ['[a]b { c: d }', '[a] b'],
])('%s has no deprecation left', async (source, expected) => {
  const { text, deprecations } = await migrated({ 'a.scss': source });
  expect(text).toContain(expected);
  expect(deprecations).toEqual([]);
});

test.each([
  ['a negated variable', { '_v.scss': '$x: 1;', 'a.scss': '@import "v";\na { b: -$x }' }, 'b: -(v.$x)'],
  ...[
    ['a comment above it', '// note\n', '// note\n.b { c: d }'],
    ['a comment after the statement before it', '.a { b: c } // note\n', '// note\n.b { c: d }'],
  ].map(([name, before, expected]) => [
    `a rule on the line of a dropped import, with ${name}`,
    { '_v.scss': '$x: 1;', '_p.scss': `${before}@import "v"; .b { c: d }`, 'a.scss': '@import "v", "p";' },
    expected,
  ]),
  [
    'a rule after a dropped import, below a comment whose import has moved up',
    { '_v.scss': '', '_p.scss': '@import "v";', 'a.scss': '.b { c: d } // note\n@import "p";@import "p";.e { f: g }' },
    '// note\n.e { f: g }',
  ],
  [
    'a comment on an import that moves to the importer',
    {
      '_p.scss': '.b { c: d }\n@mixin m { e: f }\n@import "q"; // note',
      '_q.scss': '.q { @include m }',
      'a.scss': '@import "p";',
    },
    '// note',
  ],
  [
    'a comment on a setting of load-css()',
    { '_q.scss': '$y: 1 !default;\n.q { b: $y }', 'a.scss': '.a { b: c }\n$y: 2; // note\n@import "q";' },
    '// note',
  ],
  [
    'a mixin that moves into the file that includes it',
    { '_p.scss': '$x: 1;\n.p { @include m }', 'a.scss': '@mixin m { b: $x }\n@import "p";' },
    'a.scss:\n@use "p";',
  ],
  [
    'a variable that replaces a forwarded one, read through an index file',
    {
      '_v.scss': '$z: 3; $other: 4;',
      '_p.scss': '@import "v";\n$z: 8;',
      '_i.scss': '@import "p";',
      'a.scss': '@import "i";\na { b: $z }',
    },
    '@forward "v" hide $z;',
  ],
  [
    'a variable that replaces a forwarded one, and is assigned from outside',
    {
      '_v.scss': '$z: 3;',
      '_p.scss': '@import "v";\n$z: 8;',
      'a.scss': '@import "p";\n@if true { $z: 9; }\na { b: $z }',
    },
    'p.$z: 9',
  ],
  [
    'a variable that replaces a forwarded setting',
    {
      '_v.scss': '$z: 3 !default; $other: 4;',
      '_p.scss': '@import "v";\n$z: 8;',
      '_i.scss': '@import "p";',
      'a.scss': '@import "i";\na { b: $z }',
    },
    'v.$z: 8',
  ],
  [
    'a default below a second import of its variable',
    {
      '_v.scss': '$x: 1 !default;',
      '_p.scss': '@import "v";\n$x: 2 !default;',
      'a.scss': '@import "v", "p";\na { b: $x }',
    },
    'v.$x: 2 !default',
  ],
  [
    'a default that two importers would each give a value',
    {
      '_v.scss': '$x: 1 !default; $y: 2 !default;',
      '_q.scss': '$x: $y !default;',
      '_p.scss': '@import "v", "q";',
      'a.scss': '@import "v", "p";',
    },
    'v.$x: v.$y !default',
  ],
  [
    'an assignment in @if, in a file that is imported inside a rule',
    { '_p.scss': '@if true { $y: 2; .p { b: $y } }', 'a.scss': '$y: 1;\n.n { @import "p"; }\na { b: $y }' },
    '@if true { $y: 2;',
  ],
  [
    'a file with a @use that is imported inside a rule, and so sets a global variable',
    { '_p.scss': '@use "sass:math";\n$y: 2;', 'a.scss': '$y: 1;\n.n { @import "p"; }\na { b: $y }' },
    '.$y: 2',
  ],
  [
    'a file that gets its first @use from the upgrade, and so sets none',
    { '_p.scss': '$y: 4;\n.p { b: $y / 2 }', 'a.scss': '$y: 1;\n.n { @import "p"; }\na { b: $y }' },
    'math.div($y, 2)',
  ],
  [
    'a variable of a block that the imported file sets again',
    {
      '_p.scss': '.p { b: $x }\n$x: 3;\n.q { b: $x }',
      'a.scss': '.n { $x: 1; @import "p"; }\n.m { $x: 2; @import "p"; }',
    },
    '$x: 3',
  ],
  [
    'an @extend of a file that needs the extending one',
    {
      '_t.scss': '@mixin m { b: $z }\n%t { c: d }',
      '_p.scss': '.e { @extend %t }\n$z: 1;',
      'a.scss': '@import "t", "p";',
    },
    '@extend %t',
  ],
  [
    'an @extend that a file and its importer both have',
    { '_t.scss': '%t { a: b }', '_p.scss': '.e { @extend %t }', 'a.scss': '@import "t", "p";\n.e { @extend %t }' },
    '@extend %t !optional',
  ],
  [
    'a local variable',
    { '_v.scss': '$x: 1;', 'a.scss': '@import "v";\na { $x: 2; b: $x }\nc { b: $x }' },
    'a { $x: 2; b: $x }',
  ],
  [
    'a local default',
    { '_v.scss': '$x: 1;', 'a.scss': '@import "v";\na { $x: 2 !default; b: $x }' },
    '$x: v.$x; $x: 2 !default',
  ],
  [
    'a loop that counts from a global',
    { '_v.scss': '$x: 1;', 'a.scss': '@import "v";\na { @each $i in 1 2 { $x: $x + 1; b#{$i}: $x } }' },
    '$x: v.$x; @each',
  ],
  [
    'an assignment in @if',
    { '_v.scss': '$x: 1;', 'a.scss': '@import "v";\n@if true { $x: 2; }\na { b: $x }' },
    '{ v.$x: 2; }',
  ],
  [
    'a file named as a built-in module',
    { 'x/_map.scss': '$m: (a: 1);', 'a.scss': '@import "x/map";\na { b: map-get($m, a) }' },
    'map.get(x-map.$m, a)',
  ],
  ...['red', 'true', 'null', 'not', 'or', 'transparent'].map((name) => [
    `a file named ${name}`,
    { [`x/_${name}.scss`]: '$v: 1;', 'a.scss': `@import "x/${name}";\na { b: 0 $v }` },
    `b: 0 x-${name}.$v`,
  ]),
  [
    'a default that never ran, and would read itself',
    {
      '_p.scss': '$_n: $_n + 1 !default;\n.p { top: 0 }',
      '_i.scss': '@import "p";',
      'a.scss': '$_n: 2;\n@import "i";\n$_n: 3 !default;',
    },
    '+ 1 !default',
  ],
  [
    'a call above the definition of its function',
    { '_p.scss': 'a { b: f(1) }', '_f.scss': '@function f($n) { @return 2; }', 'a.scss': '@import "p", "f";' },
    'b: f(1)',
  ],
  ...[
    ['a call', '.x { w: f(1) }', '@function f($n) { @return 2; }\n.y { w: f(1) }'],
    ['a call in a branch', '@if $ink { .x { w: f(1) } }', '@function f($n) { @return 2; }'],
    ["a call of Sass's function", '.x { w: rgba(red, 0.5) }', '@function rgba($a, $b) { @return 2; }'],
    ['a test of a function', '.x { w: function-exists(f) }', '@function f($n) { @return 2; }'],
    ['a test of a mixin', '.x { w: mixin-exists(m) }', '@mixin m { top: 0 }\n.y { @include m }'],
  ].map(([name, use, definition]) => [
    `${name} above the definition, in a file that becomes a mixin`,
    { '_s.scss': `${use}\n${definition}\n.z { color: $ink }`, 'a.scss': '.d { $ink: red; @import "s"; }' },
    '@mixin styles($ink)',
  ]),
  [
    'a value before nested properties',
    { '_v.scss': '$x: 1;', 'a.scss': '@import "v";a{b:$x{c:$x}}' },
    'b: v.$x{c:v.$x}',
  ],
  [
    'an index file',
    {
      '_m.scss': '@mixin m { b: c }',
      '_tools.scss': '@import "m";',
      '_p.scss': 'a { @include m }',
      'a.scss': '@import "tools", "p";',
    },
    '@include tools.m',
  ],
  [
    'a computed name',
    {
      '_f.scss': '@function two() { @return 2; }',
      'a.scss': '@import "f";\n$n: "two";\na { b: call(get-function($n)) }',
    },
    '$module: map.get(("two": "f"), $n)',
  ],
  [
    'a setting that may not exist',
    {
      '_p.scss': 'a { b: if(variable-exists(on), $on, 0) }',
      'a.scss': '$on: 1;\n@import "p";',
      'b.scss': '@import "p";',
    },
    '$on != null',
  ],
  ['a private placeholder', { '_p.scss': '%-p { b: c }', 'a.scss': '@import "p";\na { @extend %-p }' }, '@extend %p'],
  [
    'an import of CSS',
    { '_p.scss': 'a { b: c }', 'a.scss': '@import url(x.css), "p";' },
    '@use "p";\n\n@import url(x.css);',
  ],
  [
    'a repeated import',
    { '_p.scss': 'a { b: 1 }', '_q.scss': 'a { b: 2 }', 'a.scss': '@import "p", "q", "p";' },
    'meta.load-css("p")',
  ],
  [
    'the indented syntax, with CRLF',
    { '_m.sass': '=m\r\n  b: c\r\n', 'a.sass': "@import 'm'\r\n\r\na\r\n  +m\r\n" },
    "@use 'm'\r\n\r\na\r\n  +m.m\r\n",
  ],
  [
    'a nested import in the indented syntax',
    { '_p.sass': '$y: $x + 1\n.p\n  b: $y\n', 'a.sass': '.a\n  $x: 1\n  @import p\n' },
    '@mixin styles($x)\n  $y: $x + 1\n',
  ],
  [
    'a file that is a module already',
    { '_v.scss': '$x: 1;', '_p.scss': '@use "v" as w;\na { b: w.$x }', 'a.scss': '@import "p";' },
    '@use "v" as w;\na { b: w.$x }',
  ],
  [
    'an imported file that forwards',
    {
      '_v.scss': '$x: 1 !default;',
      '_i.scss': '@forward "v" as i-*;',
      'a.scss': '$i-x: 2;\n@import "i";\na { b: $i-x }',
    },
    'with ($i-x: 2)',
  ],
  [
    'a block that is output once',
    {
      '_o.scss':
        '$seen: () !default;\n@mixin once($n) { @if not index($seen, $n) { $seen: append($seen, $n) !global; @content; } }',
      '_p.scss': '@import "o";\n@include once(p) { a { b: 1 } }',
      'a.scss': '@import "p";\na { b: 2 }\n@import "p";',
    },
    '@forward "p";\na { b: 2 }',
  ],
  [
    'a file that a flag keeps from running twice',
    {
      '_p.scss': '$done: false !default;\n@if not $done { a { b: 1 } }\n$done: true;',
      'a.scss': '@import "p";\na { b: 2 }\n@import "p";',
    },
    '@forward "p";\na { b: 2 }',
  ],
  [
    'a default that a branch sets, imported twice',
    {
      '_p.scss': '$x: 0 !default;\n@if 1 > 0 { $x: nth(map-keys((1: 2)), 1); }',
      'a.scss': '@import "p", "p";\na { b: $x }',
    },
    '\n$x: 0 !default;\n@if 1 > 0',
  ],
  [
    'a default that a branch unsets, imported twice',
    {
      '_p.scss': '$x: 0 !default;\na { b: $x }\n@if 1 > 0 { $x: map-get((), c); }',
      'a.scss': '@import "p", "p";',
    },
    '$x: 0 !default',
  ],
  [
    'a library whose functions move',
    {
      '_f.scss': '@function one() { @return 1; }\n@function two() { @return $x * 2; }',
      '_v.scss': '$x: one() !default;',
      '_p.scss': 'a { b: two() }',
      'a.scss': '@import "f";\n@import "v";\n@import "p";',
    },
    '@forward "v";\n@forward "f-derived";\n@use "p";',
  ],
  [
    'a whole package',
    { ...PACKAGE, 'a.scss': '$unit: 3px;\n@import "kit/all";\nh1 { top: gap(2) }' },
    '@use "kit/all" as kit with ($unit: 3px);',
  ],
])('%s keeps its CSS', async (_, files, expected) => {
  const { text, codes, deprecations } = await migrated(files);
  expect(text).toContain(expected);
  expect(codes).toEqual([]);
  expect(deprecations.filter((deprecation) => deprecation !== 'import in _all.scss')).toEqual([]);
});

test('the parts of a package gather in a bridge', async () => {
  const entry = '@import "kit/functions";\n$unit: 3px;\n@import "kit/variables";\n@import "kit/box";\n@import "p";';
  const { codes, deprecations, text } = await migrated({
    ...PACKAGE,
    '_p.scss': '.p { top: gap(2) }',
    'a.scss': entry,
  });
  expect(text).toContain('bridge.gap(2)');
  expect([codes, deprecations]).toEqual([['modules/bridge'], ['import in _bridge.scss']]);
});

test('a configured package in a rule whose code uses it stays in a bridge', async () => {
  const entry = '$ink: blue;\n.scope { @import "kit/all"; .a { top: gap(2) } }';
  expect((await migrated({ ...PACKAGE, 'a.scss': entry })).codes).toEqual(['modules/bridge']);
});

test('a file that a bridge imports leaves no bridge of its own behind', async () => {
  const { text, deprecations } = await migrated({
    ...PACKAGE,
    '_s.scss':
      '$ink: blue;\n@import "kit/functions";\n$unit: nth(1px 2px, 1);\n@import "kit/variables";\n$mine: gap(3);',
    'a.scss': '@import "s";\n@import "kit/box";',
  });
  expect(text.match(/^_bridge.*/gm)).toEqual(['_bridge.scss:']);
  expect(deprecations).toEqual(['import in _bridge.scss', 'import in _s.scss']);
});

describe('a partial that imports the parts of a package again', () => {
  const parts = '@import "kit/functions", "kit/variables";\n';
  const files = { ...PACKAGE, '_p.scss': `// Why.\n${parts}.p { top: gap(2); color: $ink }` };

  test('uses the package as its entry has loaded it', async () => {
    const { text, codes } = await migrated({ ...files, 'a.scss': '$ink: blue;\n@import "kit/all", "p";' });
    expect(text).toMatch(/\/\/ Why\.\n[^]*top: kit\.gap\(2\)/);
    expect(codes).toEqual([]);
  });

  test.each([
    ['a function', '@function gap($n) { @return 9px; }\n.a { top: gap(1) }'],
    ['a variable', '$ink: null;\n.a { top: gap(1) }'],
  ])('keeps the import that restores %s', async (_, code) => {
    const { deprecations } = await migrated({ ...files, 'a.scss': `${parts}${code}\n@import "p";` });
    expect(deprecations).toContain('import in _p.scss');
  });
});

test.each([
  '.a { top: $-size }',
  '.a { top: -half(2) }',
  '$-size: 3 !default;',
  '@mixin m { top: $-size }\n.a { @include m }',
  '@mixin uncalled { top: $-size }',
])('%j needs a private member of a package, and joins the bridge', async (code) => {
  const { codes } = await migrated({
    'node_modules/kit/_all.scss': '$-size: 1;\n@function -half($n) { @return $n * 0.5; }',
    'a.scss': `@import "kit/all";\n${code}\n.b { top: 0 }`,
  });
  expect(codes).toEqual(['modules/bridge']);
});

test.each([
  [
    'imports a part that was split off before',
    {
      'node_modules/kit/_all.scss': '$z: 3;\n%t { b: c }',
      'a.scss': '@import "kit/all";\n.a { top: $z }\n@import "p";',
      '_p.scss': '@import "q";\n@import "f";\n.e { @extend %t }\n@each $i in 1, 2 { $z: $z + $i; .l { top: $z } }',
      '_f.scss': '@function f() { @return $z; }',
      '_q.scss': '@media print { @import "v"; }',
      '_v.scss': '$z: 3;',
      '_unused.scss': '@import "v", "q", "f";',
    },
  ],
  [
    'takes in all the names of the shared module',
    {
      'node_modules/kit/_box.scss': '.k { top: $y }',
      '_v.scss': '$x: 1 !default;\n$y: $x + 1 !default;',
      '_t.scss': '@function f() { @return $x; }\n@mixin m { top: $y }',
      '_p.scss': '@import "q";',
      '_q.scss': '$x: 4;',
      'a.scss': '@import "v", "t", "p";\n$y: 7;\n@import "kit/box";\n@if $y < 50 { $y: 10; }',
      'b.scss': '@import "v", "t";',
    },
  ],
  [
    'holds the target of an @extend in a package',
    {
      'node_modules/kit/_base.scss': '%t { b: c }',
      'node_modules/kit/_box.scss': '.k { @extend %t }',
      'a.scss': '@import "kit/base", "kit/box";',
    },
  ],
  [
    'imports a file whose CSS had become a mixin',
    {
      '_v.scss': '$x: 1 !default;\n$z: 3;',
      '_p.scss': '.c { top: $x }\n$x: $z * 2;',
      '_unused.scss': '@import "p";',
      'a.scss': '@import "v";\n.n { $x: 86; @import "p"; }\n@import "p";',
      'b.scss': '@import "v";\n.n { $x: 50; @import "v"; }',
    },
  ],
  [
    'only meta.load-css() loads',
    {
      'node_modules/kit/_box.scss': '.k { top: $y }',
      '_p.scss': '.b { top: $z }\n$y: 2;\n.t { @import "q"; }',
      '_q.scss': '@media print { @import "kit/box"; }',
    },
  ],
])('a bridge that %s keeps the CSS, also in a second run', async (_, files) => {
  expect((await migrated(files)).codes).toContain('modules/bridge');
});

test('a variable that a package assigns only in a mixin does not clash with a forwarded one', async () => {
  const { text } = await migrated({
    'node_modules/kit/_all.scss': '$k: 1 !default;\n@mixin m { $z: 1 !global; }',
    '_v.scss': '$x: 1 !default;\n$z: 3;',
    'a.scss': '@import "v", "kit/all";',
  });
  expect(text).toContain('@forward "kit/all" hide $z;');
});

test.each([
  ['a !global assignment beside a local variable', '@mixin m { $x: $x + 1 !global; top: $x }\n.p { @include m }'],
  ['a loop that counts from a global variable', '@each $i in 1, 2 { $y: $y + $i; .p { top: $y } }'],
])('%s, in a file that is imported inside a rule, is refused', async (_, code) => {
  const { codes } = await migrated({
    '_v.scss': '$x: 1 !default;\n$y: 1;',
    '_p.scss': code,
    'a.scss': '@import "v";\n.n { $x: 15; @import "p"; }\n.a { top: $y }',
  });
  expect(codes).toEqual(['modules/not-migrated']);
});

test.each([
  ['nth($y, 1)', 'top: nth($y, 1)', []],
  ['$y / 2', 'math.div($y, 2)', ['modules/hidden-global']],
])('%s in a file that hides a global variable, and stays on @import', (code, expected, codes) => {
  const entry = '$y: 1;\n.n { @import "p"; }\n@import "absent";';
  return withProject({ '_p.scss': `$y: 2;\n.p { top: ${code} }`, 'a.scss': entry }, async (project) => {
    const { warnings } = await project.migrate();
    expect(warnings.map((warning) => warning.code)).toEqual(['modules/import-not-found', ...codes]);
    expect(project.read('_p.scss')).toContain(expected);
  });
});

test('a long list of hidden names is wrapped', async () => {
  const settings = (value) => Array.from({ length: 30 }, (_, i) => `$setting-${i}: ${value} !default;\n`).join('');
  const { text } = await migrated({
    'node_modules/kit/_index.scss': `${settings(1)}.k { top: $setting-29 }`,
    '_theme.scss': settings(2),
    'a.scss': '@import "theme", "kit";',
  });
  expect(text).toContain('@forward "kit" hide\n  $setting-0, $setting-1,');
  expect(text.split('\n').filter((line) => line.length > 110)).toEqual([]);
});

describe('a missing import', () => {
  const shared = {
    '_v.scss': '$ink: red !default;',
    '_p.scss': '.p { color: $ink }',
    'print.scss': '@import "v", "p";',
    '_own.scss': '.o { top: 0 }',
    'other.scss': '@import "own";',
  };
  const outcome = (name) =>
    withProject({ ...shared, [name]: `@import "absent", "${name.includes('/') ? '../' : ''}v";` }, async (project) => {
      const { warnings } = await project.migrate();
      const modules = ['print.scss', '_p.scss', 'other.scss'].filter((file) => project.read(file).includes('@use'));
      return [modules, warnings.map(({ code }) => code)];
    });

  test.each(['main.scss', 'pages/home.scss'])('in %s holds back the entries that share its files', async (name) =>
    expect(await outcome(name)).toEqual([['other.scss'], ['modules/import-not-found']]),
  );

  test.each(['tests/v.scss', 'v.spec.scss', '_unused.scss'])('in %s does not, and that file is named', async (name) =>
    expect(await outcome(name)).toEqual([
      ['print.scss', '_p.scss', 'other.scss'],
      ['modules/import-not-found', 'modules/imported-from-outside'],
    ]),
  );
});

test('entries that load different parts of a package share their files through a facade', async () => {
  const entries = { 'a.scss': '@import "kit/all", "p";', 'b.scss': '@import "kit/functions", "kit/variables", "p";' };
  const { text } = await migrated({ ...PACKAGE, '_p.scss': '.p { top: gap(2); color: $ink }', ...entries });
  expect(text).toContain('top: vendor.gap(2); color: vendor.$ink');
});

test('an assignment to a variable behind the facade is refused if the package reads it', async () => {
  const { codes } = await migrated({
    ...PACKAGE,
    '_p.scss': '.p { top: gap(2); left: $unit }',
    'a.scss': '@import "kit/all";\n@if true { $unit: 5px; }\n@import "p";',
    'b.scss': '@import "kit/functions", "kit/variables", "p";',
  });
  expect(codes).toContain('modules/not-migrated');
});

test('--namespace none opens the modules whose names do not clash', async () => {
  const files = {
    '_v.scss': '$x: 1;',
    '_w.scss': '$y: 2;\n$z: 3;',
    'a.scss': '@import "v", "w";\na { b: $x $y }\n$z: 4;',
  };
  const { text } = await migrated(files, { namespace: 'none' });
  expect(text).toContain('@use "v" as *;\n@use "w";\na { b: $x w.$y }');
});

describe('a library', () => {
  const library = {
    '_mixins.scss': '@mixin unused { top: $wide; }',
    '_variables.scss': '$gap: 1px !default;\n$wide: $gap * 2 !default;',
    '_box.scss': '.box { top: $wide }',
    'lib.scss': '@import "mixins", "variables", "box";',
  };
  const cssOf = (options, source) =>
    withProject(library, async (project) => {
      await project.migrate(options);
      project.write('user.scss', source);
      return project.compile('user.scss').cascade.top;
    });

  test('takes settings, and its uncalled mixins work', async () => {
    expect(await cssOf({}, '@use "lib" with ($gap: 5px); a { @include lib.unused }')).toEqual([
      '.box { 10px }',
      'a { 10px }',
    ]);
  });

  test('can still be imported in parts with --keep-import', async () => {
    const source = '$gap: 5px; @import "variables", "mixins", "box"; a { @include unused }';
    expect(await cssOf({ keepImport: true }, source)).toEqual(['.box { 10px }', 'a { 10px }']);
  });
});

test.each([
  [{ 'a.scss': '\n@import "absent";\na { b: $x }' }, 'modules/import-not-found', 2],
  [{ '_m.scss': '$y: darken(red, 1%);\n@mixin m { b: $x }', 'a.scss': '@import "m";' }, 'modules/undefined-name', 2],
  [
    { '_f.scss': '@function f($n) { @return 2; }', 'a.scss': '@import "f";', 'b.scss': '\na { b: f(1) }' },
    'modules/guessed-name',
    2,
  ],
  [{ '_v.scss': '$--x: 1 !default;', 'a.scss': '@import "v";' }, 'modules/renamed-setting', 1],
  [
    { '_f.scss': '@function f($n) { @return get-function($n); }', 'a.scss': '@import "f";' },
    'modules/computed-name',
    1,
  ],
])('%j gets %s', (files, code, line) =>
  withProject(files, async (project) => {
    expect((await project.migrate()).warnings).toMatchObject([{ code, line }]);
  }),
);

test('the summary counts the forms, and names the oldest Sass', async () => {
  const { modules } = await migrated({
    '_p.scss': '$x: 1 !default;\na { b: if($x, 1, 2) }',
    'a.scss': '$x: 2;\n@import "p";',
  });
  expect(modules).toMatchObject({ forms: { plain: 1, configured: 1, mixin: 0 }, oldestSass: '1.95.0' });
});
