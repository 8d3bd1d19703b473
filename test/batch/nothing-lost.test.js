import fs from 'node:fs';
import path from 'node:path';
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { binPath, folderWith } from '../support/files.js';
import { contentsOf, convertIn, sassConvert } from './support.js';

const sass = (name) => `.${name}\n  top: 0\n`;
const scss = (name) => `.${name} {\n  top: 0;\n}\n`;
const toScss = { from: 'sass', to: 'scss', deleteSource: true };

/** Runs `work` while a function of `node:fs` is wrapped. */
async function withFs(name, wrap, work) {
  const original = fs[name];
  fs[name] = wrap(original);
  try {
    return await work();
  } finally {
    fs[name] = original;
  }
}

describe('a replaced file', () => {
  test.each([
    ['a.sass a.scss', 'Replaced a.scss.\n', undefined],
    ['a.css a.scss', 'Replaced a.scss. Its old content is kept as a.scss.orig.\n', scss('old')],
    ['--delete-source a.sass a.scss', 'Replaced a.scss. Its old content is kept as a.scss.orig.\n', scss('old')],
    ['--dry-run a.css a.scss', 'Would replace a.scss. Its old content would be kept as a.scss.orig.\n', undefined],
    ['-q a.css a.scss', '', scss('old')],
    ['-i --indent 4 a.scss', '', undefined],
  ])('%s', (args, message, backup) => {
    const { stderr, files } = sassConvert(args, { 'a.sass': sass('a'), 'a.css': '.a{top:0}', 'a.scss': scss('old') });
    expect([stderr, files['a.scss.orig']]).toEqual([message, backup]);
  });

  test('is never kept over an earlier one, and an unchanged file is not kept', async () => {
    const files = {
      'a.css': scss('a'),
      'a.scss': 'second',
      'a.scss.orig': 'first',
      'b.css': scss('b'),
      'b.scss': scss('b'),
    };
    const { disk } = await convertIn(files, { from: 'css', to: 'scss' });
    expect(disk).toEqual({ ...files, 'a.scss': scss('a'), 'a.scss.2.orig': 'second' });
  });

  test('is kept where it is in the way of a file that the conversion adds', async () => {
    const files = { 'a.less': '@c: red; a { b: fade(spin(@c, 10), 50%); c: luma(@c) }', '_less-helpers.scss': 'mine' };
    const { disk } = await convertIn(files, { ...toScss, from: 'less' });
    expect(disk['_less-helpers.scss.orig']).toBe('mine');
  });

  test('stays if its copy cannot be made', async () => {
    const files = { 'a.css': scss('a'), 'a.scss': 'mine' };
    const refuse = (rename) => (from, to) => (to.endsWith('.orig') ? fs.statSync('missing') : rename(from, to));
    const folder = folderWith(files);
    const { ok, disk } = await withFs('renameSync', refuse, () => convertIn(folder, { from: 'css', to: 'scss' }));
    expect([ok, disk]).toEqual([false, files]);
  });
});

test('a source that another result replaces is kept as a copy, and the result is not deleted', async () => {
  const files = { 's/a.scss': scss('outer'), 's/s/a.scss': scss('inner') };
  const { disk } = await convertIn(files, { ...toScss, from: 'scss', input: 's', output: '.' });
  expect(disk).toEqual({ 'a.scss': scss('outer'), 's/a.scss': scss('inner'), 's/a.scss.orig': scss('outer') });
});

test.each([
  [{ 'a.less': '', '_a.scss': '' }, ['batch/ambiguous-name']],
  [{ '_a.less': '', 'a.sass': '' }, ['batch/ambiguous-name']],
  [{ 'a.less': '', 'a.sass': '', '_a.scss': '' }, ['batch/ambiguous-name']],
  [{ 'a.less': '', 'a.scss': '', 'a.css': '' }, []],
  [{ 'a.less': '', 'a.css': '', 'a/_index.scss': '' }, []],
])('a result that Sass cannot tell from a file beside it gets a warning: %j', async (files, codes) => {
  const { warnings } = await convertIn(files, { from: 'less', to: 'scss' });
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

test('two results that a link leads to one file are an error, also in a dry run', async () => {
  const folder = folderWith({ 'a.sass': sass('a'), 'b.sass': sass('b') });
  fs.symlinkSync('a.scss', path.join(folder, 'b.scss'));
  for (const dryRun of [true, false]) {
    const { errors, deleted } = await convertIn(folder, { ...toScss, dryRun });
    expect([errors.map(({ code }) => code), deleted]).toEqual([['batch/same-output'], ['a.sass']]);
  }
});

test('a result does not replace one that turns out to be the same file, as on a disk that ignores case', async () => {
  const folder = folderWith({ 'A.sass': sass('upper'), 'a.sass': sass('lower') });
  if (fs.readdirSync(folder).length < 2) return;
  const onProgress = ({ phase, done }) => phase === 'write' && done === 1 && fs.symlinkSync('A.scss', 'a.scss');
  const { errors, disk } = await convertIn(folder, { ...toScss, onProgress });
  expect(errors).toMatchObject([{ code: 'batch/same-output' }]);
  expect(disk).toEqual({ 'A.sass': sass('upper'), 'a.sass': sass('lower'), 'A.scss': scss('upper') });
});

test.each([[toScss], [{ from: 'sass', to: 'sass', inPlace: true, indent: 4 }]])(
  'an edit that is saved during the run survives %j',
  async (options) => {
    const onProgress = ({ phase }) => phase === 'write' && fs.writeFileSync('a.sass', sass('edited'));
    const { errors, disk } = await convertIn({ 'a.sass': sass('a') }, { ...options, onProgress });
    expect([errors[0].code, disk['a.sass']]).toEqual(['batch/source-changed', sass('edited')]);
  },
);

test('Ctrl-C between two writes deletes nothing', () => {
  if (process.platform === 'win32') return;
  const interrupt = `const fs = require('fs'), { renameSync } = fs;
    fs.renameSync = (...args) => { renameSync(...args); fs.renameSync = renameSync; process.kill(process.pid, 'SIGINT'); };`;
  const files = { 'interrupt.cjs': interrupt, 'a.sass': sass('a'), 'b.sass': sass('b') };
  const cwd = folderWith(files);
  const args = ['-r', './interrupt.cjs', binPath('sass-convert'), ...'-R -F sass -T scss --delete-source .'.split(' ')];
  expect(spawnSync(process.execPath, args, { cwd }).signal).toBe('SIGINT');
  expect(contentsOf(cwd)).toEqual({ ...files, 'a.scss': scss('a'), 'b.scss': scss('b') });
});

describe('with verify, a source that was not compared stays with what it needs', () => {
  const left = async (files, options) => {
    const { disk } = await convertIn(files, { ...toScss, verify: true, ...options });
    return Object.keys(files)
      .filter((name) => name in disk)
      .sort();
  };
  const indented = {
    'main.sass': '@import "a", "b", "c", "d"\n.m\n  top: 0',
    '_alone.sass': '@import "a"\n.x\n  top: $c + $unset',
    '_a.sass': '@import "b"',
    '_b.sass': '$b: 1',
    '_c.sass': '$c: 1',
    '_d.sass': '$d: 1',
  };

  test('Less', async () => {
    const files = {
      'main.less': '@import "a"; @import "c"; @import "d"; .m { top: 0 }',
      'alone.less': '@import "a"; .x { top: @c; .absent(); }',
      'a.less': '@import "b";',
      'b.less': '@b: 1;',
      'c.less': '@c: 1;',
      'd.less': '@d: 1;',
    };
    expect(await left(files, { from: 'less' })).toEqual(['a.less', 'alone.less', 'b.less', 'c.less']);
  });

  test('Sass, into another folder', async () => {
    expect(await left(indented, { output: 'out' })).toEqual(['_a.sass', '_alone.sass', '_b.sass', '_c.sass']);
  });

  test('Sass beside its results, which stand in unless a URL has the extension', async () => {
    expect(await left(indented)).toEqual(['_alone.sass']);
    const named = { ...indented, '_alone.sass': '@import "a.sass"\n.x\n  top: $unset', '_a.sass': '@import "b.sass"' };
    expect(await left(named)).toEqual(['_a.sass', '_alone.sass', '_b.sass']);
  });

  test('a single Less file whose imports are not converted', async () => {
    const files = { 'a.less': '@import "b"; .a { top: @b }', 'b.less': '@b: 0;' };
    expect(await left(files, { from: 'less', input: 'a.less' })).toEqual(['a.less', 'b.less']);
  });
});

test('over random trees, flags and failing writes, the content of every source survives', async () => {
  const one = fc.constantFrom;
  const name = fc
    .tuple(
      one('', 's/', 's/', 's/s/', 's/out/'),
      one('a', 'a', 'A', '_b'),
      one('.scss', '.scss', '.sass', '.css', '.less', '.scss.orig'),
    )
    .map((parts) => parts.join(''));
  const entry = fc.record({
    name,
    kind: one('file', 'file', 'file', 'file', 'broken', 'symlink', 'link'),
    other: name,
  });
  const run = fc.record({
    entries: fc.uniqueArray(entry, { minLength: 5, maxLength: 16, selector: (it) => it.name }),
    from: one('scss', 'scss', 'sass', 'css', 'less'),
    to: one('scss', 'scss', 'sass'),
    output: one(undefined, '.', 's/s', 's/out', 'alias'),
    mode: one({}, { inPlace: true, output: undefined }, { deleteSource: true }, { deleteSource: true }),
    extra: one({}, {}, {}, { dryRun: true }, { verify: true }),
    failing: fc.uniqueArray(fc.nat(7), { maxLength: 2 }),
  });
  const seen = { deleted: 0, backups: 0, failedWrites: 0 };

  async function check({ entries, from, to, output, mode, extra, failing }) {
    const folder = folderWith({ 's/s/.keep': '', 's/out/.keep': '' });
    fs.symlinkSync('s', path.join(folder, 'alias'), 'junction');
    const at = (file) => path.join(folder, file);
    const isPlain = (file) => fs.lstatSync(at(file), { throwIfNoEntry: false })?.isFile();
    entries.forEach(({ name: file, kind, other }, index) => {
      if (fs.lstatSync(at(file), { throwIfNoEntry: false })) return;
      if (kind === 'symlink') return fs.symlinkSync(at(other), at(file));
      if (kind === 'link' && isPlain(other)) return fs.linkSync(at(other), at(file));
      const text = (file.endsWith('.sass') ? sass : scss)(`mark${index}x`);
      fs.writeFileSync(at(file), kind === 'broken' ? `${text}a { b: (` : text);
    });
    const before = contentsOf(folder);

    let writes = 0;
    const fail =
      (rename) =>
      (...args) => {
        if (failing.includes(writes++)) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
        rename(...args);
      };
    const options = { input: 's', from, to, output, ...mode, ...extra };
    const result = await withFs('renameSync', fail, () => convertIn(folder, options)).catch((error) => {
      if (error.code !== 'batch/replaces-source') throw error;
    });
    const after = contentsOf(folder);
    if (!result?.written) return expect(after).toEqual(before);

    const everything = Object.values(after).join();
    for (const [file, text] of Object.entries(before)) {
      const isSource = file.startsWith('s/') && file.endsWith(`.${from}`) && !file.startsWith(`${options.output}/`);
      if (text && (isSource || mode.deleteSource || from === 'css'))
        expect(everything).toContain(/mark\d+x/.exec(text)[0]);
    }
    for (const file of result.files) expect(fs.readFileSync(at(file.path), 'utf8')).toBe(String(file.contents));
    for (const { backup } of result.files) if (backup) expect(before[backup]).toBeUndefined();
    const hasFailedWrite = result.errors.some(({ code }) => code === 'file/cannot-write');
    if (hasFailedWrite) expect(result.deleted).toEqual([]);
    expect(Object.keys(after).filter((file) => file.endsWith('.tmp'))).toEqual([]);
    seen.deleted += result.deleted.length;
    seen.backups += result.files.filter(({ backup }) => backup).length;
    seen.failedWrites += hasFailedWrite;
  }

  await fc.assert(fc.asyncProperty(run, check), { seed: 7, numRuns: 400 });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});

test('a CSS source stays while a result or another stylesheet loads it by its extension', async () => {
  const files = {
    'main.css': '@import "base.css"; @import url(parts/a.css?v=2) print;',
    'parts/a.css': '@import "../deep.css";',
    'app.scss': '@use "used.css"; @use "free";',
    ...Object.fromEntries(['base', 'deep', 'used', 'free'].map((name) => [`${name}.css`, scss(name)])),
  };
  const { disk } = await convertIn(files, { ...toScss, from: 'css' });
  const left = Object.keys(disk).filter((file) => file.endsWith('.css'));
  expect(left.sort()).toEqual(['base.css', 'deep.css', 'parts/a.css', 'used.css']);
});
