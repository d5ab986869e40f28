import assert from 'node:assert/strict';
import { setupOf } from '../support/project';

/** The first file has this code at each marked range, and nothing else. */
function finds(name, code, files, settings, pattern = /./) {
  it(name, () => {
    const { diagnostics, ranges } = setupOf(
      typeof files === 'string' ? { [files.includes('|||') ? 'a.scfg' : 'a.xrs']: files } : files,
      settings,
    );
    assert.deepEqual(
      diagnostics().map((found) => [found.code, found.range]),
      ranges.map((range) => [code, range]),
    );
    for (const { message } of diagnostics()) assert.match(message, pattern);
  });
}

const isSilent = (name, files, settings) => finds(`is silent ${name}`, undefined, files, settings);

describe('undefined-label', () => {
  finds(
    'marks the variable',
    'undefined-label',
    'S(x1:«VP» x2:NN) -> x1 x2\nNN(a) -> b',
    {},
    /No rule can translate VP/,
  );
  finds(
    'marks a label whose rules all need it',
    'undefined-label',
    '[S] ||| [«A»,1] ||| [1]\n[A] ||| [«A»,1] b ||| [1]',
    {},
    /needs another A/,
  );
  isSilent('when another file has the rule', { 'a.xrs': 'S(x1:VP) -> x1', 'b.xrs': 'VP(a) -> b' });
  finds(
    'leaves a rule with an error to that error',
    'unbound-variable',
    '[S] ||| [A,1] ||| [1]\n[A] ||| [B,1] ||| [1] «[2]»\n[B] ||| b ||| c',
  );
  isSilent('under fallback', 'S(x1:VP) -> x1', { fallback: true });
  isSilent('on what glue makes', '[X] ||| ( [S,1] ) ||| [1]\n[X] ||| a ||| b');
});

describe('label-typo', () => {
  const nouns = '\nNOUN(a) -> b\nNOUN(c) -> d';
  for (const typo of ['NOUNN', 'NUON', 'NON', 'noun'])
    finds(`takes ${typo} for NOUN`, 'label-typo', `S(x1:«${typo}») -> x1${nouns}`, {}, /Did you mean NOUN\?/);
  finds('marks a left-hand side', 'label-typo', '[S] ||| [NP,1] ||| [1]\n[NP] ||| a ||| b\n[«NPP»] ||| c ||| d');
  finds(
    'knows the labels of the trees',
    'label-typo',
    { 'a.xrs': 'S(«DTT»(a)) -> b', 'a.trees': '(S (DT a))' },
    {},
    /DT\?/,
  );
  isSilent('on a rare Penn label', 'VBD(a) -> b\nVBD(c) -> d\nVBD(e) -> f\nVBZ(g) -> h');
  isSilent('on a label that the trees have', { 'a.xrs': `NOUNS(e) -> f${nouns}`, 'a.trees': '(NOUNS e)\n(NOUN a)' });
  isSilent(
    'on a label that is both made and wanted',
    '[S] ||| [NM,1] [NF,2] ||| [1] [2]\n[NM] ||| a ||| b\n[NM] ||| c ||| d\n[NM] ||| g ||| d\n[NF] ||| e ||| f',
  );
});

describe('unreachable-rule', () => {
  finds(
    'follows variables from the goal',
    'unreachable-rule',
    '[S] ||| [A,1] ||| [1]\n[A] ||| a ||| b\n[«B»] ||| [C,1] c ||| [1]\n[«C»] ||| c ||| d',
    {},
    /from the goal S/,
  );
  const files = { 'a.xrs': 'S(x1:NP VB(go)) -> x1\nNP(a) -> b\n«VB»(go) -> c', 'a.trees': '(ROOT (S (NP a) (VB go)))' };
  finds("follows them from the project's trees", 'unreachable-rule', files);
  isSilent(
    'where fallback leads everywhere',
    { ...files, 'a.xrs': files['a.xrs'].replace(/[«»]/g, '') },
    { fallback: true },
  );
  isSilent('with no trees', 'S(a) -> b\nNP(c) -> d');
  isSilent('through glue', '[X] ||| a ||| b');
});

describe('never-wins', () => {
  finds(
    'marks the lower score, counts too',
    'never-wins',
    '«A(a) -> p ### count=1»\nA(a) -> q ### count=3',
    {},
    /line 2 .* scores 1\.099 more/,
  );
  finds(
    'marks the later of a tie',
    'never-wins',
    { 'b.xrs': 'A(a) -> p\n«A(a) -> q»' },
    {},
    /same score, and comes first/,
  );
  finds(
    'goes by the weights, across files',
    'never-wins',
    { 'a.xrs': '«A(a) -> p ### f=2»', 'b.xrs': 'A(a) -> q ### f=1' },
    { weights: { f: -1 } },
    /line 1 of b\.xrs/,
  );
  isSilent(
    'on a grammar full of alternatives',
    Array.from({ length: 80 }, (_, i) => `A(w${i >> 1}) -> t${i}`).join('\n'),
  );
});

describe('duplicate-rule', () => {
  finds(
    'finds a rule in another file and dialect',
    'duplicate-rule',
    { 'a.xrs': '«A(x1:A b) -> x1 c»\nA(a) -> a', 'b.travatar': 'A ( x0:A "b" ) ||| x0 "c" ||| p=1' },
    {},
    /line 1 of b\.travatar/,
  );
});

describe('probability-sum', () => {
  finds(
    'sums over a label, across files',
    'probability-sum',
    { 'a.xrs': 'A(a) -> p ### «prob=0.7»', 'b.xrs': 'A(b) -> q ### prob=0.6' },
    {},
    /2 rules for A sum to 1\.3/,
  );
  isSilent('on rounded thirds', 'A(a) -> p ### prob=0.334\nA(b) -> p ### prob=0.334\nA(c) -> p ### prob=0.334');
  const bySource = 'A(a) -> p ### prob=1\nA(b) -> p ### prob=1\nA(c) -> p ### prob=0.6\nA(c) -> q ### ';
  isSilent('where each source side sums to 1', `${bySource}prob=0.4`, { levels: { 'never-wins': 'off' } });
  finds(
    'then marks the source side that is over',
    'probability-sum',
    `${bySource}«prob=0.5»`,
    { levels: { 'never-wins': 'off' } },
    /this source side sum to 1\.1/,
  );
});

describe('unweighted-feature', () => {
  finds(
    'marks its first use',
    'unweighted-feature',
    'A(a) -> p ### prob=1 «lexx»=1\nB(a) -> p ### lexx=2 count=1',
    { weights: { lex: 1 } },
    /Did you mean lex\?/,
  );
  isSilent('with no weights', 'A(a) -> p ### lexx=1');
});

describe('never-matches', () => {
  finds('marks a wide node', 'never-matches', '«A(B(a b c))» -> p', { binarize: 'left' }, /more than two children/);
  finds(
    'marks a prime on the wrong side',
    'never-matches',
    "«A(A'(a b) c)» -> p\nA(a A'(b c)) -> p",
    { binarize: 'right' },
    /always the last child/,
  );
  isSilent('when trees are not binarized', 'A(a b c) -> p');
});

describe('look-alike', () => {
  for (const rule of [
    'A(a) -> p«\u00a0»q',
    'A(a) -> 猫«\u3000»は',
    'A(«“a”») -> p',
    'A(a«\u200b») -> p',
    'A(NN«（a）») -> p',
    '[S] ||| a «［X,1］» ||| p',
  ])
    finds(`marks ${JSON.stringify(rule)}`, 'look-alike', rule);
  finds('marks one in a tree', 'look-alike', { 'a.trees': '(A a«\u00a0»b)' });
  isSilent('on such characters as words by themselves', 'A(\u3000) -> （ “ \u3000 ” ） don’t （株） "\u3000" क्\u200cष');
});

describe('trailing-comment', () => {
  finds('leaves a mistyped separator to its error', 'missing-field', '[S] ||| go ||| iku # «prob=0.5»');
  for (const rule of [
    'NN(cat) -> neko «% a comment»',
    'NN(cat) -> neko «%informal»',
    'NN(cat) -> neko «# a comment»',
    'NN(cat) -> neko «// a comment»',
    'DT(the) -> «% dropped»',
    'A(x1:A x2:A) -> x2 x1 «% swap»\nA(a) -> b',
    'A(a «% the head»\n  b) -> c',
    'A(a) -> b «% why»\n  ### prob=1',
    '[S] ||| cat ||| neko «% a comment»',
    '[S] ||| cat ||| neko «# a comment»',
  ])
    finds(`marks ${JSON.stringify(rule)}`, 'trailing-comment', rule, {}, /line of its own/);
  for (const rule of [
    'NN(%) -> %',
    'A(x1:B pasento) -> x1 %',
    'A(x1:B pasento) -> x1 % no',
    'A(x1:CD pasento) -> x1 % of the',
    'A(x1:B pasento x2:B) -> x1 % of the x2',
    'A(percent) -> % of the',
    'A(half) -> 50 % of it',
    'A(a) -> b "%" c d',
    'A(a) -> b %s',
    'A(a) -> b / c d',
    'A(x1:CD) -> x1 # of it',
    'A(a) -> b % c d ### prob=1',
    '[S] ||| a % b c ||| d',
  ])
    isSilent(`on ${rule}`, rule, { levels: { 'undefined-label': 'off' } });
});

describe('stray-weight', () => {
  for (const rule of ['A(a) -> p «# 0.4»', 'A(b) -> q\nA(c) -> r\nA(a) -> p «||| 0.4»'])
    finds(rule, 'stray-weight', rule, {}, /write ### prob=0\.4/);
  finds('in an SCFG', 'stray-weight', '[S] ||| a ||| p «# 0.4»', {}, /write \|\|\| prob=0\.4/);
  isSilent('on numbers that are words', 'A(one) -> # 1\nA(0.5) -> # 0.5\nA(b) -> "#" 0.4\nA(c) -> # 0.4 ### prob=1');
});

describe('label-as-word', () => {
  finds('marks a label among other children', 'label-as-word', 'NP(DT(a) «NN») -> ein NN', {}, /x1:NN/);
  isSilent('on an only child, a quoted word and no label', 'NN(CD) -> p\nNP(DT(a) "CD") -> q\nNP(DT(a) DVD) -> r');
});

describe('capital-variable', () => {
  finds('marks the source side', 'capital-variable', 'VP(«X1:V») -> X1', {}, /Write x1:V/);
  isSilent('on words', 'VP("X1:V" X1) -> X1');
});

describe('feature-typo', () => {
  for (const [name, meant] of [
    ['porb', 'prob'],
    ['Prob', 'prob'],
    ['cout', 'count'],
  ])
    finds(
      `takes ${name} for ${meant}`,
      'feature-typo',
      `A(a) -> p ### «${name}»=0.5`,
      {},
      new RegExp(`mean ${meant}\\?`),
    );
  finds('leaves it to the weights', 'unweighted-feature', 'A(a) -> p ### «porb»=1', { weights: { f: 1 } }, /mean prob/);
  isSilent('on names made on purpose', 'A(a) -> p ### lprob=1 prob2=1 cost=1\nA(b) -> p ### prop=1 prob=1');
  isSilent('on a name that has a weight', 'A(a) -> p ### prop=1', { weights: { prop: 1 } });
});

describe('undefined-goal', () => {
  finds('marks the first rule', 'undefined-goal', '% c\n[«TOP»] ||| a ||| b', { goal: 'TPO' }, /goal TPO.*mean TOP\?/);
  finds('marks a grammar that lacks its glue', 'undefined-goal', '[«X»] ||| a ||| b', { glue: false }, /goal S/);
  isSilent('where glue makes it', '[X] ||| a ||| b', { goal: 'TOP' });
  isSilent('for trees, which need no goal', 'A(a) -> b', { goal: 'TOP' });
});

describe('unknown-code', () => {
  finds('marks a slip', 'unknown-code', '% treeloom-ignore «never-win»: why\nA(a) -> b', {}, /mean never-wins\?/);
  finds(
    'marks an error',
    'unknown-code',
    '# treeloom-ignore never-wins, «bad-number»\n[S] ||| a ||| b',
    {},
    /an error/,
  );
  finds('reads examples', 'unknown-code', { 'a.examples': 'é\n% treeloom-ignore «this» one\n(A a)' }, {}, /colon/);
  isSilent('on a reason', '% treeloom-ignore never-wins as meant: well-known\n% treeloom-ignore\nA(a) -> b');
});

describe('the level of a check', () => {
  const rule = 'S(x1:VP\n  x2:NP) -> x1 x2';
  const severities = (text, levels) =>
    setupOf({ 'a.xrs': text }, { levels })
      .diagnostics()
      .map(({ severity }) => severity);

  it('can be raised or turned off', () => {
    assert.deepEqual(
      [severities(rule, { 'undefined-label': 'error' }), severities(rule, { 'undefined-label': 'off' })],
      [['error', 'error'], []],
    );
  });

  it('is silenced for the next rule alone, by a comment that names it or none', () => {
    const comments = [
      '% treeloom-ignore',
      '% treeloom-ignore never-wins, undefined-label: why\n% more',
      '% treeloom-ignore never-wins: undefined-label',
      '% treeloom-ignore\nA(a) -> b',
    ];
    assert.deepEqual(
      comments.map((comment) => severities(`${comment}\n${rule}`).length),
      [0, 0, 2, 2],
    );
  });

  it('never silences an error', () => assert.deepEqual(severities('% treeloom-ignore\nA(a) -> x1'), ['error']));

  it('marks at most 30 places, and says so', () => {
    const found = setupOf({
      'a.xrs': Array.from({ length: 50 }, (_, i) => `S(w${i} x1:VP) -> x1`).join('\n'),
    }).diagnostics();
    assert.deepEqual([found.length, found.at(-1).message.endsWith('Further places are not marked.')], [30, true]);
  });
});
