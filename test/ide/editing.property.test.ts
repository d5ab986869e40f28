import assert from 'node:assert/strict';
import fc from 'fast-check';
import { applied } from '../../server/src/documents/edits';
import { holdsTrees } from '../../server/src/documents/examples-document';
import { occurrencesOf, subjectAt } from '../../server/src/documents/occurrences';
import { RuleDocument } from '../../server/src/documents/rule-document';
import { probabilityHints, variableColours } from '../../server/src/ide/annotations/grammar-annotations';
import { complete } from '../../server/src/ide/completion/what-comes-next';
import { format, STYLES } from '../../server/src/ide/formatting/format';
import { hoverInGrammar } from '../../server/src/ide/hover/rule-hover';
import { foldsOf, outlineOf, selectionSpans } from '../../server/src/ide/navigation/outline';
import { refactorings } from '../../server/src/ide/refactor/refactorings';
import { rulesFromNode } from '../../server/src/ide/refactor/rule-from-node';
import { preorder } from '../../server/src/model/tree/tree';
import { writeRule } from '../../server/src/syntax/rules/rule-writer';
import { fixesFor } from '../../server/src/validation/fixes';
import { textsOf } from '../support/decoding';
import { documentOf, positionAfter } from '../support/marked';
import { penn, seeded, spellTreeRule, treeCase } from '../support/random-grammars';
import { applyEdit, edit, SAMPLES, textLike } from '../support/random-text';
import { setupOf } from '../support/setup';

const NAMES = ['a.xrs', 'a.travatar', 'a.scfg', 'a.trees', 'a.examples'];
const ALL = { start: 0, end: Infinity };
const plain = (name) => textLike(SAMPLES[name]).map((text) => text.replace(/[«»\r]/g, ''));

/** What the decoder would get from a document. */
function contentOf(document) {
  if (holdsTrees(document))
    return Array.from(document.trees(), (tree) =>
      preorder(tree).map(({ label, children }) => [label, children.length]),
    );
  return [...document.rules()].map((syntax) => {
    const { rule } = document.ruleAt(syntax.start).parsed;
    const features = Array.from(rule.featureNames.view(), (name, at) => [
      document.symbols.text(name),
      rule.featureValues[at],
    ]);
    return syntax.isUsable ? [writeRule(rule, document.symbols), features] : document.text.slice(syntax);
  });
}

describe('formatting', () => {
  for (const name of NAMES) {
    it(`of ${name} is idempotent, and keeps meaning, comments and lines with errors`, () => {
      let changed = 0;
      const loose = fc
        .tuple(plain(name), fc.constantFrom(' ', '  ', ' \t'))
        .map(([text, space]) => text.replaceAll(' ', space));
      const property = fc.property(loose, fc.constantFrom(...STYLES), (text, style) => {
        const before = documentOf(name, text);
        const changes = format(before, style);
        const after = documentOf(name, applied(before.text.bytes, changes));
        const words = (document) => document.text.toString().replace(/[\0- ,]/g, '');
        assert.deepEqual([contentOf(after), words(after)], [contentOf(before), words(before)]);
        assert.deepEqual(format(after, style), []);
        changed += Number(changes.length > 0);
      });
      fc.assert(property, seeded(1500));
      assert.ok(changed > 200, `only ${changed} texts were changed`);
    });
  }
});

describe('checks of the whole grammar', () => {
  const whole = fc.constantFrom(
    ...[
      'A(x1:B) -> x1',
      'B(b) -> p ### prob=0.8',
      'B(c) -> q ### prob=0.7',
      'B(b) -> r ### g=1',
      'NP(a b c) -> s ### count=2',
      'NPP(x1:NP) -> x1',
    ].map((rule) => `${rule}\n`),
  );
  const edits = fc.array(
    fc.oneof(
      edit,
      fc
        .tuple(edit, whole)
        .map(([place, inserted]) => ({ ...place, inserted: `\n${inserted.repeat(1 + (inserted.length % 3) * 35)}` })),
    ),
    { maxLength: 12, size: 'max' },
  );

  it('are the same after any edits as on opening the result', () => {
    const open = (text) =>
      setupOf(
        { 'a.xrs': text, 'b.xrs': 'B(c) -> q\nS(x1:A) -> x1', 'a.trees': '(S (A (B b)))' },
        { weights: { f: 1 }, binarize: 'right' },
      );
    const codes = new Set();
    const property = fc.property(edits, (changes) => {
      let text = SAMPLES['a.xrs'];
      const kept = open(text);
      for (const change of changes) {
        const { before, upToEnd, result } = applyEdit(text, change);
        kept.document.edit({ start: positionAfter(before), end: positionAfter(upToEnd) }, change.inserted);
        const fresh = open((text = result));
        if (fresh.document.dialect !== kept.document.dialect) return;
        assert.deepEqual(kept.diagnostics(), fresh.diagnostics());
        for (const { code } of fresh.diagnostics()) codes.add(code);
      }
    });
    fc.assert(property, seeded(250));
    const wanted = [
      'undefined-label',
      'label-typo',
      'unreachable-rule',
      'never-wins',
      'duplicate-rule',
      'probability-sum',
      'unweighted-feature',
      'never-matches',
    ];
    assert.deepEqual(
      wanted.filter((code) => !codes.has(code)),
      [],
    );
  });
});

const FOREIGN = ['a.tiburon', 'a.moses', 'a.joshua', 'trees.cdec', 'strings.travatar', 'huang-mi.xrs', 'xml.trees'];

describe('editing features', () => {
  for (const name of [...NAMES, ...FOREIGN]) {
    it(`take any place of any text as ${name}, and point only inside it`, () => {
      const property = fc.property(plain(name), edit, (text, place) => {
        const { document, grammarIndex, diagnostics } = setupOf({
          [name]: text,
          'b.xrs': 'NP(a) -> b',
          'b.trees': '(S (NP a))',
        });
        const { before, upToEnd } = applyEdit(text, place);
        const span = document.text.spanOf({ start: positionAfter(before), end: positionAfter(upToEnd) });
        const isRules = document instanceof RuleDocument;
        const fixes = [
          ...diagnostics().flatMap((found) => fixesFor(document, found, grammarIndex)),
          ...(isRules
            ? Object.values(refactorings(document, span, grammarIndex)).flat()
            : rulesFromNode(document, span, grammarIndex)),
        ];
        for (const { title, edits } of fixes)
          assert.doesNotMatch(title + edits.map(({ newText }) => newText), /undefined(?!-)|NaN/);
        const spans = [
          complete(document, grammarIndex, span.start)?.span,
          subjectAt(document, span.start)?.span,
          ...occurrencesOf(document, 'NP'),
          ...outlineOf(document),
          ...selectionSpans(document, span.start),
          ...(isRules ? variableColours(document, ALL) : []),
        ];
        for (const { start, end } of spans.filter(Boolean))
          assert.ok(0 <= start && start <= end && end <= document.text.bytes.length);
        format(document, 'indented');
        if (isRules) hoverInGrammar(document, document.text.positionAt(span.start), grammarIndex);
        for (const { startLine, endLine } of foldsOf(document)) assert.ok(startLine < endLine);
        for (const { label } of isRules ? probabilityHints(document, grammarIndex, ALL) : [])
          assert.doesNotMatch(label, /NaN|Infinity/);
      });
      fc.assert(property, seeded(600));
    });
  }

  it('lose no translation when a fragment is extracted', () => {
    let extracted = 0;
    const property = fc.property(treeCase, fc.nat(), ({ input, rules }, at) => {
      const text = rules.map((rule) => spellTreeRule(rule, 'papers')).join('\n');
      const { document, grammarIndex, after } = setupOf({ 'a.xrs': text });
      const offset = at % (document.text.bytes.length + 1);
      for (const { edits } of refactorings(document, { start: offset, end: offset }, grammarIndex).extract) {
        const [old, changed] = [text, after(edits)].map((grammar) => textsOf(grammar, penn(input), { k: 100_000 }));
        assert.deepEqual(
          old.filter((translation) => !changed.includes(translation)),
          [],
        );
        extracted += Number(old.length > 0);
      }
    });
    fc.assert(property, seeded(600));
    assert.ok(extracted > 30, `only ${extracted} cases were of interest`);
  });
});
