import { CONFIGURABLE_CODES } from '../analysis/checks/table';
import type { Document } from '../analysis/document';
import type { Project } from '../analysis/project';
import { readTransformations } from '../formats/transforms-file';
import { isSameFile, type Resolution } from '../project/discovery';
import type { Engine } from '../project/engine';
import type { JobArgument, JobName, JobResult } from '../project/jobs';
import { surroundingsOf, type Surroundings } from '../project/project-checks';
import { ProjectLoader, type ProjectHost } from '../project/project-loader';
import { hintedGrammars, type Setup } from '../project/setup';
import { CHECK_LEVELS, type CheckLevels } from '../text/diagnostics';
import { uriOf, type OpenFile } from './open-files';
import type { Workspace } from './workspace';

const NO_SETUP: Setup = { name: '', grammars: [], search: {} };

/** Keeps each open file's project at hand, so that an edit can be checked with no waiting. */
export class Projects implements ProjectHost {
  readonly loader: ProjectLoader = new ProjectLoader(this);
  /** The editor's own settings, which `treeloom.json` overrules. */
  levels: CheckLevels = {};
  private known = new WeakMap<OpenFile, Promise<Surroundings>>();
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly engine: Engine,
  ) {}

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

  /** Projects stay as they are, but other open files may have other findings now. */
  grammarEdited(): void {
    if (this.workspace.openFiles.size > 1) this.notify();
  }

  /** Call when anything but the text of an open grammar has changed. */
  invalidate(filesChanged = false): void {
    if (filesChanged) this.loader.forgetInputLists();
    this.known = new WeakMap();
    this.notify();
  }

  /** An input is checked by itself, so its surroundings hold no project. A setup that cannot be read counts as none. */
  surroundings(open: OpenFile): Promise<Surroundings> {
    const gather = async (): Promise<Surroundings> => {
      await this.followDialect(open);
      const { found, checks } = await this.workspace.resolve(open.uri);
      const setup = open.kind === 'rules' || open.kind === 'weights' ? found?.setup : undefined;
      const surroundings = await surroundingsOf(this.loader, open.file, open.document, setup, {
        ...this.levels,
        ...checks,
      });
      const list = open.kind === 'examples' ? found?.setup.transforms : undefined;
      if (list === undefined) return surroundings;
      return { ...surroundings, transformations: readTransformations(await this.workspace.read(list)).transformations };
    };
    const surroundings = this.known.get(open) ?? gather().catch(() => ({ levels: this.levels, setups: [] }));
    this.known.set(open, surroundings);
    return surroundings;
  }

  /** For editing features. A file that no setup serves gets an empty project. */
  async of(open: OpenFile): Promise<{ setup: Setup; project: Project }> {
    const [known] = open.kind === 'rules' ? (await this.surroundings(open)).setups : [];
    if (known) return known;
    const setup = (await this.workspace.resolve(open.uri).catch(() => undefined))?.found?.setup ?? NO_SETUP;
    return { setup, project: await this.loader.load(setup, false) };
  }

  /** Reads an open grammar as its setup says, or the user. */
  async followDialect(open: OpenFile): Promise<Setup | undefined> {
    // An unreadable treeloom.json is reported when it keeps a translation from being made.
    const setup = (await this.workspace.resolve(open.uri).catch(() => undefined))?.found?.setup;
    const sources = setup && open.kind === 'rules' ? hintedGrammars(setup, await this.loader.weights(setup)) : [];
    if (open.hint(sources.find(({ file }) => isSameFile(file, open.file)) ?? {})) this.invalidate();
    return setup;
  }

  opened(file: string): { document: Document; stamp: string } | undefined {
    const open = this.workspace.find(file);
    return open && { document: open.document, stamp: open.overlay.stamp };
  }

  resolve(file: string): Promise<Resolution> {
    return this.workspace.resolve(this.uriOf(file));
  }

  /** The editor's own spelling, if it has the file open. */
  uriOf(file: string): string {
    return this.workspace.find(file)?.uri ?? uriOf(file);
  }

  run<Name extends JobName>(name: Name, setup: Setup, argument: JobArgument<Name>): Promise<JobResult<Name>> {
    return this.engine.run(name, setup, argument, new AbortController().signal);
  }

  arrived(): void {
    this.invalidate();
  }

  private notify(): void {
    if (this.workspace.openFiles.size > 0) for (const listener of this.listeners) listener();
  }
}
