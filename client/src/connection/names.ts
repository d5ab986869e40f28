/** The last part of a path, whichever system it is from. */
export function baseName(file: string): string {
  return file.replace(/.*[\\/]/, '');
}
