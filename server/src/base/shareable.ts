/** Memory that threads share, where they can. Elsewhere a message copies it. */
export const ShareableBuffer: new (bytes: number) => ArrayBufferLike =
  typeof SharedArrayBuffer === 'undefined' ? ArrayBuffer : SharedArrayBuffer;

export function isShared({ buffer }: Int32Array): boolean {
  return !(buffer instanceof ArrayBuffer);
}
