const decoder = new TextDecoder('utf-8', { fatal: true });

let check = (bytes: Uint8Array): boolean => {
  try {
    return decoder.decode(bytes).length >= 0;
  } catch {
    return false;
  }
};

/** For a host that has a quicker test. */
export function useUtf8Check(quicker: typeof check): void {
  check = quicker;
}

export function isUtf8(bytes: Uint8Array): boolean {
  return check(bytes);
}

export function isAscii(bytes: Uint8Array): boolean {
  for (const byte of bytes) if (byte >= 0x80) return false;
  return true;
}
