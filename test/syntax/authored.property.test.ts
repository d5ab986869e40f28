import assert from 'node:assert/strict';
import fc from 'fast-check';
import { finish } from '../../server/src/base/cancellation';
import { SourceText } from '../../server/src/base/source-text';
import { convert } from '../../server/src/convert/convert';
import { namesIn } from '../../server/src/documents/authored-names';
import { format } from '../../server/src/ide/formatting/format';
import { fixesFor } from '../../server/src/validation/fixes';
import { openDocument } from '../../server/src/validation/open-document';
import { diagnosticsOf } from '../../server/src/validation/validate';
import { loaded, newCache, V2 } from '../support/authored';
import { documentOf, positionAfter } from '../support/marked';
import { seeded } from '../support/random-grammars';
import { applyEdit } from '../support/random-text';

const SAMPLES = {
  'g.scfg': `@treeloom 2
@text
@attribute n s p
[S] ||| [A{n},1] (b|c d)? [A{n=?x, n},2] &+ s ||| [2] &+ [1] ||| prob=0.5
@for l.csv
  [A{n=$n}] ||| $w ||| \${t|\${w}é} ||| f=$f
  @for v in 1 2
    [$w] ||| $v \\( ||| $v
  @end
@end
@class A{n=s} /[0-9]+/ ### f=1
@rewrite a /b.*/ -> \\2 &+ c
@allow delete
[S] ||| [A,1] ||| z
`,
  'g.xrs': `@treeloom 2
@allow copy
@attribute n s p
S|T(x1:A{n} B|C(b|"c") x2:A|D{n})
  -> x2 x1 x1 ### prob=0.5
@for l.csv
  A{n=$n}($w) -> "$w" \${t|u}
  D(E(é)
    F(f)) -> g
@end
@class A /[0-9]+/
@include g.xrs
`,
};
const LIST = 'Title\nw,t,n,f\na,x,s,1\n"b c",,s|p,"0,5"\né,y,p,2\n';
const PIECES = [
  ...'{}()[]|$\\?,="@/;é\n\n  ',
  '${',
  '$w',
  '&+',
  '|||',
  '->',
  '###',
  'x1:',
  'n=',
  '@end\n',
  '\n@for l.csv\n',
  '@for a in b\n',
  '@allow copy\n',
  '@class ',
  '😀',
  '\t',
];
const INPUTS = ['A b as.', '1 c d 2s', '(S (A a) (B b) (A 7))', 'a b é', '. ?', '猫 "é".'];

const edit = fc.record({
  at: fc.nat(1000),
  removed: fc.oneof(fc.nat(2), fc.nat(30)),
  inserted: fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }).map((some) => some.join('')),
});
const edits = fc.array(fc.tuple(fc.nat(2), edit), { minLength: 1, maxLength: 5 });

/** All that can be seen of a grammar. */
function observed({ errors, explain, grammar }) {
  const converted = [];
  finish(convert(grammar, grammar.hasTreeRules ? 'travatar' : 'cdec', (line) => converted.push(line)));
  return JSON.stringify([errors, converted, INPUTS.map((input) => explain(input, 'x z'))]);
}

for (const [name, sample] of Object.entries(SAMPLES))
  describe(`a damaged ${name} of version 2`, () => {
    it('never throws, and any edits of it and its list give what opening them afresh gives', () =>
      fc.assert(
        fc.asyncProperty(edits, async (changes) => {
          const [files, cache] = [{ [name]: sample, 'l.csv': LIST }, newCache()];
          await loaded(files, {}, cache);
          for (const [which, change] of changes) {
            const file = which === 0 ? 'l.csv' : name;
            files[file] = applyEdit(files[file], change).result;
            await loaded(files, {}, cache);
          }
          assert.equal(observed(await loaded(files, { k: 3 }, cache)), observed(await loaded(files, { k: 3 })));
        }),
        seeded(120),
      ));

    it('has the same diagnostics, names and layout as an open document after edits, as afresh', () =>
      fc.assert(
        fc.property(edits, (changes) => {
          const document = documentOf(name, sample);
          let text = sample;
          for (const [, change] of changes) {
            const { before, upToEnd, result } = applyEdit(text, change);
            document.edit({ start: positionAfter(before), end: positionAfter(upToEnd) }, change.inserted);
            text = result;
          }
          const fresh = openDocument('rules', new SourceText(text), { dialect: () => document.dialect });
          const seen = (one) => [
            diagnosticsOf(one),
            namesIn(one),
            format(one, 'keep'),
            diagnosticsOf(one).map((found) => fixesFor(one, found)),
          ];
          assert.deepEqual(seen(document), seen(fresh));
        }),
        seeded(300),
      ));

    it('uses or reports every line that is a rule', () =>
      fc.assert(
        fc.asyncProperty(edits, async (changes) => {
          const text = changes.reduce((all, [, change]) => applyEdit(all, change).result, sample);
          const [{ grammar, errors }, document] = [
            await loaded({ [name]: text, 'l.csv': LIST }),
            documentOf(name, text),
          ];
          const used = new Set(
            grammar.layers.flatMap(({ store }) => Array.from(store.addresses.view(), (rule) => store.line(rule))),
          );
          for (const rule of document.outline && errors.length < 20 ? document.rules() : []) {
            const [first, last] = [rule.start, rule.end].map((offset) => document.text.lineOf(offset));
            const isReported = errors.some(({ range: { start } }) => start.line >= first && start.line <= last);
            assert.ok(
              used.has(first) || isReported || document.outline.templateAt(rule.start),
              `line ${first + 1} of\n${text}`,
            );
          }
        }),
        seeded(400),
      ));
  });

describe('long texts of version 2', () => {
  // Each would take minutes if reading were quadratic in its length, and so pass the tests' time limit.
  for (const piece of ['(', '{', '${a|', '(a|', '\\', '"', '[A{', 'a|', '$a', ' ||| '])
    it(`read 200,000 bytes of ${piece}`, async () => {
      const run = piece.repeat(200_000 / piece.length);
      for (const [name, rule] of [
        ['g.scfg', `[S] ||| ${run} ||| b`],
        ['g.xrs', `S(${run}) -> ${run.slice(0, 9)}`],
      ]) {
        const ok = name === 'g.scfg' ? '[S] ||| ok ||| fine' : 'S(ok) -> fine';
        const { texts } = await loaded({ [name]: `${V2}@for l.csv\n${rule}\n@end\n${ok}\n`, 'l.csv': `a\nb\n${run}` });
        assert.deepEqual(texts('ok'), ['fine']);
      }
    });
});
