import type { FileImporter, Importer } from 'sass';
import { andThen, type MaybePromise } from '../support/maybe-async.js';
import { COMPILER_SYNTAXES } from '../syntax/file-syntax.js';
import { normalize } from '../syntax/sass-functions.js';
import { callPlugin, messageOf, PluginError } from './plugin-error.js';
import type { CompileContext, Functions, Importers, LoadedSource, Plugin, Transformed } from './plugin.js';

export function checkPlugins(plugins: readonly Plugin[]): void {
  for (const [index, plugin] of plugins.entries()) {
    if (typeof plugin === 'function') {
      const { name } = plugin as () => Plugin;
      throw new TypeError(`plugins[${index}] is a function. Call it to get the plugin: ${name || 'plugin'}()`);
    }
    if (typeof plugin?.name !== 'string' || plugin.name === '') {
      throw new TypeError(`plugins[${index}] is not a plugin: it must be an object with a name.`);
    }
  }
  claimFunctions(plugins, ({ functions }) => (typeof functions === 'function' ? {} : (functions ?? {})));
}

/** The plugins' functions, but for those that the user's own replace. */
export function composeFunctions(plugins: readonly Plugin[], context: CompileContext, own: Functions = {}): Functions {
  const claims = claimFunctions(plugins, (plugin) => instantiate(plugin, plugin.functions, context) ?? {});
  for (const signature of Object.keys(own)) claims.delete(functionName(signature));
  const functions: Functions = {};
  for (const { plugin, signature, callback } of claims.values()) {
    functions[signature] = (args) => callPlugin(plugin, context, () => callback(args));
  }
  return { ...functions, ...own };
}

export function composeImporters(plugins: readonly Plugin[], context: CompileContext): Importers {
  return plugins.flatMap((plugin) =>
    (instantiate(plugin, plugin.importers, context) ?? []).map((importer) => attribute(importer, plugin, context)),
  );
}

export function applyTransforms(
  plugins: readonly Plugin[],
  source: LoadedSource,
  context: CompileContext,
): MaybePromise<LoadedSource> {
  let current: MaybePromise<LoadedSource> = source;
  for (const plugin of plugins.filter(({ transform }) => transform !== undefined)) {
    const apply = (input: LoadedSource): MaybePromise<LoadedSource> =>
      andThen(plugin.transform?.(input, context), (output) => transformed(input, output));
    current = andThen(current, (input: LoadedSource) => callPlugin(plugin, context, () => apply(input), input.file));
  }
  return current;
}

/** Runs one callback of each plugin, in order. */
export function runHooks(
  plugins: readonly Plugin[],
  context: CompileContext,
  hook: (plugin: Plugin) => MaybePromise<void>,
): MaybePromise<void> {
  let done: MaybePromise<void> = undefined;
  for (const plugin of plugins) done = andThen<void, void>(done, () => callPlugin(plugin, context, () => hook(plugin)));
  return done;
}

/** Gives every plugin its turn, and then throws the first failure. */
export async function disposePlugins(plugins: readonly Plugin[]): Promise<void> {
  const results = await Promise.allSettled(plugins.map(async (plugin) => plugin.dispose?.()));
  for (const [index, result] of results.entries()) {
    if (result.status === 'fulfilled') continue;
    throw new PluginError(plugins[index].name, messageOf(result.reason), { cause: result.reason });
  }
}

function transformed(input: LoadedSource, output: Transformed): LoadedSource {
  if (output === null || output === undefined) return input;
  const { contents, syntax = input.syntax } = typeof output === 'string' ? { contents: output } : output;
  if (typeof contents !== 'string' || !COMPILER_SYNTAXES.includes(syntax)) {
    throw new Error('transform must return nothing, a string, or { contents, syntax: "scss" | "indented" | "css" }.');
  }
  return { file: input.file, contents, syntax };
}

interface Claim {
  plugin: Plugin;
  signature: string;
  callback: Functions[string];
}

function claimFunctions(plugins: readonly Plugin[], functionsOf: (plugin: Plugin) => Functions): Map<string, Claim> {
  const claims = new Map<string, Claim>();
  for (const plugin of plugins) {
    for (const [signature, callback] of Object.entries(functionsOf(plugin))) {
      const name = functionName(signature);
      const rival = claims.get(name)?.plugin;
      if (rival !== undefined && plugin.overridable?.includes(name)) continue;
      if (rival !== undefined && rival !== plugin && !rival.overridable?.includes(name)) {
        throw new Error(`The plugins "${rival.name}" and "${plugin.name}" both define ${name}(). Keep one of them.`);
      }
      if (!signature.includes('(')) {
        throw new PluginError(plugin.name, `"${signature}" is not a signature. Write it as "${signature}($argument)".`);
      }
      claims.set(name, { plugin, signature, callback });
    }
  }
  return claims;
}

/** Sass reads `_` and `-` in a name as the same. */
function functionName(signature: string): string {
  return normalize(signature.split('(')[0].trim());
}

function instantiate<T extends object>(
  plugin: Plugin,
  part: T | ((context: CompileContext) => T) | undefined,
  context: CompileContext,
): T | undefined {
  if (typeof part !== 'function') return part;
  const made = callPlugin(plugin, context, () => part.call(plugin, context));
  if (made instanceof Promise) {
    made.catch(() => {});
    throw new PluginError(plugin.name, 'A factory of functions or importers cannot be async. Use beforeCompile.');
  }
  return made;
}

function attribute(importer: Importers[number], plugin: Plugin, context: CompileContext): Importers[number] {
  if (importer.findFileUrl !== undefined) {
    return {
      findFileUrl: (url, from) => callPlugin(plugin, context, () => importer.findFileUrl(url, from)),
    } satisfies FileImporter<'async'>;
  }
  if (importer.canonicalize === undefined) return importer;
  return {
    get nonCanonicalScheme() {
      return importer.nonCanonicalScheme;
    },
    canonicalize: (url, from) => callPlugin(plugin, context, () => importer.canonicalize(url, from)),
    load: (url) => callPlugin(plugin, context, () => importer.load(url)),
  } satisfies Importer<'async'>;
}
