import { parentPort, workerData } from 'node:worker_threads';
import { translateClaimed } from '../batch/translator-thread';
import type { ThreadTask } from '../batch/translator-threads';
import './host';

// The entry point of a thread of `translate --threads`.

translateClaimed(workerData as ThreadTask, (result) => parentPort?.postMessage(result));
