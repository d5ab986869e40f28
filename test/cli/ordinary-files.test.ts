import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { folderWith, treeloom } from '../support/scratch';

// Files as people type them and other tools write them. Each row is a command, then what it must print.
// `codes` are those of all the diagnostics that it shows, on either stream; a pattern is matched against both.

const CAT = 'le chat dormait\n';
const BOTH = `${CAT}le chien dormait\n`;
const PHRASES = 'extract --method phrases --counts';
const FROM_ONE = `${PHRASES} --source 01.src --target 01.tgt --align 01-from-one.align --max-length 1`;

const TYPED = [
  [
    'translate 01a-parser-gave-up.trees -g base.xrs',
    { out: `${CAT}\nle chien dormait\n`, codes: 'failed-parse', status: 1 },
  ],
  [
    'translate 01c-xml-blank-line.trees -g base.xrs',
    { out: 'le chat\n\nle chien\n', codes: 'failed-parse', status: 1 },
  ],
  ['translate 02a-hash-id.trees -g base.xrs', { out: BOTH }],
  [
    'translate nn.trees -g 03a-unicode-minus.xrs',
    { out: 'minou\n', codes: 'bad-number', says: /U\+2212. Write -5/, status: 1 },
  ],
  ['translate cat.txt -g 04a-bare-probabilities.scfg', { codes: 'added-probability', says: /prob=0\.9/ }],
  ['check 04a-bare-probabilities.scfg', { codes: 'added-probability' }],
  ['check 04b-probability-feature.xrs', { codes: 'added-probability' }],
  ['test 05a-negative-with-comment.examples -g base.scfg', { codes: 'trailing-comment', says: /cannot fail/ }],
  ['check 05a-negative-with-comment.examples', { codes: 'trailing-comment' }],
  ['translate 06a-comment-in-tree.trees -g base.xrs --fallback', { codes: 'trailing-comment trailing-comment' }],
  ['format --check --style line 06a-comment-in-tree.trees', { out: '' }],
  ['check 06b-stray-letter.trees', { codes: 'untagged-word', says: /:2:17:/ }],
  ['check 06c-node-scores.trees', { codes: 'untagged-word', says: /score/ }],
  ['translate 06d-tree-and-dependencies.trees -g base.xrs --fallback', { out: CAT, codes: 'skipped-text' }],
  ['translate 06e-code-node.psd -g base.xrs --fallback', { out: CAT }],
  ['check 07-moses-undefined.moses', { codes: 'undefined-label', says: /No rule can translate NP/ }],
  ['check 08-balanced-unindented.trees', { out: '' }],
  ['check 09a-habits.xrs', { codes: 'stray-mark stray-weight stray-weight stray-quote stray-mark trailing-comment' }],
  ['check 09b-quoted-words.scfg', { codes: 'stray-quote stray-quote stray-quote stray-quote' }],
  ['check 09c-weight-as-words.scfg', { codes: 'stray-weight stray-weight' }],
  ['translate cat.txt -g 10a-log-scores.table', { out: 'le chat ronflait\n', says: /logarithms/ }],
  [
    'translate cat.txt -g 10b-named-scores.table --format nbest',
    { out: '0 ||| le chat dormait ||| F=-0.4 Glue=1 ||| -0.5\n', says: /logarithms/ },
  ],
  ['translate cat.txt -g 10c-factored.table', { out: 'le|DET chat|N dormait|V\n' }],
  [
    'check 10d-monolingual.cfg',
    { codes: 'foreign-format', says: /of one language.*\[S\] \|\|\| \[NP,1\] \[VP,2\]/, status: 1 },
  ],
  ['translate cat.txt -g 10e-niutrans.table', { codes: 'foreign-format', says: /NiuTrans/, status: 1 }],
  ['check 11a-words-in-brackets.trees', { codes: 'foreign-format', says: /brackets of their own/, status: 1 }],
  ['check 11b-square.trees', { codes: 'foreign-format', says: /round/, status: 1 }],
  ['translate 11c-block-comments.psd -g base.xrs', { out: CAT }],
  ['check 11d-escaped-bracket.trees', { codes: 'unquoted-bracket', says: /backslash/, status: 1 }],
  ['translate 12a-xml-attribute.trees -g base.xrs', { out: 'chat\n' }],
  ['translate 12b-seg.txt --config 12b-cdec.ini', { out: 'chat\n', says: /weigh 0/ }],
  ['bleu 13b-hyp.txt --ref 13b-ref-nfd.txt', { says: /^BLEU-4 100\.00/ }],
  [`${PHRASES} --source 14.src --target 14.tgt --align 14a-possible.align`, { says: /\|\|\| slept \|\|\| dormait/ }],
  ['translate 15-first-line.txt -g 12b.cdec --fallback', { out: '(NEW YORK) chat\nchat\n' }],
  ['translate nn.trees -g 16.xrs --weights 16-colon.weights --format nbest', { says: /\|\|\| -1\.386294361\n/ }],
  ['check 17-hash-comment.xrs', { out: '' }],
  [
    'explain 19-nbsp.txt -g base.scfg',
    {
      codes: 'unknown-word unknown-word look-alike',
      says: /Change "the<U\+00A0>cat" to "the cat" in the input/,
      status: 1,
    },
  ],
  ['translate 20-egret-labels.trees -g base.xrs', { out: 'le chat\n' }],
];

const REPORTED = [
  [FROM_ONE, { codes: 'links-from-one', says: /count from 1/ }],
  [`${FROM_ONE} --first-position 1`, { says: /\|\|\| wine \|\|\| vino \|\|\| count=2/ }],
  [
    `${PHRASES} --source 02-both-sides.txt --target 02-both-sides.txt --align 02.align`,
    { says: /\|\|\| cat \|\|\| chat / },
  ],
  [`${PHRASES} --source 02-both-sides.txt --align 02.align`, { says: /\|\|\| the dog \|\|\| le chien / }],
  [
    `${PHRASES} --source 01.src --align 01-from-one.align`,
    { says: /Line 1 of 01.src is not "source \|\|\| target"/, status: 2 },
  ],
  ['translate 03-stray-cr.txt -g base.scfg', { out: BOTH, says: /:1: .*\(CR\)/ }],
  ['bleu 03-stray-cr.txt --ref 04a-short.txt --order 1', { says: /BLEU-1 0\.00/ }],
  ['bleu 04a-short.txt --ref 04a-short.txt', { says: /No line has 4 words.*--order 2/ }],
  ['bleu 04b-unsegmented.txt --ref 04b-unsegmented.txt', { says: /--characters/ }],
  [
    'check 05a-glued-target.scfg',
    { codes: 'unused-variable', says: /:1:28: .*space on each side of \[P,1\]/, status: 1 },
  ],
  ['check 05b-glued-suffix.scfg', { codes: 'nonterminal-in-word nonterminal-in-word' }],
  ['translate 06.txt -g 06-brackets.xrs --treebank 06.trees', { out: 'chat ( animal )\n' }],
  [
    'translate 07-indexed-words.mrg -g base.xrs --fallback',
    { out: '\n', codes: 'foreign-format', says: /discontinuous/, status: 1 },
  ],
  ['translate 08-ccg.trees -g base.xrs --fallback', { out: '\n', codes: 'foreign-format', says: /CCG/, status: 1 }],
  [
    'translate 09.txt -g 09-pairs.grammar',
    { codes: 'foreign-format', says: /\[NP,1\] \[VP,2\] \|\|\| \[VP,2\] \[NP,1\]/, status: 1 },
  ],
  ['check 10-escaped-quote.xrs', { codes: 'stray-quote stray-quote', says: /Write """/ }],
  ['translate 09.txt -g 11-root-above-s.scfg', { out: 'sleep ( cats )\n', says: /--goal ROOT/ }],
  ['check 11-root-above-s.scfg', { codes: 'unreachable-rule', says: /--goal ROOT/ }],
  ['check 12-state-like-label.tiburon', { out: '' }],
  ['test 13-one-slow.examples -g 13.scfg', { out: '4 passed, 0 failed.\n' }],
];

function assertPrints({ stdout, stderr, status: actual }, { out, codes = '', says, status = 0 }) {
  const shown = Array.from((stdout + stderr).matchAll(/ \[([a-z-]+)\]$/gm), ([, code]) => code).filter(
    (code) => code !== 'never-wins',
  );
  assert.deepEqual([shown.join(' '), actual], [codes, status], stdout + stderr);
  if (out !== undefined) assert.equal(stdout, out);
  if (says) assert.match(stdout + stderr, says);
  else if (codes === '') assert.equal(stderr, '');
}

for (const [folder, rows] of Object.entries({ typed: TYPED, reported: REPORTED }))
  describe(`files as they are ${folder}`, () => {
    for (const [command, expected] of rows)
      it(command, () => assertPrints(treeloom(command, { cwd: `test/cases/${folder}` }), expected));
  });

describe('other files of the same kinds', () => {
  const base = (name) => readFileSync(`test/cases/typed/${name}`);
  const run = (command, files, expected) =>
    assertPrints(
      treeloom(command, { cwd: folderWith({ 'g.xrs': base('base.xrs'), 'g.scfg': base('base.scfg'), ...files }) }),
      expected,
    );
  const TREE = String(base('cat.trees'));

  it('have no line converted that could mean several things', () => {
    const cwd = folderWith({ p: 'S → NP V | NP\nNP → (Det) N\nDet → the, a\nN → cat\nV → slept\n' });
    const { stdout, stderr, status } = treeloom('convert p --to cdec', { cwd });
    assert.deepEqual([status, stdout.match(/^\S+/gm)], [1, ['[S]', '[S]', '[N]', '[V]']]);
    assert.match(stderr, /lines 2 and 3 of p/);
  });

  it("are converted from the papers' notation", () => {
    const rules =
      'S -> <NP VP, VP NP>\nNP -> <X₁ de X₂, X₂ of X₁> 0.5\nX -> ⟨John, Jean⟩ | ⟨Mary, Marie⟩\nVP -> <sleeps, ε>\n';
    const converted = treeloom('convert p --to cdec', { cwd: folderWith({ p: rules }) }).stdout;
    run('translate in -g c.scfg', { 'c.scfg': converted, in: 'John de Mary sleeps\n' }, { out: 'Marie of Jean\n' });
    const single = treeloom('convert p.scfg --to cdec', { cwd: folderWith({ 'p.scfg': 'X -> <a X1, X1 b>\n' }) });
    assert.match(single.stdout, /^\[X\] \|{3} a \[X,1\] \|{3} \[X,1\] b /);
  });

  for (const [name, text] of Object.entries({
    'a list of pairs': 'cat\tchat\ndog\tchien\n',
    'an ARPA': '\\data\\\nngram 1=2\n\n\\1-grams:\n-1\ta\n-1\tb\n',
    'a treebank': TREE + TREE,
    'a Grammatical Framework': 'abstract Pets = {\n  cat S ; NP ;\n  fun Cat : NP ;\n}\n',
    JSON: '{\n  "rules": [\n    {"source": "cat"}\n  ]\n}\n',
    'a Tiburon transducer that makes trees': 'q\nq.S(x0: x1:) -> S(q.x1 q.x0)\nq.N(cat) -> N(neko)\n',
  }))
    it(`get one message where the grammar is ${name}`, () =>
      run(
        'translate in -g other',
        { other: text, in: 'a b\nb a\n' },
        { codes: 'foreign-format', says: new RegExp(`This file is ${name}`), status: 1 },
      ));

  it('get one message for a CoNLL file', () => {
    const words = ['the', 'cat'].map((word, at) => `${at + 1}\t${word}\t_\tX\t_\t_\t0\tdep\t_\t_\n`).join('');
    run(
      'translate in -g g.scfg',
      { in: `# sent_id = 1\n${words}\n${words}` },
      { out: '', codes: 'foreign-format', says: /CoNLL/, status: 1 },
    );
  });

  for (const mark of ['null', 'FAILED', 'Sentence skipped: too long', 'no parse'])
    it(`keep the place of "${mark}"`, () =>
      run(
        'translate in -g g.xrs',
        { in: `${TREE}${mark}\n${TREE}` },
        { out: `${CAT}\n${CAT}`, codes: 'failed-parse', status: 1 },
      ));

  it('are trees if most lines are, whatever the first', () =>
    run(
      'translate in -g g.scfg',
      { in: `Parsed by a parser\n${TREE}${TREE}` },
      { out: CAT + CAT, codes: 'stray-text', says: /--input sentences/, status: 1 },
    ));

  it('may have a tag around each tree', () =>
    run('translate in -g g.xrs', { in: `<s id="1"> ${TREE.trim()} </s>\n` }, { out: CAT }));

  it('say so if every line is skipped', () =>
    run('translate in.trees -g g.xrs', { 'in.trees': `% ${TREE}` }, { out: '', says: /has no tree/ }));

  it('get one message for a legacy encoding, with its name', () => {
    const rules = Buffer.from('N(tea) -> thé\nN(coffee) -> café\nN(cat) -> chat\n', 'latin1');
    run('check l.xrs', { 'l.xrs': rules }, { codes: 'bad-encoding', says: /--encoding windows-1252/, status: 1 });
  });

  it('get one for each line that is not UTF-8, where the others are', () => {
    const rules = Buffer.concat([Buffer.from('N(a) -> é è à\n'), Buffer.from('N(b) -> thé\nN(c) -> café\n', 'latin1')]);
    run('check l.xrs', { 'l.xrs': rules }, { codes: 'bad-encoding bad-encoding', status: 1 });
  });

  it('name a weight that is spelled otherwise than its feature', () =>
    run(
      'translate in -g p.xrs --weights w',
      { 'p.xrs': 'N(a) -> b ### prob=0.5\n', in: '(N a)\n', w: 'Prob 2\n' },
      { says: /Did you mean prob\?/ },
    ));

  describe('agree on Unicode forms and escapes', () => {
    const [NFC, NFD] = ['NFC', 'NFD'].map((form) => 'thé'.normalize(form));
    const rules = `[S] ||| ( ${NFC} ) ||| [ ${NFC} ] ||| f=-1\n[S] ||| ( ${NFC} ) ||| ${NFC} &\n`;

    it('in inputs and expectations', () => {
      const examples = `(S -LRB- ${NFD} -RRB-)\n=> ${NFD} &amp;\n~> -LSB- ${NFD} -RSB-\n`;
      run('test u.examples -g u.scfg', { 'u.scfg': rules, 'u.examples': examples }, { says: /BLEU 100.00.\n1 passed/ });
    });

    it('in a forbidden translation', () =>
      run(
        'test u.examples -g u.scfg',
        { 'u.scfg': rules, 'u.examples': `( ${NFC} )\n!> &#91; ${NFD} &#93;\n` },
        { codes: 'forbidden-translation lets-through', status: 1 },
      ));

    it('in a language model', () => {
      const lm = `\\data\\\nngram 1=5\n\\1-grams:\n-9 <unk>\n-99 <s>\n-1 </s>\n-0.5 ${NFD}\n-0.25 &amp;\n\\end\\\n`;
      run(
        'translate in -g u.scfg --lm lm --format nbest',
        { 'u.scfg': rules, in: `( ${NFC} )\n`, lm },
        { says: /lm=-1.75 / },
      );
    });

    it('among the rules of one grammar', () =>
      run(
        'translate in -g u.scfg',
        { 'u.scfg': `[S] ||| [N,1] ${NFD} ||| [1] too\n[N] ||| ${NFC} ||| tea\n`, in: `${NFD} ${NFC}\n` },
        { out: 'tea too\n' },
      ));

    it('but keep apart the spellings that a grammar has both of', () =>
      run(
        'translate in -g u.scfg',
        { 'u.scfg': '[S] ||| ( ||| plain\n[S] ||| -LRB- ||| named\n', in: '-LRB-\n(\n' },
        { out: 'named\nplain\n' },
      ));
  });
});
