import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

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

/** By the spelling alone. A folder is within itself. */
export function isWithin(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return path !== '..' && !path.startsWith(`..${sep}`) && !isAbsolute(path);
}

/** Where a file is, or would be made. Nothing for a link that leads nowhere, through which a write could go anywhere. */
function destinationOf(file: string): string | undefined {
  try {
    if (lstatSync(file, { throwIfNoEntry: false })) return realpathSync.native(file);
  } catch {
    return undefined;
  }
  const folder = dirname(file) === file ? undefined : destinationOf(dirname(file));
  return folder && join(folder, basename(file));
}

export function mayWrite(file: string): boolean {
  if (!bounds || !isAbsolute(file)) return true;
  const real = bounds.folders.flatMap((folder) => destinationOf(folder) ?? []);
  // The spelling comes first: merely looking at a Windows share would sign the user in to it.
  const destination = [...bounds.folders, ...real].some((folder) => isWithin(folder, file)) && destinationOf(file);
  return typeof destination === 'string' && real.some((folder) => isWithin(folder, destination));
}

export function mayRead(file: string): boolean {
  return bounds?.files.includes(file) === true || mayWrite(file);
}
