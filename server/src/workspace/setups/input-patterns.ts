import { toDiagnostic, type Diagnostic, type Problem } from '../../base/diagnostics';
import type { SourceText } from '../../base/source-text';
import { readConfig } from '../../syntax/config/treeloom-json';
import { filesUnder } from '../files/folders';
import { dirname, isWithin, join } from '../files/paths';
import { asPath, matcherOf } from '../files/patterns';
import { pathFrom } from './config';

/** Looks only in the folders that the pattern can reach. One that is too large to list may have a match. */
async function mayMatch(config: string, pattern: string): Promise<boolean> {
  const parts = asPath(pattern).split('/');
  const firstOpen = parts.findIndex((part, index) => /[*?[\]{}()]/.test(part) || index === parts.length - 1);
  const [fixed, open] = [parts.slice(0, firstOpen), parts.slice(firstOpen)];
  // Hidden names are not listed.
  if (open.some((part) => part.startsWith('.'))) return true;
  const depth = pattern.includes('**') ? Infinity : open.length - 1;
  const { files, isCut } = await filesUnder(join(dirname(config), ...fixed), { depth });
  const matches = matcherOf([pattern]);
  return isCut || files.some((file) => matches(pathFrom(config, file)));
}

async function faultOf(config: string, pattern: string): Promise<string | undefined> {
  if (pattern.startsWith('!')) return undefined;
  const folder = dirname(config);
  if (/^([a-z]:)?[\\/]/i.test(pattern) || !isWithin(folder, join(folder, asPath(pattern))))
    return `A setup is found only for files in and under the folder of its treeloom.json, and ${pattern} is not a path from there. Move the files, or treeloom.json.`;
  return (await mayMatch(config, pattern))
    ? undefined
    : `No file matches ${pattern}. Patterns are relative to the folder of treeloom.json.`;
}

/** A slip in a pattern of `inputs` turns its examples off, and nothing else would show that. */
export async function unmatchedInputs(config: string, text: SourceText): Promise<Diagnostic[]> {
  const problems: Problem[] = [];
  for (const { path, start, end } of readConfig(text.bytes).setups.flatMap(({ places }) => places.inputs)) {
    const message = await faultOf(config, path);
    if (message) problems.push({ code: 'unmatched-inputs', start, end, message });
  }
  return problems.map((problem) => toDiagnostic(text, problem));
}
