import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import { realPathOf } from './disk.js';

/** The `node_modules` folders that Node searches from a folder, nearest first, whether or not they exist. */
export function* moduleFolders(fromFolder: string): Generator<string> {
  for (let folder = path.resolve(fromFolder); ; folder = path.dirname(folder)) {
    if (path.basename(folder) !== 'node_modules') yield path.join(folder, 'node_modules');
    if (folder === path.dirname(folder)) return;
  }
}

/** Whether a folder is the top of a package or of a repository. */
export function isProjectRoot(folder: string): boolean {
  return ['package.json', '.git'].some((mark) => fs.existsSync(path.join(folder, mark)));
}

/** The folder in `node_modules` that a path is, or lies in. */
export function installedFolderOf(file: string): string | undefined {
  return /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];
}

/** Splits `@scope/name/a/b` into the package's name and the path inside it, which is empty for the package itself. */
export function splitPackagePath(specifier: string): { name: string; subpath: string } {
  const parts = specifier.split('/');
  const length = specifier.startsWith('@') ? 2 : 1;
  return { name: parts.slice(0, length).join('/'), subpath: parts.slice(length).join('/') };
}

/**
 * The real path of an installed package, as Node finds it from a folder. The search starts at the folder's real path,
 * which is where pnpm and workspaces keep a package's own dependencies, and then tries the path as it was given.
 */
export function findPackageFolder(name: string, fromFolder: string): string | undefined {
  const managed = throughPnp(name, fromFolder);
  if (managed !== undefined) return managed;
  const real = realPathOf(fromFolder);
  for (const start of real === fromFolder ? [real] : [real, fromFolder]) {
    for (const modules of moduleFolders(start)) {
      // With the last separator, only a folder exists.
      const folder = modules + path.sep + name + path.sep;
      if (fs.existsSync(folder)) return fs.realpathSync.native(folder);
    }
  }
  return undefined;
}

/** The file that says where every package is, if Yarn's Plug'n'Play manages a folder. */
export function pnpManifestOf(folder: string): string | undefined {
  return throughPnp('pnpapi', folder);
}

interface PnpModule {
  findPnpApi?(
    from: string,
  ): { resolveToUnqualified(name: string, from: string, options: object): string | null } | null;
}

/** Plug'n'Play has no `node_modules`. Its packages are in archives, which it teaches `node:fs` to read. */
function throughPnp(name: string, fromFolder: string): string | undefined {
  if (process.versions.pnp === undefined) return undefined;
  const from = path.resolve(fromFolder) + path.sep;
  try {
    const found = (Module as PnpModule)
      .findPnpApi?.(from)
      ?.resolveToUnqualified(name, from, { considerBuiltins: false });
    return found ? path.resolve(found) : undefined;
  } catch {
    // Yarn throws for a package that is not among the dependencies of the one that asks.
    return undefined;
  }
}
