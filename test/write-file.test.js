import fs from 'node:fs';
import path from 'node:path';
import { writeFileAtomically } from '../dist/support/write-file.js';
import { folderWith } from './support/files.js';

test('a file is written through its link, keeps its mode, and nothing is left beside it', () => {
  const folder = folderWith({ real: 'old' });
  fs.chmodSync(path.join(folder, 'real'), 0o640);
  fs.symlinkSync('real', path.join(folder, 'link'));
  writeFileAtomically(path.join(folder, 'link'), 'new');
  expect(fs.readFileSync(path.join(folder, 'real'), 'utf8')).toBe('new');
  expect(fs.statSync(path.join(folder, 'real')).mode & 0o777).toBe(0o640);
  expect(fs.readdirSync(folder).sort()).toEqual(['link', 'real']);
});
