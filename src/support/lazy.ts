import { createRequire } from 'node:module';

/**
 * A loader for a heavy package: it loads on the first call, synchronously. The package needs a CommonJS entry, as the
 * `require` in Jest's sandbox cannot load an ES module.
 */
export function lazy<T>(name: string): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= createRequire(import.meta.url)(name) as T);
}
