import fs from 'node:fs';
import path from 'node:path';
import { root } from './support/files.js';

/** From the top down. A file may import from its own layer and those below it. */
const LAYERS = [
  'cli',
  'index.ts',
  'host',
  'convert/index.ts',
  'convert/files',
  'functions',
  'legacy',
  'importers',
  'convert/convert',
  'convert/reprint',
  'convert/less',
  'convert/passes',
  'convert/syntax',
  'convert/options',
  'compiler',
  'support',
];

const source = path.join(root, 'src');
const files = fs
  .readdirSync(source, { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => name.replaceAll(path.sep, '/'));
const layerOf = (file) => LAYERS.findIndex((layer) => file.startsWith(layer));

function importsOf(file) {
  const text = fs.readFileSync(path.join(source, file), 'utf8');
  return Array.from(
    text.matchAll(/(?:^(?:import|export) (?!type )[^;]*? from |import\()'([^']+)'/gm),
    (match) => match[1],
  );
}

function ownImportsOf(file) {
  return importsOf(file)
    .filter((name) => name.startsWith('.'))
    .map((name) => path.posix.join(path.posix.dirname(file), name).replace(/\.js$/, '.ts'));
}

test('imports point one way', () => {
  const upward = files.flatMap((file) =>
    ownImportsOf(file)
      .filter((target) => layerOf(file) < 0 || layerOf(target) < layerOf(file))
      .map((target) => `${file} → ${target}`),
  );
  expect(upward).toEqual([]);
});

test('the syntax layer reaches no file system and no package', () => {
  const reached = new Set(files.filter((file) => file.startsWith('convert/syntax')));
  for (const file of reached) ownImportsOf(file).forEach((target) => reached.add(target));
  expect([...reached].flatMap(importsOf).filter((name) => !name.startsWith('.'))).toEqual([]);
});
