import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { codeBlocks } from './support/docs.js';
import { folderWith, root, runBin } from './support/files.js';

const blocks = codeBlocks('README.md');
const inLanguage = (name) => blocks.filter(({ language }) => language === name).map(({ code }) => code);

function project() {
  const folder = folderWith({
    'styles/main.scss': inLanguage('scss')[0],
    'styles/_old.scss': '$half: (10px / 2);\n',
    'images/logo.png': fs.readFileSync(path.join(root, 'examples/images/logo.png')),
    'site.css': 'a { b: c }\na:hover { b: d }\n',
    'indented/one.sass': 'a\n  b: c\n',
    'less/two.less': '@b: c;\na { b: @b; }\n',
  });
  fs.mkdirSync(path.join(folder, 'node_modules'));
  fs.symlinkSync(root, path.join(folder, 'node_modules/sass-host'));
  fs.symlinkSync(path.join(root, 'node_modules/sass'), path.join(folder, 'node_modules/sass'));
  fs.cpSync(path.join(root, 'node_modules/bulma'), path.join(folder, 'node_modules/bulma'), { recursive: true });
  return folder;
}

const LOGO = /width: \d+px;\s+background: hsl\(171, 100%, 41%\) url\('\/images\/logo\.png'\)/g;

test('the commands run', () => {
  const cwd = project();
  for (const line of inLanguage('sh')
    .join('')
    .match(/(?<=^npx )[^#\n]*/gm)) {
    const [bin, ...args] = line.trim().split(' ');
    const { status, stderr } = runBin(bin, args, { cwd });
    expect(status === 0 ? '' : `${line}\n${stderr}`).toBe('');
  }
  const read = (file) => fs.readFileSync(path.join(cwd, file), 'utf8');
  expect(read('css/main.css').match(LOGO)).toHaveLength(1);
  expect(read('site.scss')).toContain('&:hover');
  expect(read('scss/one.scss')).toBe('a {\n  b: c;\n}\n');
  expect(read('scss/two.scss')).toContain('b: $b;');
  expect(read('styles/_old.scss')).toContain('math.div(10px, 2)');
});

test('the scripts run', () => {
  const cwd = project();
  const [hosted, legacy] = inLanguage('js').map(
    (code) => spawnSync(process.execPath, ['--input-type=module', '-e', code], { cwd, encoding: 'utf8' }).stdout,
  );
  expect(hosted.match(LOGO)).toHaveLength(2);
  expect(legacy).toContain('width: 5px');
});

test('the README lists every page, and no link between pages is broken', () => {
  const pages = fs.readdirSync(path.join(root, 'docs')).map((name) => `docs/${name}`);
  const linksOf = (page) =>
    Array.from(fs.readFileSync(path.join(root, page), 'utf8').matchAll(/\]\(([\w./-]+\.md)[)#]/g), ([, link]) =>
      path.posix.join(path.posix.dirname(page), link),
    );
  expect([...new Set(linksOf('README.md'))].sort()).toEqual(pages.sort());
  expect(pages.flatMap(linksOf).filter((link) => !pages.includes(link))).toEqual([]);
});
