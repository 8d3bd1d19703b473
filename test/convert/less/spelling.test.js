import path from 'node:path';
import { compileLess } from '../../../dist/convert/less/index.js';
import { sass2, sassOldest } from '../../support/compilers.js';
import { compile, convertProject } from './support.js';

// Where the text of the CSS matters, and not only its meaning to a browser.

async function expectSameText(less, options = {}, codes = []) {
  const { root, warnings } = convertProject(less, options);
  expect(warnings.map(({ code }) => code)).toEqual(codes);
  const { css } = await compileLess(path.join(root, 'main.less'), { ...options, sourceMap: false });
  const tidy = (text) => text.replace(/\s+/g, ' ').trim();
  for (const sass of [sassOldest, sass2]) expect(tidy(compile(path.join(root, 'main.scss'), sass))).toBe(tidy(css));
}

test.each([
  '@c: #3a7bd5; :export { a: lighten(@c, 7%); b: fade(spin(@c, 9), 30%); c: @c; d: 1px solid tint(@c, 11%) }',
  '@n: teal; :export { a: @n; b: mix(white, white); c: rgb(1, 2, 3); d: darken(hsl(10, 50%, 50%), 7%) }',
  '.m(@c) { a: shade(@c, 7%) } :export { .m(#3a7bd5) }',
  '@c: #3a7bd5; .a { --a: darken(@c, 3%); --b: rgba(0,0,0,.50); --c: 0 0 tint(@c, 3%); --d: rgb(1,2,3) }',
  '@a: 1px; .a { a: calc(100%-10px); b: calc(@a+1px); c: calc(100% -10px); --e: calc(1%-1px) }',
  '@w: 2px; .a { --a: a\\#{b}; b: calc-size(@w, size) }',
  '@media \\0screen { a { b: c } } .a { @media screen\\0 { b: c } }',
  '@layer a {} @layer b { .x { a: b } } @layer a { .y { a: b } } @layer c { .e {} } @keyframes k { to {} }',
])('%s', (less) => expectSameText(less));

test('a layer that is empty at times is flagged', () => {
  const { warnings } = convertProject('.m(@on) { @layer a { .b when (@on) { c: d } } } .m(false); .m(true);');
  expect(warnings).toMatchObject([{ code: 'less/empty-at-rule', column: 11 }]);
});

test('--math always divides by an alpha value, with a warning', () => {
  const { root, warnings } = convertProject('.a { b: hsl(0deg 0% 100% / 50%) }', { math: 'always' });
  expect(warnings).toMatchObject([{ code: 'less/divided-alpha' }]);
  expect(compile(path.join(root, 'main.scss'))).toContain('hsl(0, 0%, 2%)');
});
