// The least that any Node program must do to load a table: gunzip it, and hash every token.
import { createReadStream } from 'node:fs';
import { argv, stdout } from 'node:process';
import { createGunzip } from 'node:zlib';

const SEED = 0x811c9dc5 | 0;
const state = { hash: SEED, digest: 0 };

function hashTokens(chunk) {
  let { hash, digest } = state;
  for (let at = 0; at < chunk.length; at++) {
    const byte = chunk[at];
    if (byte > 32) hash = Math.imul(hash ^ byte, 0x01000193);
    else {
      digest ^= hash;
      hash = SEED;
    }
  }
  Object.assign(state, { hash, digest });
}

const chunkSize = 256 * 1024;
for await (const chunk of createReadStream(argv[2], { highWaterMark: chunkSize }).pipe(createGunzip({ chunkSize })))
  hashTokens(chunk);
stdout.write(`${state.digest}\n`);
