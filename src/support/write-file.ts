import fs from 'node:fs';
import path from 'node:path';

/** Writes beside the file and renames, so it is never half-written. Keeps its mode and writes through a link. */
export function writeFileAtomically(file: string, data: string | Uint8Array): void {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  const target = existing ? fs.realpathSync(file) : file;
  const folder = path.dirname(target);
  if (!existing) fs.mkdirSync(folder, { recursive: true });
  const temporary = path.join(folder, `.sass-host-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    fs.writeFileSync(temporary, data, { flag: 'wx' });
    if (existing) fs.chmodSync(temporary, existing.mode);
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
