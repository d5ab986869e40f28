import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { WriteError } from '../base/errors';
import { messageOf } from '../base/wording';
import type { ScratchFile } from '../training/extract/external-sort';

export function scratchFile(): ScratchFile {
  let [file, size] = [-1, 0];
  return {
    append(bytes) {
      try {
        if (file < 0) {
          const path = join(tmpdir(), `treeloom-${randomUUID()}`);
          file = openSync(path, 'wx+', 0o600);
          // It lives on while it is open, and so is gone however the process ends.
          unlinkSync(path);
        }
        writeFileSync(file, bytes);
      } catch (error) {
        const variable = process.platform === 'win32' ? 'TEMP' : 'TMPDIR';
        throw new WriteError(
          `Cannot sort rules in ${tmpdir()}: ${messageOf(error)}. Set ${variable} to a folder with more room.`,
        );
      }
      return (size += bytes.length);
    },
    read(start, end) {
      const bytes = Buffer.allocUnsafe(end - start);
      readSync(file, bytes, 0, bytes.length, start);
      return bytes;
    },
    close: () => closeSync(file),
  };
}
