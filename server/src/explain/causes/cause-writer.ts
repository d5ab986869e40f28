import type { SourceText } from '../../base/source-text';
import { fileName, quote } from '../../base/wording';
import { TableWriter } from '../../convert/table-writer';
import type { Decoder } from '../../decode/decoder';
import type { Forest } from '../../decode/forest';
import { Rule } from '../../model/grammar/rule';
import { writeRule } from '../../syntax/rules/rule-writer';
import { fragmentAt, fragmentOf, wordsIn } from '../fragments';
import type { Cause, Fragment, Skeleton, WordSpan } from '../report';
import { homeFor } from '../rule-home';
import { errorOf, type WrittenRule } from './candidate-rules';
import { asTold, CODE_OF_KIND, describeDifference, labelled, type NearMiss } from './difference';

export interface UnknownWord {
  word: string;
  /** The closest rule works for another input, so it is a model to copy, and not the mistake. */
  isRuleSound: boolean;
}

/** Puts findings about one input into words and places. */
export class CauseWriter {
  constructor(
    readonly decoder: Decoder,
    readonly forest: Forest,
    readonly text: SourceText,
  ) {}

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
    if (layer.file === undefined) return layer === this.decoder.glue ? 'the glue' : 'the fallback';
    return `line ${store.line(address) + 1} of ${fileName(layer.file)}`;
  }

  cause(code: Cause['code'], message: string, { span, range }: Fragment, rule?: WrittenRule): Cause {
    const sentence = message.replace(/^line /, 'The rule on line ').replace(/^the /, 'The ');
    const cause: Cause = { code, message: sentence, span, range };
    if (rule?.layer.file === undefined) return cause;
    const { layer, store, address } = rule;
    cause.rule = { file: rule.layer.file, line: store.line(address) + 1 };
    if (store === layer.store)
      cause.ruleText = writeRule(store.unpack(address, new Rule()), this.decoder.grammar.symbols);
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
      return this.cause('rule-has-error', `${name} ${fit}, but is left out for an error: ${error}`, place, rule);
    }
    if (!unknown)
      return this.cause(CODE_OF_KIND[differences[0].kind], `${name} ${this.differences(miss)}.`, place, rule);
    const finding = this.differences(miss).replace(`, but the ${this.inputName} has ${quote(unknown.word)}`, '');
    const advice = unknown.isRuleSound ? `Add one like ${name}.` : `The closest is ${name}, which ${finding}.`;
    return this.cause('unknown-word', `No rule has the word ${quote(unknown.word)}. ${advice}`, place, rule);
  }

  skeletons(...rules: Rule[]): Skeleton[] {
    const { grammar } = this.decoder;
    const home = homeFor(grammar, this.forest.tree !== undefined);
    if (!home) return [];
    const writer = new TableWriter(home.dialect, grammar.symbols);
    return [...new Set(rules.flatMap((rule) => writer.line(rule) ?? []))].map((text) => ({
      file: home.file,
      text,
    }));
  }
}
