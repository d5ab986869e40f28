import { Document } from '../analysis/document';
import { ExamplesDocument } from '../analysis/examples-document';
import { kindOfName } from '../formats/file-kinds';
import { isSameFile, resolveSetup, type Choice, type Resolution } from '../project/discovery';
import { readWhole } from '../project/files';
import { SourceText } from '../text/source-text';
import { fileOf, type OpenFile } from './open-files';

/** All that the server knows of the editor: its open files, its folders and the user's picks. */
export class Workspace {
  /** By URI. */
  readonly openFiles = new Map<string, OpenFile>();
  readonly choices = new Map<string, Choice>();
  /** Stands in for the folder of an untitled buffer. */
  firstFolder: string | undefined;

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

  resolve(uri: string): Promise<Resolution> {
    const file = fileOf(uri);
    return resolveSetup({
      file,
      folder: this.firstFolder,
      isGrammar: (this.openFiles.get(uri)?.kind ?? kindOfName(file)) === 'rules',
      choice: this.choices.get(uri),
      read: (path) => this.read(path),
    });
  }
}
