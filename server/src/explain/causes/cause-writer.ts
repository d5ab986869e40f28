import type { SourceText } from '../../base/source-text';
import { fileName, listOf, quote } from '../../base/wording';
import { TableWriter } from '../../convert/table-writer';
import type { Decoder } from '../../decode/decoder';
import type { Forest } from '../../decode/forest';
import { CLOSE, Kind, token, type Rule } from '../../model/grammar/rule';
import type { RuleAddress, RuleStore } from '../../model/grammar/rule-store';
import { fragmentAt, fragmentOf, wordsIn } from '../fragments';
import type { Cause, Fragment, Skeleton, WordSpan } from '../report';
import { homeFor } from '../rule-home';
import { errorOf, wordingOf, type WrittenRule } from './candidate-rules';
import { asTold, CODE_OF_KIND, describeDifference, labelled, type NearMiss } from './difference';

export interface UnknownWord {
  word: string;
  /** The closest rule works for another input, so it is a model to copy, and not the mistake. */
  isRuleSound: boolean;
}

function rowNames(store: RuleStore, address: RuleAddress): string {
  return listOf(store.rows(address).map(({ file, line }) => `row ${line + 1} of ${fileName(file)}`));
}

/** Puts findings about one input into words and places. */
export class CauseWriter {
  /** The one that made the forest. */
  readonly decoder: Decoder;

  constructor(
    private readonly given: Decoder,
    readonly forest: Forest,
    readonly text: SourceText,
  ) {
    this.decoder = forest.labelsOutput ? given.ofSentences : given;
  }

  private get inputName(): 'tree' | 'sentence' {
    return this.forest.tree ? 'tree' : 'sentence';
  }

  /** An empty span grows to a word next to it. */
  words([start, end]: WordSpan): Fragment {
    const first = Math.min(start, this.forest.words.length - 1);
    return fragmentAt(this.forest, this.text, [first, Math.max(end, first + 1)]);
  }

  node(node: number): Fragment {
    return fragmentOf(this.decoder, this.forest, this.text, node);
  }

  /** `NP "the police"`. */
  name({ label, span }: Fragment): string {
    return labelled(label ?? '', wordsIn(this.forest, span));
  }

  /** `line 12 of es.scfg`. The message stands at an input, which is seldom in that file. */
  ruleName({ layer, store, address }: WrittenRule): string {
    if (layer.file === undefined)
      return layer === this.decoder.glue ? 'the glue' : layer.isUnscored ? 'the decoder' : 'the fallback';
    const rows = rowNames(store, address);
    return `line ${store.line(address) + 1} of ${fileName(layer.file)}${rows && ` (${rows})`}`;
  }

  /** `line 12`, with its file only if the grammar has several. */
  lineOf(rule: WrittenRule): string {
    const { layer, store, address } = rule;
    if (layer.file === undefined) return this.ruleName(rule);
    const isAlone = this.decoder.grammar.layers.every(({ file }) => file === layer.file);
    return `line ${store.line(address) + 1}${isAlone ? '' : ` of ${fileName(layer.file)}`}`;
  }

  /** Where its words were typed: in a row, or else in the rule. */
  originOf(rule: WrittenRule): string {
    return rowNames(rule.store, rule.address) || this.lineOf(rule);
  }

  cause(code: Cause['code'], message: string, { span, range }: Fragment, rule?: WrittenRule): Cause {
    const sentence = message.replace(/^line /, 'The rule on line ').replace(/^the /, 'The ');
    const cause: Cause = { code, message: sentence, span, range };
    if (rule?.layer.file === undefined) return cause;
    const { layer, store, address } = rule;
    cause.rule = { file: rule.layer.file, line: store.line(address) + 1 };
    const { text, rows } = wordingOf(this.decoder.grammar, rule);
    if (rows) cause.rows = rows;
    if (store !== layer.leftOut.store) cause.ruleText = text;
    return cause;
  }

  /** `wants VBN here, but the tree has VBD`. */
  differences({ differences }: NearMiss): string {
    const { symbols } = this.decoder.grammar;
    return asTold(differences)
      .map((difference) => describeDifference(difference, symbols, this.inputName))
      .join('; it also ');
  }

  nearMiss(miss: NearMiss, place: Fragment, unknown?: UnknownWord): Cause {
    const { rule, differences } = miss;
    const name = this.ruleName(rule);
    const error = errorOf(rule);
    if (error !== undefined) {
      const fit = differences.length === 0 ? 'would match here' : 'comes close to this';
      return this.cause(
        'rule-has-error',
        `${name} ${fit}, but is left out${error.startsWith('Its cell') ? '.' : ' for an error:'} ${error}`,
        place,
        rule,
      );
    }
    if (!unknown)
      return this.cause(CODE_OF_KIND[differences[0].kind], `${name} ${this.differences(miss)}.`, place, rule);
    const finding = this.differences(miss).replace(`, but the ${this.inputName} has ${quote(unknown.word)}`, '');
    const advice = unknown.isRuleSound ? `Add one like ${name}.` : `The closest is ${name}, which ${finding}.`;
    return this.cause('unknown-word', `No rule has the word ${quote(unknown.word)}. ${advice}`, place, rule);
  }

  skeletons(...rules: Rule[]): Skeleton[] {
    const { grammar } = this.decoder;
    const isFlattened = this.decoder !== this.given;
    const home = homeFor(grammar, isFlattened || this.forest.tree !== undefined);
    if (!home) return [];
    if (isFlattened)
      for (const rule of rules) rule.setSource([token(Kind.Open, rule.root), ...rule.source.view(), CLOSE]);
    const writer = new TableWriter(home.dialect, grammar.symbols);
    return [...new Set(rules.flatMap((rule) => writer.line(rule) ?? []))].map((text) => ({
      file: home.file,
      text,
    }));
  }
}
