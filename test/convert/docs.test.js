import { execFileSync } from 'node:child_process';
import { convert } from 'sass-host/convert';
import { codeBlocks } from '../support/docs.js';
import { root } from '../support/files.js';

const [script, ...samples] = codeBlocks('docs/converting.md');
const pairs = samples.flatMap((before, i) => (i % 2 === 0 ? [[before.heading, before, samples[i + 1]]] : []));

test('the script runs', () => {
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script.code], { cwd: root });
  expect(String(output)).toBe('nav\n  a\n    color: red\n []\n');
});

test.each(pairs)('%s', (_, before, after) => {
  expect(convert(before.code, { from: before.language, to: after.language })).toEqual({
    code: after.code,
    warnings: [],
  });
});
