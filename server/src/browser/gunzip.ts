import { Inflate } from 'pako';

const OUTPUT_BYTES = 1024 * 1024;
/** Gzip can make a thousand bytes of one, so it is fed in small pieces. */
const INPUT_BYTES = 64 * 1024;

function failure(code: string): Error {
  return Object.assign(new Error(code), { code });
}

/** With the error codes of Node's zlib. The browser's own stream refuses a file of several members. */
export async function* gunzip(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const output: Buffer[] = [];
  let inflate: Inflate | undefined;
  for await (const chunk of chunks)
    for (let at = 0; at < chunk.length; at += INPUT_BYTES) {
      // Zeros after the last member are padding.
      if (inflate?.ended && chunk[at] === 0) return;
      if (!inflate || inflate.ended) inflate = new Inflate({ chunkSize: OUTPUT_BYTES });
      inflate.onData = (data) => output.push(Buffer.from(data.buffer, data.byteOffset, data.length));
      if (!inflate.push(chunk.subarray(at, at + INPUT_BYTES))) throw failure('Z_DATA_ERROR');
      yield* output.splice(0);
    }
  if (!inflate?.ended) throw failure('Z_BUF_ERROR');
}
