import type { Work } from '../../base/cancellation';
import type { Problem } from '../../base/diagnostics';
import { FileError } from '../../base/errors';
import { limits } from '../../base/limits';
import { SourceText } from '../../base/source-text';
import { isUtf8 } from '../../base/utf8';
import { plural } from '../../base/wording';
import { attributesOf, FileCompiler, type CompiledFile } from '../../compile/authoring/compile-file';
import type { ListFinder } from '../../compile/authoring/templates';
import type { GrammarSource } from '../../compile/compile-layer';
import { ErrorLog } from '../../compile/error-log';
import type { SymbolTable } from '../../model/grammar/symbols';
import { WordListReader } from '../../syntax/authoring/word-list';
import { inspect, isStream, readWhole } from '../files/read';
import { host } from '../host';
import { fileNamedBy, referencesOf, unreadablePath, type OpenText } from '../setups/references';

interface AuthoredSetup {
  /** All of the setup's, with those that are included. */
  grammars: GrammarSource[];
  /** Of those, the ones in version 2. */
  files: Map<string, CompiledFile>;
  /** By file: the text of each word list, and its problems under all the templates that read it. */
  lists: Map<string, { bytes: Buffer; problems: Problem[] }>;
}

const FILES_KEPT = 100;

/** Least recently used first. */
function kept<Value>(entries: Map<string, Value>, key: string, make: () => Value): Value {
  const value = entries.get(key) ?? make();
  entries.delete(key);
  entries.set(key, value);
  for (const old of entries.keys()) if (entries.size <= FILES_KEPT || !entries.delete(old)) break;
  return value;
}

async function inTurns<Result>(work: Work<Result>): Promise<Result> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    await host.nextTurn();
  }
}

/** Compiles the files of version 2 in a setup, for the checker and the decoder alike. */
export class AuthoredCache {
  private queue = Promise.resolve();
  private readonly compilers = new Map<string, FileCompiler>();
  private readonly lists = new Map<string, { reader: WordListReader; stored?: { key: string; bytes: Buffer } }>();

  constructor(private readonly symbols: SymbolTable) {}

  /** One at a time. Each takes the texts as they are when its turn comes, so a burst of edits is compiled about once. */
  compile(sources: readonly GrammarSource[], opened: OpenText): Promise<AuthoredSetup> {
    const result = this.queue.then(() => this.compileNow(sources, opened));
    this.queue = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }

  private async compileNow(sources: readonly GrammarSource[], opened: OpenText): Promise<AuthoredSetup> {
    const { grammars, authored } = await referencesOf(sources, opened);
    const texts = new Map<string, Buffer | FileError>();
    for (const { file, source } of authored.values())
      for (const { text } of file.lists.slice(0, limits.referencedFiles)) {
        const list = fileNamedBy(source.file, text);
        if (!texts.has(list)) texts.set(list, await this.textOf(list, source.encoding, opened));
      }
    const setup: AuthoredSetup = { grammars, files: new Map(), lists: new Map() };
    const declared = attributesOf(Array.from(authored.values(), ({ file }) => file));
    for (const [index, [name, { file, problems }]] of [...authored].entries()) {
      const findList: ListFinder = (path, wanted) => {
        const listName = fileNamedBy(name, path.text);
        const stored =
          texts.get(listName) ??
          new FileError(listName, `a file may name only ${plural(limits.referencedFiles, 'list')}`);
        if (stored instanceof FileError) return unreadablePath(path, stored);
        // An editor's text may have changed while other files were read.
        const list = this.entryOf(listName).reader.read(opened(listName)?.bytes ?? stored, wanted);
        if (!setup.lists.has(listName)) setup.lists.set(listName, { bytes: list.bytes, problems: [] });
        return { ...list, file: listName };
      };
      const compiler = kept(this.compilers, name, () => new FileCompiler(name, this.symbols));
      const compiled = await inTurns(compiler.compile(file, declared.attributes, findList));
      compiled.problems.push(...problems, ...declared.problems[index]);
      setup.files.set(name, compiled);
      for (const [listName, found] of compiled.listProblems)
        for (const problem of found) setup.lists.get(listName)?.problems.push(problem);
    }
    for (const list of setup.lists.values())
      list.problems = [
        ...new Map(list.problems.map((problem) => [`${problem.start} ${problem.code}`, problem])).values(),
      ].sort((a, b) => a.start - b.start);
    return setup;
  }

  private entryOf(file: string): NonNullable<ReturnType<typeof this.lists.get>> {
    return kept(this.lists, file, () => ({ reader: new WordListReader() }));
  }

  /** A list is in its grammar's encoding only if it is not UTF-8. */
  private async textOf(file: string, encoding: string | undefined, opened: OpenText): Promise<Buffer | FileError> {
    const open = opened(file);
    if (open) return open.bytes;
    try {
      if (await isStream(file)) return new FileError(file, 'it is not a file');
      if (/\.(xlsx?|ods|numbers)$/i.test(file))
        return new FileError(file, "it is in a spreadsheet's own format. Save it as CSV in UTF-8");
      const [entry, key] = [this.entryOf(file), `${(await inspect(file)).stamp} ${encoding}`];
      if (entry.stored?.key === key) return entry.stored.bytes;
      const plain = await readWhole(file);
      entry.stored = {
        key,
        bytes: encoding === undefined || isUtf8(plain) ? plain : await readWhole(file, { encoding }),
      };
      return entry.stored.bytes;
    } catch (error) {
      if (error instanceof FileError) return error;
      throw error;
    }
  }
}

/** Those of the grammars, and then of their lists. */
export function logsOf({ files, lists }: AuthoredSetup): ErrorLog[] {
  const logOf = (file: string, problems: Problem[], text: () => SourceText): ErrorLog => {
    const log = new ErrorLog(file);
    const shown = problems.length > 0 ? text() : undefined;
    for (const problem of problems.toSorted((a, b) => a.start - b.start)) if (shown) log.note(problem, shown);
    return log;
  };
  return [
    ...Array.from(files, ([name, { file, syntaxProblems, problems }]) =>
      logOf(name, [...syntaxProblems, ...problems], () => file.text),
    ),
    ...Array.from(lists, ([name, { bytes, problems }]) => logOf(name, problems, () => new SourceText(bytes))),
  ];
}
