import { limits } from '../base/limits';
import type { InputText } from '../explain/setup-inputs';
import { resolve } from '../workspace/files/paths';
import { readStart, unlessUnreadable } from '../workspace/files/read';
import { inputFilesOf, otherExampleFiles, scanFolder } from '../workspace/setups/folder-scan';
import { withAbsolutePaths, type Setup } from '../workspace/setups/setup';

/** The examples of a setup beyond those in `own`. Finding them takes a look through its folder, so it is done only for a failure. */
export async function otherExamplesOnDisk(setup: Setup, ...own: string[]): Promise<InputText[]> {
  const files = otherExampleFiles(
    await inputFilesOf(withAbsolutePaths(setup), (root) => scanFolder({ root })),
    ...own.map((file) => resolve(file)),
  );
  const texts = await Promise.all(
    files.map(async (file) => ({ file, bytes: await readStart(file, limits.documentBytes).catch(unlessUnreadable) })),
  );
  return texts.flatMap(({ file, bytes }) => (bytes ? { file, bytes } : []));
}
