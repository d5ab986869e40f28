import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { rangeAt, startSession } from '../support/lsp-client';
import { unmark } from '../support/marked';

const config = (setups) => JSON.stringify({ setups });

describe('renaming a label', () => {
  let session;
  afterEach(() => session.stop());

  /** At the «mark» of the first file. Answers with the new text of each file that changes. */
  async function rename(marked, newName) {
    const [name] = Object.keys(marked);
    session = await startSession({ ...marked, [name]: unmark(marked[name]).text });
    const [{ start: position }] = await session.open(name, marked[name]);
    return session.applied(await session.request('textDocument/rename', name, { position, newName }));
  }

  const LANGUAGES = {
    'es.scfg': '[N] ||| cat ||| gato\n',
    'pt.scfg': '[N] ||| cat ||| gato\n[N] ||| [N,1] [ADJ,2] ||| [2] [1]\n[ADJ] ||| old ||| velho\n',
    'gl.scfg': '[S] ||| a [N,1] ||| un [1]\n',
    'other.scfg': '[N] ||| cat ||| Katze\n',
    'treeloom.json': config({
      es: { grammars: ['core.scfg', 'es.scfg'] },
      pt: { grammars: ['core.scfg', 'pt.scfg'] },
      gl: { grammars: ['gl.scfg', 'pt.scfg'], goal: 'N' },
      other: { grammars: ['other.scfg'] },
    }),
  };

  it('reaches every setup that shares a changed file, and no other', async () => {
    const texts = await rename({ 'core.scfg': '[S] ||| the [«N»,1] ||| [1]\n', ...LANGUAGES }, 'NOUN');
    assert.deepEqual(texts, {
      'core.scfg': '[S] ||| the [NOUN,1] ||| [1]\n',
      'es.scfg': '[NOUN] ||| cat ||| gato\n',
      'pt.scfg': '[NOUN] ||| cat ||| gato\n[NOUN] ||| [NOUN,1] [ADJ,2] ||| [2] [1]\n[ADJ] ||| old ||| velho\n',
      'gl.scfg': '[S] ||| a [NOUN,1] ||| un [1]\n',
      'treeloom.json': LANGUAGES['treeloom.json'].replace('"goal":"N"', '"goal":"NOUN"'),
    });
  });

  it('refuses a name that another of those setups has', () =>
    assert.rejects(
      rename({ 'core.scfg': '[S] ||| the [«N»,1] ||| [1]\n', ...LANGUAGES }, 'ADJ'),
      /There is a label ADJ already, and N would merge with it/,
    ));

  it('refuses to merge two labels of one file', () =>
    assert.rejects(
      rename({ 'g.scfg': '[S] ||| le [«M»,1] ||| he [M,1]\n[M] ||| chat ||| cat\n[F] ||| vache ||| cow\n' }, 'F'),
      /label F already/,
    ));

  it('refuses a name that only a gzipped table has', () =>
    assert.rejects(
      rename(
        {
          'g.scfg': '[S] ||| [«M»,1] ||| [1]\n[M] ||| a ||| b\n',
          'big.scfg.gz': gzipSync('[F] ||| c ||| d\n'),
          'treeloom.json': config({ a: { grammars: ['g.scfg', 'big.scfg.gz'] } }),
        },
        'F',
      ),
      /label F already/,
    ));

  const TAGGED = {
    'g.xrs': 'S(x1:«NP» x2:VP) -> x2 x1\nNP(we) -> vi\nVP(run) -> springer\n',
    'g.examples': '(S (NP-SBJ we) (VP run))\n=> springer vi\n',
    'g.txt': '(S (NP=2 we) (VP (NPS NP)))\n',
  };

  it('reaches broken trees, and the trees in the comments of a grammar', async () => {
    const files = (np) => ({
      'g.xrs': `% 猫 (NP is prose)\n% (S (${np} 猫)\n%    (${np}-OBJ b))\n% NP(x1:NP) -> x1\n% (NP a) is prose\n«${np}»(a) -> b\n% (${np} a)`,
      'g.examples': `(${np} (DT the) (${np} NP)\n=> b\n\n(${np} a) => b\n\n(${np} a)\n`,
      'g.trees': `(${np} a)\n(S (${np}-SBJ a)\n(${np} b)\n`,
    });
    const expected = files('NOM');
    assert.deepEqual(await rename(files('NP'), 'NOM'), { ...expected, 'g.xrs': unmark(expected['g.xrs']).text });
  });

  it('keeps the function tags of trees, also in plain text', async () =>
    assert.deepEqual(await rename(TAGGED, 'NOM'), {
      'g.xrs': 'S(x1:NOM x2:VP) -> x2 x1\nNOM(we) -> vi\nVP(run) -> springer\n',
      'g.examples': '(S (NOM-SBJ we) (VP run))\n=> springer vi\n',
      'g.txt': '(S (NOM=2 we) (VP (NPS NP)))\n',
    }));

  it('refuses to take a tagged label away from its rules', () =>
    assert.rejects(
      rename({ 'g.examples': '(S («NP-SBJ» we) (VP run))\n', 'g.xrs': unmark(TAGGED['g.xrs']).text }, 'SUBJ'),
      /would change the translation of g\.examples, line 1, under g\.xrs from "springer vi" to none/,
    ));

  it("leaves an SCFG's hyphenated labels, and the trees that it reads, alone", async () =>
    assert.deepEqual(
      await rename({ 'g.scfg': '[S] ||| [«N»,1] [N-PL,2] ||| [1] [2]\n[N] ||| a ||| b\n', 'g.trees': '(N a)' }, 'M'),
      { 'g.scfg': '[S] ||| [M,1] [N-PL,2] ||| [1] [2]\n[M] ||| a ||| b\n' },
    ));

  it('follows into transformations, the labels that they make, and the treebank of the parser', async () => {
    const files = {
      'g.examples': '(S (NP we) (VP («V» see) (NP we)))\n=> vi vi ser\n',
      'g.xrs': 'S(x1:NP x2:V+NP) -> x1 x2\nV+NP(x1:V x2:NP) -> x2 x1\nNP(we) -> vi\nV(see) -> ser\n',
      't.transforms': 'Flatten(S, VP) % V\nARTICULATE(S, V, NP)\nPROMOTE(V, V+NP, Q, left)\n',
      'data/bank.trees': '(S (V go))\n',
      'treeloom.json': config({
        a: { grammars: ['g.xrs'], inputs: ['*.examples'], transforms: 't.transforms', treebank: 'data/bank.trees' },
      }),
    };
    assert.deepEqual(await rename(files, 'VB'), {
      'g.examples': '(S (NP we) (VP (VB see) (NP we)))\n=> vi vi ser\n',
      'g.xrs': 'S(x1:NP x2:VB+NP) -> x1 x2\nVB+NP(x1:VB x2:NP) -> x2 x1\nNP(we) -> vi\nVB(see) -> ser\n',
      't.transforms': 'Flatten(S, VP) % V\nARTICULATE(S, VB, NP)\nPROMOTE(VB, VB+NP, Q, left)\n',
      'data/bank.trees': '(S (VB go))\n',
    });
  });

  it('refuses a name that has a meaning of its own in trees', () =>
    assert.rejects(
      rename({ 'g.examples': '(«ROOT» (A a))\n=> b\n', 'g.xrs': 'A(a) -> b\n' }, 'MAIN'),
      /from "b" to none/,
    ));

  it('refuses a label that a file of forests has', () =>
    assert.rejects(
      rename({ 'g.xrs': '«A»(a) -> b\n', 'g.egret': 'sentence 1 :\na\nA[0,0] => a ||| 0\n\n' }, 'B'),
      /g\.egret has this label too, and holds forests/,
    ));
});

describe('a refactoring', () => {
  it('is disabled, with the reason, if it would change an example of any setup', async () => {
    const session = await startSession({
      'core.xrs': 'S(x1:N) -> x1\nN(cat) -> gato\n',
      'pt.xrs': 'N(dog) -> cão\n',
      'pt.examples': '(S (N dog))\n',
      'treeloom.json': config({
        es: { grammars: ['core.xrs'], inputs: ['es.*'] },
        pt: { grammars: ['core.xrs', 'pt.xrs'], inputs: ['pt.examples'] },
      }),
    });
    await session.open('core.xrs');
    const context = { diagnostics: [], only: ['refactor.inline'] };
    const [action] = await session.request('textDocument/codeAction', 'core.xrs', { range: rangeAt(0, 3), context });
    assert.deepEqual(
      [action.edit, action.disabled.reason],
      [undefined, 'This would change the translation of pt.examples, line 1, under pt from "cão" to none.'],
    );
    await session.stop();
  });
});

describe('renaming a file', () => {
  const text = `{ // Keep me.
    "setups": { "a": { "grammars": ["g.xrs", { "path": "./lex/words.xrs" }], "inputs": ["test/*.trees"] } } }`;
  const cases = [
    ['p/g.xrs', 'p/main.xrs', text.replace('"g.xrs', '"main.xrs')],
    ['p/lex', 'p/lists', text.replace('./lex/', 'lists/')],
    ['p/test', 'old tests', text.replace('test/', '../old tests/')],
    ['p/treeloom.json', 'treeloom.json', text.replace(/"(\.\/)?(g\.xrs|lex|test)/g, '"p/$2')],
    ['p', 'q', undefined],
    ['p/le', 'p/other', undefined],
  ];
  for (const [from, to, expected] of cases)
    it(`from ${from} to ${to} keeps treeloom.json right`, async () => {
      const session = await startSession({ 'p/treeloom.json': text, 'p/g.xrs': '', 'p/lex/words.xrs': '' });
      const files = [{ oldUri: session.uriOf(from), newUri: session.uriOf(to) }];
      const edit = await session.connection.sendRequest('workspace/willRenameFiles', { files });
      assert.equal(session.applied(edit ?? {})['p/treeloom.json'], expected);
      await session.stop();
    });
});
