import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { gunzip } from '../../server/src/browser/gunzip';

async function unpacked(...chunks) {
  const output = [];
  for await (const chunk of gunzip(chunks)) output.push(chunk);
  return Buffer.concat(output);
}

describe("a browser's gunzip", () => {
  const [one, two] = [gzipSync('one\n'), gzipSync('two\n')];

  it('reads several members and their padding, wherever the chunks part', async () => {
    const whole = Buffer.concat([one, two, Buffer.alloc(3)]);
    for (let at = 1; at < whole.length; at++)
      assert.equal(String(await unpacked(whole.subarray(0, at), whole.subarray(at))), 'one\ntwo\n', `At ${at}`);
  });

  it('reads a file that is larger than its buffers', async () => {
    const content = Buffer.from(randomBytes(1_500_000).toString('hex'));
    assert.ok(content.equals(await unpacked(gzipSync(content))));
  });

  it("fails with zlib's codes", async () => {
    await assert.rejects(unpacked(one, two.subarray(0, -3)), { code: 'Z_BUF_ERROR' });
    await assert.rejects(unpacked(Buffer.from(one.with(-6, one.at(-6) ^ 1))), { code: 'Z_DATA_ERROR' });
  });
});
