import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import hexdigest from 'hexdigest';
import { createHash } from 'node:crypto';
import assetFunctions from 'sass-host/functions';
import { embedded, sass1, sass2 } from '../support/compilers.js';
import { folderWith } from '../support/files.js';
import { png, svg } from '../support/images.js';
import { apis, pathsIn, sourceFor, valueIn } from './support.js';

const image = png(7, 5);
const folder = folderWith({
  'img/a.png': image,
  'img/a.svg': svg('viewBox="0 0 1 1"'),
  'img/icons/red.png': image,
  'img/icons/x.png': image,
  'fonts/a.woff': 'font',
});
const paths = pathsIn(folder);
const data = { on: true, n: 1.5, list: ['a', new Set([2, 3])], map: new Map([['k', { j: null }]]), odd: 'a;b' };

const VALUES = [
  ['image-url("a.png")', "url('/images/a.png')"],
  ['image-url("a.png", $only_path: true)', '/images/a.png'],
  ['font-url("a.woff", $only-path: true)', '/fonts/a.woff'],
  ['image-width("a.png") * 2 image-height("a.png")', '14px 5px'],
  ['font-files("a.woff", "b", "otf")', "url('/fonts/a.woff') format('woff'), url('/fonts/b') format('opentype')"],
  ['inline-image("a.png")', `url('data:image/png;base64,${image.toString('base64')}')`],
  ['inline-font-files("a.woff")', "url('data:font/woff;base64,Zm9udA==') format('woff')"],
  ['inline-svg("a.svg", hsl(0, 100%, 50%))', expect.stringContaining('fill=%22%23ff0000%22')],
  ['meta.inspect(lookup())', 'null'],
  ['meta.inspect((lookup(on), lookup(n), lookup(list, 1), lookup(map)))', 'true, 1.5, (2, 3), (k: (j: null))'],
  ['lookup(odd)', '"a;b"'],
  ['sprite-position(sprite-map("icons/*.png", $spacing: 2px), x)', '0 -7px'],
  ['image-width(sprite-file(sprite-map("icons/*.png"), red))', '7px'],
];

describe.each(apis)('%s', (_name, compile, canWait) => {
  const evaluate = async (expression, options) =>
    valueIn(await compile(sourceFor(expression), { ...paths, ...options }));

  test('passes every kind of value both ways', async () => {
    const css = await compile(sourceFor(VALUES.map(([expression]) => expression).join('; b: ')), { ...paths, data });
    expect([...css.matchAll(/^ {2}b: (.*);$/gm)].map(([, value]) => value)).toEqual(VALUES.map(([, value]) => value));
  });

  test('reports a missing file with the path tried', async () => {
    await expect(evaluate('image-width("no.png")')).rejects.toThrow(path.join(paths.images_path, 'no.png'));
  });

  const late = {
    asset_cache_buster: (_url, _file, done) => setTimeout(done, 1, 'v=1'),
    asset_host: async () => '//cdn',
  };
  if (canWait) {
    test('waits for hooks', async () => {
      expect(await evaluate('font-files("a.woff", "a.ttf")', late)).toBe(
        "url('//cdn/fonts/a.woff?v=1') format('woff'), url('//cdn/fonts/a.ttf?v=1') format('truetype')",
      );
    });

    test('reports a hook that fails late', async () => {
      const asset_host = () => Promise.reject(new Error('no host today'));
      await expect(evaluate('image-url("a.png")', { asset_host })).rejects.toThrow('no host today');
    });
  } else {
    test('refuses a late hook', async () => {
      await expect(evaluate('image-url("a.png")', late)).rejects.toThrow(/asset_cache_buster .* async: true/);
    });
  }
});

test('one object of functions serves several compilers, whichever the sass option names', () => {
  const functions = assetFunctions({ sass: sass1 });
  for (const sass of [sass2, embedded, sass1]) {
    expect(valueIn(sass.compileString(sourceFor('image-url("a")'), { functions }).css)).toBe("url('/images/a')");
  }
});

test('says when legacyAPI is missing, or too much', () => {
  const data = sourceFor('image-url("a")');
  const logger = sass1.Logger.silent;
  expect(() => sass1.renderSync({ data, functions: assetFunctions(), logger })).toThrow('legacyAPI: true');
  const functions = assetFunctions({ legacyAPI: true });
  expect(() => sass1.compileString(data, { functions })).toThrow('leave out the option legacyAPI');
});

describe('what users of @localnerve/sass-asset-functions write', () => {
  test.each(['sass-host', 'sass-host/functions'])('require("%s").default', (entry) => {
    expect(createRequire(import.meta.url)(entry).default).toBe(assetFunctions);
  });

  test('loops over looked-up maps', () => {
    const data = { 'hero-names': { big: 'hero-1920x300.webp' }, nested: { process: true, steps: { one: 'first' } } };
    const source = `
      @each $size, $file in lookup('hero-names') { .hero-#{$size} { background-image: image-url($file) } }
      @if lookup('nested', 'process') {
        @each $key, $value in lookup('nested', 'steps') { .step-#{$key} { content: '#{$value}' } }
      }`;
    expect(sass2.compileString(source, { functions: assetFunctions({ data }), style: 'compressed' }).css).toBe(
      `.hero-big{background-image:url('/images/hero-1920x300.webp')}.step-one{content:"first"}`,
    );
  });

  test('a digest in the name, from hexdigest', async () => {
    const asset_cache_buster = (url, file, done) =>
      hexdigest(file, 'sha1', (error, digest) => {
        const { dir, name, ext } = path.posix.parse(url);
        done(error ? undefined : { path: `${dir}/${name}-${digest}${ext}`, query: null });
      });
    const functions = assetFunctions({ ...paths, async: true, asset_cache_buster });
    const { css } = await sass2.compileStringAsync(sourceFor('image-url("a.png") image-url("no.png")'), { functions });
    const digest = createHash('sha1')
      .update(fs.readFileSync(path.join(paths.images_path, 'a.png')))
      .digest('hex');
    expect(valueIn(css)).toBe(`url('/images/a-${digest}.png') url('/images/no.png')`);
  });
});
