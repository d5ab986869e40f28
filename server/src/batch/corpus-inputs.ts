import { displayName, UsageError } from '../base/errors';
import { listOf } from '../base/wording';
import type { Decoder } from '../decode/decoder';
import type { InputKind } from '../syntax/inputs/input-kinds';
import type { PlacedInput } from '../syntax/inputs/input-slice';
import { shortPath } from '../workspace/files/paths';
import type { Demand } from '../workspace/loading/grammar-cache';
import { inputFilesOf, scanFolder } from '../workspace/setups/folder-scan';
import { withAbsolutePaths, type Setup } from '../workspace/setups/setup';
import { withFoldersOpened } from './file-arguments';
import { InputFile } from './input-file';
import type { DecodingOptions } from './options';
import type { Reporter } from './reporter';
import { demandFor, levelsOf, setupFrom, setupOfFolder } from './setup';

// The inputs of an operation on a corpus: those that are named, or else those of the setup.

export interface CorpusOptions extends DecodingOptions {
  input?: InputKind;
}

interface Corpus {
  setup: Setup;
  sources: InputFile[];
  demand: Demand;
}

export async function openCorpus(paths: string[], options: CorpusOptions, reporter: Reporter): Promise<Corpus> {
  const named = await withFoldersOpened(paths, (kind) => kind === 'examples' || kind === 'treebank', reporter);
  const setup =
    paths.length > 0
      ? await setupFrom(options, named.at(0) ?? paths[0], reporter)
      : await setupOfFolder(options, reporter);
  const files = paths.length > 0 ? named : await inputFilesOf(withAbsolutePaths(setup), (root) => scanFolder({ root }));
  if (files.length === 0)
    throw new UsageError(
      paths.length > 0
        ? `There is no input in ${listOf(paths)}.`
        : 'The grammar has no inputs of its own. Name a file of trees, sentences or examples.',
    );
  const [levels, sources] = [await levelsOf(setup), new Array<InputFile>()];
  for (const file of files)
    sources.push(
      new InputFile(
        paths.length > 0 ? file : shortPath(file),
        await InputFile.read(file, options.encoding, reporter),
        levels,
        reporter,
      ),
    );
  const demands = sources.map(({ text }) => demandFor(text, options, setup));
  return {
    setup,
    sources,
    demand: { ...demands[0], words: () => demands.flatMap(({ words }) => [...(words?.() ?? [])]) },
  };
}

/** With a progress bar under `title`. */
export function* inputsOfCorpus(
  { sources }: Corpus,
  kindOf: (source: InputFile) => InputKind,
  decoder: Decoder,
  title: string,
): Generator<PlacedInput & { file: string }> {
  const total = sources.reduce((sum, { text }) => sum + text.bytes.length, 0);
  let done = 0;
  for (const source of sources) {
    const { file, text, reporter } = source;
    for (const input of source.inputsFor(decoder, kindOf(source))) {
      reporter.progress(title, (done + input.end) / total);
      yield { input, text, file: displayName(file) };
    }
    done += text.bytes.length;
    reporter.progress(title);
  }
}
