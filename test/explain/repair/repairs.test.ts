import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { outcomesOf, withFix } from '../../support/cause-study';

/** The causes of the first failing example. */
async function causesOf(files, examples, settings) {
  const outcome = (await outcomesOf({ examples }, files, settings)).find(({ passed }) => !passed);
  return outcome.failures[0].causes;
}

/** The first fix has this title, changes the files in this way alone, and then all examples pass. */
function mends(name, files, examples, title, changes, settings) {
  it(name, async () => {
    const [{ fix }] = await causesOf(files, examples, settings);
    assert.equal(fix?.title, title);
    const all = { ...files, '': examples };
    const expected = Object.fromEntries(
      Object.entries(all).map(([file, text]) => [
        file,
        changes.reduce((own, [old, now]) => own.replace(old, () => now), text),
      ]),
    );
    const { '': mendedExamples, ...mended } = withFix(all, fix);
    assert.deepEqual({ ...mended, '': mendedExamples }, expected);
    const outcomes = await outcomesOf({ examples: mendedExamples }, mended, settings);
    assert.deepEqual(
      outcomes.filter(({ passed }) => !passed),
      [],
    );
  });
}

const lines = (...texts) => `${texts.join('\n')}\n`;
const PLAIN = lines(
  '[S] ||| [NP,1] [VP,2] ||| [NP,1] ga [VP,2]',
  '[VP] ||| eats [NP,1] ||| [NP,1] o taberu',
  '[VP] ||| sleeps ||| neru',
  '[NP] ||| the [N,1] ||| [N,1]',
  '[N] ||| cat ||| neko ||| prob=0.7',
  '[N] ||| cat ||| nyanko ||| prob=0.3',
  '[N] ||| fish ||| sakana',
);
const EXAMPLES = lines('the cat eats the fish', '=> neko ga sakana o taberu', 'the fish sleeps', '=> sakana ga neru');

describe('a proved edit of a plain SCFG', () => {
  for (const [name, right, wrong, title] of [
    ['a source word', 'eats [', 'east [', 'Change "east" to "eats" in line 2 (mends 1, breaks none)'],
    [
      'a label that two places need',
      '[NP] ||| the',
      '[PN] ||| the',
      'Change PN to NP in line 4 (mends 2, breaks none)',
    ],
    [
      'both places of a variable',
      'the [N,1] ||| [N,1]',
      'the [M,1] ||| [M,1]',
      'Change M to N in line 4 (mends 2, breaks none)',
    ],
    [
      'the order of children',
      'eats [NP,1] |||',
      '[NP,1] eats |||',
      'Swap NP and "eats" in line 2 (mends 1, breaks none)',
    ],
    ['a child too many', '||| sleeps |||', '||| sleeps well |||', 'Delete "well" in line 3 (mends 1, breaks none)'],
    [
      'a lost variable',
      'eats [NP,1] ||| [NP,1] o taberu',
      'eats ||| o taberu',
      'Change line 2 to [VP] ||| eats [NP,1] ||| [NP,1] o taberu (mends 1, breaks none)',
    ],
    ['a lost target word', '2] ||| [NP,1] ga [VP', '2] ||| [NP,1] [VP', 'Insert "ga" in line 1 (mends 2, breaks none)'],
    [
      'the target order',
      '[NP,1] o taberu',
      'taberu [NP,1] o',
      'Change "taberu [NP,1] o" to "[NP,1] o taberu" in line 2 (mends 1, breaks none)',
    ],
    [
      'a weight, to what its rivals leave',
      'prob=0.7',
      'prob=0.07',
      'Change prob=0.07 to 0.7 in line 5 (mends 1, breaks none)',
    ],
    [
      'a line that does not parse',
      'sleeps ||| neru',
      'sleeps || neru',
      'Change "||" to "|||" in line 3 (mends 1, breaks none)',
    ],
  ])
    mends(`mends ${name}`, { 'g.scfg': PLAIN.replace(right, wrong) }, EXAMPLES, title, [[wrong, right]]);

  mends(
    'gives each new word a rule of its own',
    { 'g.scfg': PLAIN },
    `${EXAMPLES}the dog eats the bone\n=> inu ga hone o taberu\n`,
    'Add the rule [N] ||| dog ||| inu; add the rule [N] ||| bone ||| hone (mends 1, breaks none)',
    [['||| sakana\n', '||| sakana\n[N] ||| dog ||| inu\n[N] ||| bone ||| hone\n']],
  );
  mends(
    'adds a rule with variables',
    { 'g.scfg': PLAIN },
    `${EXAMPLES}the cat sees the fish\n=> neko ga sakana o miru\n`,
    'Add the rule [VP] ||| sees [NP,1] ||| [NP,1] o miru (mends 1, breaks none)',
    [['taberu\n[', 'taberu\n[VP] ||| sees [NP,1] ||| [NP,1] o miru\n[']],
  );
  mends(
    'mends two mistakes that one example needs',
    { 'g.scfg': PLAIN.replace('eats', 'east').replace('||| neko', '||| nekko') },
    EXAMPLES,
    'Change "east" to "eats" in line 2; change "nekko" to "neko" in line 5 (mends 1, breaks none)',
    [
      ['east', 'eats'],
      ['nekko', 'neko'],
    ],
  );
  mends(
    'edits the input, where a rule in use has the word',
    { 'g.scfg': PLAIN },
    `${EXAMPLES}the cat sleeeps\n=> neko ga neru\n`,
    'Change "sleeeps" to "sleeps" in the input (mends 1, breaks none)',
    [['sleeeps', 'sleeps']],
  );
  mends(
    'edits the expectation, where that is misspelt',
    { 'g.scfg': PLAIN },
    `${EXAMPLES}the cat sleeps\n=>  neko ga nerru\n`,
    'Change "nerru" to "neru" in the expectation (mends 1, breaks none)',
    [[' neko ga nerru', 'neko ga neru']],
  );
  mends(
    'adds a second translation for ~>',
    { 'g.scfg': PLAIN },
    `${EXAMPLES}~> uo ga neru\n`,
    'Add the rule [N] ||| fish ||| uo (mends 1, breaks none)',
    [['||| sakana\n', '||| sakana\n[N] ||| fish ||| uo\n']],
  );
  mends(
    'deletes the rule that lets a !> through, if nothing needs it',
    { 'g.scfg': PLAIN },
    `${EXAMPLES}the cat sleeps\n!> nyanko ga neru\n`,
    'Delete the rule in line 6 (mends 1, breaks none)',
    [['[N] ||| cat ||| nyanko ||| prob=0.3\n', '']],
  );

  it('offers a new rule too, where a word may be a synonym or a new one', async () => {
    const titles = async (example) =>
      (await causesOf({ 'g.scfg': `${PLAIN}[N] ||| rabbit ||| usagi\n` }, EXAMPLES + example)).map(({ fix }) =>
        fix.title.replace(/ \(.*/, ''),
      );
    assert.deepEqual((await titles('the hare sleeps\n=> usagi ga neru\n')).slice(0, 2), [
      'Change "rabbit" to "hare" in line 8',
      'Add the rule [N] ||| hare ||| usagi',
    ]);
    assert.deepEqual((await titles('the rat sleeps\n')).slice(0, 1), ['Add the rule [N] ||| rat ||| rat']);
  });

  it('doubts an expectation that no edit gives without harm', async () => {
    const [{ message, fix }] = await causesOf({ 'g.scfg': PLAIN }, `${EXAMPLES}the fish sleeps\n=> neko ga neru\n`);
    assert.equal(fix, undefined);
    assert.match(message, /so the expectation may be wrong\.$/);
  });

  it('shows all the rules of a forbidden translation', async () => {
    const causes = await causesOf({ 'g.scfg': PLAIN }, `${EXAMPLES}the cat sleeps\n!> neko ga neru\n`);
    assert.deepEqual(
      causes.map(({ code, rule }) => `${code} ${rule.line}`).sort(),
      [1, 3, 4, 5].map((line) => `lets-through ${line}`),
    );
  });

  it('says when two edits are equally good', async () => {
    const tied = await causesOf(
      { 'g.scfg': lines('[S] ||| [A,1] [B,2] ||| [A,1] [B,2]', '[A] ||| a a2 ||| x', '[B] ||| b b2 ||| y') },
      'a a2 b b2\n=> x v y\n',
    );
    assert.deepEqual(
      tied
        .filter(({ isTied }) => isTied)
        .map(({ rule }) => rule.line)
        .sort(),
      [2, 3],
    );
    assert.match(tied[0].message, /Another edit is equally good\.$/);
  });

  it('prefers the edit that mends most, and counts what another would break', async () => {
    const grammar = PLAIN.replace('[NP,1] ga [VP', '[NP,1] [VP');
    const outcomes = await outcomesOf({ examples: EXAMPLES }, { 'g.scfg': grammar });
    assert.deepEqual(
      outcomes.map(({ sameCauseAs }) => sameCauseAs?.start.line),
      [undefined, 0],
    );
    const [{ fix }] = await causesOf(
      { 'g.scfg': PLAIN },
      `${EXAMPLES}the cat sleeps\n=> neko wa neru\nthe cat eats the cat\n=> neko wa neko o taberu\nthe fish eats the fish\n=> sakana wa sakana o taberu\nthe fish eats the cat\n=> sakana wa neko o taberu\nthe fish sleeps\n=> sakana wa neru\nthe cat sleeps\n~> nyanko wa neru\nthe cat eats the fish\n=> neko wa sakana o taberu\n`,
    );
    assert.equal(fix.title, 'Change "ga" to "wa" in line 1 (mends 7, breaks 2)');
  });

  it('leaves the causes out of a quick run', async () => {
    const [{ passed, failures }] = await outcomesOf(
      { examples: 'the dog sleeps\n' },
      { 'g.scfg': PLAIN },
      { isQuick: true },
    );
    assert.deepEqual([passed, failures[0].causes], [false, []]);
  });
});

describe('a proved edit of tree rules', () => {
  const TREES = lines(
    'S(x1:NP VP(x2:V x3:NP)) ->',
    '    x1 ga x3 o x2',
    'NP(DT(the) x1:N) -> x1',
    'N(cat) -> neko',
    'N(fish) -> sakana',
    'V(eats) -> taberu',
  );
  const TREE = lines('(S (NP (DT the) (N cat)) (VP (V eats) (NP (DT the) (N fish))))', '=> neko ga sakana o taberu');
  for (const [name, right, wrong, title] of [
    ['an inner label', 'VP(', 'PV(', 'Change PV to VP in line 1 (mends 1, breaks none)'],
    ['the second line of a rule', 'x3 o x2', 'x3 wo x2', 'Change "wo" to "o" in line 1 (mends 1, breaks none)'],
    ['a lost subtree', 'NP(DT(the) x1:N)', 'NP(x1:N)', 'Insert DT "the" in line 3 (mends 1, breaks none)'],
    [
      'a bracket that is lost in the middle',
      'DT(the) x1',
      'DT(the x1',
      'Change "NP(DT(the" to "NP(DT(the)" in line 3 (mends 1, breaks none)',
    ],
  ])
    mends(`mends ${name}`, { 'g.xrs': TREES.replace(right, wrong) }, TREE, title, [[wrong, right]]);
  mends(
    'mends a rule by a plain sentence',
    { 'g.xrs': TREES.replace('DT(the)', 'DT(teh)') },
    lines('the cat eats the fish', '=> neko ga sakana o taberu'),
    'Change "teh" to "the" in line 3 (mends 1, breaks none)',
    [['teh', 'the']],
  );
  mends(
    "writes in Travatar's dialect",
    { 'g.xrs': lines('S ( x0:N "sleeps" ) ||| x0 "neru" ||| p=1', 'N ( "cat" ) ||| "neko" ||| p=1') },
    lines('(S (N cat) sleeps)', '=> neko ga neru'),
    'Insert "ga" in line 1 (mends 1, breaks none)',
    [['x0 "neru"', 'x0 "ga" "neru"']],
  );
  mends(
    'quotes a word that needs it',
    { 'g.xrs': 'E(x1:N) -> x1 ")"\nN(a) -> a\nN(b) -> b\n' },
    lines('(E (N a))', '=> ( a )', '(E (N b))', '=> ( b )'),
    'Insert "(" in line 1 (mends 2, breaks none)',
    [['-> x1', '-> "(" x1']],
  );
});

describe('a proved edit in version 2', () => {
  const FILES = {
    'g.scfg': lines(
      '@treeloom 2',
      '@text',
      '@attribute gen m f',
      '@attribute num sg pl',
      '[S] ||| (see|look at) [NP,1] ||| mira [1]',
      '[NP] ||| [D{gen,num},1] [N{gen,num},2] ||| [1] [2]',
      '[NP] ||| [NP,1] of [NP,2] ||| [1] de [2]',
      '[D{gen=m,num=sg}] ||| the ||| el',
      '[D{gen=f,num=sg}] ||| the ||| la',
      '[D{gen=m,num=pl}] ||| the ||| los',
      '[D{gen=f,num=pl}] ||| the ||| las',
      '@for n.csv',
      '  [N{gen=$gender,num=sg}] ||| $english ||| $spanish',
      '  [N{gen=$gender,num=pl}] ||| ${english}s ||| ${plural|${spanish}s}',
      '@end',
      '@rewrite de el -> del',
    ),
    'n.csv': lines(
      'english;spanish;gender;plural',
      'cat;gato;m;',
      'cow;vaca;f;',
      'lion;león;m;leones',
      'house;casa;f;',
    ),
  };
  const TEXTS = lines(
    'See the cat.',
    '=> Mira el gato.',
    'Look at the cows.',
    '=> Mira las vacas.',
    'See the lions.',
    '=> Mira los leones.',
    'See the house of the cat.',
    '=> Mira la casa del gato.',
    'See the cow of the houses.',
    '=> Mira la vaca de las casas.',
  );
  const damaged = (right, wrong) =>
    Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, text.replace(right, () => wrong)]));
  for (const [name, right, wrong, title] of [
    ['a word of a choice', 'look at', 'look ta', 'Change "ta" to "at" in line 5 (mends 1, breaks none)'],
    [
      'a word that a rewrite hides',
      '[NP,2] ||| [1] de [2]',
      '[NP,2] ||| [1] [2]',
      'Insert "de" in line 7 (mends 2, breaks none)',
    ],
    [
      'a value',
      'gen=f,num=pl}] ||| the ||| las',
      'gen=m,num=pl}] ||| the ||| las',
      'Change gen=m to gen=f in line 11 (mends 2, breaks none)',
    ],
    ['a lost attribute', '[N{gen,num},2]', '[N{gen},2]', 'Add num to N in line 6 (mends 3, breaks none)'],
    [
      'an undeclared value',
      'gen=m,num=sg}] ||| the',
      'gen=m,num=gs}] ||| the',
      'Change "[D{gen=m,num=gs}]" to "[D{gen=m,num=sg}]" in line 8 (mends 2, breaks none)',
    ],
    [
      "a template's own letters",
      '${english}s',
      '${english}z',
      'Change "cowz" to "cows" in line 14 (mends 3, breaks none)',
    ],
    ['a cell', 'cow;vaca', 'cow;vaka', 'Set spanish to "vaca" in row 3 of n.csv (mends 2, breaks none)'],
    ['a cell with a value', 'casa;f', 'casa;m', 'Set gender to "f" in row 5 of n.csv (mends 2, breaks none)'],
    [
      'an empty cell',
      'lion;león;m;leones',
      'lion;león;m;',
      'Set plural to "leones" in row 4 of n.csv (mends 1, breaks none)',
    ],
  ])
    mends(`mends ${name}`, damaged(right, wrong), TEXTS, title, [[wrong, right]]);
  mends(
    'adds a row, with the gender that the expectation shows',
    FILES,
    `${TEXTS}See the tables.\n=> Mira las mesas.\n`,
    'Add the row table;mesa;f; to n.csv (mends 1, breaks none)',
    [['casa;f;\n', 'casa;f;\ntable;mesa;f;\n']],
  );
  mends(
    'mends a misspelt hole',
    damaged('$spanish', '$spansh'),
    TEXTS,
    'Change "$spansh" to "${spanish}" in line 13 (mends 3, breaks none)',
    [['$spansh', '${spanish}']],
  );
  mends(
    'gives an expectation its full stop',
    FILES,
    `${TEXTS}See the cow.\n=> Mira la vaca\n`,
    'Change "Mira la vaca" to "Mira la vaca." in the expectation (mends 1, breaks none)',
    [[/vaca\n$/, 'vaca.\n']],
  );
  it('names a directive with an error, and adds no rule in place of those that it hides', async () => {
    const [{ code, rule, fix }] = await causesOf(damaged('n.csv', 'm.csv'), TEXTS);
    assert.deepEqual([code, rule.line, fix], ['rule-has-error', 12, undefined]);
  });
  mends(
    'gives a new rule its attributes',
    FILES,
    `${TEXTS}See a cow.\n=> Mira una vaca.\n`,
    'Add the rule [D{gen=f,num=sg}] ||| a ||| una (mends 1, breaks none)',
    [['||| las\n', '||| las\n[D{gen=f,num=sg}] ||| a ||| una\n']],
  );
});

describe('the small cases of causes', () => {
  const FOLDER = 'test/explain/repair/cases';
  const FIRST = {
    'wrong-label': ['label-differs', 6, /has the label Nm, where Nf is needed/, /^Change Nm to Nf in line 6 /],
    'label-clash': [
      'unjoined-parts',
      undefined,
      /^"they" is Np and "sleeps" is Vs, and no rule joins those/,
      /"sleep" in the input/,
    ],
    'missing-word': [
      'unknown-word',
      undefined,
      /line 1 of g.xrs matches, but NNP "Rome" has no rule/,
      /^Add the rule NNP\(Rome\) -> Rome /,
    ],
    'new-word': ['unknown-word', undefined, /"Torino"/, /^Add the rule \[CITY\] \|\|\| Torino \|\|\| Turijn /],
    'dropped-target': ['missing-target-word', 1, /should write "x1 är x2"/, /^Insert "är" in line 1 /],
    'wrong-target': ['missing-target-word', 1, /writes "of" where "en" is expected/, /^Change "of" to "en" in line 1 /],
    'broken-line': ['rule-has-error', 3, /left out for an error/, /in line 3 /],
    'masked-error': ['rule-has-error', 1, /left out for an error/, /in line 1 /],
    'masked-typo': [
      'word-differs',
      1,
      /wants "Wgaen" here, but the tree has "Wagen"/,
      /^Change "Wgaen" to "Wagen" in line 1 /,
    ],
  };
  for (const name of readdirSync(FOLDER))
    it(name, async () => {
      const { 'g.examples': examples, ...files } = Object.fromEntries(
        readdirSync(`${FOLDER}/${name}`).map((file) => [file, readFileSync(`${FOLDER}/${name}/${file}`, 'utf8')]),
      );
      const [[{ code, rule, message, fix, isTied }], [wantedCode, line, told, title]] = [
        await causesOf(files, examples),
        FIRST[name],
      ];
      assert.deepEqual([code, rule?.line, isTied], [wantedCode, line, undefined]);
      assert.match(message, told);
      assert.match(fix.title, title);
    });
});
