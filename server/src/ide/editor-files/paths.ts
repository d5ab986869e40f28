import posix from 'path-browserify';
import { partsOfVirtualPath, virtualPathOf } from '../../base/virtual-paths';
import type { FileSystem } from '../../workspace/host';

// The arithmetic of paths that start with a scheme and an authority.

function isAbsolute(file: string): boolean {
  return file.startsWith('/') || partsOfVirtualPath(file) !== undefined;
}

function join(first = '.', ...rest: string[]): string {
  const parts = partsOfVirtualPath(first);
  return parts ? virtualPathOf({ ...parts, path: posix.join(parts.path, ...rest) }) : posix.join(first, ...rest);
}

/** A path that starts with a slash stays within the file system of the one before it. */
function resolve(...files: string[]): string {
  return files.reduce((base, file) => {
    const parts = partsOfVirtualPath(base);
    if (partsOfVirtualPath(file)) return join(file);
    return file.startsWith('/') ? join(parts ? virtualPathOf({ ...parts, path: '/' }) : '/', file) : join(base, file);
  }, '/');
}

function relative(from: string, to: string): string {
  const [one, other] = [from, to].map((file) => partsOfVirtualPath(resolve(file)));
  if (!one || !other || one.scheme !== other.scheme || one.authority !== other.authority) return resolve(to);
  return posix.relative(one.path, other.path);
}

export const virtualPaths: FileSystem['paths'] = {
  ...{ isAbsolute, join, resolve, relative, sep: '/' },
  basename: (file) => posix.basename(partsOfVirtualPath(file)?.path ?? file),
  extname: (file) => posix.extname(virtualPaths.basename(file)),
  dirname: (file) => (partsOfVirtualPath(file) ? join(file, '..') : posix.dirname(file)),
};
