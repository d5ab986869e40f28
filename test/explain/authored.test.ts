import assert from 'node:assert/strict';
import { finish } from '../../server/src/base/cancellation';
import { SourceText } from '../../server/src/base/source-text';
import { traceInput } from '../../server/src/explain/trace';
import { readExamples } from '../../server/src/syntax/inputs/examples';
import { Coverage } from '../../server/src/testing/coverage';
import { runExamples } from '../../server/src/testing/run-examples';
import { sound, V2, virtualPath } from '../support/authored';
import { inputOf } from '../support/decoding';

const GRAMMAR = `${V2}@attribute num sg pl
@attribute gen m f
[S] ||| [NP{num},1] [V{num},2] ||| [1] [2]
[S] ||| many [N{num=pl},1] ||| muchos [1]
% The next line is the seventh.
[NP{num,gen}] ||| [D{num,gen},1] [N{num,gen},2] ||| [1] [2]
[D{num=sg,gen=m}] ||| the ||| el
[D{num=sg,gen=f}] ||| the ||| la
[D{num=pl,gen=m}] ||| the ||| los
@for verbs.csv
  [V{num=pl}] ||| $english ||| \${stem}en
  [V{num=sg}] ||| \${english}s ||| \${stem}e
@end
@for nouns.csv
  [N{num=sg,gen=$gender}] ||| $english ||| $spanish
  [N{num=pl,gen=$gender}] ||| \${english}s ||| \${plural|\${spanish}s}
@end
`;
const FILES = {
  'es.scfg': GRAMMAR,
  'nouns.csv': 'english;spanish;gender;plural;note\ncat;gato;m;;pet\ncow;vaca;f\nfox;;m',
  'verbs.csv': 'english,stem\nsleep,duerm',
};
const TEXT = { ...FILES, 'es.scfg': `${GRAMMAR}@text\n` };

async function causeOf(files, input, expected) {
  return (await sound(files)).explain(input, expected).causes[0];
}

describe('the causes that version 2 adds', () => {
  it('name the clash in an expected translation', async () => {
    for (const [files, input, expected] of [
      [FILES, 'the cat sleeps', 'la gato duerme'],
      [TEXT, 'The cat sleeps.', 'La gato duerme.'],
    ]) {
      const { code, message, rows, span, fix } = await causeOf(files, input, expected);
      assert.deepEqual([code, rows[0].line, span], ['attribute-clash', 2, [1, 2]]);
      assert.equal(fix.title, 'Set gender to "f" in row 2 of nouns.csv (mends 1, breaks none)');
      assert.equal(
        message,
        '"la" is gen=f, but "gato" is gen=m; line 7 needs them equal. They translate "the" (line 9) and "cat" (row 2 of nouns.csv).',
      );
    }
  });

  it('name the clash in an input, by the words that decide it', async () => {
    assert.match(
      (await causeOf(FILES, 'the cats sleeps')).message,
      /^"gatos" is num=pl, but "duerme" is num=sg; line 4 needs them equal/,
    );
    assert.match((await causeOf(FILES, 'many cat')).message, /^"gato" is num=sg, but line 5 needs num=pl/);
  });

  it('name a clash in a tree', async () => {
    const { message } = await causeOf(
      '@attribute g m f\nNP(x1:D{g} x2:N{g}) -> x1 x2\nD{g=f}(the) -> la\nN{g=m}(cat) -> gato',
      '(NP (D the) (N cat))',
    );
    assert.match(message, /^"la" is g=f, but "gato" is g=m; line 3 needs them equal/);
  });

  for (const [input, expected, file, text] of [
    ['The zebra sleeps.', 'La cebra duerme.', 'nouns.csv', 'zebra;cebra;f;;'],
    ['The dogs sleep.', undefined, 'nouns.csv', 'dog;dog;m;;'],
    ['The cat eats.', 'El gato come.', 'verbs.csv', 'eat,com'],
  ])
    it(`offer the row ${text} for the list that suits "${input}"`, async () => {
      const { code, skeletons } = await causeOf(TEXT, input, expected);
      assert.deepEqual([code, skeletons], ['unknown-word', [{ file: virtualPath(file), text, kind: 'row' }]]);
    });

  it('point to the row that has the word, but lacks a cell', async () => {
    const { message, rows } = await causeOf(FILES, 'the fox sleeps');
    assert.deepEqual(rows, [{ file: virtualPath('nouns.csv'), line: 4 }]);
    assert.match(message, /Its cell spanish is empty/);
  });

  it('tell of the sentence that fails, at its place in the line', async () => {
    const { range } = await causeOf(TEXT, 'The cat sleeps. The zebra sleeps.');
    assert.deepEqual([range.start.character, range.end.character], [20, 25]);
  });

  it('compare a finished text with the nearest translation', async () => {
    assert.match((await causeOf(TEXT, 'The cat sleeps.', 'El gato duerme .')).message, /only in capitals or spaces/);
    const { message, rule, rows } = await causeOf(TEXT, 'The cat sleeps.', 'El minino duerme.');
    assert.deepEqual([rule.line, rows[0].line], [16, 2]);
    assert.match(message, /writes "gato" where "minino" is expected/);
  });

  it('compare an input with every choice of a rule', async () => {
    assert.match(
      (await causeOf('[S] ||| (start|turn on) the (lamp|heater) ||| on', 'turn on the haeter')).message,
      /wants "heater"/,
    );
  });

  it('offer @text where only capitals and punctuation stand in the way', async () => {
    for (const files of [
      FILES,
      { 'es.scfg': '[S] ||| the cat sleeps ||| el gato duerme' },
      { 'es.xrs': 'S(the cat sleeps) -> el gato duerme' },
    ]) {
      const { message, skeletons } = await causeOf(files, 'The cat sleeps.');
      assert.equal(skeletons[0].text, '@text');
      assert.match(message, /"El gato duerme\."/);
      assert.doesNotMatch((await causeOf(files, 'The cat barks.')).message, /@text/);
    }
  });

  it("give the debugger each node's values, and coverage the written rules", async () => {
    const { decoder, grammar } = await sound(TEXT);
    const { frames } = finish(traceInput(decoder, inputOf('The cow sleeps'), []));
    assert.deepEqual(
      frames.slice(2, 4).map(({ attributes, rule }) => [attributes.gen, rule.line]),
      [
        [['f'], 9],
        [['f'], 16],
      ],
    );
    const [coverage, text] = [new Coverage(grammar), new SourceText('The cow sleeps.\nThe cat sleeps.')];
    finish(runExamples(decoder, text, readExamples(text.bytes).examples, { coverage }));
    const [{ rules, lines }] = coverage.files();
    assert.deepEqual(
      [rules, lines.map(({ line, uses }) => `${line}:${uses}`).join(' ')],
      [10, '4:2 5:0 7:2 8:1 9:1 10:0 12:0 13:2 16:2 17:0'],
    );
  });
});
