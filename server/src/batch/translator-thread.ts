import { parentPort, workerData } from 'node:worker_threads';
import { SourceText } from '../base/source-text';
import { readInputs } from '../syntax/inputs/input-kinds';
import { adoptDecoder } from '../workspace/loading/shared-decoder';
import { printTranslation } from './printed-translation';
import { Counter, type ThreadTask } from './translator-threads';

// One of the threads of `translate --threads`. It reads every input, and translates those that it claims.

const MOST_AHEAD = 1024;

const { decoder: shared, input: bytes, kind, format, counters } = workerData as ThreadTask;
const decoder = adoptDecoder(shared);
const text = new SourceText(Buffer.from(bytes));

function claim(): number {
  const id = Atomics.add(counters, Counter.Claimed, 1);
  for (let taken; id > (taken = Atomics.load(counters, Counter.Taken)) + MOST_AHEAD;)
    Atomics.wait(counters, Counter.Taken, taken);
  return id;
}

let [id, claimed] = [0, claim()];
for (const input of readInputs(text.bytes, kind, () => undefined, decoder.grammar.hasStateRules)) {
  if (id++ < claimed) continue;
  parentPort?.postMessage([claimed, printTranslation(decoder, format, input, claimed, text)]);
  claimed = claim();
}
