import assert from 'node:assert/strict';
import { SourceText } from '../../server/src/base/source-text';
import { chooseDialect } from '../../server/src/syntax/dialects';
import { kindOfName } from '../../server/src/syntax/file-kinds';
import { openDocument } from '../../server/src/validation/open-document';
import { diagnosticsOf } from '../../server/src/validation/validate';

export function positionAfter(text) {
  const lines = text.split('\n');
  return { line: lines.length - 1, character: lines.at(-1).length };
}

/** Takes the «ranges» out of a test's text. An empty pair is a cursor. */
export function unmark(marked) {
  const plain = (text) => text.replace(/[«»]/g, '');
  const ranges = [...marked.matchAll(/«[^»]*»/g)].map(({ index, 0: match }) => ({
    start: positionAfter(plain(marked.slice(0, index))),
    end: positionAfter(plain(marked.slice(0, index + match.length))),
  }));
  return { text: plain(marked), ranges };
}

export function documentOf(fileName, content, symbols) {
  const text = new SourceText(content);
  return openDocument(kindOfName(fileName), text, {
    symbols,
    dialect: () => chooseDialect(fileName, text.bytes),
  });
}

/** The text has exactly one diagnostic at each marked range. Each expectation is a code, or a code and a pattern for the message. */
export function assertDiagnostics(fileName, marked, ...expected) {
  const { text, ranges } = unmark(marked);
  const found = diagnosticsOf(documentOf(fileName, text));
  const pairs = expected.map((expectation) => [expectation].flat());
  assert.deepEqual(
    found.map(({ code, range }) => ({ code, range })),
    pairs.map(([code], index) => ({ code, range: ranges[index] })),
  );
  pairs.forEach(([, pattern], index) => pattern && assert.match(found[index].message, pattern));
}
