import { orIfUserError } from '../../base/errors';
import type { Tie } from '../../explain/report';
import { setupToSeekTiesIn } from '../../workspace/checking/validation-context';
import { host } from '../../workspace/host';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';

/** The search starts when typing has stopped, so that it delays nothing that the user waits for. */
const QUIET_MS = 1000;

/** Keeps the ties of the open grammars known. */
export class TieSearch {
  private readonly found = new WeakMap<OpenFile, { version: number; ties: Tie[] }>();
  private stop: (() => void) | undefined;

  constructor(
    private readonly context: ServerContext,
    private readonly onFound: (open: OpenFile) => void,
  ) {}

  of(open: OpenFile): Tie[] {
    const { version, ties = [] } = this.found.get(open) ?? {};
    return version === open.version ? ties : [];
  }

  schedule(): void {
    this.stop?.();
    const controller = new AbortController();
    const cancel = host.after(QUIET_MS, () => {
      this.search(controller.signal).catch(this.context.log.recovering('looking for ties', undefined));
    });
    this.stop = () => {
      cancel();
      controller.abort();
    };
  }

  private async search(signal: AbortSignal): Promise<void> {
    const { workspace, validationCache, backgroundWorkers } = this.context;
    for (const open of [...workspace.openFiles.values()].filter(({ kind }) => kind === 'rules')) {
      const { version } = open;
      const setup = setupToSeekTiesIn(open.document, await validationCache.contextOf(open));
      const ties = setup ? await backgroundWorkers.run('ties', setup, undefined, signal).catch(orIfUserError([])) : [];
      const hadSome = this.of(open).length > 0;
      this.found.set(open, { version, ties });
      if (hadSome || ties.length > 0) this.onFound(open);
    }
  }
}
