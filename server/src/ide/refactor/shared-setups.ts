import { isSameFile } from '../../workspace/files/file-identity';
import { homeOf, type ScannedSetup } from '../../workspace/setups/folder-scan';
import { allGrammarsOf, filesOf, keyOfSetup, NO_SETUP } from '../../workspace/setups/setup';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';

// The setups that share a file, all of which an edit must keep working.

/** A setup, with every input that it serves or lists. */
export type Served = Pick<ScannedSetup, 'setup' | 'inputs'>;

/** Every setup that an edit of the file could reach: first its own, then those of its folder and of the workspace. */
export async function setupsAround({ workspace, validationCache }: ServerContext, open: OpenFile): Promise<Served[]> {
  const own = (await workspace.resolve(open.uri)).found?.setup ?? NO_SETUP;
  const home = homeOf(own);
  validationCache.scans.recheck();
  const scans = [
    ...(await validationCache.scans.all()),
    ...(home === undefined ? [] : [await validationCache.scans.of(home)]),
  ];
  const isInput = open.kind !== 'rules' && !filesOf(own).some((file) => isSameFile(file, open.file));
  const byKey = new Map([[keyOfSetup(own), { setup: own, inputs: new Set(isInput ? [open.file] : []) }]]);
  for (const { setup, inputs, otherInputs } of scans.flatMap(({ setups }) => setups)) {
    const key = keyOfSetup(setup);
    const entry = byKey.get(key) ?? { setup: workspace.adopt(structuredClone(setup)), inputs: new Set() };
    for (const file of [...inputs, ...otherInputs]) entry.inputs.add(file);
    byKey.set(key, entry);
  }
  return Array.from(byKey.values(), ({ setup, inputs }) => ({ setup, inputs: [...inputs] }));
}

export function hasGrammar({ setup }: Served, file: string): boolean {
  return allGrammarsOf(setup).some((source) => isSameFile(source.file, file));
}
