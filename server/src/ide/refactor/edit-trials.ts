import { orIfUserError } from '../../base/errors';
import { limits } from '../../base/limits';
import { quote } from '../../base/wording';
import type { ChangedTranslation } from '../../testing/changed-translation';
import { isSameFile } from '../../workspace/files/file-identity';
import { basename } from '../../workspace/files/paths';
import { sourcesOf, type Setup } from '../../workspace/setups/setup';
import type { ServerContext } from '../session/context';
import type { Served } from './shared-setups';

// A rename or a refactoring is tried on the setup's inputs first, and must change no translation.

interface ProposedEdit {
  /** The new texts, by file. */
  texts: Map<string, Buffer>;
  /** What it makes of a setup's own settings. */
  adjust?: (setup: Setup) => Setup;
}

function describe({ file, line, before, after }: ChangedTranslation, { name }: Setup): string {
  const [from, to] = [before, after].map((text) => (text === null ? 'none' : quote(text)));
  return `would change the translation of ${basename(file)}, line ${line}, under ${name} from ${from} to ${to}`;
}

/** For each edit, a clause that says what it would change, if anything. */
export async function tryEdits(
  { workers, workspace }: ServerContext,
  setups: Served[],
  edits: ProposedEdit[],
  signal: AbortSignal,
): Promise<(string | undefined)[]> {
  const effects = new Array<string | undefined>(edits.length).fill(undefined);
  for (const { setup, inputs: files } of edits.length > 0 ? setups : []) {
    // A text that is cut short could end in half an input.
    const inputs = (await workspace.readInputs(files)).filter(({ bytes }) => bytes.length < limits.documentBytes);
    if (inputs.length === 0 || setup.grammars.length === 0) continue;
    const trials = edits.map(({ texts, adjust }) => {
      const own = [...sourcesOf(setup), ...inputs.map(({ file }) => file)].flatMap((file): [string, Buffer][] => {
        const text = texts.get(file) ?? [...texts].find(([other]) => isSameFile(other, file))?.[1];
        return text ? [[file, text]] : [];
      });
      return { setup: adjust?.(setup) ?? setup, texts: new Map(own) };
    });
    // A setup that cannot be loaded has no translations to lose.
    const changes = await workers.run('tryEdits', setup, { inputs, trials }, signal).catch(orIfUserError([]));
    changes.forEach((change, index) => (effects[index] ??= change && describe(change, setup)));
  }
  return effects;
}
