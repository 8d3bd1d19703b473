import type { Plugin } from '../plugin.js';

/** The plugins of a host that is given none. */
export function defaultPlugins(): Plugin[] {
  return [];
}
