import { isPromise, type MaybePromise } from '../support/maybe-async.js';
import type { CompileContext, Plugin } from './plugin.js';

/** Sass prints "Error: " and then what a callback threw, so this prints as its message alone. */
export class CallbackError extends Error {
  override toString(): string {
    return this.message;
  }
}

/** A fault in a plugin's callback. Inside a compile, Sass rethrows it as its own exception, with the place. */
export class PluginError extends CallbackError {
  override name = 'PluginError';

  constructor(
    readonly plugin: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(`[${plugin}] ${message}`, options);
  }
}

export function messageOf(error: unknown): string {
  const message = (error as Error | undefined)?.message;
  return typeof message === 'string' ? message : String(error);
}

/** Runs a plugin's callback, so that any fault names the plugin, and `file` where the message does not. */
export function callPlugin<T>(
  plugin: Plugin,
  context: CompileContext,
  callback: () => MaybePromise<T>,
  file?: string,
): MaybePromise<T> {
  const fail = (cause: unknown): never => {
    const message = messageOf(cause);
    const place = file === undefined || message.includes(file) ? '' : `${file}: `;
    throw new PluginError(plugin.name, place + message, { cause });
  };
  let result: MaybePromise<T>;
  try {
    result = callback();
  } catch (error) {
    return fail(error);
  }
  if (!isPromise(result)) return result;
  if (context.async) return result.then(undefined, fail);

  // The compile fails here, so a later rejection has nobody left to tell.
  result.then(undefined, () => {});
  const remedy = context.reused ? 'sassOptions({ async: true })' : 'compileAsync() or compileStringAsync()';
  throw new PluginError(plugin.name, `A callback returned a promise in a synchronous compile. Use ${remedy}.`);
}
