import { Byte, type Span } from '../../base/bytes';
import { escapeJoshua, unescapeJoshua } from '../../base/escapes';
import { COMMON_CONVENTIONS, type Conventions } from '../../model/conventions';
import { MODEL_FEATURES } from '../../model/grammar/weights';
import { numbered, type FeatureSyntax } from '../rules/features';
import { lacksFeatures, misspaced, restOfLine } from '../rules/field-spacing';
import type { ParsedRule } from '../rules/parsed-rule';
import { writeRule } from '../rules/rule-writer';
import { dropSentenceMarks, readStringRule } from '../rules/string-rule';
import { scfg } from './cdec';
import type { Dialect, FieldSyntax, Portability, TableShape } from './dialect';
import {
  abortsOnLine,
  featureMatching,
  misnumbered,
  misspelledLink,
  plainProbability,
  renamedLabels,
  unreadableLabel,
} from './portability';

/** With two spaces an empty target is one empty word, which counts for the word penalty. */
const FIELDS: FieldSyntax = {
  decoder: 'Joshua',
  empty: 3,
  last: 2,
  takesTabs: true,
  hasExactHead: true,
  hasExactStarts: true,
};

const CONVENTIONS: Conventions = {
  ...COMMON_CONVENTIONS,
  decoder: 'Joshua',
  copyFeature: ['OOVPenalty', -100],
  alwaysGlues: true,
  added: { ofModel: MODEL_FEATURES[2] },
  glue: { feature: 'tm_glue_0', hasMarks: true },
  unaryRules: 'limited',
  markup: { keepsIds: false, forcesTarget: false, readsLattices: false, annotatesWords: true },
};

function portability(bytes: Buffer, record: Span, parsed: ParsedRule | undefined): Portability | undefined {
  if (!parsed) return abortsOnLine(bytes, record, 'Joshua');
  // Joshua drops the empty fields at the end of a line before it counts them.
  if (parsed.target.length === 0 && /^\s?(\s\|{3}\s?)?$/.test(restOfLine(bytes, parsed.targetStart)))
    return lacksFeatures(parsed, FIELDS);
  return (
    misspaced(bytes, record.start, parsed, FIELDS) ??
    misnumbered(
      parsed,
      'Joshua ignores the numbers of the source side, and would link this rule wrongly. Renumber them in order.',
    ) ??
    unreadableLabel(parsed, 'Joshua', [Byte.Comma]) ??
    misspelledLink(
      parsed,
      (text) => /,\d+\]$/.test(text),
      (number, label) => `[${label},${number}]`,
      'Joshua aborts on a target nonterminal that lacks its label or its number.',
    ) ??
    featureMatching(parsed, /(?<==)(e|10)\^\S*/, 'Joshua aborts on this number. Write it in decimals.') ??
    plainProbability(parsed, 'Joshua')
  );
}

function setupFor({ goal, isGlued, hasSentenceMarks }: TableShape): string[] {
  if (hasSentenceMarks)
    return goal === 'GOAL'
      ? []
      : [`Joshua's goal is GOAL unless it is told otherwise. Set goal-symbol = ${goal} there.`];
  const side = `<s> [${goal},1] </s>`;
  return isGlued
    ? []
    : [
        `Joshua's own glue joins X, and this grammar's goal is ${goal}. Give it a glue grammar with this rule: [GOAL] ||| ${side} ||| ${side} ||| 0`,
      ];
}

/** `[X] ||| [X,1] de [X,2] ||| [X,2] of [X,1] ||| 0.7 1.2 rare=1`. Bare values are negated, and named after the grammar's owner. */
function joshuaOf(owner: string): Dialect<'joshua'> {
  const nameOf = numbered(`tm_${owner}_`);
  const features: FeatureSyntax = {
    annotations: false,
    keepsLast: true,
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
    indentsRefinements: false,
    fields: FIELDS,
    respelling: renamedLabels('Joshua', /[,[\]]/g),
    setupFor,
    ownedBy: joshuaOf,
    ownerOfFile: (fileName) => (/glue[^\\/]*$/.test(fileName) ? 'glue' : undefined),
    claims: (line, count) => scfg.claims(line, count) * (/\s<\/?s>\s/.test(line) ? 1.1 : 1),
    read(parsed) {
      const isSound = readStringRule(parsed, features);
      dropSentenceMarks(parsed);
      return isSound;
    },
    unescape: unescapeJoshua,
    write: (rule, symbols) => writeRule(rule, symbols, escapeJoshua),
    portability,
    conventions: CONVENTIONS,
    copyFeature: CONVENTIONS.copyFeature,
  };
}

export const joshua = joshuaOf('pt');
