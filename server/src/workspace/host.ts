import type { ScratchFile } from '../training/extract/external-sort';

// All that Treeloom asks of the machine that it runs on. `node/host.ts` and `browser/host.ts` implement it.

export interface FileStatus {
  /** A stream is a pipe or a device, which can be read only once. */
  kind: 'file' | 'folder' | 'stream';
  size: number;
  /** Changes whenever the file does. */
  stamp: string;
  /** Whether it changed so lately that its clock might not show another change. */
  isFresh: boolean;
}

export interface WorkerHandle {
  send(message: unknown): void;
  stop(): Promise<unknown>;
}

export interface WorkerEvents<Message> {
  onMessage(message: Message): void;
  onError(error: Error): void;
  onExit?(code: number): void;
}

/** Where files are, and how they are named. `ide/editor-files/` has another for files that only the editor can reach. */
export interface FileSystem {
  paths: Record<'basename' | 'dirname' | 'extname', (path: string) => string> &
    Record<'join' | 'resolve' | 'relative', (...paths: string[]) => string> & {
      sep: string;
      isAbsolute(path: string): boolean;
    };
  ignoresCase: boolean;
  /** Between a document's URI and its path. Nothing for a URI that is not one of this file system's. */
  pathOf(uri: string): string | undefined;
  uriOf(path: string): string;
  /** The stored bytes of a file or of standard input. An error has a `code` such as `ENOENT` where one fits. */
  read(file: string, most?: number): AsyncIterable<Buffer>;
  stat(file: string): Promise<FileStatus>;
  list(folder: string): Promise<{ name: string; kind: FileStatus['kind'] | 'link' }[]>;
  exists(file: string): Promise<boolean>;
  /** Where a file is, or would be made. Nothing for a link that leads nowhere. */
  destinationOf(file: string): string | undefined;
  /** Together, the same for all the names of one file. Nothing if there is no such file, or it has only one name. */
  identify(file: string): { number: string; path: string } | undefined;
  /** Runs git in a folder, with no shell. Answers with what it printed; or if it failed, with its complaint. */
  git(folder: string, args: string[]): Promise<Buffer | string>;
}

export interface Machine {
  /** If set, no file may be larger, packed or unpacked. */
  fileLimit?: { bytes: number; complaint: string };
  gunzip(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer>;
  /** Refuses an output that cannot be written, or is one of the inputs. */
  checkOutput(file: string | undefined, inputs: (string | undefined)[]): Promise<void>;
  /** To standard output, or to a file that appears whole or not at all. */
  writeOutput(file: string | undefined, pieces: Iterable<string> | AsyncIterable<string>): Promise<void>;
  /** Replaces a file's text, and keeps its encoding, line ends and packing. */
  rewriteFile(file: string, before: Buffer, after: Buffer, encoding?: string): Promise<void>;
  scratchFile(): ScratchFile;
  /** A worker for jobs does not keep the program alive. */
  startWorker<Message>(role: 'jobs' | 'translator', events: WorkerEvents<Message>, data?: unknown): WorkerHandle;
  /** In milliseconds, from any start. */
  now(): number;
  /** Lets input and output have their turn. */
  nextTurn(): Promise<void>;
  /** Each answers with the means to cancel it. A timer does not keep the program alive, unless it is told to. */
  after(ms: number, action: () => void): () => void;
  every(ms: number, action: () => void, keepsAlive?: boolean): () => void;
}

type Host = FileSystem & Machine;

export let host: Host;

/** Each thread's entry point calls this first. */
export function useHost(given: Host): void {
  host = given;
}

/** The result of the work, or `fallback` if that takes too long. */
export function orAfter<Result>(work: Promise<Result>, ms: number, fallback: Result): Promise<Result> {
  return Promise.race([work, new Promise<Result>((resolve) => host.after(ms, () => resolve(fallback)))]);
}
