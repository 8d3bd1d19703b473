import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const sassConvert = path.join(root, 'dist/cli/sass-convert.cjs');
export const packageFile = (file) => path.join(root, 'node_modules', file);

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'sass-host-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

/** A path that does not exist yet. */
export function freshPath() {
  return path.join(fs.mkdtempSync(path.join(scratch, 'run-')), 'files');
}

export function writeFile(file, contents) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, contents);
  return file;
}

export function copies(folder, count) {
  const target = freshPath();
  for (let i = 0; i < count; i++) fs.cpSync(folder, path.join(target, String(i)), { recursive: true });
  return target;
}

export function textsIn(folder, extension) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(extension));
  return names.sort().map((name) => fs.readFileSync(path.join(folder, name), 'utf8'));
}

/** Runs a command that must succeed. */
export function run(command, ...args) {
  const result = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 1 << 30 });
  if (result.status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${result.stderr ?? result.error}`);
  return result;
}

export const node = (...args) => run(process.execPath, ...args);

/** The most memory that a Node process held, in MB. */
export function peakMemory(...args) {
  const report = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
  return Number(/peak (\d+)\s*$/.exec(node('--import', report, ...args).stderr)[1]) / 1024;
}

/** The median milliseconds of each task. The tasks take turns, and a different one goes first in each round. */
export function medians(tasks, { rounds, warmUp = 1 }) {
  const times = tasks.map(() => []);
  for (let round = -warmUp; round < rounds; round++) {
    for (let turn = 0; turn < tasks.length; turn++) {
      const index = (turn + round + warmUp) % tasks.length;
      const start = performance.now();
      tasks[index]();
      if (round >= 0) times[index].push(performance.now() - start);
    }
  }
  return times.map((list) => list.sort((a, b) => a - b)[list.length >> 1]);
}

const ms = (time) => `${time.toFixed(time < 100 ? 1 : 0)} ms`;

export function atMost(limit, [ours, peer], unit = ms) {
  const ratio = ours / peer;
  return {
    ours: unit(ours),
    peer: unit(peer),
    ratio: `${ratio.toFixed(2)}×`,
    target: `at most ${limit}×`,
    holds: ratio <= limit,
  };
}

export function timesAsFast(least, [ours, peer]) {
  const ratio = peer / ours;
  return {
    ours: ms(ours),
    peer: ms(peer),
    ratio: `${ratio.toFixed(1)}× as fast`,
    target: `${least}× as fast`,
    holds: ratio >= least,
  };
}
