import type { ServerCapabilities } from 'vscode-languageserver';
import type { Range } from '../../base/source-text';
import { ExamplesDocument } from '../../documents/examples-document';
import { RuleDocument } from '../../documents/rule-document';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';
import { forOpenFile, refresher } from '../session/requests';
import { probabilityHints } from './grammar-annotations';
import { translationHints, type Hint } from './translation-hints';

async function hintsIn({ live, validationCache }: ServerContext, open: OpenFile, range: Range): Promise<Hint[]> {
  const { document } = open;
  if (document instanceof RuleDocument)
    return probabilityHints(document, (await validationCache.of(open)).grammarIndex, document.text.spanOf(range));
  return document instanceof ExamplesDocument ? translationHints(document, await live.settled(open), range) : [];
}

export function registerInlayHints(context: ServerContext): ServerCapabilities {
  const { connection, live, validationCache } = context;
  const refresh = refresher(context, context.capabilities.workspace?.inlayHint, () =>
    connection.languages.inlayHint.refresh(),
  );
  live.onUpdate(({ kind }) => kind === 'examples' && refresh());
  validationCache.onChange(refresh);
  connection.languages.inlayHint.on(
    forOpenFile(context, async (open, { range }) =>
      (await hintsIn(context, open, range)).map((hint) => ({ ...hint, paddingLeft: true })),
    ),
  );
  return { inlayHintProvider: true };
}
