import { Byte } from '../../base/bytes';
import { listOf, quote } from '../../base/wording';
import { testsOf } from '../../compile/authoring/lowering';
import { stepsOf, textOfDerivation, type Derivation } from '../../decode/derivation';
import type { Hypergraph } from '../../decode/hypergraph';
import { inserting, replacing, type Change } from '../../documents/edits';
import { constraintOf, type AttributeTest } from '../../model/grammar/details';
import type { Grammar } from '../../model/grammar/grammar';
import { Kind } from '../../model/grammar/rule';
import type { Item, WrittenTest } from '../../syntax/authoring/authored-rule';
import { Assignment } from '../assignment';
import { ruleOf, writtenRules } from '../causes/candidate-rules';
import { clashCause } from '../causes/clashes';
import { COST } from '../causes/slip-costs';
import type { Finding, Proposal, Situation } from './proposal';
import { placeOfAmendment } from './revision';
import { RuleEditor, type Way } from './rule-editor';
import type { RuleText } from './rule-text';
import { placesOfRule } from './suite';
import { isSameRule } from './target-sides';

// Proposes other attributes: so that a wanted derivation agrees, or an unwanted one no longer does.

const ATTRIBUTE_COST = { value: 0.7, added: 0.9, removed: 0.9, rewritten: 1.1 };
const MOST = { readings: 32, closest: 6, proposals: 24 };

/** A change of one test, or the addition of some. */
interface TestChange {
  tests: AttributeTest[];
  ways: () => Way[];
  action: string;
  cost: number;
}

function spelledTest({ attribute, values, variable }: AttributeTest, value = values?.join('|')): string {
  return value === undefined && variable === attribute ? attribute : `${attribute}=${value ?? `?${variable}`}`;
}

function testsAt({ layer, rule }: Derivation): AttributeTest[] {
  return layer.store.details.get(rule)?.constraint?.tests ?? [];
}

function nodesOf({ root, source }: RuleText): Item[] {
  return [root, ...source.filter(({ kind }) => kind === Kind.Variable)];
}

function adding({ rule }: RuleEditor, tests: AttributeTest[], spell = spelledTest): Way {
  const changes = nodesOf(rule).flatMap(({ tests: own, symbol }, node) => {
    const text = tests
      .filter((test) => test.node === node)
      .map((test) => spell(test))
      .join(',');
    if (text === '') return [];
    return own.length > 0
      ? inserting(own[own.length - 1].end, `,${text}`)
      : inserting(symbol.end + Number(rule.bytes[symbol.end] === Byte.Quote), `{${text}}`);
  });
  return { changes, cost: 0 };
}

function removal({ bytes }: RuleText, { tests }: Item, test: WrittenTest): Change {
  const at = tests.indexOf(test);
  if (tests.length === 1)
    return replacing({ start: bytes.lastIndexOf('{', test.start - 1), end: bytes.indexOf('}', test.end) + 1 }, '');
  return replacing(
    at > 0 ? { start: tests[at - 1].end, end: test.end } : { start: test.start, end: tests[1].start },
    '',
  );
}

function* changesOfTests(
  editor: RuleEditor,
  tests: AttributeTest[],
  attribute: string,
  declared: string[],
): Generator<TestChange> {
  const written = editor.rule.syntax.authored ? testsOf(editor.rule.syntax.authored.rule) : [];
  for (const [at, old] of tests.entries()) {
    if (old.attribute !== attribute || written.length !== tests.length) continue;
    const [{ item, test }, { node, values }] = [written[at], old];
    const whole = (text: string): Way => ({ changes: [replacing(test, text)], cost: 0 });
    yield {
      tests: tests.toSpliced(at, 1),
      ways: () => [{ changes: [removal(editor.rule, item, test)], cost: 0 }],
      action: `Delete ${spelledTest(old)}`,
      // To untie an attribute is no small slip.
      cost:
        ATTRIBUTE_COST.removed +
        (tests.filter(({ variable }) => variable && variable === old.variable).length > 1 ? COST.stray / 2 : 0),
    };
    const others = declared.filter((value) => !values?.includes(value));
    const replaced = (values ?? ['']).flatMap((_, index) => others.map((value) => (values ?? ['']).with(index, value)));
    const resized = values
      ? [
          ...others.map((value) => [...values, value]),
          ...(values.length > 1 ? values.map((_, index) => values.toSpliced(index, 1)) : []),
        ]
      : [];
    for (const list of [...replaced, ...resized.filter(({ length }) => length < declared.length)]) {
      const now = { node, attribute, values: declared.filter((value) => list.includes(value)) };
      const ways = (): Way[] =>
        test.values.length === 1 ? editor.retext(test.values[0], now.values.join('|')) : [whole(spelledTest(now))];
      const cost = !values
        ? ATTRIBUTE_COST.rewritten
        : list.length === values.length
          ? ATTRIBUTE_COST.value
          : ATTRIBUTE_COST.added;
      yield { tests: tests.with(at, now), ways, action: `Change ${spelledTest(old)} to ${spelledTest(now)}`, cost };
    }
    for (const variable of new Set(
      tests.flatMap((other) =>
        other.attribute === attribute && other.variable !== old.variable ? (other.variable ?? []) : [],
      ),
    )) {
      const now = { node, attribute, variable };
      yield {
        tests: tests.with(at, now),
        ways: () => [whole(spelledTest(now))],
        action: `Change ${spelledTest(old)} to ${spelledTest(now)}`,
        cost: ATTRIBUTE_COST.added,
      };
    }
  }
}

function* addedTests(
  editor: RuleEditor,
  tests: AttributeTest[],
  attribute: string,
  declared: string[],
  isUsual: boolean,
): Generator<TestChange> {
  const [nodes, own] = [nodesOf(editor.rule), tests.filter((test) => test.attribute === attribute)];
  const free = [...nodes.keys()].filter((node) => own.every((test) => test.node !== node));
  const variables = [...new Set(own.flatMap(({ variable }) => variable ?? []))];
  const additions: AttributeTest[][] = free.flatMap((node) => [
    ...variables.map((variable) => [{ node, attribute, variable }]),
    ...declared.map((value) => [{ node, attribute, values: [value] }]),
    ...(variables.length > 0 ? [] : free.filter((other) => other > node)).map((other) =>
      [node, other].map((each) => ({ node: each, attribute, variable: attribute })),
    ),
  ]);
  for (const added of additions) {
    const byHole = (test: AttributeTest): string =>
      spelledTest(test, test.values && editor.spelled(test.values[0], true, test.values[0]));
    const labels = listOf(added.map(({ node }) => editor.rule.slice(nodes[node].symbol)));
    const isLoose =
      variables.some((variable) => own.filter((test) => test.variable === variable).length === 1) &&
      added[0].variable !== undefined;
    yield {
      tests: [...tests, ...added],
      ways: () =>
        byHole(added[0]) === spelledTest(added[0])
          ? [adding(editor, added)]
          : [adding(editor, added, byHole), adding(editor, added)],
      action: `Add ${spelledTest(added[0])} to ${labels}`,
      // A variable that stands alone ties nothing, so its partner was lost; and so was what the label's other rules all have.
      cost:
        (added.length > 1 ? ATTRIBUTE_COST.rewritten : ATTRIBUTE_COST.added) -
        (isLoose || (isUsual && added[0].node === 0) ? COST.stray : 0),
    };
  }
}

/** The same tree, with each rule giving way to others over the same parts. With `isSameText`, only to those that write the same. */
function readingsOf(graph: Hypergraph, whole: Derivation, isSameText: boolean): Derivation[] {
  const readings = new Map<Derivation, Derivation[]>();
  for (const step of stepsOf(whole).reverse()) {
    const [side, tails] = [step.layer.store.target(step.rule).join(), step.children.map(({ node }) => node).join()];
    let options = graph
      .edgesInto(step.node)
      .filter((edge) => graph.tailsOf(edge).join() === tails)
      .flatMap((edge) => {
        const { layer, rules } = graph.group(edge);
        const rule = rules.find((address) => !isSameText || layer.store.target(address).join() === side);
        return rule === undefined ? [] : { ...step, layer, rule, children: new Array<Derivation>() };
      });
    for (const child of step.children)
      options = options
        .flatMap((option) =>
          (readings.get(child) ?? []).map((below) => ({ ...option, children: [...option.children, below] })),
        )
        .slice(0, MOST.readings);
    readings.set(step, options);
  }
  return readings.get(whole) ?? [];
}

function clashesWith(grammar: Grammar, whole: Derivation, own: Derivation, tests: AttributeTest[]): number {
  const constraint = constraintOf(tests) ?? { key: '', tests };
  return new Assignment(grammar, whole, (step) => (isSameRule(step, own) ? constraint : undefined)).clashes.length;
}

function proposalsOf(
  { costs, findings }: Situation,
  editor: RuleEditor,
  step: Derivation,
  { ways, action, cost }: TestChange,
  finding: Pick<Finding, 'code' | 'message'>,
  left = 0,
): Proposal[] {
  const own =
    editor.isNew || findings.get(placeOfAmendment(editor.rule))?.isOpen
      ? cost * COST.newToken
      : cost + costs.ofTouching(ruleOf(step));
  return editor.proposals(ways(), own, { ...finding, action }, left * ATTRIBUTE_COST.value);
}

function cheapest(proposals: Proposal[]): Proposal[] {
  return proposals.sort((a, b) => a.cost + (a.remainder ?? 0) - b.cost - (b.remainder ?? 0)).slice(0, MOST.proposals);
}

/** For a derivation that ignores attributes. */
export function agreementEdits(situation: Situation, plain: Derivation, isSameText: boolean): Proposal[] {
  const { writer, revision, forest } = situation;
  const { grammar } = writer.decoder;
  const readings = readingsOf(forest.graph, plain, isSameText).map((whole) => ({
    whole,
    clashes: new Assignment(grammar, whole).clashes,
  }));
  readings.sort((a, b) => a.clashes.length - b.clashes.length);
  const proposals = readings.slice(0, MOST.closest).flatMap(({ whole, clashes }) =>
    [...new Set(clashes.flatMap(({ sides }) => sides.map(({ attribute }) => attribute)))].flatMap((number) => {
      const attribute = grammar.attributes.names[number];
      const clash = clashes.find(({ sides }) => sides.some((side) => side.attribute === number)) ?? clashes[0];
      const finding = { code: 'attribute-clash', message: clashCause(writer, forest.graph, clash).message } as const;
      return stepsOf(whole).flatMap((step) => {
        const editor = RuleEditor.of(revision, ruleOf(step));
        const changes = editor
          ? [...changesOfTests(editor, testsAt(step), attribute, grammar.declarations?.attributes.get(attribute) ?? [])]
          : [];
        return changes.flatMap((change) => {
          const left = clashesWith(grammar, whole, step, change.tests);
          return editor && left < clashes.length ? proposalsOf(situation, editor, step, change, finding, left) : [];
        });
      });
    }),
  );
  return cheapest(proposals);
}

/** Edits with which `unwanted` no longer agrees, while `wanted` still does. */
export function exclusionEdits(situation: Situation, unwanted: Derivation, wanted?: Derivation): Proposal[] {
  const { writer, revision } = situation;
  const { grammar } = writer.decoder;
  const steps = stepsOf(unwanted).filter((step, at, all) => all.findIndex((other) => isSameRule(step, other)) === at);
  const text = quote(textOfDerivation(grammar, unwanted));
  const proposals = [...(grammar.declarations?.attributes ?? [])].flatMap(([attribute, declared]) => {
    if (!steps.some((step) => testsAt(step).some((test) => test.attribute === attribute))) return [];
    return steps.flatMap((step) => {
      const editor = RuleEditor.of(revision, ruleOf(step));
      if (!editor?.rule.maker) return [];
      const finding = {
        code: 'lets-through',
        message: `${writer.ruleName(ruleOf(step))} lets ${text} through: nothing there rules it out by its ${attribute}.`,
      } as const;
      return [
        ...changesOfTests(editor, testsAt(step), attribute, declared),
        ...addedTests(
          editor,
          testsAt(step),
          attribute,
          declared,
          (attributesOfLabel(grammar, step).get(attribute) ?? 0) >= 0.6,
        ),
      ]
        .filter(({ tests }) => tests.length >= testsAt(step).length && clashesWith(grammar, unwanted, step, tests) > 0)
        .filter(({ tests }) => !wanted || clashesWith(grammar, wanted, step, tests) === 0)
        .flatMap((change) => {
          // Any other value would shut a rule out, so that it does says little.
          const cost = Math.max(change.cost, change.tests.length > testsAt(step).length ? 0 : ATTRIBUTE_COST.rewritten);
          return proposalsOf(situation, editor, step, { ...change, cost }, finding);
        });
    });
  });
  return cheapest(proposals);
}

/** The attributes that the rules of a step's label set, each with the share of them that do. */
function attributesOfLabel(grammar: Grammar, { layer, rule }: Derivation): Map<string, number> {
  const all = [...writtenRules(grammar, layer.store.root(rule))];
  const shares = new Map<string, number>();
  for (const { store, address } of all)
    for (const { node, attribute } of store.details.get(address)?.constraint?.tests ?? [])
      if (node === 0) shares.set(attribute, (shares.get(attribute) ?? 0) + 1 / all.length);
  return shares;
}

/** A new rule, or a new variable, gets the attributes that its labels have elsewhere, as strictly as the wanted derivation allows. */
export function attributesOfAdditions({ writer, revision, findings }: Situation, wanted: Derivation): Proposal[] {
  const { grammar } = writer.decoder;
  return (grammar.uses('attributes') ? stepsOf(wanted) : []).flatMap((step) => {
    const [place] = placesOfRule(ruleOf(step));
    const finding = findings.get(place);
    const editor = finding && !finding.isSettled ? RuleEditor.of(revision, ruleOf(step)) : undefined;
    if (!editor?.rule.maker || !(editor.rule.isNew || finding?.isOpen)) return [];
    const [old, mentions] = [testsAt(step), [step, ...step.children].map((each) => attributesOfLabel(grammar, each))];
    const known = new Assignment(grammar, wanted).valuesAt(step) ?? {};
    const tests: AttributeTest[] = [];
    for (const attribute of grammar.attributes.names) {
      const nodes = [...mentions.keys()].filter(
        (node) => mentions[node].has(attribute) && old.every((test) => test.node !== node),
      );
      const tied = (some: number[], variable = attribute): AttributeTest[] =>
        some.map((node) => ({ node, attribute, variable }));
      const options = editor.rule.isNew
        ? [
            ...(nodes.length > 1 ? [tied(nodes)] : []),
            ...(nodes[0] === 0 ? nodes.slice(1).map((node) => tied([0, node])) : []),
            ...(attribute in known ? [[{ node: 0, attribute, values: known[attribute] }]] : []),
          ]
        : old.flatMap((test) =>
            test.attribute === attribute && test.variable
              ? nodes.filter(Boolean).map((node) => tied([node], test.variable))
              : [],
          );
      tests.push(
        ...(options.find((option) => clashesWith(grammar, wanted, step, [...old, ...tests, ...option]) === 0) ?? []),
      );
    }
    return tests.length > 0
      ? editor.proposals([adding(editor, tests)], -COST.newToken / 10, { code: 'no-rule', action: '', isSettled: true })
      : [];
  });
}
