import { plural } from '../../base/wording';
import type { Stretch } from '../../model/tree/alignment';
import { transformed, triggeredBy } from '../../model/tree/transformation';
import { spannedNodes } from '../../model/tree/tree';
import { writeTransformation } from '../../syntax/transforms-file';
import type { AlignedSentence } from '../../training/transform/alignment-consistency';
import { gainOf } from '../../training/transform/learner';

const MOST_OFFERED = 5;

interface Repair {
  title: string;
  /** For a `.transforms` file. */
  line: string;
}

function signed(value: number): string {
  return value < 0 ? `−${-value}` : `+${value}`;
}

/** The transformations that leave no node over these words and raise the sentence's consistency, best for the corpus first. */
export function repairsOf(
  sentence: AlignedSentence,
  { start, end }: Stretch,
  corpus: readonly AlignedSentence[],
): Repair[] {
  const triggered = new Map(Array.from(triggeredBy(sentence.tree), (each) => [writeTransformation(each), each]));
  return [...triggered]
    .flatMap(([line, transformation]) => {
      const isLeft = spannedNodes(transformed(sentence.tree, [transformation])).some(
        (node) => node.start === start && node.end === end,
      );
      if (isLeft || gainOf(sentence, transformation) <= 0) return [];
      const gains = corpus.map((other) => gainOf(other, transformation));
      const [better, worse] = [1, -1].map((sign) => gains.filter((gain) => sign * gain > 0).length);
      const total = gains.reduce((sum, gain) => sum + gain, 0);
      return [
        {
          line,
          total,
          title: `Add ${line}: consistency ${signed(total)}, with ${plural(better, 'example')} better and ${worse} worse`,
        },
      ];
    })
    .sort((a, b) => b.total - a.total || (a.line < b.line ? -1 : 1))
    .slice(0, MOST_OFFERED);
}
