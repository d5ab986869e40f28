import { limits } from '../../base/limits';
import { SourceText } from '../../base/source-text';
import { Document } from '../../documents/document';
import { ExamplesDocument } from '../../documents/examples-document';
import type { InputText } from '../../explain/setup-inputs';
import { DIALECT_NAMES, type DialectName } from '../../syntax/dialects';
import { kindOfName } from '../../syntax/file-kinds';
import { confineTo, currentConfinement } from '../../workspace/files/confinement';
import { isSameFile } from '../../workspace/files/file-identity';
import { forgetListings } from '../../workspace/files/folders';
import { dirname, isAbsolute, isWithin } from '../../workspace/files/paths';
import { readStart, readWhole, unlessUnreadable } from '../../workspace/files/read';
import { SetupFinder, type Choice, type Resolution } from '../../workspace/setups/discovery';
import type { OpenText } from '../../workspace/setups/references';
import { sourcesOf, type Setup } from '../../workspace/setups/setup';
import { fileOf, uriOf, type OpenFile } from './open-files';

/** All that the server knows of the editor: its open files, its folders and the user's picks. */
export class Workspace {
  /** By URI. */
  readonly openFiles = new Map<string, OpenFile>();
  readonly choices = new Map<string, Choice>();
  readonly dialects = new Map<string, DialectName>();
  folders: string[] = [];
  isTrusted = true;
  /** By file: the encodings that the setups in use name. */
  private readonly encodings = new Map<string, string | undefined>();

  /** Anything but a dialect's name forgets the choice. */
  chooseDialect(uri: string, name: string | undefined): void {
    const dialect = DIALECT_NAMES.find((known) => known === name);
    if (dialect) this.dialects.set(uri, dialect);
    else this.dialects.delete(uri);
  }

  changeFolders(added: { uri: string }[], removed: { uri: string }[]): void {
    const [come, gone] = [added, removed].map((folders) => folders.map(({ uri }) => fileOf(uri)).filter(isAbsolute));
    this.folders = [...this.folders.filter((folder) => !gone.includes(folder)), ...come];
    this.confine();
  }

  /** Call when trust, the folders or the open files change. With no folder, each open file's own is the workspace. */
  confine(): void {
    const open = Array.from(this.openFiles.values(), ({ file }) => file).filter((file) => isAbsolute(file));
    const folders = this.folders.length > 0 ? this.folders : open.map((file) => dirname(file));
    const files = open.filter((file) => !folders.some((folder) => isWithin(folder, file)));
    const bounds = this.isTrusted ? undefined : { folders, files };
    if (JSON.stringify(bounds) !== JSON.stringify(currentConfinement())) forgetListings();
    confineTo(bounds);
  }

  find(file: string): OpenFile | undefined {
    const all = [...this.openFiles.values()];
    return all.find((open) => open.file === file) ?? all.find((open) => isSameFile(open.file, file));
  }

  /** The open file whose text stands in for what is on disk. */
  standIn(file: string): OpenFile | undefined {
    const open = this.find(file);
    return open?.misreading ? undefined : open;
  }

  /** The editor's own spelling, if it has the file open. */
  uriOf(file: string): string {
    return this.find(file)?.uri ?? uriOf(file);
  }

  async read(file: string): Promise<Buffer> {
    return this.standIn(file)?.document.text.bytes ?? readWhole(file);
  }

  /** The open document; else the given text, or what is on disk, read as its name says. */
  async documentAt(uri: string, text?: string): Promise<Document> {
    const open = this.openFiles.get(uri);
    if (open) return open.document;
    const content = new SourceText(text ?? (await readWhole(fileOf(uri))));
    return kindOfName(fileOf(uri)) === 'examples' ? new ExamplesDocument(content) : new Document(content);
  }

  /** The start of each file, which holds all the inputs that are tried. One that cannot be read is left out. */
  async readInputs(files: string[]): Promise<InputText[]> {
    const texts = files.slice(0, limits.closelyReadInputFiles).map(async (file) => {
      const bytes = this.standIn(file)?.document.text.bytes ?? (await readStart(file, limits.documentBytes));
      return [{ file, bytes: Uint8Array.prototype.slice.call(bytes, 0, limits.documentBytes) }];
    });
    return (await Promise.all(texts.map((text) => text.catch(unlessUnreadable)))).flatMap((text) => text ?? []);
  }

  /** Good for one pass over the files as they are now. */
  finder(): SetupFinder {
    return new SetupFinder((file) => this.read(file), this.openText);
  }

  readonly openText: OpenText = (file) => {
    const open = this.standIn(file);
    return open && { bytes: open.document.text.bytes, extension: open.overlay.extension };
  };

  /** By the time it answers, it is known which of the setup's open files may be used. */
  async resolve(uri: string, finder = this.finder()): Promise<Resolution> {
    const resolution = await this.locate(uri, finder);
    const files = resolution.found ? sourcesOf(resolution.found.setup) : [];
    for (const file of [fileOf(uri), ...files]) await this.find(file)?.examined;
    return resolution;
  }

  async choicesFor(uri: string): Promise<Choice[]> {
    const [file, finder] = [fileOf(uri), this.finder()];
    const folders = isAbsolute(file) ? [dirname(file)] : this.folders;
    return (await Promise.all(folders.map((folder) => finder.choicesIn(folder)))).flat();
  }

  /** As a setup declares it. */
  async encodingOf(file: string): Promise<string | undefined> {
    await this.locate(this.uriOf(file), this.finder());
    return [...this.encodings].find(([other]) => isSameFile(other, file))?.[1];
  }

  /** Takes in the user's picks of dialects, and notes the setup's encodings. */
  adopt(setup: Setup): Setup {
    const { grammars, treebank, config } = setup;
    for (const source of grammars)
      source.dialect =
        [...this.dialects].find(([chosen]) => isSameFile(fileOf(chosen), source.file))?.[1] ?? source.dialect;
    const sources = [...grammars, ...(treebank === undefined ? [] : [{ ...grammars[0], file: treebank }])];
    for (const { file, encoding } of config === undefined ? [] : sources)
      if (encoding !== undefined) this.encodings.set(file, encoding);
    return setup;
  }

  /** Call when a `treeloom.json` may have changed. */
  forgetEncodings(): void {
    this.encodings.clear();
  }

  /** An untitled buffer is served by the first folder of the workspace that has a grammar for it. */
  private async locate(uri: string, finder: SetupFinder): Promise<Resolution> {
    const file = fileOf(uri);
    const isGrammar = (this.openFiles.get(uri) ?? { kind: kindOfName(file) }).kind === 'rules';
    const query = { file, isGrammar, choice: this.choices.get(uri) };
    const folders = isAbsolute(file) || this.folders.length === 0 ? [undefined] : this.folders;
    const all = await Promise.all(folders.map((folder) => finder.resolve({ ...query, folder })));
    const resolution = all.find(({ found }) => found) ?? all[0];
    if (resolution.found) this.adopt(resolution.found.setup);
    return resolution;
  }
}
