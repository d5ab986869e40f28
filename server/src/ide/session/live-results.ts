import { Cancelled } from '../../base/errors';
import { limits } from '../../base/limits';
import type { Log } from '../../base/log';
import { messageOf } from '../../base/wording';
import { TreebankDocument } from '../../documents/treebank-document';
import type { TestOutcome } from '../../explain/report';
import type { InputText } from '../../explain/setup-inputs';
import { isSameFile } from '../../workspace/files/file-identity';
import { inspect } from '../../workspace/files/read';
import { host, orAfter } from '../../workspace/host';
import { sourcesOf, type Setup } from '../../workspace/setups/setup';
import type { WorkerClient } from '../../workspace/worker/worker-client';
import type { Workspace } from './editor-workspace';
import type { OpenFile } from './open-files';

/** By example. One that is still being translated has none. */
export type Outcomes = (TestOutcome | undefined)[];

interface Result {
  version: number;
  outcomes: Outcomes;
  /** Those that are shown as diagnostics. They lag a little, so that a message is not rewritten when its causes come. */
  shown: Outcomes;
  /** Why there are none, if the setup could not be run. */
  failure?: string;
}

interface Run {
  controller: AbortController;
  /** Settles when the quick examples are done, or the run has ended in whatever way. */
  done: Promise<void>;
  /** The same, once their failures have causes too. */
  explained?: Promise<void>;
  /** The files that the outcomes depend on. Absent until they are known. */
  sources?: string[];
}

/** Opening a treebank should not start the load of an extracted table. */
export const LIVE_GRAMMAR_BYTES = 1024 * 1024;
/** An example that takes longer is put off to the next round, which allows so many times as long. */
const FIRST_ROUND_MS = 150;
const ROUND_GROWTH = 8;
/** A failure is shown without its causes, if they take longer. */
const CAUSES_MS = 1000;

/** Keeps the open examples and small treebanks translated, as they and their grammars change. */
export class LiveResults {
  private readonly runs = new Map<OpenFile, Run>();
  private readonly results = new Map<OpenFile, Result>();
  private readonly listeners: ((open: OpenFile) => void)[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly workers: WorkerClient,
    private readonly log: Log,
    private readonly examplesBeside: (setup: Setup, file: string) => Promise<InputText[]>,
  ) {}

  onUpdate(listener: (open: OpenFile) => void): void {
    this.listeners.push(listener);
  }

  /** Empty if the document has changed since. */
  latest(open: OpenFile, which: 'outcomes' | 'shown' = 'outcomes'): Outcomes {
    const result = this.results.get(open);
    return result?.version === open.version ? result[which] : [];
  }

  failureOf(open: OpenFile): string | undefined {
    return this.results.get(open)?.failure;
  }

  /** Waits for the quick examples of the latest run. */
  async settled(open: OpenFile): Promise<Outcomes> {
    for (let awaited, run; (run = this.runs.get(open)) !== awaited; awaited = run) await run?.done;
    return this.latest(open);
  }

  /** Waits for their causes too. */
  async explained(open: OpenFile): Promise<Outcomes> {
    for (let awaited, run; (run = this.runs.get(open)) !== awaited; awaited = run)
      await run?.done.then(() => run?.explained);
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
    const publish = (outcomes: Outcomes, isShown = true, failure?: string): void => {
      release();
      if (run.controller.signal.aborted) return;
      const old = this.results.get(open);
      this.results.set(open, { version, outcomes, shown: isShown ? outcomes : this.latest(open, 'shown'), failure });
      if (outcomes.length > 0 || old?.outcomes.length || failure !== old?.failure)
        for (const listener of this.listeners) listener(open);
    };
    this.translate(open, run, publish).catch((error: unknown) => {
      this.log.recovering('translating examples', undefined)(error);
      publish([], true, error instanceof Cancelled ? undefined : messageOf(error));
    });
  }

  private async translate(
    open: OpenFile,
    run: Run,
    publish: (outcomes: Outcomes, isShown?: boolean) => void,
  ): Promise<void> {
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
    const explain = async (failed: number[]): Promise<void> => {
      const others = await this.examplesBeside(setup, open.file);
      const { outcomes } = await this.workers.run('test', setup, { ...request, only: failed, others }, signal);
      failed.forEach((index, at) => (all[index] = outcomes[at]));
    };
    let only: number[] | undefined;
    for (let mostMs = FIRST_ROUND_MS; only?.length !== 0; mostMs *= only.length > 1 ? ROUND_GROWTH : Infinity) {
      const { outcomes, unfinished } = await this.workers.run(
        'test',
        setup,
        { ...request, only, mostMs, isQuick: true },
        signal,
      );
      const [left, found, asked] = [
        new Set(unfinished),
        outcomes.values(),
        only ?? [...Array(outcomes.length + unfinished.length).keys()],
      ];
      for (const index of asked) all[index] = left.has(index) ? undefined : found.next().value;
      const failed = asked.filter((index) => all[index]?.passed === false);
      if (failed.length > 0) {
        // Not awaited, since the slow examples have yet to be translated.
        const explained = explain(failed).catch(this.log.recovering('finding causes', undefined));
        run.explained ??= explained;
        void explained.then(() => publish([...all]));
        void orAfter(
          explained.then(() => false),
          CAUSES_MS,
          true,
        ).then((isLate) => isLate && publish([...all]));
      }
      publish([...all], failed.length === 0);
      only = unfinished;
    }
  }
}
