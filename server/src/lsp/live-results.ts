import { setImmediate } from 'node:timers/promises';
import type { TestOutcome } from '../analysis/report';
import { TreebankDocument } from '../analysis/treebank-document';
import { isSameFile } from '../project/discovery';
import type { Engine } from '../project/engine';
import { inspect } from '../project/files';
import { filesOf, type Setup } from '../project/setup';
import { limits } from '../text/limits';
import type { OpenFile } from './open-files';
import type { Workspace } from './workspace';

interface Run {
  controller: AbortController;
  /** Settles when the run ends, in whatever way. */
  done: Promise<void>;
  /** The files that the outcomes depend on. Absent until they are known. */
  sources?: string[];
}

/** Opening a treebank should not start the load of an extracted table. */
const LIVE_GRAMMAR_BYTES = 1024 * 1024;

/** Keeps the open examples and small treebanks translated, as they and their grammars change. */
export class LiveResults {
  private readonly runs = new Map<OpenFile, Run>();
  private readonly results = new Map<OpenFile, { version: number; outcomes: TestOutcome[] }>();
  private readonly listeners: ((open: OpenFile) => void)[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly engine: Engine,
  ) {}

  onUpdate(listener: (open: OpenFile) => void): void {
    this.listeners.push(listener);
  }

  /** Empty if the document has changed since. */
  latest(open: OpenFile): TestOutcome[] {
    const result = this.results.get(open);
    return result?.version === open.version ? result.outcomes : [];
  }

  /** Waits until no run of the document is under way. */
  async settled(open: OpenFile): Promise<TestOutcome[]> {
    for (let awaited, run; (run = this.runs.get(open)) !== awaited; awaited = run) await run?.done;
    return this.latest(open);
  }

  async covers(uri: string, setup: Setup): Promise<boolean> {
    const open = this.workspace.openFiles.get(uri);
    if (!(open?.document instanceof TreebankDocument)) return open?.kind === 'examples';
    if (open.document.hasMoreTreesThan(limits.liveTrees)) return false;
    const onDisk = setup.grammars.filter(({ file }) => !this.workspace.find(file));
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
    const run: Run = { controller: new AbortController(), done: Promise.resolve() };
    this.runs.set(open, run);
    const { version } = open;
    // A setup that cannot be loaded has no outcomes. Its error shows when a translation is asked for.
    run.done = this.outcomesOf(open, run)
      .catch(() => [])
      .then((outcomes) => {
        if (run.controller.signal.aborted) return;
        const wasEmpty = !this.results.get(open)?.outcomes.length;
        this.results.set(open, { version, outcomes });
        if (!wasEmpty || outcomes.length > 0) for (const listener of this.listeners) listener(open);
      });
  }

  private async outcomesOf(open: OpenFile, run: Run): Promise<TestOutcome[]> {
    const { signal } = run.controller;
    // The document's own diagnostics go out first.
    await setImmediate(undefined, { signal });
    const setup = (await this.workspace.resolve(open.uri)).found?.setup;
    run.sources = setup ? filesOf(setup) : [];
    if (!setup || !(await this.covers(open.uri, setup))) return [];
    const kind = open.kind === 'examples' ? 'examples' : 'treebank';
    return (await this.engine.run('test', setup, { text: open.document.text.toString(), kind }, signal)).outcomes;
  }
}
