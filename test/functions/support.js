import path from 'node:path';
import { promisify } from 'node:util';
import assetFunctions from 'sass-host/functions';
import * as ourLegacy from 'sass-host/legacy';
import { embedded, sass1, sass2 } from '../support/compilers.js';

/** The value of the one declaration that `sourceFor` writes. */
export const valueIn = (css) => /b: ([^]*);\n}$/.exec(String(css).trim())?.[1];
export const sourceFor = (expression) => `@use "sass:meta"; @use "sass:map"; a { b: ${expression} }`;

export const pathsIn = (folder) => ({ images_path: path.join(folder, 'img'), fonts_path: path.join(folder, 'fonts') });

/** What an expression compiles to, on Sass 2. */
export function evaluate(expression, options) {
  return valueIn(sass2.compileString(sourceFor(expression), { functions: assetFunctions(options) }).css);
}

const sync = (sass) => async (source, options) =>
  sass.compileString(source, { functions: assetFunctions(options) }).css;
const later = (sass) => async (source, options) =>
  (await sass.compileStringAsync(source, { functions: assetFunctions({ ...options, async: true }) })).css;
const legacy = (render) => async (data, options) => {
  const functions = assetFunctions({ ...options, legacyAPI: true });
  return String((await render({ data, functions, silenceDeprecations: ['legacy-js-api'] })).css);
};

/** Every way to call the functions: a name, a compile, and whether it can wait. None passes the `sass` option. */
export const apis = [
  ['Sass 1 compile', sync(sass1), false],
  ['Sass 1 compileAsync', later(sass1), true],
  ['Sass 1 renderSync', legacy(sass1.renderSync), false],
  ['Sass 1 render', legacy(promisify(sass1.render)), true],
  ['Sass 2 compile', sync(sass2), false],
  ['Sass 2 compileAsync', later(sass2), true],
  ['sass-host/legacy renderSync', legacy(ourLegacy.renderSync), false],
  ['sass-host/legacy render', legacy(promisify(ourLegacy.render)), true],
  ['sass-embedded compile', sync(embedded), false],
  ['sass-embedded compileAsync', later(embedded), true],
];
