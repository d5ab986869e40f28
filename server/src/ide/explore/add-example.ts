import { lineEnd } from '../../base/bytes';
import { isSameText } from '../../base/escapes';
import { SourceText } from '../../base/source-text';
import { Refusal, type Edit } from '../../documents/edits';
import { EXAMPLES_EXTENSION, readExamples } from '../../syntax/inputs/examples';
import { keyOfSource, readAsExample } from '../../testing/samples';
import { extname, isAbsolute } from '../../workspace/files/paths';
import { exists } from '../../workspace/files/read';
import { otherExampleFiles } from '../../workspace/setups/folder-scan';
import type { Setup } from '../../workspace/setups/setup';
import type { AddExampleParams } from '../protocol';
import type { ServerContext } from '../session/context';
import { fileOf } from '../session/open-files';
import { withGrammar } from '../session/setup-request';
import { creatingEdit } from '../session/workspace-edits';

const KINDS = { '=>': 'best', '~>': 'derivable', '!>': 'forbidden' } as const;

/** If the file has the input, the line joins that example, in place of one that it contradicts. */
function editOfExample(text: SourceText, { source, marker, target }: AddExampleParams): Edit | undefined {
  const line = `${marker} ${target}`.trimEnd();
  const example = readExamples(text.bytes).examples.find(
    ({ input }) => keyOfSource(text.slice(input)) === keyOfSource(source),
  );
  if (!example) return undefined;
  const replaced =
    example.claims.find(({ kind }) => kind === 'best' && kind === KINDS[marker]) ??
    example.claims.find(({ kind, text: words }) => isSameText(words, target) || (kind === 'forbidden' && words === ''));
  if (marker === '!>' && target === '' && example.claims.length > 0 && !replaced)
    throw new Refusal('The examples expect a translation of this input. Remove that expectation first.');
  const end = lineEnd(text.bytes, example.end);
  return replaced
    ? { range: text.rangeOf(replaced), newText: line }
    : { range: text.rangeOf({ start: end, end }), newText: `\n${line}` };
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
    const { workspace } = context;
    if (!Object.hasOwn(KINDS, params.marker) || !readAsExample(params))
      throw new Refusal('An .examples file would misread this pair, so it is not added.');
    const files = await exampleFilesOf(context, params.textDocument.uri, setup);
    const textOf = async (file: string): Promise<SourceText> =>
      new SourceText(workspace.find(file) || exists(file) ? await workspace.read(file) : '');
    let found: Required<Edit> | undefined;
    for (const file of files) {
      const edit = found ? undefined : editOfExample(await textOf(file), params);
      if (edit) found = { ...edit, file };
    }
    found ??= { ...editAtEnd(await textOf(files[0]), params), file: files[0] };
    response.edit = await creatingEdit(context, [found]);
    response.file = found.file;
  },
);
