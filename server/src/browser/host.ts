import { UserError } from '../base/errors';
import { limits } from '../base/limits';
import { editorFileSystem } from '../ide/editor-files/file-system';
import { useHost, type Machine } from '../workspace/host';
import { gunzip } from './gunzip';

/** The first message to a web worker, which says what it is to be. */
export interface Start {
  role: 'server' | 'jobs';
  /** The URL of the script that it runs, and that of the file which this is a copy of. */
  script: string;
  bundle: string;
}

const fileLimit = {
  bytes: limits.browserFileBytes,
  complaint: `it is larger than the limit of ${limits.browserFileBytes >> 20} MiB for a browser tab. Use desktop VS Code, or a smaller table`,
};

async function* limited(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > fileLimit.bytes) throw new Error(`unpacked, ${fileLimit.complaint}`);
    yield chunk;
  }
}

function needsDisk(): never {
  throw new UserError('This writes to a disk, and cannot be done in a browser. Use the treeloom command.');
}

/** A timer would wait for 4 ms, and in a background tab for a second. */
function turns(): Machine['nextTurn'] {
  const [{ port1, port2 }, waiting] = [new MessageChannel(), new Array<() => void>()];
  port1.onmessage = () => waiting.shift()?.();
  return () => new Promise((resolve) => port2.postMessage(waiting.push(resolve)));
}

export function useBrowserHost(start: Start): void {
  useHost({
    // Until the editor has said how to ask it.
    ...editorFileSystem(() => Promise.resolve({ error: { message: 'The editor offers no files.' } }), fileLimit),
    ...{ fileLimit, checkOutput: needsDisk, writeOutput: needsDisk, rewriteFile: needsDisk, scratchFile: needsDisk },
    gunzip: (chunks) => limited(gunzip(chunks)),
    startWorker(_, events) {
      const worker = new Worker(start.script, { name: 'Treeloom decoder' });
      worker.onmessage = ({ data }) => events.onMessage(data as never);
      worker.onerror = (event) => {
        event.preventDefault();
        worker.terminate();
        events.onError(new Error(event.message));
      };
      worker.postMessage({ ...start, role: 'jobs' } satisfies Start);
      return { send: (message) => worker.postMessage(message), stop: () => Promise.resolve(worker.terminate()) };
    },
    now: () => performance.now(),
    nextTurn: turns(),
    after(ms, action) {
      const timer = setTimeout(action, ms);
      return () => clearTimeout(timer);
    },
    every(ms, action) {
      const timer = setInterval(action, ms);
      return () => clearInterval(timer);
    },
  });
}
