import { isBuiltin } from 'node:module';
import { posix } from 'node:path';

const FACADE = 'index';
/** A folder of the server may import those before it. docs/architecture.md says what each is for. */
const ORDER = [
  ...[
    'base',
    'model',
    'syntax',
    'compile',
    'convert',
    'lm',
    'decode',
    'generate',
    'training',
    'documents',
    'validation',
  ],
  ...['explain', 'testing', 'workspace', 'ide', 'batch', 'library', FACADE, 'lsp', 'cli', 'node', 'browser'],
];
const ADAPTERS = ['lsp', 'cli'];
const PROTOCOL = 'server/src/ide/protocol';
/** Plain data and pure functions, which need no connection. */
const LSP_TYPES = ['vscode-languageserver-protocol', 'vscode-uri'];

function serverFolder(path: string): string | undefined {
  return /^server\/src\/([^/.]+)/.exec(path)?.[1];
}

export function importedPath(file: string, specifier: string): string | undefined {
  return specifier.startsWith('.') ? posix.join(posix.dirname(file), specifier) : undefined;
}

/** Why `file` may not import `specifier`, if it may not. Paths are from the repository's root, with slashes. */
export function importViolation(file: string, specifier: string): string | undefined {
  const target = importedPath(file, specifier);
  const folder = serverFolder(file);
  if (file.startsWith('client/')) {
    if (isBuiltin(specifier)) return 'the client runs in a browser too';
    return target?.startsWith('server/') && target !== PROTOCOL
      ? `the client knows the server only through ${PROTOCOL}`
      : undefined;
  }
  if (!folder || !ORDER.includes(folder)) return 'its folder has no place in the order of imports';
  const isOutside = ORDER.indexOf(folder) > ORDER.indexOf(FACADE);
  if (target === undefined) {
    if (specifier === 'vscode') return 'the server works with any editor';
    if (specifier.startsWith('vscode-') && !isOutside && !(folder === 'ide' && LSP_TYPES.includes(specifier)))
      return 'only lsp/ speaks LSP, and only ide/ uses its types';
    return isBuiltin(specifier) && !isOutside ? 'nothing behind the facade knows Node. Ask the host' : undefined;
  }
  if (target.startsWith('client/')) return 'the server knows nothing of the client';
  const imported = serverFolder(target) ?? folder;
  if (ADAPTERS.includes(folder) && ![...ADAPTERS, FACADE].includes(imported))
    return 'an adapter imports only the facade';
  return ORDER.indexOf(imported) > ORDER.indexOf(folder) ? `${folder}/ comes before ${imported}/` : undefined;
}

/** For each import that closes a circle, the files around it. */
export function circlesIn(imports: Map<string, string[]>): string[][] {
  const [circles, done] = [new Array<string[]>(), new Set<string>()];
  const visit = (file: string, path: string[]): void => {
    if (path.includes(file)) return void circles.push([...path.slice(path.indexOf(file)), file]);
    if (done.has(file)) return;
    for (const next of imports.get(file) ?? []) visit(next, [...path, file]);
    done.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  return circles;
}
