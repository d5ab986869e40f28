import assert from 'node:assert/strict';
import { host, useHost } from '../../server/src/workspace/host';
import { WorkerClient } from '../../server/src/workspace/worker/worker-client';
import '../../server/src/node/host';

describe('a worker that crashes', () => {
  const real = host;
  afterEach(() => useHost(real));

  for (const [how, crash] of Object.entries({
    'by an error': ({ onError }) => onError(new Error('out of luck')),
    'by exiting': ({ onExit }) => onExit(3),
  })) {
    it(`${how} fails its job with a message, and starts again`, async () => {
      const startWorker = (_, events) => ({
        send: ({ id, argument }) =>
          setImmediate(() => (argument ? crash(events) : events.onMessage({ type: 'result', id, value: 'fine' }))),
      });
      useHost({ ...real, startWorker });
      const messages = [];
      const workers = new WorkerClient({ crashed: (error) => messages.push(error) });
      const run = (crashes) => workers.run('labelUsage', { grammars: [] }, crashes, new AbortController().signal);
      await assert.rejects(run(true), /decoder stopped \((out of luck|exit code 3)\)/);
      assert.deepEqual([await run(false), messages.length], ['fine', 1]);
    });
  }
});
