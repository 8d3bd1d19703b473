import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { assets, compass, createHost } from 'sass-host';
import { codeBlocks } from '../support/docs.js';
import { folderWith, root } from '../support/files.js';
import { png } from '../support/images.js';

/** What the CSS of each script on a page must hold. */
const SCRIPT_RESULTS = {
  'assets.md': [
    /logo\.png\?v=\w{10}'/,
    /'\.\.\/images\/logo\.png'/,
    /logo-\w{10}\.png'/,
    /'https:\/\/static\d.*\?bytes=\d+'/,
  ],
  'sprites.md': [],
  'compass.md': [/to bottom/],
};

describe.each(Object.entries(SCRIPT_RESULTS))('%s', (page, results) => {
  const blocks = (language) =>
    codeBlocks(`docs/${page}`)
      .filter((block) => block.language === language)
      .map(({ code }) => code);
  const folder = folderWith({
    'main.scss': blocks('scss')[0],
    'public/images/logo.png': png(120, 40),
    'public/images/icons/mail.png': png(16, 16),
    'public/images/icons/star.png': png(24, 20),
    'public/fonts/body.woff2': 'font',
    'public/fonts/body.ttf': 'font',
  });

  test('its stylesheets give the CSS that it shows', () => {
    const plugin = (page === 'compass.md' ? compass : assets)({ images_path: path.join(folder, 'public/images') });
    const host = createHost({ plugins: [plugin] });
    const compiled = blocks('scss').map((source) => host.compileString(source, { logger: { warn() {} } }).css);
    expect(compiled.map((css) => `${css.replace(/-s\w{10}\./, '-s0123456789.')}\n`)).toEqual(blocks('css'));
  });

  test('its scripts run', () => {
    fs.mkdirSync(path.join(folder, 'node_modules'));
    fs.symlinkSync(root, path.join(folder, 'node_modules/sass-host'), 'junction');
    fs.symlinkSync(path.join(root, 'node_modules/sass'), path.join(folder, 'node_modules/sass'), 'junction');
    const scripts = blocks('js').map((code, index) => {
      fs.writeFileSync(path.join(folder, `${index}.mjs`), `${code}\nexport { css };`);
      return `(await import('./${index}.mjs')).css`;
    });
    const main = `console.log(JSON.stringify([${scripts}]))`;
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', main], {
      cwd: folder,
      encoding: 'utf8',
    });
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual(results.map((pattern) => expect.stringMatching(pattern)));
  });
});
