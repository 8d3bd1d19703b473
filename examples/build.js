// Compiles scss/site.scss through a host, and converts a file to the indented syntax. Both go to out/.
import fs from 'node:fs';
import { assets, convert, createHost, imports, upgrade } from 'sass-host';

process.chdir(import.meta.dirname);

const data = { font: 'Example Sans', colors: { info: '#3b82c4', warning: '#d97706' } };
const host = createHost({ plugins: [assets({ images_path: 'images', data }), imports(), upgrade()] });
const { css, dependencies } = host.compile('scss/site.scss', { quietDeps: true });
const { code } = convert(fs.readFileSync('scss/_cards.scss', 'utf8'), { from: 'scss', to: 'sass' });

fs.mkdirSync('out', { recursive: true });
fs.writeFileSync('out/site.css', `${css}\n`);
fs.writeFileSync('out/_cards.sass', code);
console.log(`examples/out/site.css, from ${dependencies.length} files:\n\n${css}\n`);
console.log(`examples/out/_cards.sass:\n\n${code}`);
