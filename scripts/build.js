// Compiles src/ to dist/, then bundles sass-convert: loading its modules one by one would take longer than its work.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const { bin } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

fs.rmSync('dist', { recursive: true, force: true });
try {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/lib/tsc.js')], {
    stdio: 'inherit',
  });
} catch {
  process.exit(1);
}

fs.rmSync('dist/cli/sass-convert', { recursive: true });
await build({
  entryPoints: ['src/cli/sass-convert.ts'],
  outdir: 'dist/cli',
  chunkNames: 'sass-convert/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  logLevel: 'warning',
});

for (const file of Object.values(bin)) fs.chmodSync(file, 0o755);
