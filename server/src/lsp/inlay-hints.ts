import { translationHints } from '../ide/translation-hints';
import type { ServerContext } from './context';

export function registerInlayHints(context: ServerContext): void {
  const { connection, workspace, live } = context;
  live.onUpdate(({ kind }) => {
    if (kind === 'examples' && context.capabilities.workspace?.inlayHint?.refreshSupport)
      connection.languages.inlayHint.refresh().catch(() => undefined);
  });

  connection.languages.inlayHint.on(async ({ textDocument, range }) => {
    const open = workspace.openFiles.get(textDocument.uri);
    if (open?.kind !== 'examples') return [];
    return translationHints(await live.settled(open), range).map((hint) => ({ ...hint, paddingLeft: true }));
  });
}
