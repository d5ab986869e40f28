import { Byte, viewOf } from '../../base/bytes';
import { Kind } from '../../model/grammar/rule';
import type { ParsedRule } from './parsed-rule';

/**
 * Extracted tables are sorted, so most of a rule's source tree repeats the rule before it. This keeps the parsed rule's tokens
 * for the bytes that are the same, up to a bracket with a space after it, where no token depends on what follows.
 * The scanner must stand at the start of a rule, in the bytes that the parsed rule's last rule was read from.
 */
export function keepSharedPrefix(parsed: ParsedRule): number {
  const { scanner, source } = parsed;
  const { bytes, at: start } = scanner;
  const previous = source.origin;
  const most = Math.min(source.end(source.length - 1) + 1 - previous, scanner.limit - start);
  let shared = 0;
  const view = viewOf(bytes);
  while (shared + 4 <= most && view.getInt32(previous + shared, true) === view.getInt32(start + shared, true))
    shared += 4;
  while (shared < most && bytes[previous + shared] === bytes[start + shared]) shared++;

  for (let last = source.length - 1, depth = 0; last >= 0; last--) {
    const kind = source.kind(last);
    if (kind < Kind.Open) continue;
    depth += kind === Kind.Close ? 1 : -1;
    const end = source.end(last);
    if (end - previous < shared && bytes[end] === Byte.Space) {
      parsed.sound.tokens = last;
      parsed.sound.depth = depth;
      scanner.at = start + end - previous;
      return last + 1;
    }
  }
  return 0;
}
