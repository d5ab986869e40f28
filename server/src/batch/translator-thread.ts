import { SourceText } from '../base/source-text';
import { readInputs } from '../syntax/inputs/input-kinds';
import { adoptDecoder } from '../workspace/loading/shared-decoder';
import { printTranslation, type Printed } from './output-formats';
import { Counter, type ThreadTask } from './translator-threads';

const MOST_AHEAD = 1024;

/** The work of one thread of `translate --threads`. It reads every input, and translates those that it claims. */
export function translateClaimed(task: ThreadTask, post: (result: [id: number, Printed]) => void): void {
  const [{ kind, format, counters }, decoder] = [task, adoptDecoder(task.decoder)];
  const text = new SourceText(Buffer.from(task.input));
  const claim = (): number => {
    const id = Atomics.add(counters, Counter.Claimed, 1);
    for (let taken; id > (taken = Atomics.load(counters, Counter.Taken)) + MOST_AHEAD;)
      Atomics.wait(counters, Counter.Taken, taken);
    return id;
  };
  let [id, claimed] = [0, claim()];
  for (const input of readInputs(text.bytes, kind, () => undefined, decoder.grammar.hasStateRules)) {
    if (id++ < claimed) continue;
    post([claimed, printTranslation(decoder, format, input, claimed, text)]);
    claimed = claim();
  }
}
