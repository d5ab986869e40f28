import { DiagnosticSeverity, type Diagnostic } from 'vscode-languageserver-protocol';
import { UserError } from '../../base/errors';
import { limits } from '../../base/limits';
import type { Document } from '../../documents/document';
import { kindOfName } from '../../syntax/file-kinds';
import { isSameFile } from '../../workspace/files/file-identity';
import { isForeignFile } from '../../workspace/files/foreign-files';
import { dirname } from '../../workspace/files/paths';
import { inspect, unlessUnreadable, unpackedSize } from '../../workspace/files/read';
import { host } from '../../workspace/host';
import type { Resolution } from '../../workspace/setups/discovery';
import { sourcesOf, type Setup } from '../../workspace/setups/setup';
import type { WorkerClient } from '../../workspace/worker/worker-client';
import type { ServerContext } from '../session/context';
import { LIVE_GRAMMAR_BYTES, type Outcomes } from '../session/live-results';
import { uriOf } from '../session/open-files';
import { shownDiagnostics } from './publisher';

/** Typing comes first. */
const QUIET_MS = 400;
const EXAMPLE_MS = 2000;

type Status = (file: string) => Promise<{ size: number; stamp: string } | undefined>;

/** Keeps the problems of the workspace's hand-written files published while they are not open. */
export class ClosedFiles {
  /** By file. `signature` covers all that its diagnostics depend on. */
  private readonly known = new Map<string, { signature: string; sent: string }>();
  private cancelTimer: (() => void) | undefined;
  private controller = new AbortController();

  /** Workers of its own keep this work from pushing the user's grammars out of memory. */
  constructor(
    private readonly context: ServerContext,
    private readonly workers: WorkerClient,
  ) {}

  schedule(): void {
    this.cancelTimer?.();
    this.controller.abort();
    const { signal } = (this.controller = new AbortController());
    const recover = this.context.log.recovering('checking the closed files', undefined);
    this.cancelTimer = host.after(QUIET_MS, () => void this.checkAll(signal).catch(recover));
  }

  /** Call before the file's own diagnostics go out. */
  opened(file: string, uri: string): void {
    for (const other of this.known.keys())
      if (uriOf(other) === uri) this.known.delete(other);
      else if (isSameFile(other, file)) this.withdraw(other);
  }

  private async candidates(): Promise<string[]> {
    const { options, validationCache, workspace } = this.context;
    if (options.settings?.checkClosedFiles === false) return [];
    const scans = await validationCache.scans.all();
    const setups = scans.flatMap((scan) => scan.setups);
    const finder = workspace.finder();
    const lists = await Promise.all(
      setups.map(
        async ({ setup }) => (await finder.complete({ ...setup, included: undefined, lists: undefined })).lists ?? [],
      ),
    );
    const used = new Set(setups.flatMap(({ setup, inputs }) => [...inputs, ...sourcesOf(setup)]));
    const all = [...new Set(scans.flatMap(({ files }) => files))].filter((file) => !file.endsWith('.gz'));
    const ofKinds = (...kinds: string[]): string[] => all.filter((file) => kinds.includes(kindOfName(file) ?? ''));
    // Trees and weights that no setup uses are someone else's data.
    const files = [
      ...ofKinds('config', 'rules', 'examples', 'transforms'),
      ...new Set(lists.flat().filter((file) => kindOfName(file) === 'list')),
      ...[...ofKinds('weights'), ...ofKinds('treebank')].filter((file) => used.has(file)),
    ];
    return files.slice(0, limits.closedFiles).filter((file) => !workspace.find(file));
  }

  private async checkAll(signal: AbortSignal): Promise<void> {
    const { workspace, log } = this.context;
    const [files, finder] = [new Set(await this.candidates()), workspace.finder()];
    const statuses = new Map<string, ReturnType<Status>>();
    const statusOf: Status = (file) => {
      const overlay = statuses.has(file) ? undefined : workspace.standIn(file)?.overlay;
      const status =
        statuses.get(file) ??
        (overlay
          ? Promise.resolve({ size: overlay.bytes.length, stamp: overlay.stamp })
          : inspect(file).catch(unlessUnreadable));
      statuses.set(file, status);
      return status;
    };
    for (const file of signal.aborted ? [] : this.known.keys()) if (!files.has(file)) this.withdraw(file);
    for (const file of files) {
      const resolution = await workspace.resolve(uriOf(file), finder);
      const signature = await this.signatureOf(file, resolution, statusOf);
      if (signal.aborted) return;
      if (signature === this.known.get(file)?.signature) continue;
      const diagnostics = await this.check(file, resolution, statusOf, signal).catch(
        log.recovering(`checking ${file}`, []),
      );
      this.publish(file, signature, diagnostics, signal);
      await host.nextTurn();
    }
  }

  private async signatureOf(file: string, resolution: Resolution, statusOf: Status): Promise<string> {
    const { validationCache } = this.context;
    const kind = kindOfName(file);
    const setups = kind === 'config' ? await this.setupsIn(file) : resolution.found ? [resolution.found.setup] : [];
    const sources = [file, ...setups.flatMap(sourcesOf)];
    for (const setup of kind === 'rules' ? setups : [])
      sources.push(...(await validationCache.loader.inputFiles(setup)).slice(0, limits.closelyReadInputFiles));
    const stamps = await Promise.all(sources.map(async (source) => [source, (await statusOf(source))?.stamp]));
    const listing = kind === 'config' && validationCache.scans.count;
    return JSON.stringify([resolution, stamps, validationCache.levels, validationCache.arrivals, listing]);
  }

  private async setupsIn(config: string): Promise<Setup[]> {
    const { setups } = await this.context.workspace.finder().configFor(dirname(config));
    return setups.map(({ setup }) => setup);
  }

  private async check(
    file: string,
    resolution: Resolution,
    statusOf: Status,
    signal: AbortSignal,
  ): Promise<Diagnostic[]> {
    const { validationCache } = this.context;
    const [kind, setup] = [kindOfName(file), resolution.found?.setup];
    const source = await validationCache.sourceOf(file, setup);
    const document = (await isForeignFile(file))
      ? undefined
      : await validationCache.loader
          .document(source, kind, kind === 'list' ? limits.documentBytes : limits.closedFileBytes)
          .catch(unlessUnreadable);
    if (!document) return [];
    const checked = { file, kind, document };
    const validation = await validationCache.gather(checked, resolution, false);
    const results =
      kind === 'examples' && setup ? await this.runExamples(document, setup, statusOf, signal) : { outcomes: [] };
    return shownDiagnostics(this.context, checked, validation, results).filter(
      ({ severity }) => severity !== DiagnosticSeverity.Hint,
    );
  }

  /** A large table or model is not loaded for a file that nobody has opened. */
  private async runExamples(
    { text }: Document,
    setup: Setup,
    statusOf: Status,
    signal: AbortSignal,
  ): Promise<{ outcomes: Outcomes; failure?: string }> {
    for (const file of sourcesOf(setup))
      if (unpackedSize(file, (await statusOf(file))?.size ?? 0) >= LIVE_GRAMMAR_BYTES) return { outcomes: [] };
    try {
      const request = { text: text.toString(), kind: 'examples', mostMs: EXAMPLE_MS } as const;
      return await this.workers.run('test', setup, request, signal);
    } catch (error) {
      if (error instanceof UserError) return { outcomes: [], failure: error.message };
      throw error;
    }
  }

  private publish(file: string, signature: string, diagnostics: Diagnostic[], signal?: AbortSignal): void {
    if (signal?.aborted) return;
    const sent = JSON.stringify(diagnostics);
    if (sent !== (this.known.get(file)?.sent ?? '[]'))
      this.context.editor.publishDiagnostics({ uri: uriOf(file), diagnostics });
    this.known.set(file, { signature, sent });
  }

  private withdraw(file: string): void {
    this.publish(file, '', []);
    this.known.delete(file);
  }
}
