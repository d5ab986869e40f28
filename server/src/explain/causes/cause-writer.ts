import type { SourceText } from '../../base/source-text';
import { fileName, listOf } from '../../base/wording';
import { TableWriter } from '../../convert/table-writer';
import type { Decoder } from '../../decode/decoder';
import type { Derivation } from '../../decode/derivation';
import type { Forest } from '../../decode/forest';
import { CLOSE, JOIN, Kind, kindOf, token, valueOf, type Rule } from '../../model/grammar/rule';
import type { RuleAddress, RuleStore } from '../../model/grammar/rule-store';
import { fragmentAt, fragmentOf, wordsIn } from '../fragments';
import type { Cause, Fragment, Skeleton, WordSpan } from '../report';
import { homeFor } from '../rule-home';
import { errorOf, wordingOf, type WrittenRule } from './candidate-rules';
import { asTold, childEnd, CODE_OF_KIND, describeDifference, labelled, type NearMiss } from './difference';

function rowNames(store: RuleStore, address: RuleAddress): string {
  return listOf(store.rows(address).map(({ file, line }) => `row ${line + 1} of ${fileName(file)}`));
}

/** Puts findings about one input into words and places. */
export class CauseWriter {
  /** The one that made the forest. */
  readonly decoder: Decoder;

  constructor(
    readonly given: Decoder,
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

  nearMiss(miss: NearMiss): Pick<Cause, 'code' | 'message'> {
    const { rule, differences } = miss;
    const [name, error] = [this.ruleName(rule), errorOf(rule)];
    if (error === undefined)
      return { code: CODE_OF_KIND[differences[0].kind], message: `${name} ${this.differences(miss)}.` };
    const fit = differences.length === 0 ? 'would match here' : 'comes close to this';
    return {
      code: 'rule-has-error',
      message: `${name} ${fit}, but is left out${error.startsWith('Its cell') ? '.' : ' for an error:'} ${error}`,
    };
  }

  /** Where a step has its source token `at`; or all of the step. */
  placeIn(step: Derivation, at?: number): Fragment {
    const [{ graph }, source] = [this.forest, step.layer.store.source(step.rule)];
    if (
      at === undefined ||
      at >= source.length ||
      source.includes(JOIN) ||
      step.layer.store.details.get(step.rule)?.pattern
    )
      return this.node(step.node);
    const [bounds, end] = [[graph.start(step.node)], childEnd(source, at)];
    const children = step.children.values();
    for (const [index, code] of source.entries()) {
      const child = kindOf(code) === Kind.Variable ? children.next().value : undefined;
      if (child && index === at) return this.node(child.node);
      bounds.push(child ? graph.end(child.node) : bounds[index] + Number(kindOf(code) === Kind.Word));
    }
    const label = kindOf(source[at]) === Kind.Open ? valueOf(source[at]) : undefined;
    for (let node = 0; label !== undefined && node < graph.nodeCount; node++)
      if (graph.label(node) === label && graph.start(node) === bounds[at] && graph.end(node) === bounds[end])
        return this.node(node);
    return this.words([bounds[at], Math.min(bounds[end], this.forest.words.length)]);
  }

  /** Whether the rules are trees, though the input may be a sentence. */
  get hasTreeRules(): boolean {
    return this.decoder !== this.given || this.forest.tree !== undefined;
  }

  /** A rule for a sentence gets a node above it, if the grammar's rules are trees. */
  asWritten(rule: Rule): Rule {
    if (this.hasTreeRules && !rule.isTree) rule.setSource([token(Kind.Open, rule.root), ...rule.source.view(), CLOSE]);
    return rule;
  }

  skeletons(...rules: Rule[]): Skeleton[] {
    const { grammar } = this.decoder;
    const home = homeFor(grammar, this.hasTreeRules);
    if (!home) return [];
    const writer = new TableWriter(home.dialect, grammar.symbols);
    return [...new Set(rules.flatMap((rule) => writer.line(this.asWritten(rule)) ?? []))].map((text) => ({
      file: home.file,
      text,
    }));
  }
}
