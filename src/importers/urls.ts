import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';

export function hasScheme(url: string): boolean {
  return /^[a-z][a-z\d+.-]*:/i.test(url);
}

/** Undoes the percent-encoding that Sass gives a URL before an importer sees it. */
export function decodeUrl(url: string): string {
  return url.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

/** The path that an import's URL spells, if any. Sass takes a Windows drive for a scheme. */
export function pathOf(url: string): string | undefined {
  if (!hasScheme(url) || (process.platform === 'win32' && url[1] === ':')) return decodeUrl(url);
  try {
    return fileURLToPath(url);
  } catch {
    return undefined;
  }
}

/** A short name for a text. In a canonical URL it keeps Sass from taking two texts for one stylesheet. */
export function fingerprint(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 12);
}

/**
 * Carries values from one importer call to the next of the same import. An importer may serve many compiles at once
 * and never learns that one is over, so the oldest values make room.
 */
export class Handover<T> {
  static readonly #CAPACITY = 1000;
  readonly #values = new Map<string, T>();

  put(key: string, value: T): void {
    this.#values.delete(key);
    this.#values.set(key, value);
    if (this.#values.size > Handover.#CAPACITY) this.#values.delete(this.#values.keys().next().value!);
  }

  get(key: string): T | undefined {
    return this.#values.get(key);
  }

  take(key: string): T | undefined {
    const value = this.#values.get(key);
    this.#values.delete(key);
    return value;
  }
}
