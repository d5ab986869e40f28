import { EncodingError } from '../../base/encoding';
import { FileError } from '../../base/errors';
import { SAMPLE_BYTES } from '../../syntax/dialects';
import { isForeign, isSharedName } from '../../syntax/file-kinds';
import { readStart } from './read';

/** Whether a file that was found by its name belongs to another program. One that cannot be read may still be ours. */
export async function isForeignFile(file: string): Promise<boolean> {
  try {
    return isSharedName(file) && isForeign(file, await readStart(file, SAMPLE_BYTES));
  } catch (error) {
    if (error instanceof FileError) return error.cause instanceof EncodingError;
    throw error;
  }
}

export async function withoutForeignFiles(files: string[]): Promise<string[]> {
  const own: string[] = [];
  for (const file of files) if (!(await isForeignFile(file))) own.push(file);
  return own;
}
