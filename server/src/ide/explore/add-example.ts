import { lineEnd } from '../../base/bytes';
import { SourceText } from '../../base/source-text';
import { Refusal, type Edit } from '../../documents/edits';
import { EXAMPLES_EXTENSION, expectedBest, readExamples } from '../../syntax/inputs/examples';
import type { Input } from '../../syntax/inputs/inputs';
import { claimAbout, keyOfSource, readAsExample } from '../../testing/samples';
import { extname, isAbsolute } from '../../workspace/files/paths';
import { otherExampleFiles } from '../../workspace/setups/folder-scan';
import type { Setup } from '../../workspace/setups/setup';
import type { AddExampleParams } from '../protocol';
import type { ServerContext } from '../session/context';
import { fileOf } from '../session/open-files';
import { withGrammar } from '../session/setup-request';
import { creatingEdit } from '../session/workspace-edits';
import { textOfFile } from '../setups/setup-files';

const MARKERS = ['=>', '~>', '!>'];

/** If the file says something of the pair, that line gets the new marker. If it has the input, the line joins that example. */
function editOfExample(text: SourceText, own: Input, asked: AddExampleParams): Edit | undefined {
  const [{ source, marker, target }, { examples }] = [asked, readExamples(text.bytes)];
  for (const example of examples) {
    const claim = claimAbout(example, text, own, asked);
    const isExact = keyOfSource(text.slice(example.input)) === keyOfSource(source);
    // The example's own spelling of the translation goes with its spelling of the input.
    const words = isExact ? target : (claim?.text ?? '');
    const best = marker === '=>' ? expectedBest(example) : undefined;
    if (!isExact && (!claim || (words === '' && target !== '') || (best && best !== claim))) continue;
    if (marker === '!>' && target === '' && example.claims.length > 0 && !claim)
      throw new Refusal('The examples expect a translation of this input. Remove that expectation first.');
    const [line, replaced, end] = [`${marker} ${words}`.trimEnd(), best ?? claim, lineEnd(text.bytes, example.end)];
    return replaced
      ? { range: text.rangeOf(replaced), newText: line }
      : { range: text.rangeOf({ start: end, end }), newText: `\n${line}` };
  }
  return undefined;
}

function editAtEnd(text: SourceText, { source, marker, target }: AddExampleParams): Edit {
  const [end, written] = [text.bytes.length, text.toString()];
  const gap = written.trim() === '' || written.endsWith('\n\n') ? '' : written.endsWith('\n') ? '\n' : '\n\n';
  return { range: text.rangeOf({ start: end, end }), newText: `${gap}${source}\n${`${marker} ${target}`.trimEnd()}\n` };
}

/** The document first, if it holds examples. With no such file, one that is named after the grammar. */
async function exampleFilesOf(
  { workspace, validationCache }: ServerContext,
  uri: string,
  setup: Setup,
): Promise<string[]> {
  const own = workspace.openFiles.get(uri)?.kind === 'examples' ? [fileOf(uri)] : [];
  const files = [...own, ...otherExampleFiles(await validationCache.loader.inputFiles(setup), ...own)];
  if (files.length > 0) return files;
  const grammar = setup.grammars[0].file.replace(/\.gz$/, '');
  if (!isAbsolute(grammar)) throw new Refusal('Save the grammar first, so that its examples have a place beside it.');
  return [grammar.slice(0, grammar.length - extname(grammar).length) + EXAMPLES_EXTENSION];
}

export const addExampleRequest = withGrammar(
  'treeloom/addExample',
  { notices: [] },
  async ({ context, params, response, setup }) => {
    const own = readAsExample(params)?.example.input;
    if (!own || !MARKERS.includes(params.marker))
      throw new Refusal('An .examples file would misread this pair, so it is not added.');
    const files = await exampleFilesOf(context, params.textDocument.uri, setup);
    const textOf = async (file: string): Promise<SourceText> => new SourceText(await textOfFile(context, file));
    let found: Required<Edit> | undefined;
    for (const file of files) {
      const edit = found ? undefined : editOfExample(await textOf(file), own, params);
      if (edit) found = { ...edit, file };
    }
    found ??= { ...editAtEnd(await textOf(files[0]), params), file: files[0] };
    response.edit = await creatingEdit(context, [found]);
    response.file = found.file;
  },
);
