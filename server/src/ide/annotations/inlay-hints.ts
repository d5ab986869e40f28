import type { InlayHint, InlayHintParams } from 'vscode-languageserver-protocol';
import type { Range } from '../../base/range';
import { ExamplesDocument } from '../../documents/examples-document';
import { RuleDocument } from '../../documents/rule-document';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';
import { probabilityHints } from './grammar-annotations';
import { translationHints, type Hint } from './translation-hints';

async function hintsIn({ live, validationCache }: ServerContext, open: OpenFile, range: Range): Promise<Hint[]> {
  const { document } = open;
  if (document instanceof RuleDocument)
    return probabilityHints(document, (await validationCache.of(open)).grammarIndex, document.text.spanOf(range));
  return document instanceof ExamplesDocument ? translationHints(document, await live.settled(open), range) : [];
}

export async function inlayHints(
  context: ServerContext,
  open: OpenFile,
  { range }: InlayHintParams,
): Promise<InlayHint[]> {
  return (await hintsIn(context, open, range)).map((hint) => ({ ...hint, paddingLeft: true }));
}
