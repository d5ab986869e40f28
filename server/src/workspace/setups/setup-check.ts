import { lineEnd } from '../../base/bytes';
import { CODES } from '../../base/codes';
import type { Diagnostic } from '../../base/diagnostics';
import { FileError } from '../../base/errors';
import type { Range } from '../../base/range';
import type { SourceText } from '../../base/source-text';
import { basename, isAbsolute } from '../files/paths';
import { isStream, readStored } from '../files/read';
import type { Resolution } from './discovery';
import { filesOf } from './setup';

// Finds what keeps a setup from loading.

/** What keeps a file's setup from working as it was meant to. */
export interface SetupProblem {
  message: string;
  /** The place in `treeloom.json` that is at fault. */
  place?: { file: string; range: Range };
}

const MOST_SHOWN = 3;

async function whyUnreadable(file: string): Promise<string | undefined> {
  try {
    if (isAbsolute(file) && !(await isStream(file))) await readStored(file, 1);
    return undefined;
  } catch (error) {
    if (error instanceof FileError) return error.reason;
    throw error;
  }
}

/** A file for which `isOpen` holds need not be on disk. */
export async function checkSetup(
  { found, ownProblems }: Resolution,
  isOpen: (file: string) => boolean = () => false,
): Promise<SetupProblem[]> {
  const problems = ownProblems.map(({ file, range, message }): SetupProblem => ({
    message: `${basename(file)}, line ${range.start.line + 1}: ${message}`,
    place: { file, range },
  }));
  const { setup, places } = found ?? {};
  for (const file of setup ? filesOf({ ...setup, config: undefined }) : []) {
    const reason = isOpen(file) ? undefined : await whyUnreadable(file);
    const range = places?.get(file);
    const place = range && setup?.config !== undefined ? { file: setup.config, range } : undefined;
    const user = place ? `The setup ${setup?.name}` : 'Treeloom';
    if (reason) problems.push({ message: `${user} cannot read ${basename(file)}: ${reason}.`, place });
  }
  return problems;
}

/** They stand on the first line of each file that the setup serves, since that is where the user is looking. */
export function setupDiagnostics(text: SourceText, problems: SetupProblem[]): Diagnostic[] {
  return problems.slice(0, MOST_SHOWN).map(({ message, place }) => ({
    code: 'broken-setup',
    severity: CODES['broken-setup'].severity,
    message,
    range: text.rangeOf({
      start: 0,
      end: Math.min(lineEnd(text.bytes, 0), text.offsetAt({ line: 0, character: 200 })),
    }),
    related: place && { ...place, message: 'Mend it here' },
  }));
}
