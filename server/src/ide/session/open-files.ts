import type { TextDocumentContentChangeEvent, TextDocumentItem } from 'vscode-languageserver-protocol';
import { SourceText } from '../../base/source-text';
import type { Document } from '../../documents/document';
import { RuleDocument } from '../../documents/rule-document';
import type { SymbolTable } from '../../model/grammar/symbols';
import { chooseDialect, SAMPLE_BYTES, type DialectHints } from '../../syntax/dialects';
import type { Dialect } from '../../syntax/dialects/dialect';
import { isForeign, kindOfName, type FileKind } from '../../syntax/file-kinds';
import { openDocument } from '../../validation/open-document';
import { isAbsolute } from '../../workspace/files/paths';
import { host } from '../../workspace/host';
import type { Overlay } from '../../workspace/loading/grammar-cache';

const KIND_OF_LANGUAGE = new Map<string, FileKind>([
  ['xrs', 'rules'],
  ['scfg', 'rules'],
  ['treebank', 'treebank'],
  ['treeloom-examples', 'examples'],
  ['treeloom-weights', 'weights'],
  ['treeloom-transforms', 'transforms'],
]);

/** A path; or, for a buffer that has none, its URI. */
export function fileOf(uri: string): string {
  return host.pathOf(uri) ?? uri;
}

export function uriOf(file: string): string {
  return isAbsolute(file) ? host.uriOf(file) : file;
}

export interface Misreading {
  /** The one that the file's setup names, and the one that its bytes suggest. */
  encoding?: string;
  likely?: string;
}

let revisions = 0;

/** A document that the editor has open. */
export class OpenFile {
  readonly uri: string;
  readonly file: string;
  /** Absent too for another program's file with a name like ours. */
  kind: FileKind | undefined;
  version: number;
  document: Document;
  /** As the editor last sent it. The document has only line feeds. */
  lineEnd = '\n';
  /** Set while the editor shows the file in the wrong encoding. */
  misreading?: Misreading;
  /** Settles when `misreading` is up to date. */
  examined = Promise.resolve();
  /** The last encoding that the client was asked to open it in. */
  askedEncoding?: string;
  private readonly languageId: string;
  private hints: DialectHints = {};
  /** Unlike the editor's version, this never repeats when a file is opened again. */
  private revision = revisions++;

  constructor(
    { uri, languageId, version, text }: TextDocumentItem,
    private readonly symbols: SymbolTable,
  ) {
    this.uri = uri;
    this.file = fileOf(uri);
    this.languageId = languageId;
    this.version = version;
    const content = new SourceText(text);
    this.kind = this.kindOf(content);
    this.document = this.analyse(content);
    this.noteLineEnd(text);
  }

  get overlay(): Overlay {
    const { document } = this;
    return {
      stamp: `open ${this.revision}`,
      bytes: document.text.bytes,
      extension: `.${this.languageId}`,
    };
  }

  change(changes: TextDocumentContentChangeEvent[], version: number): void {
    for (const change of changes) {
      this.noteLineEnd(change.text);
      if ('range' in change) this.document.edit(change.range, change.text);
      else this.document = this.analyse(new SourceText(change.text));
    }
    this.version = version;
    this.revision = revisions++;
    const { text } = this.document;
    if (!this.kind && (this.kind = this.kindOf(text))) this.document = this.analyse(text);
    if (changes.some((change) => !('range' in change) || text.offsetAt(change.range.start) <= SAMPLE_BYTES))
      this.followDialect();
  }

  /** Answers whether that changed how the file is read. */
  hint(hints: DialectHints): boolean {
    this.hints = hints;
    return this.followDialect();
  }

  private kindOf({ bytes }: SourceText): FileKind | undefined {
    return isForeign(this.file, bytes) ? undefined : (KIND_OF_LANGUAGE.get(this.languageId) ?? kindOfName(this.file));
  }

  private noteLineEnd(text: string): void {
    this.lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? this.lineEnd;
  }

  private followDialect(): boolean {
    const { document } = this;
    if (!(document instanceof RuleDocument) || document.dialect === this.dialectOf(document.text)) return false;
    this.document = this.analyse(document.text);
    this.revision = revisions++;
    return true;
  }

  private dialectOf(text: SourceText): Dialect {
    return chooseDialect(this.file, text.bytes, { ...this.hints, extension: `.${this.languageId}` });
  }

  private analyse(text: SourceText): Document {
    return openDocument(this.kind, text, {
      symbols: this.symbols,
      dialect: () => this.dialectOf(text),
    });
  }
}
