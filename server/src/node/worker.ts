import { parentPort } from 'node:worker_threads';
import { serveWorker } from '../ide/editor-files/serve-worker';
import './host';

// The entry point of a worker that runs jobs.

parentPort?.on(
  'message',
  serveWorker((message) => parentPort?.postMessage(message)),
);
