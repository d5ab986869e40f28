import { host } from '../host';
import { isAbsolute, isWithin } from './paths';

// In a workspace that the user does not trust, no path leads out of it. Each thread is told its bounds.

export interface Confinement {
  folders: string[];
  /** Files elsewhere that the user has opened. They may be read, but no other file's edit goes into them. */
  files: string[];
}

export const OUTSIDE =
  'it lies outside the workspace, which is not trusted. Trust the workspace, or move the file into it';

let bounds: Confinement | undefined;

/** Without bounds, every path may be used. */
export function confineTo(confinement: Confinement | undefined): void {
  bounds = confinement;
}

export function currentConfinement(): Confinement | undefined {
  return bounds;
}

export function mayWrite(file: string): boolean {
  if (!bounds || !isAbsolute(file)) return true;
  const real = bounds.folders.flatMap((folder) => host.destinationOf(folder) ?? []);
  // The spelling comes first: merely looking at a Windows share would sign the user in to it.
  const destination = [...bounds.folders, ...real].some((folder) => isWithin(folder, file)) && host.destinationOf(file);
  return typeof destination === 'string' && real.some((folder) => isWithin(folder, destination));
}

export function mayRead(file: string): boolean {
  return bounds?.files.includes(file) === true || mayWrite(file);
}
