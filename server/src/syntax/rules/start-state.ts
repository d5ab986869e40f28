import type { Span } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';

// A transducer's start state is read as a rule with no state of its own.

/** `line` is that of the first, from 0. */
export function secondStartState({ start, end }: Span, line: number): Problem {
  const message = `Line ${line + 1} already names the start state, and there is only one. Delete this line, or complete it as a rule: q.NN(cat) -> chat.`;
  return { code: 'missing-arrow', start, end, message };
}

/** `place` is that of the first rule's state. */
export function lateStartState(place: Span, state: string, isElsewhere: boolean): Problem {
  const message = `Tiburon refuses a file whose first line is not its start state. ${isElsewhere ? 'Move that line here.' : `Treeloom starts in ${state}.`}`;
  return { code: 'not-portable', ...place, message, suggestion: isElsewhere ? undefined : `${state}\n${state}` };
}
