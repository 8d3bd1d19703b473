import fs from 'node:fs';
import path from 'node:path';
import { assets, createHost, imports } from 'sass-host';
import { sass2 } from '../support/compilers.js';
import { folderWith } from '../support/files.js';
import { eventually, filesIn, png } from './support.js';

const sources = {
  'scss/a.scss': '@use "part"; a{b:part.$v}',
  'scss/_part.scss': '$v: 1;',
  'scss/deep/b.scss': '@use "shared"; b{w:image-width("dot.png"); d:lookup("d")}',
  'lib/_shared.scss': '',
  'img/dot.png': png(3, 3),
};

function project(files = sources) {
  const disk = filesIn(folderWith(files));
  const hostWith = (data = { d: 1 }) =>
    createHost({ sass: sass2, plugins: [assets({ images_path: disk.at('img'), data }), imports()] });
  const targets = { [disk.at('scss')]: disk.at('css') };
  const options = { style: 'compressed', loadPaths: [disk.at('lib')], cacheFolder: disk.at('cache') };
  return { ...disk, hostWith, targets, options };
}

const names = (entries) => entries.map(({ input }) => path.basename(input));

describe('update', () => {
  const update = (p, options, data) => p.hostWith(data).update(p.targets, { ...p.options, ...options });

  test('compiles what is not a partial, and then nothing', async () => {
    const p = project({ ...sources, 'scss/.#a.scss': '{', 'scss/node_modules/x/x.scss': '{', 'scss/p.css': 'p{q:r}' });
    expect(names((await update(p)).updated)).toEqual(['a.scss', 'b.scss', 'p.css']);
    expect(p.list('css').map((file) => p.read(`css/${file}`))).toEqual(['a{b:1}\n', 'b{w:3px;d:1}\n', 'p{q:r}\n']);
    expect(await update(p)).toMatchObject({ updated: [], failed: [], unchanged: { length: 3 } });
  });

  const both = ['a.scss', 'b.scss'];
  const damage = (p, change) => {
    for (const file of p.list('cache')) p.write(`cache/${file}`, change(p.read(`cache/${file}`)));
  };
  test.each([
    ['a partial', (p) => p.write('scss/_part.scss', '$v: 2;'), ['a.scss']],
    ['an image', (p) => p.write('img/dot.png', png(4, 4)), ['b.scss']],
    ['a file on a load path', (p) => p.write('lib/_shared.scss', 'c{d:e}'), ['b.scss']],
    ['a new file that shadows another', (p) => p.write('scss/deep/_shared.scss', ''), ['b.scss']],
    ['a file that nothing loads', (p) => p.write('scss/_unused.scss', ''), []],
    ['a deleted output', (p) => p.remove('css/a.css'), ['a.scss']],
    ['an overwritten output', (p) => p.write('css/a.css', 'other'), ['a.scss']],
    ['a missing record', (p) => p.remove('cache'), []],
    ['a missing record and other data', (p) => (p.remove('cache'), [{}, { d: 2 }]), ['b.scss']],
    ['a cut record', (p) => damage(p, (text) => text.slice(0, 90)), both],
    ['an emptied record', (p) => damage(p, (text) => text.replace(/\{.*/, '{}')), both],
    ['a file in the place of the records', (p) => (p.remove('cache'), p.write('cache', '')), []],
    ['an option', () => [{ style: 'expanded' }], both],
    ['data', () => [{}, { d: 2 }], both],
    ['force', () => [{ force: true }], both],
  ])('after %s', async (_, change, rebuilt) => {
    const p = project();
    await update(p);
    const result = await update(p, ...(change(p) ?? []));
    expect([names(result.updated), result.failed]).toEqual([rebuilt, []]);
  });

  test.each([
    ['a deep glob', 'parts/**/*', 'scss/parts/x/y/_new.scss', 'a{b:new}'],
    ['a glob of folders', 'parts/*/y/*', 'scss/parts/x/y/_new.scss', 'a{b:new}'],
    ['a tsconfig', '@/v', 'base.json', JSON.stringify({ compilerOptions: { paths: { '@/*': ['./new/*'] } } })],
  ])('sees a change far behind %s', async (_, url, file, contents) => {
    const p = project({
      'scss/a.scss': `@forward "${url}";`,
      'scss/parts/x/y/notes.txt': '',
      'tsconfig.json': '{ "extends": "./base" }',
      'base.json': JSON.stringify({ compilerOptions: { paths: { '@/*': ['./old/*'] } } }),
      'old/_v.scss': '',
      'new/_v.scss': 'a{b:new}',
    });
    const host = createHost({ sass: sass2, plugins: [imports({ tsconfig: true })] });
    expect((await host.update(p.targets, p.options)).updated).toHaveLength(1);
    expect((await host.update(p.targets, p.options)).updated).toHaveLength(0);
    p.write(file, contents);
    await host.update(p.targets, p.options);
    expect(p.read('css/a.css')).toBe('a{b:new}\n');
  });

  test('a failure keeps the last good CSS, and is tried again', async () => {
    const p = project();
    await update(p);
    p.write('scss/_part.scss', '$v: $none;');
    for (let run = 0; run < 2; run++) expect((await update(p)).failed[0].error.message).toMatch('Undefined variable');
    expect(p.read('css/a.css')).toBe('a{b:1}\n');
  });

  test('two stylesheets for one output are an error', async () => {
    const p = project({ 'scss/a.scss': 'a{b:c}', 'scss/a.sass': '' });
    expect((await update(p)).failed[0].error.message).toMatch(/a.sass and .*a.scss would both be written to/);
  });

  test.each([
    ['scss', ['a.css', 'a.scss']],
    ['scss/out', ['a.scss', 'out/a.css']],
  ])('CSS written to %s is never taken for a source', async (output, files) => {
    const p = project({ 'scss/a.scss': 'a{b:c}' });
    p.targets[p.at('scss')] = p.at(output);
    await update(p);
    expect((await update(p)).failed).toEqual([]);
    expect(p.list('scss')).toEqual(files);
  });

  test('a source is never written over', async () => {
    const p = project({ 'a.scss': '@use "base.css";', 'base.css': 'a{b:c}', 'b.scss': '// mine' });
    const pairs = ['base.css', 'b.scss'].map((output) => [p.at('a.scss'), p.at(output)]);
    expect((await p.hostWith().update(pairs, p.options)).failed).toHaveLength(2);
    expect([p.read('base.css'), p.read('b.scss')]).toEqual(['a{b:c}', '// mine']);
  });
});

describe.each([
  ['watch', false],
  ['a polling watch', true],
])('%s', (_, poll) => {
  let host;
  afterEach(() => host.dispose());

  /** `after(change, ...events)` makes a change and waits for exactly these callbacks. */
  async function watching(files) {
    const p = project(files);
    const log = [];
    const note = (kind) => (entry) => log.push(`${kind} ${path.basename(entry.input)}`);
    host = p.hostWith();
    const callbacks = { onUpdated: note('updated'), onFailed: note('failed'), onDeleted: note('deleted') };
    await host.watch(p.targets, { ...p.options, ...callbacks, poll }).ready;
    const after = async (change, ...events) => {
      log.length = 0;
      await change();
      await eventually(() => expect(log).toEqual(events));
    };
    return { ...p, after };
  }

  test('rebuilds just the entries that depend on a change', async () => {
    const { after, write, read, at } = await watching();
    await after(() => write('scss/_part.scss', '$v: 2;'), 'updated a.scss');
    await after(() => write('scss/_part.scss', '$v: 33;'), 'updated a.scss');
    await after(() => write('img/dot.png', png(5, 5)), 'updated b.scss');
    for (const text of ['x{y:z}', 'x{y:zz}']) {
      await after(
        () => (write('lib/.new', text), fs.renameSync(at('lib/.new'), at('lib/_shared.scss'))),
        'updated b.scss',
      );
    }
    expect([read('css/a.css'), read('css/deep/b.css')]).toEqual(['a{b:33}\n', 'x{y:zz}b{w:5px;d:1}\n']);
  });

  test('sees new and deleted entries, and folders that are made again', async () => {
    const { after, write, remove, list, read } = await watching();
    await after(() => write('scss/new/er/c.sass', 'c\n  d: e'), 'updated c.sass');
    await after(() => write('scss/a.sass', ''), 'updated a.sass', 'failed a.scss');
    await after(() => remove('scss/a.sass'), 'deleted a.sass', 'updated a.scss');
    await after(() => remove('scss/a.scss'), 'deleted a.scss');
    expect(list('css')).toEqual(['deep/b.css', 'new/er/c.css']);
    await after(() => (remove('lib'), write('lib/_shared.scss', 'f{g:h}')), 'updated b.scss');
    await after(() => write('lib/_shared.scss', 'f{g:again}'), 'updated b.scss');
    expect(read('css/deep/b.css')).toMatch('again');
  });

  test('follows a folder above a dependency when it is swapped', async () => {
    const { after, write, at } = await watching({ 'scss/a.scss': '@use "../x/y/z/far";', 'x/y/z/_far.scss': '' });
    await after(() => (fs.renameSync(at('x'), at('old')), write('x/y/z/_far.scss', 'a{b:c}')), 'updated a.scss');
    await after(() => write('x/y/z/_far.scss', 'a{b:again}'), 'updated a.scss');
  });

  test('keeps the last good CSS, and recovers when what is missing appears', async () => {
    const { after, write, read } = await watching();
    const source = '@use "../far/away"; @use "~kit/parts/x"; a{b:image-width("later.png")}';
    await after(() => write('scss/a.scss', source), 'failed a.scss');
    await after(() => write('far/_away.scss', ''), 'failed a.scss');
    await after(() => write('node_modules/kit/parts/_x.scss', ''), 'failed a.scss');
    expect(read('css/a.css')).toBe('a{b:1}\n');
    await after(() => write('img/later.png', png(9, 9)), 'updated a.scss');
    expect(read('css/a.css')).toBe('a{b:9px}\n');
  });
});

test('a change during a compile is not lost', async () => {
  const p = project({ 'scss/a.scss': 'a{b:old}' });
  const meddle = {
    name: 'meddle',
    transform: ({ contents }) => (contents.includes('old') ? p.write('scss/a.scss', 'a{b:newer}') : undefined),
  };
  const host = createHost({ sass: sass2, plugins: [meddle] });
  await host.watch(p.targets, p.options).ready;
  await host.dispose();
  expect(p.read('css/a.css')).toBe('a{b:newer}\n');
});
