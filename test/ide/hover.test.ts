import assert from 'node:assert/strict';
import { nodeFacts } from '../../server/src/explain/node-facts';
import { code, codeBlock, link, paragraphs, plain, withoutMarkup } from '../../server/src/ide/hover/markdown';
import { hoverInGrammar } from '../../server/src/ide/hover/rule-hover';
import { hoverOnNode, nodeAt } from '../../server/src/ide/hover/tree-hover';
import { readSlices } from '../../server/src/syntax/inputs/input-slice';
import { decoderFor } from '../support/decoding';
import { documentOf, unmark } from '../support/marked';
import { setupOf } from '../support/setup';

function inGrammar(name, marked) {
  const { text, ranges } = unmark(marked);
  return hoverInGrammar(documentOf(name, text), ranges[0].start)?.markdown;
}

function onNode(grammar, marked) {
  const { text, ranges } = unmark(marked);
  const node = nodeAt(documentOf('a.trees', text), ranges[0].start);
  const [read] = readSlices([node.slice]);
  return hoverOnNode(node, nodeFacts(decoderFor(grammar), read.input, read.text), (file, line) => `${file}#L${line}`)
    .markdown;
}

describe('hovers', () => {
  it("draw a rule's tree, and give its reordering, rank, probability and score", () => {
    const hover = inGrammar('a.xrs', 'VP(VBD(was) VP-C(x1:VBN PP(IN(by) x2:NP))) «»-> bei x2 x1 ### prob=0.5 w=2');
    assert.ok(
      hover.includes(
        'VP\n├─ VBD ─ was\n└─ VP-C\n   ├─ x1:VBN\n   └─ PP\n      ├─ IN ─ by\n      └─ x2:NP\n\n→ bei x2 x1',
      ),
    );
    assert.ok(hover.includes('**Reordering** `x1 x2` → `x2 x1` (swapped)'));
    assert.match(hover, /Rank\*\* 2 · \*\*Probability\*\* 0\.5 {2}\n\*\*Score\*\* 1\.30685 /);
  });

  it('take counts and weights from the whole grammar', () => {
    const files = { 'a.scfg': '[X] ||| «»a ||| b ||| count=1', 'b.scfg': '[X] ||| c ||| d ||| count=3' };
    const { document, grammarIndex, ranges } = setupOf(files, { weights: { prob: 2 } });
    assert.match(
      hoverInGrammar(document, ranges[0].start, grammarIndex).markdown,
      /0\.25 \(count 1 of 4 for `X`\).*\n.* -2\.77259 /,
    );
  });

  it("name a variable's partner, from either side", () => {
    assert.match(
      inGrammar('a.xrs', 'S(«»x1:NP x2:VP) -> x2 wa x1'),
      /pairs with `x1`, variable 2 of 2 on the target side/,
    );
    assert.match(
      inGrammar('a.scfg', '[S] ||| [NP,1] [VP,2] ||| «»[2] [1]'),
      /pairs with `\[VP,2\]`, variable 2 of 2 on the source side/,
    );
    assert.match(inGrammar('a.xrs', 'S(«»x1:NP) -> wa'), /no partner/);
  });

  it("give a label's meaning and its number of rules", () => {
    const hover = inGrammar('a.xrs', 'S(«»NP-SBJ-1(a)) -> b\nNP-SBJ-1(a) -> b\nNP-SBJ-1(c) -> d');
    assert.equal(hover, '**`NP-SBJ-1`** · noun phrase, subject, index 1 · 2 rules in this file');
    assert.equal(inGrammar('a.xrs', 'S(«»constructor(a)) -> b'), '**`constructor`** · no rules in this file');
  });

  it('are absent on comments', () => {
    assert.equal(inGrammar('a.xrs', '% «»NP(a) -> b'), undefined);
  });

  it("give a tree node's words, best translation and matching rules", () => {
    const grammar = 'NP(x0:DT x1:NN) -> x1 x0\nNP(DT(a) x0:NN) -> x0 ### prob=0.5\nNP(x0:NN) -> x0\nNN(cat) -> neko';
    assert.deepEqual(onNode(grammar, '(S («»NP (DT a) (NN cat)) (V sat))').split(/\n+/), [
      '**`NP`** · noun phrase · 3 rules',
      '`a cat` → **`neko`** · score -0.693147',
      '**2 rules match here**',
      '- [g0:2](g0#L2) `NP(DT(a) x0:NN) -> x0` · -0.6931',
      '- [g0:1](g0#L1) `NP(x0:DT x1:NN) -> x1 x0` · *a variable has no translation*',
    ]);
  });

  it("translate a node's words with an SCFG, though they do not make the goal", () => {
    const grammar = '[S] ||| [NP,1] sat ||| [1] suwatta\n[NP] ||| a cat ||| neko';
    assert.match(onNode(grammar, '(S («»NP (DT a) (NN cat)) (V sat))'), /`neko`[^]*g0:2/);
  });

  it('keep text from becoming markup', () => {
    assert.equal(code('``'), '``` `` ```');
    assert.equal(codeBlock('```'), '````text\n```\n````');
    assert.equal(plain('[a](command:b) <img> www.x'), '\\[a\\]\\(command:b\\) \\<img\\> www\\.x');
  });
});

describe('a hover for a client without Markdown', () => {
  for (const text of ['*a* [b](c) \\', '`', 'a ``` b', '<i> & www.x'])
    it(`keeps ${text} as it is`, () => {
      const markdown = paragraphs(`**${plain(text)}**`, code(text), link(text, 'file:///a(b)'), codeBlock(text));
      assert.deepEqual(withoutMarkup(markdown).split('\n\n'), [text, text, text, text]);
    });
});
