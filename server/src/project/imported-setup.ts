import { basename, dirname, resolve } from 'node:path';
import { readDecoderConfig } from '../formats/decoder-config';
import { readWeights } from '../formats/weights-file';
import { listOf, quote } from '../text/wording';
import { exists, FileError, readWhole } from './files';
import type { Setup } from './setup';

/** A decoder's configuration as a setup, with what it could not follow. Nothing, if the text is no such configuration. */
export async function importSetup(
  file: string,
  bytes: Buffer,
  weightsFile?: string,
): Promise<{ setup: Setup; notices: string[] } | undefined> {
  const config = readDecoderConfig(bytes);
  if (!config) return undefined;
  const { decoder, ignored, search } = config;
  const notices =
    ignored.length > 0
      ? [
          `Of ${basename(file)}, these are not followed, so results may differ from ${decoder}'s: ${listOf(ignored.map(quote), 20)}.`,
        ]
      : [];
  if (config.grammars.length === 0)
    throw new FileError(
      file,
      `it names no grammar in a text format${ignored.length > 0 ? `; it has ${listOf(ignored.map(quote))}` : ''}`,
    );
  // The decoders take paths from the current folder, which is usually the configuration's.
  const locate = (path: string): string =>
    [resolve(dirname(file), path), resolve(path)].find(exists) ?? resolve(dirname(file), path);

  const stored = weightsFile ?? (config.weightsFile && locate(config.weightsFile));
  const fromFile = stored ? readWeights(await readWhole(stored)).weights : [];
  const weights = new Map(weightsFile ? [...config.weights, ...fromFile] : [...fromFile, ...config.weights]);
  const hasWeights = weights.size > 0;
  for (const feature of config.inactive) weights.delete(feature);
  const grammars = config.grammars.map(({ path, dialect, owner }) => ({ file: locate(path), dialect, owner }));
  const lm = config.lm && locate(config.lm);
  return {
    setup: { name: decoder.toLowerCase(), grammars, weights: hasWeights ? weights : undefined, lm, search },
    notices,
  };
}
