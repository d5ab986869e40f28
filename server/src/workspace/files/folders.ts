import { limits } from '../../base/limits';
import { host } from '../host';
import { mayRead } from './confinement';
import { join } from './paths';

export interface Listing {
  /** Names, in order. */
  files: string[];
  folders: string[];
  /** Changes when a name comes or goes. Absent if the folder changed too lately for its clock to show another change. */
  stamp?: string;
}

const LISTINGS_KEPT = 64;
const listings = new Map<string, Listing>();

/** Nothing if the path has changed within one tick of the file system's clock, which on some is two seconds. */
export async function settledStamp(path: string): Promise<string | undefined> {
  const status = mayRead(path) ? await host.stat(path).catch(() => undefined) : undefined;
  return status?.isFresh ? undefined : (status?.stamp ?? 'absent');
}

/** A folder that cannot be listed is empty. Pipes and devices are left out, since reading one may never end. */
export async function listFolder(folder: string): Promise<Listing> {
  const stamp = await settledStamp(folder);
  const kept = listings.get(folder);
  if (stamp !== undefined && kept?.stamp === stamp) return kept;
  const listing: Listing = { files: [], folders: [], stamp };
  const entries = stamp === 'absent' ? [] : await host.list(folder).catch(() => []);
  for (const entry of entries) {
    if (entry.kind === 'folder') listing.folders.push(entry.name);
    else if (entry.kind === 'file' || (entry.kind === 'link' && mayRead(join(folder, entry.name))))
      listing.files.push(entry.name);
  }
  listing.files.sort();
  listing.folders.sort();
  listings.delete(folder);
  listings.set(folder, listing);
  if (listings.size > LISTINGS_KEPT) listings.delete([...listings.keys()][0]);
  return listing;
}

/** Call when the bounds of the workspace change. */
export function forgetListings(): void {
  listings.clear();
}

function isPassedOver(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules';
}

interface FolderTree {
  /** Nearest first. */
  files: string[];
  /** By folder. */
  stamps: Map<string, string | undefined>;
  /** Whether the limit left folders unread. */
  isCut: boolean;
}

/** The files in and under a folder, without those of hidden folders and `node_modules`. */
export async function filesUnder(
  root: string,
  { depth = Infinity, mostEntries = limits.folderEntries }: { depth?: number; mostEntries?: number } = {},
): Promise<FolderTree> {
  const tree: FolderTree = { files: [], stamps: new Map(), isCut: false };
  const pending = [{ folder: root, level: 0 }];
  for (const { folder, level } of pending) {
    if (tree.files.length + tree.stamps.size > mostEntries) return { ...tree, isCut: true };
    const { files, folders, stamp } = await listFolder(folder);
    tree.stamps.set(folder, stamp);
    for (const name of files) if (!isPassedOver(name)) tree.files.push(join(folder, name));
    for (const name of level < depth ? folders : [])
      if (!isPassedOver(name)) pending.push({ folder: join(folder, name), level: level + 1 });
  }
  return tree;
}
