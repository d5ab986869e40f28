// A file that only the editor can reach has a path such as `vscode-vfs://github/a b/g.xrs`: its URI, with nothing escaped.

interface UriParts {
  scheme: string;
  authority: string;
  path: string;
}

export function virtualPathOf({ scheme, authority, path }: UriParts): string {
  return `${scheme}://${authority}${path.replace(/(?<=.)\/$/, '') || '/'}`;
}

/** Nothing for any other name, such as that of an untitled buffer. */
export function partsOfVirtualPath(file: string): UriParts | undefined {
  const found = /^([a-z][\w+.-]+):\/\/([^/]*)(.*)$/is.exec(file);
  return found ? { scheme: found[1], authority: found[2], path: found[3] || '/' } : undefined;
}
