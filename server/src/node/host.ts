import { isUtf8 } from 'node:buffer';
import { createReadStream, existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import paths, { basename, dirname, join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { createGunzip } from 'node:zlib';
import { URI } from 'vscode-uri';
import { STDIN } from '../base/errors';
import { useUtf8Check } from '../base/utf8';
import { useHost, type FileStatus } from '../workspace/host';
import { git } from './git';
import { checkOutput, writeOutput } from './output';
import { rewriteFile } from './rewrite';
import { scratchFile } from './scratch-file';

// Importing this file makes Node the host.

const CHUNK_BYTES = 1024 * 1024;

export const workerOptions: WorkerOptions = {};

/** Where a file is, or would be made. Nothing for a link that leads nowhere. */
function destinationOf(file: string): string | undefined {
  try {
    if (lstatSync(file, { throwIfNoEntry: false })) return realpathSync.native(file);
  } catch {
    return undefined;
  }
  const folder = dirname(file) === file ? undefined : destinationOf(dirname(file));
  return folder && join(folder, basename(file));
}

function kindOf(entry: { isFile(): boolean; isDirectory(): boolean }): FileStatus['kind'] {
  return entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'stream';
}

function cancellerOf(timer: NodeJS.Timeout, keepsAlive = false): () => void {
  if (!keepsAlive) timer.unref();
  return () => clearTimeout(timer);
}

useUtf8Check(isUtf8);
useHost({
  ...{ paths, destinationOf, checkOutput, writeOutput, rewriteFile, scratchFile, git },
  ignoresCase: process.platform === 'win32' || process.platform === 'darwin',
  pathOf: (uri) => (uri.startsWith('file:') ? URI.parse(uri).fsPath : undefined),
  uriOf: (path) => URI.file(path).toString(),
  read: (file, most = Infinity) =>
    file === STDIN
      ? process.stdin
      : createReadStream(file, { highWaterMark: Math.min(most, CHUNK_BYTES), end: most - 1 }),
  // Errors reach the caller through the iteration, so the callback has nothing to do.
  gunzip: (chunks) =>
    pipeline(Readable.from(chunks, { objectMode: false }), createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined),
  async stat(file) {
    const status = await stat(file);
    const { ino, size, mtimeMs, ctimeMs } = status;
    // The clock of some file systems ticks every two seconds.
    const isFresh = Math.abs(Date.now() - mtimeMs) <= (mtimeMs % 10 === 0 ? 2000 : 50);
    return { kind: kindOf(status), size, isFresh, stamp: `${ino} ${size} ${mtimeMs} ${ctimeMs}` };
  },
  async list(folder) {
    const entries = await readdir(folder, { withFileTypes: true });
    return entries.map((entry) => ({ name: entry.name, kind: entry.isSymbolicLink() ? 'link' : kindOf(entry) }));
  },
  exists: (file) => Promise.resolve(existsSync(file)),
  identify(file) {
    const status = statSync(file, { bigint: true, throwIfNoEntry: false });
    return status && { number: `${status.dev} ${status.ino}`, path: realpathSync.native(file) };
  },
  startWorker(role, events, workerData) {
    const worker = new Worker(new URL(role === 'jobs' ? 'worker.js' : 'thread.js', import.meta.url), {
      ...workerOptions,
      workerData,
    });
    worker.on('message', (message) => events.onMessage(message as never));
    worker.on('error', (error) => events.onError(error));
    worker.on('exit', (code) => events.onExit?.(code));
    if (role === 'jobs') worker.unref();
    return { send: (message) => worker.postMessage(message), stop: () => worker.terminate() };
  },
  now: () => performance.now(),
  nextTurn: () => setImmediate(),
  after: (ms, action) => cancellerOf(setTimeout(action, ms)),
  every: (ms, action, keepsAlive) => cancellerOf(setInterval(action, ms), keepsAlive),
});
