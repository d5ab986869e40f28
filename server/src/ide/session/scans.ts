import { filesUnder } from '../../workspace/files/folders';
import { isCurrent, scanFolder, type Scan } from '../../workspace/setups/folder-scan';
import { NO_SETUP } from '../../workspace/setups/setup';
import type { WorkerClient } from '../../workspace/worker/worker-client';
import type { Workspace } from './editor-workspace';
import { fileOf } from './open-files';

/** Scanning so few files takes less time than reaching a worker. */
const FEW_ENTRIES = 200;

/** Scans each folder once, and again only when something in it has come or gone. */
export class Scans {
  /** How many have been made. It grows when files have come or gone. */
  count = 0;
  private readonly kept = new Map<string, { scan: Promise<Scan>; isChecked: boolean }>();

  constructor(
    private readonly workspace: Workspace,
    private readonly workers: WorkerClient,
  ) {}

  of(root: string): Promise<Scan> {
    const old = this.kept.get(root);
    if (old?.isChecked) return old.scan;
    const renewed = async (): Promise<Scan> => {
      // Whoever asked for a scan that failed has heard of it.
      const [last] = await Promise.allSettled([old?.scan]);
      const scan = last.status === 'fulfilled' ? last.value : undefined;
      return scan && (await isCurrent(scan.stamps)) ? scan : this.run(root);
    };
    const scan = renewed();
    this.kept.set(root, { scan, isChecked: true });
    return scan;
  }

  /** Of the workspace's folders. */
  all(): Promise<Scan[]> {
    return Promise.all(this.workspace.folders.map((folder) => this.of(folder)));
  }

  /** Call when files may have come or gone. */
  recheck(): void {
    for (const entry of this.kept.values()) entry.isChecked = false;
  }

  /** Call when the same files may be served otherwise. */
  forget(): void {
    this.kept.clear();
  }

  private async run(root: string): Promise<Scan> {
    this.count++;
    const { choices, openFiles } = this.workspace;
    const configs = [...openFiles.values()].filter(({ kind }) => kind === 'config');
    const request = {
      root,
      choices: new Map(Array.from(choices, ([uri, choice]) => [fileOf(uri), choice])),
      texts: new Map(configs.map(({ file, document }) => [file, document.text.bytes])),
    };
    const { files, isCut } = await filesUnder(root, { mostEntries: FEW_ENTRIES });
    return isCut || files.length > FEW_ENTRIES ? this.workers.run('scan', NO_SETUP, request) : scanFolder(request);
  }
}
