// Random projects, made of the shapes on which a move to modules can go wrong.
import fc from 'fast-check';

const PARTIALS = 4;
const variable = fc.constantFrom('$x', '$y', '$z', '$_p');
const selector = fc.constantFrom('.a', '.b', '.c');
const number = fc.integer({ min: 1, max: 99 });
const gap = fc.constantFrom('\n', '\n', '\n\n', ' ', '', ' // after\n', '\n// above\n', ' /* between */ ');
const shape = (weight, parts, write) => ({ weight, arbitrary: fc.tuple(...parts).map((values) => write(...values)) });

/** Defines every name, so that most projects compile. */
const BASE = `$x: 1 !default;
$y: $x + 1 !default;
$z: 3;
$_p: 4;
@function f() { @return 5; }
@mixin m { top: 6; }
`;

/** A file imports only those after it. */
function statementsOf(index) {
  const later = fc.integer({ min: index + 1, max: PARTIALS }).map((at) => (at < PARTIALS ? `p${at}` : 'base'));
  const statement = fc.oneof(
    shape(2, [variable, number], (name, n) => `${name}: ${n};`),
    shape(2, [variable, variable, number], (name, other, n) => `${name}: ${other} + ${n} !default;`),
    shape(1, [variable, variable], (name, other) => `${name}: ${other} * 2;`),
    shape(1, [variable, number], (name, n) => `@function f() { @return ${name} + ${n}; }`),
    shape(1, [variable], (name) => `@mixin m { top: ${name}; left: f(); }`),
    shape(1, [variable], (name) => `@mixin m { ${name}: ${name} + 1 !global; top: ${name}; }`),
    shape(1, [variable, number], (name, n) => `@if ${name} > 20 { ${name}: ${n}; }`),
    shape(4, [selector, variable], (name, value) => `${name} { top: ${value}; }`),
    shape(1, [selector], (name) => `${name} { left: f(); }`),
    shape(2, [selector], (name) => `${name} { @include m; }`),
    shape(1, [number, selector], (n, target) => `.e${n} { @extend ${target} !optional; }`),
    shape(7, [later], (url) => `@import "${url}";`),
    shape(1, [later, number], (url, n) => `.n${n} { $x: ${n}; @import "${url}"; }`),
  );
  return fc.array(fc.tuple(statement, gap), { minLength: 1, maxLength: 5 }).map((lines) => lines.flat().join(''));
}

const entry = fc
  .tuple(fc.constantFrom('', '', '$x: 50;\n'), statementsOf(-1))
  .map(([settings, body]) => `${settings}@import "base";\n${body}`);

export const projects = fc.record(
  {
    '_base.scss': fc.constant(BASE),
    'one.scss': entry,
    'two.scss': entry,
    ...Object.fromEntries(Array.from({ length: PARTIALS }, (_, at) => [`_p${at}.scss`, statementsOf(at)])),
  },
  { requiredKeys: ['_base.scss', 'one.scss', ...Array.from({ length: PARTIALS }, (_, at) => `_p${at}.scss`)] },
);
