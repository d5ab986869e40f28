import { isBuiltin } from 'node:module';
import { posix } from 'node:path';

/** A folder of the server may import those on earlier rows. docs/architecture.md says what each is for. */
const ROWS = ['text', 'model', 'formats', 'lm', 'decode', 'learn', 'analysis', 'project', 'ide', 'lsp', 'cli'];
const FOLDERS_WITH_IO = ['project', 'lsp', 'cli'];
const PURE_NODE_MODULES = ['node:buffer', 'node:path'];
const PROTOCOL = 'server/src/lsp/protocol';

function serverFolder(path: string): string | undefined {
  return /^server\/src\/([^/]+)\//.exec(path)?.[1];
}

/** Why `file` may not import `specifier`, if it may not. Paths are from the repository's root, with slashes. */
export function importViolation(file: string, specifier: string): string | undefined {
  const target = specifier.startsWith('.') ? posix.join(posix.dirname(file), specifier) : undefined;
  const folder = serverFolder(file);
  if (file.startsWith('client/')) {
    return target?.startsWith('server/') && target !== PROTOCOL
      ? `the client knows the server only through ${PROTOCOL}`
      : undefined;
  }
  if (!folder || !ROWS.includes(folder)) return 'its folder has no place in the order of imports';
  if (target === undefined) {
    if (specifier === 'vscode') return 'the server works with any editor';
    if (specifier.startsWith('vscode-') && folder !== 'lsp') return 'only lsp/ knows LSP';
    const doesIo = isBuiltin(specifier) && !PURE_NODE_MODULES.includes(specifier);
    return doesIo && !FOLDERS_WITH_IO.includes(folder) ? `only ${FOLDERS_WITH_IO.join('/, ')}/ do I/O` : undefined;
  }
  if (target.startsWith('client/')) return 'the server knows nothing of the client';
  const imported = serverFolder(target);
  return imported && ROWS.indexOf(imported) > ROWS.indexOf(folder) ? `${folder}/ comes before ${imported}/` : undefined;
}
