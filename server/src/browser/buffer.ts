import { Buffer } from 'buffer/';

// The build puts this in place of Node's global. The library decodes byte by byte, which is slow for long texts.

const NATIVE_FROM_BYTES = 64;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const toString = Reflect.get<Buffer, 'toString'>(Buffer.prototype, 'toString');

Buffer.prototype.toString = function (this: Buffer, encoding = 'utf8', start = 0, end = this.length): string {
  if (encoding !== 'utf8' || start < 0 || end - start < NATIVE_FROM_BYTES)
    return toString.call(this, encoding, start, end);
  const bytes = this.subarray(start, end);
  return decoder.decode(bytes.buffer instanceof ArrayBuffer ? bytes : new Uint8Array(bytes));
};

export { Buffer };
