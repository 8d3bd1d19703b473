import { assets, createHost, imports, upgrade } from 'sass-host';
import { filesIn } from '../host/support.js';
import { embedded, sass1, sass2 } from '../support/compilers.js';
import { folderWith, runBin } from '../support/files.js';
import { png } from '../support/images.js';

/** The CSS of `s/main.scss` for `out/main.css`, on one line. */
function rebased(files, settings = {}, sass = sass2) {
  const { at } = filesIn(folderWith({ 's/main.scss': '@use "card/p";', 's/card/a.png': png(7, 9), ...files }));
  const warnings = [];
  const logger = { warn: (text, { deprecation }) => deprecation || warnings.push(text) };
  const host = createHost({ sass, plugins: [assets({ images_path: at('img'), ...settings }), imports(), upgrade()] });
  const { css } = host.compile(at('s/main.scss'), { rebaseUrls: true, outFile: at('out/main.css'), logger });
  return { css: css.replace(/\s+/g, ' '), warnings };
}

const A = 'url("../s/card/a.png")';

// prettier-ignore
test.each([
  ['url(a.png)', A],
  ['URL( "./a.png" )', A],
  ['url(\\61 .png)', A],
  ['url("a\\0 .png")', 'url("../s/card/a%EF%BF%BD.png")'],
  ["url('../card/a.png?x=1#y')", 'url("../s/card/a.png?x=1#y")'],
  ['url("not yet.png")', 'url("../s/card/not%20yet.png")'],
  ['url(#{"a"}.png)', A],
  ['url("./#{a}.png")', A],
  ['url("a" + ".png")', A],
  ['unquote("url(a.png)") #{"url(\'#{a}.png\')"}', `${A} ${A}`],
  ['f(1, url(a.png)) /* url(a.png) */', `f(1, ${A})`],
  ['image-set("a.png" 1x, url(a.png) type("image/png"))', `image-set("../s/card/a.png" 1x, ${A} type("image/png"))`],
  ['image-set("#{a}.png" 1x, "./" + a + ".png" 2x, "/#{a}.png" 3x)', `image-set(${A} 1x, ${A} 2x, "/a.png" 3x)`],
  ['image-url("./a.png")', "url('../s/card/a.png')"],
  ['url(image-path("./a.png"))', "url('../s/card/a.png')"],
  ['image-url($filename: "./#{a}.png", $cache-buster: "v=1")', "url('../s/card/a.png?v=1')"],
  ['image-width("./a.png") image-height("../card/a.png")', '7px 9px'],
  ['font-files("./a.png", woff)', "url('../s/card/a.png') format('woff')"],
  ['image-url("./elsewhere.png")', "url('/images/elsewhere.png')"],
  ['image-url("a.png")', "url('/images/a.png')"],
  ...['url(/a.png)', 'url(#a)', 'url(//x/a.png)', 'url(data:a,b)', 'url("")', '"url(a.png)"', 'my-url(a)', 'url(v-bind(a))', 'url("{{ a }}")'].map((same) => [same, same]),
])('%s', (value, expected) => {
  expect(rebased({ 's/card/_p.scss': `a { b: ${value}; }` })).toEqual({ css: `a { b: ${expected}; }`, warnings: [] });
});

// prettier-ignore
test.each([
  ['a custom property', { 's/card/_p.scss': 'a { --b: url(a.png); --c: url(#{a}.png); --d: #{url(a.png)}; }' }, `a { --b: ${A}; --c: ${A}; --d: ${A}; }`],
  ['variables in image-set()', { 's/card/_p.scss': '$s: "a.png"; $u: url(a.png); a { b: image-set($s 1x, $u 2x); --c: image-set("#{$s}" 1x); }' }, `a { b: image-set(${A} 1x, ${A} 2x); --c: image-set(${A} 1x); }`],
  ['the indented syntax', { 's/card/_p.sass': "// it's\n  still url(\n=m($u: url(a.png))\n  b: $u\na\n  +m" }, `a { b: ${A}; }`],
  ['a CSS file', { 's/card/p.css': 'a { b: url(a.png) }' }, `a { b: ${A}; }`],
  ['a Less file', { 's/main.scss': '@use "card/p.less";', 's/card/p.less': 'a { b: url(a.png) }' }, `a { b: ${A}; }`],
  ['imports of CSS', { 's/card/_p.scss': '@import "q.css", url(r.css);' }, '@import "../s/card/q.css"; @import url("../s/card/r.css");'],
  ['what is no file', { 's/card/_p.scss': '@namespace a url(a.png); a { behavior: url(a.png) }' }, '@namespace a url(a.png); a { behavior: url(a.png); }'],
  ['a map from another file', { 's/main.scss': '@use "card/p"; a { b: map-get(p.$m, k) }', 's/card/_p.scss': '$m: (k: url(a.png));', 's/a.png': '' }, `a { b: ${A}; }`],
  ["a mixin's argument", { 's/card/_p.scss': '@use "../t/m"; a { @include m.bg("./a.png") }', 's/t/_m.scss': '@mixin bg($f) { b: url($f); c: image-width($f) }' }, `a { b: ${A}; c: 7px; }`],
  ['a folder in a variable', { 's/card/_p.scss': '@use "../t/v"; a { b: url("#{v.$dir}/a.png") }', 's/t/_v.scss': '$dir: "./i";', 's/t/i/a.png': '' }, 'a { b: url("../s/t/i/a.png"); }'],
  ['a URL that was written for the output', { 's/card/_p.scss': 'a { b: url(../img/b.png) }', 'img/b.png': '' }, 'a { b: url(../img/b.png); }'],
  ['one name in two partials', { 's/main.scss': '@use "card/p"; a { b: image-width("./a.png") }', 's/card/_p.scss': 'a { b: image-width("./a.png") }', 's/a.png': png(1, 1) }, 'a { b: 7px; } a { b: 1px; }'],
  ["the user's own function", { 's/card/_p.scss': '@function asset-url($n) { @return $n } a { b: asset-url("./a.png") }' }, 'a { b: "./a.png"; }'],
])('%s', (_, files, css) => {
  expect(rebased(files)).toEqual({ css, warnings: [] });
});

test.each([
  ['Sass 1', sass1],
  ['sass-embedded', embedded],
])('on %s', (_, sass) => {
  const files = { 's/card/_p.scss': '$f: "a.png"; a { b: url($f) image-width("./a.png") }' };
  expect(rebased(files, {}, sass).css).toBe(`a { b: ${A} 7px; }`);
});

test('a URL from an asset function is not rebased again', () => {
  const files = { 's/card/_p.scss': 'a { b: url(image-path("b.png")) }' };
  expect(rebased(files, { http_images_path: '../i' }).css).toBe("a { b: url('../i/b.png'); }");
});

test('a computed URL with two meanings gets a warning', () => {
  const files = {
    's/card/_p.scss': '@use "../t/m"; a { @include m.bg("a.png") }',
    's/t/_m.scss': '@mixin bg($f) { b: url($f) }',
    's/t/a.png': '',
  };
  expect(rebased(files).warnings).toEqual([
    expect.stringMatching(/_m\.scss:1:20: "a\.png" could be .*card.a\.png or /),
  ]);
});

test.each([true, false])('an error shows the line as it was written (upgraded: %s)', (ownFiles) => {
  const line = 'a { b: (4px / 2) url(a.png) url("#{a}.png") $no }';
  const { at } = filesIn(folderWith({ 's/main.scss': `${line}\nb { c: d }` }));
  const host = createHost({ plugins: [upgrade({ ownFiles })] });
  const compile = () => host.compile(at('s/main.scss'), { rebaseUrls: true, outFile: at('out/main.css') });
  expect(compile).toThrow(`1 │ ${line}\n`);
  expect(compile).toThrow(`main.scss 1:${line.indexOf('$no') + 1} `);
});

test('the flag and the config key', () => {
  const files = { 's/m.scss': 'a { b: url(a.png) }', 'own.json': '{"rebaseUrls":true}' };
  const project = filesIn(folderWith(files));
  for (const [flag, url] of [
    ['--rebase-urls', '"../s/a.png"'],
    ['--update', 'a.png'],
    ['--config=own.json', '"../s/a.png"'],
  ]) {
    runBin('sass-host', [flag, 's/m.scss:out/m.css'], { cwd: project.at('.') });
    expect(project.read('out/m.css')).toContain(`url(${url})`);
  }
});

test("the matches of a glob are rebased and upgraded beside a user's file importer", () => {
  const files = { 's/main.scss': '@use "card/*" as *;', 's/card/_p.scss': 'a { b: url(a.png); c: darken(red, 10%) }' };
  const { at } = filesIn(folderWith(files));
  const host = createHost({ sass: sass2, plugins: [imports(), upgrade({ ownFiles: true })] });
  const options = { rebaseUrls: true, outFile: at('out/main.css'), importers: [{ findFileUrl: () => null }] };
  expect(host.compile(at('s/main.scss'), options).css.replace(/\s+/g, ' ')).toBe(`a { b: ${A}; c: #cc0000; }`);
});
