import type { Problem } from '../../base/diagnostics';
import { FileError } from '../../base/errors';
import { limits } from '../../base/limits';
import { SourceText } from '../../base/source-text';
import { plural } from '../../base/wording';
import type { GrammarSource } from '../../compile/compile-layer';
import { AuthoredFile } from '../../syntax/authoring/authored-file';
import { isVersion2, type Operand } from '../../syntax/authoring/directives';
import { chooseDialect, SAMPLE_BYTES } from '../../syntax/dialects';
import { kindOfName } from '../../syntax/file-kinds';
import { OUTSIDE } from '../files/confinement';
import { isSameFile } from '../files/file-identity';
import { absolute, basename, isAbsolute, resolve, shortPath } from '../files/paths';
import { inspect, isStream, readStart, readWhole, unlessUnreadable } from '../files/read';
import { fileNamedIn, type Setup } from './setup';

// Follows `@include` and `@for FILE` from a setup's grammars.

/** An editor's text of a file, if it has one. */
export type OpenText = (file: string) => { bytes: Buffer; extension?: string } | undefined;

interface References {
  /** The setup's own grammars, each followed by those that it includes. */
  grammars: GrammarSource[];
  /** Those of version 2, with the problems of the paths that they include. */
  authored: Map<string, { file: AuthoredFile; source: GrammarSource; problems: Problem[] }>;
  /** All that are named, whether or not they exist. */
  included: string[];
  lists: string[];
}

const FILES_KEPT = 2000;
/** By file. A plain grammar has no reading. */
const onDisk = new Map<string, { key: string; reading: Promise<AuthoredFile | undefined> }>();

export function authoredFileOf(source: GrammarSource, bytes: Buffer): AuthoredFile | undefined {
  if (!isVersion2(bytes.subarray(0, SAMPLE_BYTES))) return undefined;
  // An editor's bytes change in place.
  return new AuthoredFile(new SourceText(Buffer.from(bytes)), chooseDialect(source.file, bytes, source));
}

async function readAuthored(source: GrammarSource, opened: OpenText): Promise<AuthoredFile | undefined> {
  const { file, encoding, extension } = source;
  const open = opened(file);
  if (open) return authoredFileOf({ ...source, extension: open.extension ?? extension }, open.bytes);
  if (await isStream(file)) return undefined;
  const read = async (): Promise<AuthoredFile | undefined> => {
    const head = await readStart(file, SAMPLE_BYTES, source);
    return isVersion2(head.subarray(0, SAMPLE_BYTES))
      ? authoredFileOf(source, await readWhole(file, source))
      : undefined;
  };
  const key = `${(await inspect(file)).stamp} ${encoding}`;
  const known = onDisk.get(file);
  const entry = known?.key === key ? known : { key, reading: read() };
  if (onDisk.size > FILES_KEPT) onDisk.clear();
  onDisk.set(file, entry);
  return entry.reading.catch((error: unknown) => {
    onDisk.delete(file);
    throw error;
  });
}

/** A path is as relative as the grammar's own. A text with no path names files from the current folder. */
export function fileNamedBy(grammar: string, path: string): string {
  if (isAbsolute(grammar)) return fileNamedIn(grammar, path);
  return /^(<|\w\w+:)/.test(grammar) ? fileNamedIn(resolve('text'), path) : shortPath(fileNamedIn(grammar, path));
}

export function unreadablePath({ start, end, text }: Operand, error: FileError): Problem {
  return {
    code: error.reason === OUTSIDE ? 'untrusted-path' : 'missing-file',
    start,
    end,
    message: `Cannot read ${text}: ${error.reason}.`,
  };
}

/** A grammar of the setup that cannot be read is listed as a plain one. */
export async function referencesOf(sources: readonly GrammarSource[], opened: OpenText): Promise<References> {
  const found: References = { grammars: [], authored: new Map(), included: [], lists: [] };
  const isAmong = (file: string, others: readonly { file: string }[]): boolean =>
    others.some((other) => isSameFile(absolute(other.file), absolute(file)));
  /** `chain` has the files that lead to this one. */
  async function visit(source: GrammarSource, file: AuthoredFile | undefined, chain: GrammarSource[]): Promise<void> {
    found.grammars.push(source);
    if (!file) return;
    const problems: Problem[] = [];
    found.authored.set(source.file, { file, source, problems });
    found.lists.push(...file.lists.slice(0, limits.referencedFiles).map(({ text }) => fileNamedBy(source.file, text)));
    for (const path of file.includes) {
      const { start, end } = path;
      const next = { file: fileNamedBy(source.file, path.text), encoding: source.encoding, decoder: source.decoder };
      const circle = [...chain, source].findIndex((other) => isAmong(next.file, [other]));
      if (found.included.push(next.file) > limits.referencedFiles) {
        problems.push({
          code: 'bad-directive',
          start,
          end,
          message: `A setup may include no more than the limit of ${plural(limits.referencedFiles, 'file')}.`,
        });
        break;
      }
      if (circle >= 0) {
        const names = [...[...chain, source].slice(circle), next].map((each) => basename(each.file));
        problems.push({
          code: 'circular-include',
          start,
          end,
          message: `These files include each other: ${names.join(' includes ')}. Remove one of the lines.`,
        });
      } else if (kindOfName(next.file) === 'list')
        problems.push({
          code: 'bad-directive',
          start,
          end,
          message: `@include takes a grammar. For a word list, write @for ${path.text}, then rules with holes, then @end.`,
        });
      else if (!isAmong(next.file, found.grammars)) {
        try {
          if (!opened(next.file) && (await isStream(next.file))) throw new FileError(next.file, 'it is not a file');
          const own = sources.find((other) => isAmong(next.file, [other])) ?? next;
          await visit(own, await readAuthored(own, opened), [...chain, source]);
        } catch (error) {
          if (!(error instanceof FileError)) throw error;
          problems.push(unreadablePath(path, error));
        }
      }
    }
  }
  for (const source of sources) {
    if (found.authored.size > 0 && isAmong(source.file, found.grammars)) continue;
    await visit(source, await readAuthored(source, opened).catch(unlessUnreadable), []);
  }
  return found;
}

/** The setup, with the files that its grammars name as they are now. */
export async function withReferences(setup: Setup, opened: OpenText = () => undefined): Promise<Setup> {
  const { included, lists } = await referencesOf(setup.grammars, opened);
  return included.length + lists.length > 0
    ? { ...setup, included: [...new Set(included)], lists: [...new Set(lists)] }
    : setup;
}
