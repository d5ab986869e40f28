import { isAbsolute } from 'node:path';
import { Document } from '../analysis/document';
import { ExamplesDocument } from '../analysis/examples-document';
import type { InputText } from '../analysis/project-inputs';
import { DIALECT_NAMES, type DialectName } from '../formats/dialects';
import { kindOfName } from '../formats/file-kinds';
import { isSameFile, resolveSetup, type Choice, type Resolution } from '../project/discovery';
import { readStart, readWhole } from '../project/files';
import { limits } from '../text/limits';
import { SourceText } from '../text/source-text';
import { fileOf, type OpenFile } from './open-files';

/** All that the server knows of the editor: its open files, its folders and the user's picks. */
export class Workspace {
  /** By URI. */
  readonly openFiles = new Map<string, OpenFile>();
  readonly choices = new Map<string, Choice>();
  readonly dialects = new Map<string, DialectName>();
  folders: string[] = [];

  /** Anything but a dialect's name forgets the choice. */
  chooseDialect(uri: string, name: string | undefined): void {
    const dialect = DIALECT_NAMES.find((known) => known === name);
    if (dialect) this.dialects.set(uri, dialect);
    else this.dialects.delete(uri);
  }

  changeFolders(added: { uri: string }[], removed: { uri: string }[]): void {
    const [come, gone] = [added, removed].map((folders) =>
      folders.filter(({ uri }) => uri.startsWith('file:')).map(({ uri }) => fileOf(uri)),
    );
    this.folders = [...this.folders.filter((folder) => !gone.includes(folder)), ...come];
  }

  find(file: string): OpenFile | undefined {
    return [...this.openFiles.values()].find((open) => isSameFile(open.file, file));
  }

  async read(file: string): Promise<Buffer> {
    return this.find(file)?.document.text.bytes ?? readWhole(file);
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
    const texts = files.map(async (file) => {
      const bytes = this.find(file)?.document.text.bytes ?? (await readStart(file, limits.documentBytes));
      return [{ file, bytes: Uint8Array.prototype.slice.call(bytes, 0, limits.documentBytes) }];
    });
    return (await Promise.all(texts.map((text) => text.catch(() => [])))).flat();
  }

  /** An untitled buffer is served by the first folder of the workspace that has a grammar for it. */
  async resolve(uri: string): Promise<Resolution> {
    const file = fileOf(uri);
    const isGrammar = (this.openFiles.get(uri)?.kind ?? kindOfName(file)) === 'rules';
    const query = { file, isGrammar, choice: this.choices.get(uri), read: (path: string) => this.read(path) };
    const folders = isAbsolute(file) || this.folders.length === 0 ? [undefined] : this.folders;
    const all = await Promise.all(folders.map((folder) => resolveSetup({ ...query, folder })));
    for (const source of all.flatMap(({ found }) => found?.setup.grammars ?? []))
      source.dialect =
        [...this.dialects].find(([chosen]) => isSameFile(fileOf(chosen), source.file))?.[1] ?? source.dialect;
    return all.find(({ found }) => found) ?? { ...all[0], choices: all.flatMap(({ choices }) => choices) };
  }
}
