import assert from 'node:assert/strict';
import { fixesFor } from '../../server/src/validation/fixes';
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

/** Those of a line that is right in itself, but is the only one of its grammar. */
const OF_THE_GRAMMAR = /^(undefined-label|unreachable-rule|never-wins|label-typo)$/;

export function checked(extension, text) {
  const opened = setupOf({ [`a.${extension}`]: text });
  return { ...opened, found: opened.diagnostics().filter(({ code }) => !OF_THE_GRAMMAR.test(code)) };
}

/** The first fix of the code turns the text into `expected`, which has no problem. */
export function isFixed(extension, code, text, expected) {
  it(`${code}: ${JSON.stringify(text)}`, () => {
    const { document, grammarIndex, found, after } = checked(extension, text);
    const diagnostic = found.find((each) => each.code === code);
    assert.ok(diagnostic, `only ${found.map((each) => each.code)}`);
    const [{ edits }] = fixesFor(document, diagnostic, grammarIndex);
    assert.equal(after(edits), expected);
    assert.deepEqual(
      checked(extension, expected).found.filter((each) => each.code !== 'failed-parse'),
      [],
    );
  });
}
