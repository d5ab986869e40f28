import { parentPort } from 'node:worker_threads';
import { serveJobs } from '../workspace/worker/job-runner';
import './host';

// The entry point of a worker that runs jobs.

parentPort?.on(
  'message',
  serveJobs((message) => parentPort?.postMessage(message)),
);
