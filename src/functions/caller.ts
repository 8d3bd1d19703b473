import { loadCompiler, loadedCompilers } from '../compiler/compiler.js';

/**
 * Finds the compiler that is calling a function, from a test of the values that it passed. A compiler refuses
 * another's values, and users often leave the `sass` option out.
 */
export function findCaller<T>(known: readonly unknown[], madeTheArguments: (compiler: Partial<T>) => boolean): T {
  for (const candidate of candidates(known)) {
    if (candidate && madeTheArguments(candidate)) return candidate as T;
  }
  throw new Error('Cannot tell which Sass compiler is running. Pass it as an option: assetFunctions({ sass }).');
}

function* candidates(known: readonly unknown[]): Generator<unknown> {
  yield* known;
  yield* loadedCompilers();
  // Test runners and bundlers keep modules where the cache does not show them.
  for (const name of ['sass', 'sass-embedded']) {
    try {
      yield loadCompiler(name);
    } catch {
      continue;
    }
  }
}
