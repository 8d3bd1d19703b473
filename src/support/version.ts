import { lazy } from './lazy.js';

const manifest = lazy<{ version: string }>('sass-host/package.json');

/** This package's version. */
export function version(): string {
  return manifest().version;
}
