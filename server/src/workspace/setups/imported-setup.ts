import { FileError } from '../../base/errors';
import { SourceText } from '../../base/source-text';
import { listOf, quote, shorten } from '../../base/wording';
import { ErrorLog } from '../../compile/error-log';
import { readDecoderConfig } from '../../syntax/config/decoders';
import { readWeights } from '../../syntax/weights-file';
import { statusOf } from '../files/file-identity';
import { basename, dirname, resolve } from '../files/paths';
import { readWhole } from '../files/read';
import type { Remarks } from '../loading/grammar-cache';
import type { Setup } from './setup';

/** A decoder's configuration as a setup, with what it could not follow. Nothing, if the text is no such configuration. */
export async function importSetup(
  file: string,
  bytes: Buffer,
  weightsFile?: string,
): Promise<({ setup: Setup } & Remarks) | undefined> {
  const config = readDecoderConfig(bytes);
  if (!config) return undefined;
  const { decoder, ignored, search } = config;
  const notices =
    ignored.length > 0
      ? [
          `Of ${basename(file)}, these are not followed, so results may differ from ${decoder}'s: ${listOf(
            ignored.map((setting) => `"${shorten(setting, 160)}"`),
            20,
          )}.`,
        ]
      : [];
  notices.push(...config.remarks);
  if (config.grammars.length === 0)
    throw new FileError(
      file,
      `it names no grammar in a text format${ignored.length > 0 ? `; it has ${listOf(ignored.map(quote))}` : ''}`,
    );
  // The decoders take paths from the current folder, which is usually the configuration's.
  const locate = (path: string): string =>
    [resolve(dirname(file), path), resolve(path)].find(statusOf) ?? resolve(dirname(file), path);

  const stored = weightsFile ?? (config.weightsFile && locate(config.weightsFile));
  const [text, log] = [new SourceText(stored ? await readWhole(stored) : ''), new ErrorLog(stored ?? '')];
  const { weights: fromFile, problems } = readWeights(text.bytes);
  for (const problem of problems) log.note(problem, text);
  const weights = new Map(weightsFile ? [...config.weights, ...fromFile] : [...fromFile, ...config.weights]);
  const inactive = config.inactive.filter((feature) => weights.has(feature));
  if (inactive.length > 0) search.inactiveFeatures = inactive;
  const grammars = config.grammars.map(({ path, ...rest }) => ({ file: locate(path), ...rest }));
  const lm = config.lm && locate(config.lm);
  return {
    setup: { name: decoder.toLowerCase(), grammars, weights, lm, search },
    notices,
    errors: log.errors,
    errorCount: log.errorCount,
  };
}
