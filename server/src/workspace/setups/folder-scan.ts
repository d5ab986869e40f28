import { limits } from '../../base/limits';
import { extensionOf } from '../../syntax/dialects';
import { kindOfName, type FileKind } from '../../syntax/file-kinds';
import { isSameFile } from '../files/file-identity';
import { filesUnder, settledStamp } from '../files/folders';
import { isForeignFile } from '../files/foreign-files';
import { dirname, isAbsolute } from '../files/paths';
import { readWhole } from '../files/read';
import { host } from '../host';
import { SetupFinder, type Choice } from './discovery';
import { keyOfSetup, type Setup } from './setup';

// One pass over a folder, which finds its setups and what each serves.

export const SENTENCE_EXTENSIONS = ['.txt', '.sentences', '.tok'];

export interface ScannedSetup {
  setup: Setup;
  /** The examples, treebanks and sentences that it serves, in that order. */
  inputs: string[];
  /** Forests, and the inputs that it would serve if an earlier setup did not. */
  otherInputs: string[];
}

export interface Scan {
  setups: ScannedSetup[];
  /** The files that are named as Treeloom's are, nearest first. */
  files: string[];
  /** Of the folders and configurations that it was made from. */
  stamps: Map<string, string | undefined>;
  isCut: boolean;
}

export interface ScanRequest {
  root: string;
  /** By file: the user's picks, and the unsaved text of configurations. */
  choices?: Map<string, Choice>;
  texts?: Map<string, Uint8Array>;
}

const FILES_PER_TURN = 200;
const INPUT_ORDER: (FileKind | undefined)[] = ['examples', 'treebank', undefined];

export async function scanFolder({ root, choices, texts = new Map() }: ScanRequest): Promise<Scan> {
  const finder = new SetupFinder(async (file) => {
    const text = [...texts].find(([open]) => isSameFile(open, file))?.[1];
    return text ? Buffer.from(text) : readWhole(file);
  });
  const [byKey, bySetup] = [new Map<string, ScannedSetup>(), new Map<Setup, ScannedSetup>()];
  const entryOf = (setup: Setup): ScannedSetup => {
    const entry = bySetup.get(setup) ?? byKey.get(keyOfSetup(setup)) ?? { setup, inputs: [], otherInputs: [] };
    if (!bySetup.has(setup)) byKey.set(keyOfSetup(setup), entry);
    bySetup.set(setup, entry);
    return entry;
  };

  const { files: all, stamps, isCut } = await filesUnder(root);
  const files: string[] = [];
  for (const [index, file] of all.entries()) {
    if (index % FILES_PER_TURN === 0) await host.nextTurn();
    const kind = kindOfName(file);
    // A word list is known by the grammar that reads it.
    if (kind === 'list') continue;
    if (!kind && !SENTENCE_EXTENSIONS.includes(extensionOf(file))) continue;
    if (kind === 'rules' && (await isForeignFile(file))) continue;
    if (kind) files.push(file);
    const { setups } = await finder.configFor(dirname(file));
    const { found } = await finder.resolve({ file, isGrammar: kind === 'rules', choice: choices?.get(file) });
    // A folder's plain text is seldom input, unless it was named or shares the grammar's stem.
    if (!found || (!kind && found.reason === 'folder')) continue;
    const { inputs, otherInputs } = entryOf(found.setup);
    if (INPUT_ORDER.includes(kind)) inputs.push(file);
    else if (kind === 'forests') otherInputs.push(file);
    else continue;
    const isListed = setups.some((entry) => entry.lists(file));
    for (const entry of setups)
      if (
        keyOfSetup(entry.setup) !== keyOfSetup(found.setup) &&
        (isListed ? entry.lists(file) : entry.inputs.length === 0)
      )
        entryOf(entry.setup).otherInputs.push(file);
  }
  for (const [file, config] of finder.configs) {
    stamps.set(file, await settledStamp(file));
    for (const { setup } of (await config).setups) entryOf(setup);
  }
  const setups = [...byKey.values()].filter(({ setup }) => setup.grammars.length > 0);
  for (const entry of setups) {
    entry.setup = await finder.complete(entry.setup);
    const kinds = entry.inputs.map(kindOfName);
    entry.inputs = INPUT_ORDER.flatMap((kind) => entry.inputs.filter((_, index) => kinds[index] === kind));
  }
  return { setups, files, stamps, isCut };
}

/** Whether a new scan would give the same, as far as the disk goes. */
export async function isCurrent(stamps: Scan['stamps']): Promise<boolean> {
  for (const [path, stamp] of stamps) if (stamp === undefined || stamp !== (await settledStamp(path))) return false;
  return true;
}

/** The folder in and under which a setup's inputs lie. Nothing for a grammar that has no path. */
export function homeOf({ config, grammars }: Setup): string | undefined {
  const file = config ?? grammars.at(0)?.file ?? '';
  return isAbsolute(file) ? dirname(file) : undefined;
}

/** `scan` may give one that it has kept. */
export async function inputFilesOf(setup: Setup, scan: (root: string) => Promise<Scan>): Promise<string[]> {
  const home = homeOf(setup);
  const { setups = [] } = home === undefined ? {} : await scan(home);
  // The name spares a look at the disk for each of a folder's many grammars.
  const isOwn = (other: ScannedSetup): boolean => keyOfSetup(other.setup) === keyOfSetup(setup);
  // A grammar that is named by itself may belong to a setup of a `treeloom.json`.
  const startsAlike = ({ setup: { grammars } }: ScannedSetup): boolean =>
    setup.config === undefined && isSameFile(grammars[0].file, setup.grammars[0].file);
  return (
    (
      setups.find((other) => other.setup.name === setup.name && isOwn(other)) ??
      setups.find(isOwn) ??
      setups.find(startsAlike)
    )?.inputs ?? []
  );
}

/** Of a setup's inputs, the examples that stand in other files than `own`. A fix is tried on them too. */
export function otherExampleFiles(inputFiles: string[], ...own: string[]): string[] {
  return inputFiles
    .filter((file) => kindOfName(file) === 'examples' && !own.some((other) => isSameFile(file, other)))
    .slice(0, limits.closelyReadInputFiles);
}
