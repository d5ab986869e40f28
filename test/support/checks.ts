import assert from 'node:assert/strict';
import { setupOf } from './setup';

/** The first file has this code at each marked range, and nothing else. */
export function finds(name, code, files, settings, pattern = /./) {
  it(name, () => {
    const { diagnostics, ranges } = setupOf(
      typeof files === 'string' ? { [files.includes('|||') ? 'a.scfg' : 'a.xrs']: files } : files,
      settings,
    );
    assert.deepEqual(
      diagnostics().map((found) => [found.code, found.range]),
      ranges.map((range) => [code, range]),
    );
    for (const { message } of diagnostics()) assert.match(message, pattern);
  });
}

export const isSilent = (name, files, settings) => finds(`is silent ${name}`, undefined, files, settings);
