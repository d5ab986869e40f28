import { escapeJoshua, unescapeJoshua } from '../../text/escapes';
import type { Dialect } from '../dialect';
import { numbered, type FeatureSyntax } from '../features';
import { featureMatching, misnumbered, plainProbability } from '../portability';
import { writeRule } from '../rule-writer';
import { dropSentenceMarks, readStringRule } from '../string-rule';
import { scfg } from './cdec';

/** `[X] ||| [X,1] de [X,2] ||| [X,2] of [X,1] ||| 0.7 1.2 rare=1`. Bare values are negated, and named after the grammar's owner. */
function joshuaOf(owner: string): Dialect<'joshua'> {
  const nameOf = numbered(`tm_${owner}_`);
  const features: FeatureSyntax = {
    annotations: false,
    unlabelled: (_, bare) => nameOf(bare),
    ofUnlabelled: (value) => 0 - value,
  };
  return {
    ...scfg,
    name: 'joshua',
    title: 'Joshua',
    extensions: ['.joshua'],
    sample: '[X] ||| the [X,1] ||| le [X,1] ||| 0.5',
    needsSentenceMarks: true,
    ownedBy: joshuaOf,
    ownerOfFile: (fileName) => (/glue[^\\/]*$/.test(fileName) ? 'glue' : undefined),
    claims: (line, count) => scfg.claims(line, count) * (/\s<\/?s>\s/.test(line) ? 1.1 : 1),
    read(draft) {
      const isSound = readStringRule(draft, features);
      dropSentenceMarks(draft);
      return isSound;
    },
    unescape: unescapeJoshua,
    write: (rule, symbols) => writeRule(rule, symbols, escapeJoshua),
    portability: (_bytes, _record, draft) =>
      draft &&
      (misnumbered(
        draft,
        'Joshua ignores the numbers of the source side, and would link this rule wrongly. Renumber them in order.',
      ) ??
        featureMatching(draft, ...plainProbability('Joshua'))),
    copyFeature: ['OOVPenalty', -100],
  };
}

export const joshua = joshuaOf('pt');
