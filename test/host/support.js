import fs from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';

export function png(width, height) {
  const image = new PNG({ width, height });
  image.data.fill(200);
  return PNG.sync.write(image);
}

/** Reads and writes by paths relative to a folder. */
export function filesIn(dir) {
  const at = (name) => path.join(dir, name);
  return {
    at,
    read: (name) => fs.readFileSync(at(name), 'utf8'),
    has: (name) => fs.existsSync(at(name)),
    remove: (name) => fs.rmSync(at(name), { recursive: true }),
    list: (name = '.') =>
      fs
        .readdirSync(at(name), { recursive: true })
        .filter((file) => fs.statSync(path.join(at(name), file)).isFile())
        .map((file) => file.replaceAll(path.sep, '/'))
        .sort(),
    write(name, contents) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), contents);
    },
  };
}

/**
 * Waits for `check` to stop throwing, and fails with its last complaint, before a watch would recheck by itself. Only
 * the pauses count towards the limit, so a loaded machine gets longer.
 */
export async function eventually(check, limit = 8_000) {
  for (let waited = 0; ; waited += 10) {
    try {
      return check();
    } catch (error) {
      if (waited > limit) throw error;
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  }
}
