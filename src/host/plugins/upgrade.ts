import { majorVersion } from '../../compiler/compiler.js';
import { isLess, Upgrader, type UpgradeOptions } from '../../importers/upgrade.js';
import type { CompileContext, Plugin } from '../plugin.js';

export type { UpgradeOptions };

/** On Sass 2, upgrades packages written for Sass 1 as they are loaded. On both, it loads `.less` files. */
export function upgrade(options: UpgradeOptions = {}): Plugin {
  const upgraders = new WeakMap<CompileContext, Upgrader>();
  return {
    name: 'upgrade',
    cacheKey: options,
    transform(source, context) {
      if (majorVersion(context.sass) < 2 && !isLess(source.file)) return undefined;
      let upgrader = upgraders.get(context);
      if (!upgrader) upgraders.set(context, (upgrader = new Upgrader(options, context)));
      return upgrader.transform(source);
    },
  };
}
