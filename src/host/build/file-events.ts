import fs from 'node:fs';
import path from 'node:path';
import type { FSWatcher } from 'chokidar';
import { isFolder } from '../../support/disk.js';
import type { InputRecord } from '../inputs.js';

/** The places on disk where a change can matter. Files are watched through their folders, so renames are seen. */
export class Interests {
  /** Each watched folder, and whether every name in it matters or only those in `paths`. */
  readonly folders = new Map<string, boolean>();
  readonly paths = new Set<string>();
  readonly #seen = new Set<string>();

  addRecord({ stamps, lookups }: InputRecord): void {
    for (const [file] of stamps) this.add(file);
    for (const [target] of lookups) {
      this.add(path.dirname(target));
      this.add(target);
    }
  }

  /** A file, a folder's list of names, or a missing path, of which the first missing part is awaited. */
  add(file: string): void {
    if (this.#seen.has(file)) return;
    this.#seen.add(file);
    if (isFolder(file)) this.folders.set(file, true);
    else if (fs.existsSync(file)) this.#addName(fs.realpathSync(file));
    this.#addName(file);
  }

  #addName(file: string): void {
    const folder = path.dirname(file);
    if (folder === file) return;
    if (!this.folders.has(folder) && !isFolder(folder)) return this.#addName(folder);
    this.paths.add(file);
    if (!this.folders.has(folder)) this.folders.set(folder, false);
  }

  matter(file: string): boolean {
    return this.paths.has(file) || this.folders.has(file) || this.folders.get(path.dirname(file)) === true;
  }

  /** Changes too when a folder is removed and made again, which leaves a watch on the old one deaf. */
  signature(): string {
    const folders = [...this.folders].map(([folder, whole]) => {
      const stats = fs.statSync(folder, { throwIfNoEntry: false });
      return `${folder} ${whole} ${stats?.ino} ${stats?.birthtimeMs}`;
    });
    return [...folders, ...this.paths].sort().join('\0');
  }
}

/** Calls `changed` when something may have happened at a place of interest. What happened, the builder finds out. */
export class FileEvents {
  #watcher: FSWatcher | undefined;
  #signature: string | undefined;

  constructor(
    private readonly poll: boolean,
    private readonly changed: () => void,
    private readonly failed: (error: Error) => void,
  ) {}

  /** Gives true if it had to start anew, in which case a change may have slipped by. */
  async follow(interests: Interests): Promise<boolean> {
    const signature = interests.signature();
    if (signature === this.#signature) return false;
    this.#signature = signature;
    await this.close();

    const { watch } = await import('chokidar');
    const watcher = (this.#watcher = watch([...interests.folders.keys()], {
      depth: 0,
      ignoreInitial: true,
      ignorePermissionErrors: true,
      usePolling: this.poll,
      ignored: (file) => !interests.paths.has(path.resolve(file)) && !interests.folders.has(path.resolve(file)),
    }));
    watcher.on('error', (error) => this.failed(error as Error));
    // Only raw events are complete: chokidar drops a change that follows another within 50 ms.
    watcher.on('raw', (_, name, details) => {
      const { watchedPath = '' } = details as { watchedPath?: string };
      const isOfFile = interests.paths.has(watchedPath) && !interests.folders.has(watchedPath);
      const isOfFolder = name === path.basename(watchedPath);
      if (!name || isOfFile || isOfFolder || interests.matter(path.resolve(watchedPath, name))) this.changed();
    });
    await new Promise<void>((resolve) => watcher.once('ready', resolve));
    return true;
  }

  async close(): Promise<void> {
    await this.#watcher?.close();
  }
}
