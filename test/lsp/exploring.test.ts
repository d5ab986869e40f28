import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { rangeAt, startSession } from '../support/lsp-client';

const ANIMALS = `@treeloom 2
@attribute num sg pl
[S] ||| the [N{num},1] [V{num},2] ||| [1] ga [2]
[N{num=sg}] ||| cat ||| neko
[N{num=pl}] ||| dogs ||| inu
[V{num=sg}] ||| sleeps ||| neru
[V{num=pl}] ||| sleep ||| neru
`;
const SUMS = '[E] ||| [E,1] - [E,2] ||| ( [1] [2] )\n[E] ||| a ||| a\n';

describe('exploring a grammar in the editor', () => {
  let session;
  afterEach(() => session.stop());

  const commit = () => {
    for (const args of ['init -q', 'add .', '-c user.name=t -c user.email=t@example.org commit -qm first'])
      execFileSync('git', args.split(' '), { cwd: session.folder });
  };

  it('shows the sentences that use a rule in its hover', async () => {
    session = await startSession({ 'g.scfg': ANIMALS });
    await session.open('g.scfg');
    for (const character of [1, 16])
      assert.match(
        await session.hover('g.scfg', { line: 4, character }),
        /\*\*Used in\*\* {2}\n`the dogs sleep` → `inu ga neru`(\n\n|$)/,
      );
  });

  it('completes a sentence with the words that agree, and no expectation', async () => {
    session = await startSession({ 'g.scfg': ANIMALS, 'g.examples': 'the \nthe dogs sl\n=> inu \n' });
    await session.open('g.examples');
    const labels = async (line, character) =>
      (await session.request('textDocument/completion', 'g.examples', { position: { line, character } })).items.map(
        ({ label }) => label,
      );
    assert.deepEqual([await labels(0, 4), await labels(1, 11), await labels(2, 7)], [['cat', 'dogs'], ['sleep'], []]);
  });

  it('translates a sentence that is in no file, and says where its readings part', async () => {
    session = await startSession({ 'g.scfg': SUMS });
    const { results } = await session.request('treeloom/translate', 'g.scfg', {
      range: rangeAt(0, 0),
      input: 'a - a - a',
    });
    const [{ derivations, partings }] = results;
    assert.equal(derivations, '2');
    assert.deepEqual(
      partings.map(({ span, rank }) => [span, rank]),
      [[[0, 5], 2]],
    );
    assert.deepEqual(
      [partings[0].best, partings[0].other].map(({ source, translation }) => `${source}: ${translation}`).sort(),
      ['[a - a] - [a]: ( ( a a ) a )', '[a] - [a - a]: ( a ( a a ) )'],
    );
  });

  it('finds where two derivations of one translation part', async () => {
    session = await startSession({
      'g.scfg': '[S] ||| x [A,1] ||| [1]\n[A] ||| [B,1] ||| [1]\n[A] ||| a ||| b\n[B] ||| a ||| b\n',
    });
    const { results } = await session.request('treeloom/translate', 'g.scfg', { range: rangeAt(0, 0), input: 'x a' });
    const [{ label, span, best, other, rank }] = results[0].partings;
    assert.deepEqual([label, span, [best.rule.line, other.rule.line].sort(), rank], ['A', [1, 2], [2, 3], undefined]);
  });

  it('marks a tie with the shortest input, until a weight decides it', async () => {
    const grammar = '[S] ||| [A,1] c ||| [1] c\n[S] ||| a [B,1] ||| [1] a\n[A] ||| a b ||| ab\n[B] ||| b c ||| bc\n';
    session = await startSession({ 'g.scfg': grammar });
    await session.open('g.scfg');
    const [{ code, message }, ...others] = await session.diagnostics('g.scfg', ({ length }) => length > 0);
    assert.deepEqual([code, others], ['tied-translations', []]);
    assert.match(
      message,
      /^"a b c" has two best translations with the same score: ("ab c" and "bc a"|"bc a" and "ab c")\./,
    );
    await session.change('g.scfg', { text: grammar.replace('||| ab', '||| ab ||| prob=0.5') });
    assert.deepEqual((await session.request('treeloom/samples', 'g.scfg')).ties, []);
  });

  it('lists samples, with what the examples say of them', async () => {
    session = await startSession({ 'g.scfg': ANIMALS, 'g.examples': 'the  cat sleeps\n!>\n' });
    const { samples, derivations } = await session.request('treeloom/samples', 'g.scfg');
    assert.equal(derivations, '2');
    assert.deepEqual(samples.map(({ source, target, isBest, known }) => [source, target, isBest, known]).sort(), [
      ['the cat sleeps', 'neko ga neru', true, 'forbidden'],
      ['the dogs sleep', 'inu ga neru', true, undefined],
    ]);
  });

  it('adds an expectation to the example that has its input, or else as a new one', async () => {
    const examples = '% Cats\r\nthe cat sleeps\r\n=> old\r\n~> other';
    session = await startSession({ 'g.scfg': ANIMALS, 'g.examples': examples });
    const added = async (source, marker, target) => {
      const { edit, notices } = await session.request('treeloom/addExample', 'g.scfg', { source, marker, target });
      return edit ? session.applied(edit)['g.examples'] : notices[0].message;
    };
    assert.equal(await added('the cat sleeps', '=>', 'new'), examples.replace('old', 'new'));
    assert.equal(await added('the cat sleeps', '!>', 'other'), examples.replace('~>', '!>'));
    assert.equal(await added('the cat sleeps', '!>', 'bad'), `${examples}\r\n!> bad`);
    assert.equal(await added('the dogs sleep', '!>', ''), `${examples}\r\n\r\nthe dogs sleep\r\n!>\r\n`);
    assert.match(await added('the cat sleeps', '!>', ''), /Remove that expectation first/);
    for (const source of ['% a comment', 'two\nlines']) assert.match(await added(source, '=>', 'x'), /would misread/);
  });

  it('knows a sample in the spelling of the examples, and keeps that spelling', async () => {
    session = await startSession({
      'g.scfg': ANIMALS.replace('@attribute', '@text\n@attribute'),
      'g.examples': 'The cat sleeps.\n=> Neko ga neru.\n',
    });
    const { samples } = await session.request('treeloom/samples', 'g.scfg');
    const { source, target, known } = samples.find(({ words }) => words === 'the cat sleeps');
    assert.equal(known, 'expected');
    const { edit } = await session.request('treeloom/addExample', 'g.scfg', { source, marker: '!>', target });
    assert.deepEqual(session.applied(edit), { 'g.examples': 'The cat sleeps.\n!> Neko ga neru.\n' });
  });

  it('names an open class that has no word yet, and makes no example of it', async () => {
    session = await startSession({
      'g.scfg': '@treeloom 2\n@class NUM /[0-9]+/\n[S] ||| wait [NUM,1] ||| [1] matsu\n',
    });
    const { words, classes } = await session.request('treeloom/nextWords', 'g.scfg', { input: 'wait' });
    assert.deepEqual([words, classes], [[], ['NUM']]);
    const { samples } = await session.request('treeloom/samples', 'g.scfg');
    assert.deepEqual(
      samples.map(({ source, isInput }) => [source, isInput]),
      [['wait <NUM>', false]],
    );
  });

  it('gives a missing word the attributes that its input needs, and passes over forbidden inputs', async () => {
    session = await startSession({ 'g.scfg': ANIMALS, 'g.examples': 'the foxes sleep\n\nthe cat sleep\n!>\n' });
    assert.deepEqual((await session.request('treeloom/coverage', 'g.scfg')).report, {
      inputs: 1,
      translated: 0,
      missing: [{ rule: '[N{num=pl}] ||| foxes ||| foxes', inputs: 1, unlocks: 1 }],
    });
  });

  it('suggests a word that was typed with combining accents as a rule would have it', async () => {
    session = await startSession({
      'g.scfg': ANIMALS.replace('@attribute', '@text\n@attribute'),
      'g.examples': 'The ne\u0301ne\u0301 sleeps.\n',
    });
    const { missing } = (await session.request('treeloom/coverage', 'g.scfg')).report;
    assert.deepEqual(
      missing.map(({ rule }) => rule),
      ['[N{num=sg}] ||| n\u00e9n\u00e9 ||| n\u00e9n\u00e9'],
    );
  });

  it('shares the words of an expectation between two new rules', async () => {
    const grammar = 'S(x1:NP x2:VP) -> x1 ga x2\nNP(DT(the) x1:NN) -> x1\nVP(sleeps) -> neru\nNN(cat) -> neko\n';
    const examples = '(S (NP (DT a) (JJ big) (NN fox)) (VP sleeps))\n=> ookii kitsune ga neru\n';
    session = await startSession({ 'g.xrs': grammar, 'g.examples': examples });
    const input = '(S (NP (DT the) (NN fox)) (VP sleeps))';
    const { results } = await session.request('treeloom/translate', 'g.xrs', { range: rangeAt(0, 0), input });
    assert.match(results[0].causes[0].fix.title, /NN\(fox\) -> \w/);
  });

  it('starts a file of examples for a grammar that has none', async () => {
    session = await startSession({ 'g.scfg': ANIMALS });
    const { edit } = await session.request('treeloom/addExample', 'g.scfg', {
      source: 'the cat sleeps',
      marker: '=>',
      target: 'x',
    });
    assert.deepEqual(session.applied(edit), { 'g.examples': 'the cat sleeps\n=> x\n' });
  });

  it('compares unsaved rules and weights with the last commit', async () => {
    const grammar = '[S] ||| a ||| x ||| one=1\n[S] ||| a ||| y ||| two=1\n[S] ||| b ||| z\n';
    const config = JSON.stringify({ setups: { g: { grammars: ['g.scfg'], weights: 'g.weights' } } });
    session = await startSession({
      'g.scfg': grammar,
      'g.weights': 'one 1\ntwo 0\n',
      'treeloom.json': config,
      'g.examples': 'a\n\nb\n',
    });
    const changes = async () => {
      const { report, notices } = await session.request('treeloom/diff', 'g.scfg');
      return (
        report?.changed.map(({ line, before, after, rules }) => [line, before, after, rules[0].line]) ??
        notices[0].message
      );
    };
    assert.equal(await changes(), 'There is no last commit to compare with: the grammar is not in a git repository.');
    commit();
    assert.deepEqual(await changes(), []);
    await session.open('g.scfg', grammar.replace('z', 'w'));
    await session.open('g.weights', 'one 0\ntwo 1\n');
    assert.deepEqual(await changes(), [
      [1, 'x', 'y', 2],
      [3, 'z', 'w', 3],
    ]);
    const { notices } = await session.request('treeloom/diff', 'g.scfg', { against: '--output=made' });
    assert.match(notices[0].message, /cannot be a git revision/);
    assert.ok(!existsSync(join(session.folder, 'made')));
  });

  it('runs no git in an untrusted workspace', async () => {
    session = await startSession({ 'g.scfg': ANIMALS, 'g.examples': 'the cat sleeps\n' }, { isTrusted: false });
    commit();
    const { report, notices } = await session.request('treeloom/diff', 'g.scfg');
    assert.deepEqual([report, notices.length], [undefined, 1]);
    assert.match(notices[0].message, /^Git is not run in an untrusted workspace/);
  });

  it('ranks the missing rules of the setup, or of the text that is asked about', async () => {
    const grammar = '[S] ||| the [N,1] ||| [1]\n[N] ||| cat ||| neko\n';
    session = await startSession({
      'g.scfg': grammar,
      'g.examples': 'the fox\n\nthe cat\n',
      'other.txt': 'the owl\nthe owl\n',
    });
    const missing = async (name) => (await session.request('treeloom/coverage', name)).report.missing;
    assert.deepEqual(await missing('g.scfg'), [{ rule: '[N] ||| fox ||| fox', inputs: 1, unlocks: 1 }]);
    assert.deepEqual(await missing('other.txt'), [{ rule: '[N] ||| owl ||| owl', inputs: 2, unlocks: 2 }]);
  });
});
