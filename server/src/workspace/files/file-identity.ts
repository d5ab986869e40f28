import { host } from '../host';
import { mayRead } from './confinement';
import { isAbsolute, resolve } from './paths';

// One file has many names: through links, and on Windows and macOS in another case or Unicode normal form.

/** Saving can replace a file, so these last for one turn of the event loop. */
const identities = new Map<string, string>();

function folded(path: string): string {
  return path.normalize('NFC').toLowerCase();
}

/** Nothing if there is no such file, or the host cannot tell at once. */
export function statusOf(file: string): ReturnType<typeof host.identify> {
  try {
    return mayRead(file) ? host.identify(file) : undefined;
  } catch {
    // Reading the file will say what is wrong with it.
    return undefined;
  }
}

function lookUp(file: string): string {
  const status = statusOf(file);
  // Neither tells alone: names may differ in case only, and some network drives repeat their files' numbers.
  if (status) return `${status.number} ${folded(status.path)}`;
  return host.ignoresCase ? folded(resolve(file)) : resolve(file);
}

/** The same for all the names of a file, and for no other. It must not be kept. */
export function identityOf(file: string): string {
  if (!isAbsolute(file)) return file;
  let identity = identities.get(file);
  if (identity === undefined) {
    if (identities.size === 0) void host.nextTurn().then(() => identities.clear());
    identities.set(file, (identity = lookUp(file)));
  }
  return identity;
}

export function isSameFile(a: string, b: string): boolean {
  return a === b || identityOf(a) === identityOf(b);
}

/** Each file once, under the first of its names. */
export function distinctFiles(files: string[]): string[] {
  const seen = new Set<string>();
  return files.filter((file) => seen.size < seen.add(identityOf(file)).size);
}
