// Does a watch grow? Prints the memory that is held after garbage collection, over many rebuilds.
// Usage: node bench/watch-memory.js [compiler] [rebuilds]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import v8 from 'node:v8';
import vm from 'node:vm';
import { assets, createHost, imports, upgrade } from 'sass-host';

const [compiler = 'sass', count = '1000'] = process.argv.slice(2);
const REBUILDS = Number(count);
/** Until then the heap still fills with optimised code. */
const WARM_UP = 300;
/** A leak of one copy of the sources per rebuild would be ten times this. */
const LIMIT_BYTES_PER_REBUILD = 1000;

v8.setFlagsFromString('--expose-gc');
const collectGarbage = vm.runInNewContext('gc');

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sass-host-bench-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
const at = (name) => path.join(folder, name);
const write = (name, text) => {
  fs.mkdirSync(path.dirname(at(name)), { recursive: true });
  fs.writeFileSync(at(name), text);
};

const filler = `/* ${'Text that makes a kept copy of the source or the CSS show. '.repeat(180)} */\n`;
const part = (step) => `${filler}.part-${step} { color: darken(red, 10%); width: image-width("a.svg"); }`;
const image = (step) => `<svg xmlns="http://www.w3.org/2000/svg" width="${step + 1}" height="1"/>`;
const main = (extra) => `${filler}@use "part"; @use "~kit" as kit; ${extra}`;
write('node_modules/kit/_index.scss', '.kit { a: b; }');
write('scss/main.scss', main(''));
write('scss/_part.scss', part(0));
write('images/a.svg', image(0));

/** Edits of a partial and an image, with now and then an error or another set of dependencies. */
function change(step) {
  if (step % 20 === 0) {
    fs.rmSync(at('extra'), { recursive: true, force: true });
    write(`extra/_n${step}.scss`, '');
    write('scss/main.scss', main(`@use "../extra/n${step}";`));
  } else if (step % 20 === 11) write('scss/_part.scss', `${filler}a { b: $undefined-${step}; }`);
  else if (step % 2 === 1) write('images/a.svg', image(step));
  else write('scss/_part.scss', part(step));
}

let rebuilt = () => {};
const host = createHost({
  sass: compiler,
  plugins: [assets({ images_path: at('images') }), imports(), upgrade({ ownFiles: true })],
});
await host.watch(
  { [at('scss')]: at('css') },
  { sourceMap: true, cacheFolder: at('cache'), onUpdated: () => rebuilt(), onFailed: () => rebuilt() },
).ready;

const samples = [];
for (let step = 1; step <= WARM_UP + REBUILDS; step++) {
  await new Promise((resolve) => {
    rebuilt = resolve;
    change(step);
  });
  if (step >= WARM_UP && step % 100 === 0) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    collectGarbage();
    const { heapUsed, external, rss } = process.memoryUsage();
    samples.push({ rebuilds: step - WARM_UP, held: heapUsed + external, rss });
  }
}
await host.dispose();

const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MB`;
for (const { rebuilds, held, rss } of samples) {
  console.log(`${String(rebuilds).padStart(6)} rebuilds: ${megabytes(held)} held, ${megabytes(rss)} resident`);
}
const [first, last] = [samples[0], samples.at(-1)];
const growth = Math.round((last.held - first.held) / last.rebuilds);
const isFlat = growth <= LIMIT_BYTES_PER_REBUILD;
console.log(
  `A watch on ${compiler}: ${growth} bytes per rebuild over ${last.rebuilds} (${isFlat ? 'flat' : 'grows'}).`,
);
process.exitCode = isFlat ? 0 : 1;
