import type { Plugin } from '../plugin.js';
import { imports } from './imports.js';

/** The plugins of a host that is given none. */
export function defaultPlugins(): Plugin[] {
  return [imports()];
}
