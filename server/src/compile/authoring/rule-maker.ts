import { distance } from 'fastest-levenshtein';
import type { Code } from '../../base/codes';
import { limits } from '../../base/limits';
import { similarity } from '../../base/spelling';
import { listOf, quote } from '../../base/wording';
import {
  constraintOf,
  type AttributeTest,
  type Constraint,
  type HoleUse,
  type RuleDetails,
} from '../../model/grammar/details';
import { Kind, type Rule } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import { cellOf, filled, literalOf, type Binding, type Piece } from '../../model/grammar/template';
import { CLASS } from '../../model/grammar/weights';
import {
  termsOfWord,
  type AuthoredRule,
  type Item,
  type Term,
  type WrittenTest,
} from '../../syntax/authoring/authored-rule';
import { readFeatureText } from '../../syntax/authoring/rule-reader';
import type { Features } from '../../syntax/dialects/dialect';
import { testsOf, type Lowering, type TextOf } from './lowering';

// Makes the rules of one written rule, row by row, and finds what is wrong with a row's cells.

/** A fault in a term. If it has holes, that is a fault of the row's cell. */
export interface Fault {
  term: Term;
  code: Code;
  message: string;
  suggestion?: string;
}

type DeclaredAttributes = ReadonlyMap<string, string[]>;

export function nearestName(name: string, names: Iterable<string>): string | undefined {
  let best: { name?: string; cost: number } = { cost: Infinity };
  for (const other of names) {
    const cost =
      distance(name.toLowerCase(), other.toLowerCase()) / Math.max(name.length, other.length) - similarity(name, other);
    if (cost < best.cost) best = { name: other, cost };
  }
  return best.cost < 1 ? best.name : undefined;
}

export function unknownName(
  code: Code,
  term: Term,
  fact: string,
  advice: string,
  suggestion: string | undefined,
): Fault {
  return {
    term,
    code,
    suggestion,
    message: `${fact}. ${suggestion === undefined ? '' : `Did you mean ${suggestion}? `}${advice}`.trim(),
  };
}

function usesIn(pieces: Piece[], role: HoleUse['role']): HoleUse[] {
  const isHole = (piece: Piece): boolean => typeof piece !== 'string';
  const [first, last] = [pieces.findIndex(isHole), pieces.findLastIndex(isHole)];
  return pieces.flatMap((piece, at) => {
    if (typeof piece === 'string') return [];
    const before = literalOf(at === first ? pieces.slice(0, at) : []) ?? '';
    const after = literalOf(at === last ? pieces.slice(at + 1) : []) ?? '';
    const own = { name: piece.name, role, hasDefault: piece.fallback !== undefined, before, after };
    return [own, ...usesIn(piece.fallback ? [before, ...piece.fallback, after] : [], role)];
  });
}

function holeUsesOf({ source, target, holes }: AuthoredRule): HoleUse[] {
  const ofWords = (side: Item[], role: HoleUse['role']): HoleUse[] =>
    side.flatMap(({ word }) => termsOfWord(word)).flatMap(({ pieces }) => usesIn(pieces, role));
  const uses = [...ofWords(source, 'source'), ...ofWords(target, 'target')];
  const named = new Set(uses.map(({ name }) => name));
  return [
    ...uses,
    ...usesIn(
      holes.filter(({ name }) => !named.has(name)),
      'other',
    ),
  ];
}

export class RuleMaker {
  /** Whether only its rules show which labels and features it has. */
  readonly varies: boolean;
  private readonly tests: ReturnType<typeof testsOf>;
  private readonly testTerms: Term[];
  private readonly labels: Term[];
  private readonly shape: Pick<RuleDetails, 'skippable' | 'copiesOrDeletes' | 'wordPattern' | 'holes'>;
  /** By the text of the terms that they come from. Rows differ little in these. */
  private readonly constraints = new Map<string, Constraint | Fault[] | undefined>();
  private readonly features = new Map<string, Features | Fault[]>();

  constructor(
    readonly authored: AuthoredRule,
    private readonly hasTrees: boolean,
    private readonly attributes: DeclaredAttributes,
    private readonly lowering: Lowering,
    private readonly symbols: SymbolTable,
  ) {
    const { root, source, target, features, wordPattern } = authored;
    const hasHoles = ({ pieces }: Term): boolean => literalOf(pieces) === undefined;
    this.tests = testsOf(authored);
    this.testTerms = this.tests.flatMap(({ test }) => [test.name, ...test.values]).filter(hasHoles);
    this.labels = [root, ...source].flatMap(({ labels }) => labels).filter(hasHoles);
    const namesFeature = ({ pieces: [first] }: Term): boolean => typeof first !== 'string' || !first.includes('=');
    this.varies = this.labels.length > 0 || root.labels.length > 1 || features.filter(hasHoles).some(namesFeature);
    const uses = new Map<number, number>();
    for (const { kind, number } of target) if (kind === Kind.Variable) uses.set(number, (uses.get(number) ?? 0) + 1);
    const variables = source.filter(({ kind }) => kind === Kind.Variable);
    const skippable = variables.flatMap(({ number, tests }, index) =>
      hasTrees && !uses.has(number) && tests.length === 0 ? index : [],
    );
    this.shape = {
      wordPattern,
      holes: authored.holes.length > 0 ? holeUsesOf(authored) : undefined,
      skippable: skippable.length > 0 ? skippable : undefined,
      copiesOrDeletes: variables.some(({ number }) => uses.get(number) !== 1) || undefined,
    };
  }

  get holeUses(): HoleUse[] {
    return this.shape.holes ?? [];
  }

  /** What is wrong with the attributes whatever fills the holes. */
  ownFaults(): Fault[] {
    const faults: Fault[] = [];
    for (const { test } of this.tests) this.valuesOf(test, ({ pieces }) => literalOf(pieces), faults);
    return faults;
  }

  /** Gives `add` a rule for each of its own labels, unless the row has a fault or an empty cell. */
  make(binding: Binding | undefined, add: (rule: Rule) => void): Fault[] {
    const { authored, lowering } = this;
    let size = 0;
    for (const { name } of authored.holes) size += cellOf(name, binding).length;
    if (size > limits.ruleBytes) {
      const message = `With this row, the rule is longer than the limit of ${limits.ruleBytes / 1024} KiB.`;
      return [{ term: { ...authored.holes[0], pieces: authored.holes.slice(0, 1) }, code: 'rule-too-long', message }];
    }
    const textOf: TextOf = ({ pieces }) => filled(pieces, binding);
    const [constraint, features] = [this.constraintUnder(textOf), this.featuresUnder(textOf)];
    const faults: Fault[] = [];
    for (const term of this.labels) faults.push(...this.labelFault(term, textOf(term)));
    if (Array.isArray(constraint)) faults.push(...constraint);
    if (features && !isFeatures(features)) faults.push(...features);
    if (faults.length > 0 || Array.isArray(constraint) || !features || !isFeatures(features)) return faults;
    for (const root of authored.root.labels) {
      const pattern = lowering.lower(authored, root, textOf);
      if (pattern === false) continue;
      const { rule } = lowering;
      for (const [name, value] of features) rule.addFeature(this.symbols.intern(name), value);
      const [{ text, pieces }, { wordPattern, holes, skippable, copiesOrDeletes }] = [authored, this.shape];
      rule.details = {
        text,
        pieces,
        binding,
        constraint,
        pattern: pattern === true ? undefined : pattern,
        wordPattern,
        holes,
        skippable,
        copiesOrDeletes,
      };
      add(rule);
    }
    return faults;
  }

  private labelFault(term: Term, label: string | undefined): Fault[] {
    if (label === undefined || /^[^\0- ]+$/.test(label)) return [];
    return [
      { term, code: 'bad-cell', message: `This cell fills a label, which is one word, but it gives ${quote(label)}.` },
    ];
  }

  /** No faults, where a cell is empty. */
  private constraintUnder(textOf: TextOf): Constraint | Fault[] | undefined {
    let key = '';
    for (const term of this.testTerms) key += `${textOf(term) ?? '\0'}\n`;
    if (this.constraints.has(key)) return this.constraints.get(key);
    const faults: Fault[] = [];
    const tests = this.tests.map(({ node, test }): AttributeTest => {
      const attribute = textOf(test.name) ?? '';
      const values = this.valuesOf(test, textOf, faults);
      return test.values.length > 0
        ? { node, attribute, values }
        : { node, attribute, variable: test.variable ?? attribute };
    });
    const result = faults.length > 0 || key.includes('\0') ? faults : constraintOf(tests);
    this.constraints.set(key, result);
    return result;
  }

  private valuesOf(test: WrittenTest, textOf: TextOf, faults: Fault[]): string[] {
    const { attributes } = this;
    const name = textOf(test.name);
    const declared = name === undefined ? undefined : attributes.get(name);
    if (name !== undefined && !declared) {
      const owner = [...attributes].find(([, values]) => values.includes(name))?.[0];
      const isBare = test.values.length === 0 && !test.variable;
      const withColon = isBare && attributes.has(name.split(':')[0]) ? name.replace(':', '=') : undefined;
      const meant = withColon ?? (owner && isBare ? `${owner}=${name}` : nearestName(name, attributes.keys()));
      const advice = `${meant === undefined ? 'Declare' : 'Otherwise declare'} it: @attribute ${name} VALUE VALUE.`;
      faults.push(unknownName('unknown-attribute', test.name, `There is no attribute ${name}`, advice, meant));
    }
    return test.values.flatMap((term) => {
      const values =
        textOf(term)
          ?.split('|')
          .map((value) => value.trim()) ?? [];
      const odd = declared && values.find((value) => !declared.includes(value));
      if (declared && odd !== undefined) {
        const nearest = nearestName(odd, declared);
        const meant = nearest && values.map((value) => (value === odd ? nearest : value)).join('|');
        faults.push(
          unknownName(
            'unknown-value',
            term,
            `${quote(odd)} is not a value of ${name}, which has ${listOf(declared, 12)}`,
            '',
            meant,
          ),
        );
      }
      return values;
    });
  }

  /** Nothing, where a cell is empty. */
  private featuresUnder(textOf: TextOf): Features | Fault[] | undefined {
    const { features: terms, wordPattern } = this.authored;
    if (terms.length === 0) return wordPattern === undefined ? NO_FEATURES : [[CLASS, 1]];
    const texts = terms.map(
      (term) => literalOf(term.pieces) ?? textOf(term)?.replace(/(^|=)([-+]?\d+),(?=\d+(e[-+]?\d+)?$)/i, '$1$2.'),
    );
    if (texts.includes(undefined)) return undefined;
    const key = texts.join('\n');
    const result = this.features.get(key) ?? this.readFeatures(texts as string[]);
    this.features.set(key, result);
    return result;
  }

  private readFeatures(texts: string[]): Features | Fault[] {
    const faults = this.authored.features.flatMap((term, at): Fault[] => {
      const [first] = term.pieces;
      if (
        literalOf(term.pieces) !== undefined ||
        (this.hasTrees && typeof first === 'string' && first.startsWith('id='))
      )
        return [];
      const { features, problems } = readFeatureText(texts[at], this.hasTrees);
      if (features.length === 1 && problems.length === 0 && !/\s/.test(texts[at])) return [];
      const value = texts[at].slice(texts[at].indexOf('=') + 1);
      const isOfRange = problems.at(0)?.code === 'bad-probability' || /^-?[\d.]+$/.test(value);
      const message =
        (isOfRange ? problems.at(0)?.message : undefined) ??
        `This cell fills a feature, which needs one number, but it gives ${quote(value)}.`;
      return [{ term, code: 'bad-cell', message }];
    });
    return faults.length > 0 ? faults : readFeatureText(texts.join(' '), this.hasTrees).features;
  }
}

const NO_FEATURES: Features = [];

function isFeatures(result: Features | Fault[]): result is Features {
  return result.length === 0 || Array.isArray(result[0]);
}
