import { LSPErrorCodes, ResponseError, type CancellationToken } from 'vscode-languageserver';
import { Document } from '../analysis/document';
import type { Passage } from '../formats/passage';
import { selectInputs } from '../ide/selection';
import { Cancelled } from '../project/engine';
import { readWhole } from '../project/files';
import type { FileDiagnostic } from '../text/diagnostics';
import { limits } from '../text/limits';
import { SourceText } from '../text/source-text';
import { messageOf, plural } from '../text/wording';
import { controllerFor, type ServerContext } from './context';
import { fileOf } from './open-files';
import { TRANSLATE, type Notice, type TranslateParams, type TranslateResponse } from './protocol';
import { setupInfo } from './setups';

const DEFAULT_K = 5;
const ERRORS_SHOWN = 3;

const NO_INPUT = 'There is nothing to translate here. Select a tree or a sentence, or put the cursor in one.';
const NO_GRAMMAR =
  'No grammar serves this file. Pick one with "Treeloom: Choose Grammar", or list the file under "inputs" in treeloom.json.';

function errorNotices(errors: FileDiagnostic[], count: number, prefix: string): Notice[] {
  const shown = errors.slice(0, ERRORS_SHOWN);
  const notices = shown.map(({ message, file, range }): Notice => ({
    severity: 'error',
    message: prefix + message,
    file,
    line: range.start.line + 1,
  }));
  return count > shown.length
    ? [...notices, { severity: 'error', message: `And ${plural(count - shown.length, 'more error')}.` }]
    : notices;
}

async function passagesFor(
  { workspace }: ServerContext,
  { textDocument, range, text }: TranslateParams,
): Promise<Passage[]> {
  const open = workspace.openFiles.get(textDocument.uri)?.document;
  return selectInputs(open ?? new Document(new SourceText(text ?? (await readWhole(fileOf(textDocument.uri))))), range);
}

/** Fills the response step by step, so that what is known survives a failure. */
async function translate(
  context: ServerContext,
  params: TranslateParams,
  token: CancellationToken,
  response: TranslateResponse,
): Promise<void> {
  const { notices } = response;
  const passages = await passagesFor(context, params);
  const resolution = await context.workspace.resolve(params.textDocument.uri);
  response.setup = setupInfo(resolution);
  notices.push(...errorNotices(resolution.configProblems, resolution.configProblems.length, ''));
  if (passages.length === 0 || !resolution.found) {
    notices.push(
      resolution.found ? { severity: 'info', message: NO_INPUT } : { severity: 'error', message: NO_GRAMMAR },
    );
    return;
  }
  if (passages.length > limits.selectionInputs) {
    const message = `Of ${plural(passages.length, 'input')}, the first ${limits.selectionInputs} are shown. For all of them, run "treeloom translate".`;
    notices.push({ severity: 'info', message });
  }

  const { setup } = resolution.found;
  const k = Math.max(1, Math.min(Math.floor(params.k ?? setup.search.k ?? DEFAULT_K), limits.editorK));
  const inputs = passages.slice(0, limits.selectionInputs);
  const translated = await context.engine.run(
    'translate',
    { ...setup, search: { ...setup.search, k } },
    inputs,
    controllerFor(token).signal,
  );
  response.results = translated.results;
  notices.push(...errorNotices(translated.errors, translated.errorCount, 'Left out: '));
  notices.push(...translated.notices.map((message): Notice => ({ severity: 'info', message })));
}

export function registerTranslate(context: ServerContext): void {
  context.connection.onRequest(
    TRANSLATE,
    async (params: TranslateParams, token: CancellationToken): Promise<TranslateResponse> => {
      const response: TranslateResponse = { results: [], notices: [] };
      try {
        await translate(context, params, token, response);
      } catch (error) {
        if (error instanceof Cancelled)
          throw new ResponseError(LSPErrorCodes.RequestCancelled, 'The translation was cancelled.');
        response.notices.push({ severity: 'error', message: messageOf(error) });
      }
      return response;
    },
  );
}
