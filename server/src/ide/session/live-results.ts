import { Cancelled } from '../../base/errors';
import { limits } from '../../base/limits';
import type { Log } from '../../base/log';
import { messageOf } from '../../base/wording';
import { TreebankDocument } from '../../documents/treebank-document';
import type { TestOutcome } from '../../explain/report';
import { isSameFile } from '../../workspace/files/file-identity';
import { inspect } from '../../workspace/files/read';
import { host } from '../../workspace/host';
import { sourcesOf, type Setup } from '../../workspace/setups/setup';
import type { WorkerClient } from '../../workspace/worker/worker-client';
import type { Workspace } from './editor-workspace';
import type { OpenFile } from './open-files';

/** By example. One that is still being translated has none. */
export type Outcomes = (TestOutcome | undefined)[];

interface Result {
  version: number;
  outcomes: Outcomes;
  /** Why there are none, if the setup could not be run. */
  failure?: string;
}

interface Run {
  controller: AbortController;
  /** Settles when the quick examples are done, or the run has ended in whatever way. */
  done: Promise<void>;
  /** The files that the outcomes depend on. Absent until they are known. */
  sources?: string[];
}

/** Opening a treebank should not start the load of an extracted table. */
export const LIVE_GRAMMAR_BYTES = 1024 * 1024;
/** An example that takes longer is put off to the next round, which allows so many times as long. */
const FIRST_ROUND_MS = 150;
const ROUND_GROWTH = 8;

/** Keeps the open examples and small treebanks translated, as they and their grammars change. */
export class LiveResults {
  private readonly runs = new Map<OpenFile, Run>();
  private readonly results = new Map<OpenFile, Result>();
  private readonly listeners: ((open: OpenFile) => void)[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly workers: WorkerClient,
    private readonly log: Log,
  ) {}

  onUpdate(listener: (open: OpenFile) => void): void {
    this.listeners.push(listener);
  }

  /** Empty if the document has changed since. */
  latest(open: OpenFile): Outcomes {
    const result = this.results.get(open);
    return result?.version === open.version ? result.outcomes : [];
  }

  failureOf(open: OpenFile): string | undefined {
    return this.results.get(open)?.failure;
  }

  /** Waits for the quick examples of the latest run. */
  async settled(open: OpenFile): Promise<Outcomes> {
    for (let awaited, run; (run = this.runs.get(open)) !== awaited; awaited = run) await run?.done;
    return this.latest(open);
  }

  async covers(uri: string, setup: Setup): Promise<boolean> {
    const open = this.workspace.openFiles.get(uri);
    if (!(open?.document instanceof TreebankDocument)) return open?.kind === 'examples';
    if (open.document.hasMoreTreesThan(limits.liveTrees)) return false;
    const onDisk = setup.grammars.filter(({ file }) => !this.workspace.standIn(file));
    return (await Promise.all(onDisk.map(({ file }) => inspect(file)))).every(({ size }) => size < LIVE_GRAMMAR_BYTES);
  }

  changed(open: OpenFile): void {
    if (open.kind === 'examples' || open.kind === 'treebank') return this.refresh(open);
    for (const [user, { sources }] of [...this.runs])
      if (sources?.some((file) => isSameFile(file, open.file)) ?? true) this.refresh(user);
  }

  closed(open: OpenFile): void {
    this.runs.get(open)?.controller.abort();
    this.results.delete(open);
    // A grammar's unsaved edits go with it.
    if (!this.runs.delete(open)) this.changed(open);
  }

  refreshAll(): void {
    for (const open of [...this.runs.keys()]) this.refresh(open);
  }

  private refresh(open: OpenFile): void {
    this.runs.get(open)?.controller.abort();
    let release = (): void => undefined;
    const run: Run = { controller: new AbortController(), done: new Promise((resolve) => (release = resolve)) };
    this.runs.set(open, run);
    const { version } = open;
    const publish = (outcomes: Outcomes, failure?: string): void => {
      release();
      if (run.controller.signal.aborted) return;
      const old = this.results.get(open);
      this.results.set(open, { version, outcomes, failure });
      if (outcomes.length > 0 || old?.outcomes.length || failure !== old?.failure)
        for (const listener of this.listeners) listener(open);
    };
    this.translate(open, run, publish).catch((error: unknown) => {
      this.log.recovering('translating examples', undefined)(error);
      publish([], error instanceof Cancelled ? undefined : messageOf(error));
    });
  }

  private async translate(open: OpenFile, run: Run, publish: (outcomes: Outcomes) => void): Promise<void> {
    const { signal } = run.controller;
    // The document's own diagnostics go out first.
    await host.nextTurn();
    const setup = signal.aborted ? undefined : (await this.workspace.resolve(open.uri)).found?.setup;
    run.sources = setup ? sourcesOf(setup) : [];
    if (!setup || open.misreading || !(await this.covers(open.uri, setup))) return publish([]);
    const request = {
      text: open.document.text.toString(),
      kind: open.kind === 'examples' ? open.kind : 'treebank',
    } as const;
    const all: Outcomes = [];
    let only: number[] | undefined;
    for (let mostMs = FIRST_ROUND_MS; only?.length !== 0; mostMs *= only.length > 1 ? ROUND_GROWTH : Infinity) {
      const { outcomes, unfinished } = await this.workers.run('test', setup, { ...request, only, mostMs }, signal);
      const [left, found] = [new Set(unfinished), outcomes.values()];
      for (const index of only ?? Array(outcomes.length + left.size).keys())
        all[index] = left.has(index) ? undefined : found.next().value;
      publish([...all]);
      only = unfinished;
    }
  }
}
