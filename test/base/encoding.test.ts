import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { toPlainUtf8 } from '../../server/src/base/encoding';

const decoded = (bytes, encoding) => text(toPlainUtf8(Readable.from([Buffer.from(bytes)]), encoding));

describe('decoding a file', () => {
  it('keeps a short one whose UTF-16 is declared with no byte order', async () =>
    assert.equal(await decoded([0x61, 0, 0x0d, 0, 0x62, 0], 'utf-16'), 'a\nb'));

  it('shows a last character that is cut in two', async () =>
    assert.equal(await decoded([0xc4, 0xe3, 0xba], 'gbk'), '你\ufffd'));

  it('does not take the mark of UTF-32 for that of UTF-16', async () =>
    assert.equal(await decoded([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), 'a'));
});
