import type { Plugin } from '../plugin.js';
import { assets } from './assets.js';
import { imports } from './imports.js';
import { upgrade } from './upgrade.js';

/** The plugins of a host that is given none. */
export function defaultPlugins(): Plugin[] {
  return [assets(), imports(), upgrade()];
}
