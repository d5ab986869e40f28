import assert from 'node:assert/strict';
import { readRewrite } from '../../server/src/syntax/authoring/rewrite-reader';
import { readAuthoredRule } from '../../server/src/syntax/authoring/rule-reader';
import { inputKindOf } from '../../server/src/syntax/inputs/input-kinds';
import { loaded, sound, V2 } from '../support/authored';

const summary = (problems) => problems.map(({ code, suggestion = '' }) => `${code} ${suggestion}`.trim()).join('; ');

describe('notation of version 2 in the wrong place', () => {
  const context = { hasTrees: false, isInTemplate: true, mayCopy: false, mayDelete: false };
  for (const [text, expected] of Object.entries({
    '[S] ||| [N,1{gen}] ||| [1]': 'bad-attribute [N{gen},1]',
    '[S] ||| [N,1]{gen} ||| [1]': 'bad-attribute [N{gen},1]',
    '[S] ||| [N{num},1]{gen} ||| [1]': 'bad-attribute [N{num,gen},1]',
    '[D]{case=nom, gen=m} ||| é ||| der': 'bad-attribute [D{case=nom, gen=m}]',
    '[S] ||| [N,1] ||| [1{gen}]': 'bad-attribute',
    '[S] ||| a ||| schläf &+t': 'stray-mark &+ t',
    '[S] ||| sleep&+s ||| b': 'stray-mark sleep &+ s',
    '[S] ||| a ||| (b|c)': 'stray-mark',
    '[S] ||| a ||| {german}': 'stray-mark ${german}',
    '[S{gen}] ||| [N{gen},1] [${a}{gen},2] (a|b) \\&+s ||| [1] [2] &+ s \\{a} ${b}': '',
    '@endfor': 'bad-directive @end',
  }))
    it(text, () => assert.equal(summary(readAuthoredRule(Buffer.from(text), 0, context).problems), expected));

  it('[N {gen},1]', () => {
    const { problems } = readAuthoredRule(Buffer.from('[S] ||| [N {gen},1] ||| [1]'), 0, context);
    assert.equal(summary(problems), 'bad-attribute [N{gen},1]');
  });

  for (const [text, expected] of Object.entries({
    '@rewrite a b -> c # short': 'trailing-comment',
    '@rewrite /d.*/ b -> $1 c': 'stray-mark \\1',
    '@rewrite one dollar -> $1': '',
    '@rewrite per cent -> % of': '',
  }))
    it(text, () => assert.equal(summary(readRewrite(text, false).problems), expected));

  it('a hole without its sign, and a row with another separator', async () => {
    const problems = async (rule, csv) =>
      (await loaded({ 'g.scfg': `${V2}@attribute gen m f\n@for n.csv\n${rule}\n@end`, 'n.csv': csv })).errors
        .map(({ message }) => message)
        .join('\n');
    assert.match(await problems('[S{gen=gender}] ||| $a ||| x', 'a,gender\nb,m'), /Did you mean \$gender\?/);
    assert.match(await problems('[S] ||| $a ||| $b', 'a,b\nc;d'), /has ";" between its cells, but the header has ","/);
  });
});

describe('brackets and quotes in ordinary text', () => {
  it('do not make trees of sentences under tree rules', () => {
    const kind = (text) => inputKindOf('', Buffer.from(text), false);
    assert.deepEqual(['Hi.\nHi (Tom).\n', 'a\nb\nthe cat (mine) sleeps'].map(kind), ['sentences', 'sentences']);
    assert.deepEqual(['a\nb\n(S c', 'a\nb\nS (c)', 'a\nb\nc d (S (N e))'].map(kind), ['trees', 'trees', 'trees']);
  });

  it('close up a last quote, and are not blamed on a rule', async () => {
    const { texts, explain } = await sound('@text\n[S] ||| hi ||| hallo');
    assert.deepEqual(texts('Hi."'), ['Hallo."']);
    assert.match(explain('Hi.', 'Hallo').causes[0].message, /which also has "\."/);
  });
});
