import { lineEnd } from '../../base/bytes';
import { toDiagnostic, type Diagnostic } from '../../base/diagnostics';
import { guessLegacyEncoding } from '../../base/legacy-encoding';
import { isAscii, isUtf8 } from '../../base/utf8';
import { Refusal } from '../../documents/edits';
import { basename, isAbsolute } from '../../workspace/files/paths';
import { readStored, unlessUnreadable } from '../../workspace/files/read';
import { ambiguousEncodingOf, isMisread, isUtf8Name, lossOnSaving } from '../../workspace/files/stored-encoding';
import type { OpenInEncodingParams } from '../protocol';
import type { ServerContext } from './context';
import type { Misreading, OpenFile } from './open-files';

// An editor that has decoded a file wrongly destroys its text on saving. LSP has no word for encodings on disk.

function advice({ encoding, likely }: Misreading): string {
  if (encoding !== undefined) return `Reopen it as ${encoding}`;
  return `${likely === undefined ? '' : `It is probably ${likely}. `}Reopen it in its own encoding. Then save it as UTF-8, or for a grammar name the encoding in treeloom.json`;
}

export function encodingDiagnostics({ misreading, document: { text } }: OpenFile): Diagnostic[] {
  if (!misreading) return [];
  const message = `The editor has opened this file in the wrong encoding, so Treeloom uses the text on disk. Saving would damage the file. ${advice(misreading)}.`;
  return [toDiagnostic(text, { code: 'wrong-encoding', start: 0, end: lineEnd(text.bytes, 0), message })];
}

/** Answers whether the client now has the file open in that encoding. */
async function openInEncoding(context: ServerContext, file: string, encoding: string): Promise<boolean> {
  const params: OpenInEncodingParams = { uri: context.workspace.uriOf(file), encoding };
  return context.options.opensInEncoding === true && context.editor.openInEncoding(params);
}

/** Finds whether the editor has misread a file, and has the client open it in the encoding that its setup names. */
export function examineEncoding(context: ServerContext, open: OpenFile): void {
  const { workspace, live, validationCache, log } = context;
  const examine = async (): Promise<void> => {
    const encoding = await workspace.encodingOf(open.file);
    const mayDiffer = isAbsolute(open.file) && !isAscii(open.document.text.bytes);
    const stored = mayDiffer ? await readStored(open.file).catch(unlessUnreadable) : undefined;
    const isWrong = stored !== undefined && (await isMisread(open.document.text.bytes, stored, encoding));
    const hasChanged = isWrong !== (open.misreading !== undefined);
    open.misreading = isWrong
      ? { encoding, likely: isUtf8(stored) ? undefined : guessLegacyEncoding(stored).likely }
      : undefined;
    if (hasChanged) {
      live.changed(open);
      validationCache.invalidate();
    }
    // Once only, since the user may choose otherwise.
    if (encoding === undefined || encoding === open.askedEncoding) return;
    open.askedEncoding = encoding;
    if (!stored || ambiguousEncodingOf(stored, encoding))
      openInEncoding(context, open.file, encoding).catch(log.recovering('reopening a file', false));
  };
  open.examined = open.examined.then(examine).catch(log.recovering('checking an encoding', undefined));
}

/** Refuses unless the client will save the file, with the added text, as it should be stored. */
export async function checkEncoding(context: ServerContext, file: string, added: string): Promise<void> {
  const { workspace } = context;
  const refuse = (reason: string): never => {
    throw new Refusal(`${basename(file)} cannot be edited safely: ${reason}.`);
  };
  const declared = await workspace.encodingOf(file);
  const needsLook = isAbsolute(file) && (declared !== undefined || !workspace.find(file));
  const stored = needsLook ? await readStored(file).catch(unlessUnreadable) : undefined;
  const encoding = stored && ambiguousEncodingOf(stored, declared);
  if (stored && encoding !== undefined) {
    const loss = await lossOnSaving(stored, encoding, added);
    if (loss) refuse(loss);
    const isPlain = isUtf8Name(encoding) || (isAscii(stored) && isAscii(Buffer.from(added)));
    const isShownRightly = !context.options.opensInEncoding && workspace.find(file) !== undefined;
    if (!isPlain && !isShownRightly && !(await openInEncoding(context, file, encoding)))
      refuse(`it is in ${encoding}. Open it in that encoding first`);
  }
  const open = workspace.find(file);
  await open?.examined;
  if (open?.misreading) refuse(`the editor has opened it in the wrong encoding. ${advice(open.misreading)}`);
}
