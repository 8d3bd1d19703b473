import fs from 'node:fs';
import path from 'node:path';
import { assets, createHost } from 'sass-host';
import { compilers } from '../support/compilers.js';
import { folderWith } from '../support/files.js';
import { png } from '../support/images.js';
import { pathsIn, sourceFor, valueIn } from './support.js';

function project(options = () => ({}), sass = undefined) {
  const folder = folderWith({ 'img/a.png': png(7, 5), 'img/b c.png': 'abc', 'fonts/a.woff': 'abc' });
  const at = (name) => path.join(folder, name);
  const host = createHost({ sass, plugins: [assets({ ...pathsIn(folder), ...options(at) })] });
  const evaluate = (expression, sassOptions) => valueIn(host.compileString(sourceFor(expression), sassOptions).css);
  return { at, host, evaluate, read: (name) => fs.readFileSync(at(name), 'utf8') };
}

test.each(compilers)('each compile on %s has its own dependencies and output file', async (_name, sass) => {
  const { at, host } = project(() => ({ relative_assets: true, asset_cache_buster: async () => 'v=1' }), sass);
  const [image, font] = await Promise.all([
    host.compileStringAsync(sourceFor('image-url("a.png") image-width("a.png")'), { outFile: at('css/deep/a.css') }),
    host.compileStringAsync(sourceFor('font-url("a.woff") font-url("no.woff")'), { outFile: at('a.css') }),
  ]);
  await host.dispose();
  expect([valueIn(image.css), image.dependencies]).toEqual(["url('../../img/a.png?v=1') 7px", [at('img/a.png')]]);
  expect(valueIn(font.css)).toBe("url('fonts/a.woff?v=1') url('fonts/no.woff?v=1')");
  expect(font.dependencies).toEqual([at('fonts/a.woff')]);
});

test('a relative URL stays inside a project that is named through a link', () => {
  const { at, evaluate } = project(() => ({ relative_assets: true }));
  const link = path.join(folderWith(), 'link');
  fs.symlinkSync(at('.'), link, 'junction');
  expect(evaluate('image-url("a.png")', { outFile: path.join(link, 'css/a.css') })).toBe("url('../img/a.png')");
});

describe('fingerprinted copies', () => {
  const asset_cache_buster = 'filename';

  test('are not sprites', () => {
    const { evaluate } = project(() => ({ asset_cache_buster, fingerprint_copies: true }));
    evaluate('image-url("a.png")');
    expect(evaluate('sprite-names(sprite-map("a*.png"))')).toBe('a');
  });

  test('go under a web root, with a manifest of every compile', () => {
    const { at, evaluate, read } = project((at) => ({
      asset_cache_buster,
      fingerprint_copies: at('dist'),
      manifest: at('m.json'),
    }));
    expect(evaluate('image-url("b c.png#x", true)')).toBe('/images/b%20c-ba7816bf8f.png#x');
    evaluate('font-url("a.woff")');
    expect(JSON.parse(read('m.json'))).toEqual({
      '/fonts/a.woff': '/fonts/a-ba7816bf8f.woff',
      '/images/b c.png': '/images/b c-ba7816bf8f.png',
    });
    expect(read('dist/images/b c-ba7816bf8f.png')).toBe('abc');
    expect(fs.readdirSync(at('fonts'))).toEqual(['a.woff']);
  });

  test('go beside the originals', () => {
    const { evaluate, read } = project(() => ({ asset_cache_buster, fingerprint_copies: true }));
    evaluate('font-url("a.woff")');
    expect(read('fonts/a-ba7816bf8f.woff')).toBe('abc');
  });

  test('are what relative URLs lead to', () => {
    const { at, evaluate } = project((at) => ({
      asset_cache_buster,
      fingerprint_copies: at('dist'),
      relative_assets: true,
    }));
    expect(evaluate('font-url("a.woff", true)', { outFile: at('dist/css/a.css') })).toBe('../fonts/a-ba7816bf8f.woff');
  });

  test('stay inside the web root', () => {
    const { evaluate, read } = project((at) => ({
      asset_cache_buster,
      fingerprint_copies: at('dist'),
      http_fonts_path: '../f',
    }));
    evaluate('font-url("a.woff")');
    expect(read('dist/f/a-ba7816bf8f.woff')).toBe('abc');
  });

  test('a manifest never replaces another file', () => {
    const { evaluate, read } = project((at) => ({ asset_cache_buster, manifest: at('fonts/a.woff') }));
    expect(() => evaluate('font-url("a.woff")')).toThrow('is not a manifest');
    expect(read('fonts/a.woff')).toBe('abc');
  });
});
