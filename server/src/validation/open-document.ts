import type { Problem } from '../base/diagnostics';
import type { SourceText } from '../base/source-text';
import { Document } from '../documents/document';
import { ExamplesDocument } from '../documents/examples-document';
import { RuleDocument } from '../documents/rule-document';
import { TreebankDocument } from '../documents/treebank-document';
import type { SymbolTable } from '../model/grammar/symbols';
import { readConfig } from '../syntax/config/treeloom-json';
import type { Dialect } from '../syntax/dialects/dialect';
import type { FileKind } from '../syntax/file-kinds';
import { readTransformations } from '../syntax/transforms-file';
import { readForests } from '../syntax/trees/egret';
import { readWeights } from '../syntax/weights-file';
import { lookAlikes } from './checks/look-alike';
import { checkRecord } from './rule-checks';

/** A file that is small or seldom edited, so that each check reads all of it. */
class SmallDocument extends Document {
  constructor(
    text: SourceText,
    private readonly check: (bytes: Buffer) => Problem[],
  ) {
    super(text);
  }

  override problems(): Problem[] {
    return this.check(this.text.bytes);
  }
}

interface DocumentContext {
  /** Grammars that are checked together share one table. */
  symbols?: SymbolTable;
  /** Asked only for a grammar. */
  dialect(): Dialect;
}

function checkForests(bytes: Buffer): Problem[] {
  const problems: Problem[] = [];
  for (const input of readForests(bytes, (stray) => problems.push(stray))) problems.push(...input.problems);
  return problems;
}

export function openDocument(kind: FileKind | undefined, text: SourceText, context: DocumentContext): Document {
  switch (kind) {
    case 'rules':
      return new RuleDocument(text, context.dialect(), context.symbols, checkRecord);
    case 'treebank':
      return new TreebankDocument(text, lookAlikes);
    case 'examples':
      return new ExamplesDocument(text);
    case 'forests':
      return new SmallDocument(text, checkForests);
    case 'transforms':
      return new SmallDocument(text, (bytes) => readTransformations(bytes).problems);
    case 'weights':
      return new SmallDocument(text, (bytes) => readWeights(bytes).problems);
    case 'config':
      return new SmallDocument(text, (bytes) => readConfig(bytes).problems);
    case 'list':
    case undefined:
      return new Document(text);
  }
}
