import path from 'node:path';
import { Upgrader, UpgradeStore } from '../../dist/importers/upgrade.js';
import { folderWith } from '../support/files.js';

const DARK = 'a { b: darken(red, 10%); }';

/** Loads a file in a compile of its own, and gives its first warning: the same object for as long as it is cached. */
function loaderIn(folder, store = new UpgradeStore()) {
  return (name, contents) => {
    const warnings = [];
    const upgrader = new Upgrader({ ownFiles: true }, { warn: (_, diagnostic) => warnings.push(diagnostic) }, store);
    upgrader.transform({ file: path.join(folder, name), contents, syntax: 'scss' });
    return warnings[0];
  };
}

test('the oldest package makes room', () => {
  const load = loaderIn(folderWith());
  const warningOf = (name) => load(`node_modules/${name}/_a.scss`, '$a: 1/2 3;');
  warningOf('first');
  const first = warningOf('first');
  expect(first.code).toBe('upgrade/slash-in-list');
  for (let i = 0; i < 199; i++) warningOf(`p${i}`);
  expect(warningOf('first')).toBe(first);
  for (let i = 0; i < 200; i++) warningOf(`p${i}`);
  expect(warningOf('first')).not.toBe(first);
});

test("the user's own files do not pile up", () => {
  const [folder, store] = [folderWith(), new UpgradeStore()];
  const put = store.projects.put.bind(store.projects);
  const caches = new Set();
  store.projects.put = (key, cache) => put(key, cache, caches.add(cache));
  const upgrader = new Upgrader({ ownFiles: true }, { warn() {} }, store);
  for (let i = 0; i < 5001; i++) {
    if (i === 5000) expect(caches.size).toBe(1);
    upgrader.transform({ file: path.join(folder, `${i}.scss`), contents: '', syntax: 'scss' });
  }
  expect(caches.size).toBe(2);
});

test('the oldest Less translations make room', () => {
  const [folder, store] = [folderWith(), new UpgradeStore()];
  const load = loaderIn(folder, store);
  const isKept = (i) => store.translations.get(path.join(folder, `${i}.less`)) !== undefined;
  for (let i = 0; i < 500; i++) load(`${i}.less`, '');
  expect(isKept(0)).toBe(true);
  load('500.less', '');
  // A full cache drops a 64th of its values at once.
  expect([0, 7, 8, 500].map(isKept)).toEqual([false, false, true, true]);
});

test('a late override is reported at its definition', () => {
  const [folder, warnings] = [folderWith(), []];
  const upgrader = new Upgrader({}, { warn: (_, diagnostic) => warnings.push(diagnostic) });
  const load = (name, contents) => upgrader.transform({ file: path.join(folder, name), contents, syntax: 'scss' });
  load('node_modules/kit/_a.scss', DARK);
  load('comment.scss', '/*\n@function darken($a, $b)\n*/ $s: "@function darken(";');
  load('own.scss', '\n/* mine */ @function darken($a, $b) { @return own }');
  expect(warnings).toMatchObject([{ code: 'upgrade/late-override', line: 2, column: 12 }]);
});
