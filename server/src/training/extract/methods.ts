import { limits } from '../../base/limits';
import type { SymbolTable } from '../../model/grammar/symbols';
import type { AlignedPair } from '../aligned-pair';
import { AlignedTree, fits, type CutLimits } from './aligned-tree';
import type { RuleVisitor } from './extracted-rule';
import { phrasesOf, tightPhrases, visitPhraseRules } from './phrases-and-hiero';

export const ATTACHMENTS = ['highest', 'every'] as const;

/** Each method has defaults of its own. */
export interface ExtractionSettings {
  compose?: number;
  height?: number;
  children?: number;
  maxVariables?: number;
  maxWords?: number;
  maxLength?: number;
  marksMinimal?: boolean;
  attach?: (typeof ATTACHMENTS)[number];
}

interface Method {
  /** Whether its rules are for trees. */
  hasTrees: boolean;
  takes: (keyof ExtractionSettings)[];
  extract(pair: AlignedPair, symbols: SymbolTable, settings: ExtractionSettings, visit: RuleVisitor): void;
}

export function cutLimits(settings: ExtractionSettings): CutLimits {
  const {
    compose = 1,
    height = Infinity,
    children = Infinity,
    maxVariables = Infinity,
    maxWords = Infinity,
  } = settings;
  return { compose, height, children, variables: maxVariables, words: maxWords };
}

export const METHODS = {
  ghkm: {
    hasTrees: true,
    takes: ['compose', 'height', 'children', 'maxVariables', 'maxWords', 'attach'],
    extract({ sourceTree, ...pair }, symbols, settings, visit) {
      if (!sourceTree) return;
      const [tree, most] = [new AlignedTree({ ...pair, sourceTree }, symbols), cutLimits(settings)];
      for (const top of tree.frontier) {
        for (const { variables } of tree.cutsAt(top, most)) {
          if (settings.attach !== 'every') visit(tree.ruleOf(top, variables));
          else for (const parts of tree.attachments(top, variables, limits.attachments)) visit(tree.ruleOf(...parts));
        }
      }
    },
  },
  // Liu, Liu and Lin's templates are the cuts within their limits, with both ends of the target side linked.
  tat: {
    hasTrees: true,
    takes: ['height', 'children', 'maxVariables', 'maxWords'],
    extract({ sourceTree, ...pair }, symbols, settings, visit) {
      if (!sourceTree) return;
      const { height = 3, children = 5 } = settings;
      const most = cutLimits({ ...settings, height, children, compose: Infinity });
      const tree = new AlignedTree({ ...pair, sourceTree }, symbols, false);
      for (const top of tree.frontier.filter((node) => fits(node, node, most)))
        for (const { variables } of tree.cutsAt(top, most)) visit(tree.ruleOf(top, variables));
    },
  },
  hiero: {
    hasTrees: false,
    takes: ['maxLength', 'maxVariables', 'maxWords'],
    extract(pair, symbols, { maxLength, maxVariables = 2, maxWords = 5, marksMinimal }, visit) {
      const length = maxLength ?? (pair.sourceTree || pair.targetTree ? Infinity : 10);
      const phrases = tightPhrases(pair, phrasesOf(pair, symbols, length));
      visitPhraseRules(pair, phrases, symbols, { symbols: maxWords, variables: maxVariables }, visit, marksMinimal);
    },
  },
  phrases: {
    hasTrees: false,
    takes: ['maxLength'],
    extract(pair, symbols, { maxLength = 7 }, visit) {
      visitPhraseRules(pair, phrasesOf(pair, symbols, maxLength), symbols, { symbols: maxLength, variables: 0 }, visit);
    },
  },
} satisfies Record<string, Method>;

export type MethodName = keyof typeof METHODS;
