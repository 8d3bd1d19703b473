import path from 'node:path';
import { isFile } from '../../../support/disk.js';
import { findPackageFolder, splitPackagePath } from '../../../support/packages.js';

export function isRemote(url: string): boolean {
  return /^(?:[a-z][a-z\d+.-]+:)?\/\//i.test(url);
}

/** Where Less finds an import: beside the importer, in an include path, then in a package, with or without `~`. */
export function findImport(
  url: string,
  folder: string,
  includePaths: readonly string[],
  extension: string,
  exists: (file: string) => boolean = isFile,
): string | undefined {
  const name = url.replace(/[?#].*$/, '');
  const withExtension = /\.[a-z]*$/.test(name) ? name : name + extension;
  const local = [folder, ...includePaths].map((base) => path.resolve(base, withExtension)).find(exists);
  if (local || /^[./]/.test(name)) return local;
  const bare = withExtension.replace(/^~/, '');
  const { name: packageName, subpath } = splitPackagePath(bare);
  const packageFolder = subpath && findPackageFolder(packageName, folder);
  const included = includePaths.map((base) => path.resolve(base, bare));
  return [...(packageFolder ? [path.join(packageFolder, subpath)] : []), ...included, path.resolve(withExtension)].find(
    exists,
  );
}
