import { displayName, STDIN } from '../../base/errors';
import { host } from '../host';

// Paths, as the host spells them.

export const basename = (path: string): string => host.paths.basename(path);
export const dirname = (path: string): string => host.paths.dirname(path);
export const extname = (path: string): string => host.paths.extname(path);
export const isAbsolute = (path: string): boolean => host.paths.isAbsolute(path);
export const join = (...parts: string[]): string => host.paths.join(...parts);
export const resolve = (...parts: string[]): string => host.paths.resolve(...parts);
export const relative = (from: string, to: string): string => host.paths.relative(from, to);
export const withSlashes = (path: string): string => path.replaceAll(host.paths.sep, '/');

/** By the spelling alone. A folder is within itself. */
export function isWithin(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return !/^\.\.(\/|$)/.test(withSlashes(path)) && !isAbsolute(path);
}

/** From the current folder, if it lies within. */
export function shortPath(file: string): string {
  const inside = isAbsolute(file) ? relative('.', file) : displayName(file);
  return inside.startsWith('..') ? file : inside;
}

/** Standard input, and a name in angle brackets such as `<text>`, stand for no path. */
export function absolute(file: string): string {
  return file === STDIN || /^<\w+>/.test(file) ? file : resolve(file);
}
