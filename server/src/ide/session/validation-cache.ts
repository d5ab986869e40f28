import { CHECK_LEVELS, CONFIGURABLE_CODES, type CheckLevels } from '../../base/codes';
import type { Log } from '../../base/log';
import type { GrammarSource } from '../../compile/compile-layer';
import type { Document } from '../../documents/document';
import type { GrammarIndex } from '../../documents/grammar-index';
import { readTransformations } from '../../syntax/transforms-file';
import { GrammarIndexCache, type IndexSources } from '../../workspace/checking/grammar-index-cache';
import { validationContextOf, type ValidationContext } from '../../workspace/checking/validation-context';
import { isSameFile } from '../../workspace/files/file-identity';
import { unlessUnreadable } from '../../workspace/files/read';
import type { Resolution } from '../../workspace/setups/discovery';
import type { Scan } from '../../workspace/setups/folder-scan';
import { hintedGrammars, NO_SETUP, type Setup } from '../../workspace/setups/setup';
import { checkSetup, type SetupProblem } from '../../workspace/setups/setup-check';
import type { JobArgument, JobName, JobResult } from '../../workspace/worker/jobs';
import type { WorkerClient } from '../../workspace/worker/worker-client';
import type { Workspace } from './editor-workspace';
import type { OpenFile } from './open-files';
import { Scans } from './scans';

/** A file that is checked, open or not. */
export type CheckedFile = Pick<OpenFile, 'file' | 'kind' | 'document'>;

/** Keeps each open file's validation context at hand, so that an edit can be checked with no waiting. */
export class ValidationCache implements IndexSources {
  readonly loader: GrammarIndexCache = new GrammarIndexCache(this);
  readonly scans: Scans;
  /** How many large files have been summed up so far. */
  arrivals = 0;
  /** The editor's own settings, which `treeloom.json` overrules. */
  levels: CheckLevels = {};
  private known = new WeakMap<OpenFile, Promise<ValidationContext>>();
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly workers: WorkerClient,
    private readonly log: Log,
  ) {
    this.scans = new Scans(workspace, workers);
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Takes from a client's settings only what makes sense. */
  configure(checks: Record<string, unknown> | undefined): void {
    this.levels = Object.fromEntries(
      CONFIGURABLE_CODES.flatMap((code) =>
        CHECK_LEVELS.filter((level) => level === checks?.[code]).map((level) => [code, level]),
      ),
    );
    this.invalidate();
  }

  /** The grammar indexes stay as they are, but other open files may have other findings now. */
  grammarEdited(): void {
    if (this.workspace.openFiles.size > 1) this.notify();
  }

  /** Call when anything but the text of an open grammar has changed. */
  invalidate(): void {
    this.known = new WeakMap();
    this.notify();
  }

  contextOf(open: OpenFile): Promise<ValidationContext> {
    const gather = async (): Promise<ValidationContext> => {
      await this.followDialect(open);
      return this.gather(open, await this.workspace.resolve(open.uri), true);
    };
    const validation =
      this.known.get(open) ??
      gather().catch(this.log.recovering('reading a project', { levels: this.levels, setups: [] }));
    this.known.set(open, validation);
    return validation;
  }

  /** An input is checked by itself, so its context holds no grammar index. */
  async gather(
    { file, kind, document }: CheckedFile,
    resolution: Resolution,
    readsTables: boolean,
  ): Promise<ValidationContext> {
    const { found, checks } = resolution;
    const setup =
      kind === 'rules' || kind === 'weights' || (kind === 'list' && found?.reason === 'included')
        ? found?.setup
        : undefined;
    const list = kind === 'examples' ? found?.setup.transforms : undefined;
    const listed = list === undefined ? undefined : await this.workspace.read(list).catch(unlessUnreadable);
    return {
      ...(await validationContextOf(this.loader, file, document, setup, { ...this.levels, ...checks }, readsTables)),
      setupProblems:
        kind === undefined || kind === 'config' || kind === 'list' ? [] : await this.setupProblems(resolution),
      transformations: listed && readTransformations(listed).transformations,
    };
  }

  setupProblems(resolution: Resolution): Promise<SetupProblem[]> {
    return checkSetup(resolution, (file) => this.workspace.standIn(file) !== undefined);
  }

  /** For editing features. A file that no setup serves gets an empty index. */
  async of(open: OpenFile): Promise<{ setup: Setup; grammarIndex: GrammarIndex }> {
    const [known] = open.kind === 'rules' ? (await this.contextOf(open)).setups : [];
    if (known) return known;
    const setup = (await this.workspace.resolve(open.uri)).found?.setup ?? NO_SETUP;
    return { setup, grammarIndex: await this.loader.load(setup, false) };
  }

  /** How a setup reads one of its grammars. */
  async sourceOf(file: string, setup: Setup | undefined): Promise<GrammarSource> {
    const sources = setup ? hintedGrammars(setup, await this.loader.weights(setup)) : [];
    return sources.find((source) => isSameFile(source.file, file)) ?? { file };
  }

  /** Reads an open grammar as its setup says, or the user. */
  async followDialect(open: OpenFile): Promise<Setup | undefined> {
    const setup = (await this.workspace.resolve(open.uri)).found?.setup;
    if (open.kind === 'rules' && open.hint(await this.sourceOf(open.file, setup))) this.invalidate();
    return setup;
  }

  opened(file: string): { document: Document; stamp: string } | undefined {
    const open = this.workspace.standIn(file);
    return open && { document: open.document, stamp: open.overlay.stamp };
  }

  scan(root: string): Promise<Scan> {
    return this.scans.of(root);
  }

  run<Name extends JobName>(name: Name, setup: Setup, argument: JobArgument<Name>): Promise<JobResult<Name>> {
    return this.workers.run(name, setup, argument);
  }

  arrived(): void {
    this.arrivals++;
    this.invalidate();
  }

  failed(error: unknown): void {
    this.log.recovering('reading a large file', undefined)(error);
  }

  private notify(): void {
    for (const listener of this.listeners) listener();
  }
}
