import assert from 'node:assert/strict';
import { writeRow } from '../../server/src/syntax/authoring/word-list';
import { loaded, newCache, sound, translates, V2, virtualPath } from '../support/authored';
import { assertClose } from '../support/decoding';
import { folderWith, treeloom } from '../support/scratch';

const TEMPLATE = `${V2}@attribute gen m f
@for nouns.csv
  [S{gen=$gender}] ||| $english ||| $spanish ||| prob=\${p|1}
  [S] ||| \${english}s ||| \${plural|\${spanish}s}
@end
`;
const HEAD = 'english,spanish,gender,plural,p\n';
const withList = (csv) => ({ 'g.scfg': TEMPLATE, 'nouns.csv': csv });

describe('templates', () => {
  translates(
    'fill words, values and defaults',
    withList(`${HEAD}cat,gato,m\nking,rey,m,reyes\nice cream,helado grande,m|f\n`),
    {
      cats: 'gatos',
      kings: 'reyes',
      'ice creams': 'helado grandes',
    },
  );
  translates('skip a rule whose cell is empty', withList(`${HEAD}scissor,,f,tijeras\n`), {
    scissor: [],
    scissors: 'tijeras',
  });
  translates('take a cell as text, never as syntax', withList(`${HEAD}"(a|b) [X,1] |||",&+ $x \\( [1],m\n`), {
    '(a|b) [X,1] |||': '&+ $x \\( [1]',
    a: [],
  });
  translates('nest, and fill labels', '@for a in S T\n@for b in x y\n[$a] ||| $a$b ||| ${b}_$a\n@end\n@end', {
    Sy: 'y_S',
    Tx: [],
  });
  translates(
    'leave $ alone outside a template, before no name, and after a backslash',
    '@attribute gen f\nNP(x1:PRP${gen=f} $($x)) -> x1 $y\n@for w in my\n  PRP${gen=f}($w) -> $ \\$w "$w"\n@end',
    {
      '(NP (PRP$ my) ($ $x))': '$ $w my $y',
    },
  );
  translates('leave @VP a label, and a lone backslash itself', '@VP(x1:S\\NP) -> x1\nS\\NP(a\\|b) -> "\\|"', {
    '(@VP (S\\NP a|b))': '\\|',
  });
  translates(
    'let a tree rule go on only in deeper lines',
    '@for w in a\n  S(A($w)\n      B(b))\n    -> x\n    y\n  S(c) -> z\n@end',
    { '(S (A a) (B b))': 'x y', '(S c)': 'z' },
  );

  for (const [name, csv] of Object.entries({
    semicolons: 'english;spanish;gender;p\ncat;gato;m;0,5\n',
    tabs: 'english\tspanish\tgender\tp\ncat\tgato\tm\t0,5\n',
    quotes: '"english","spanish","gender","p"\n"cat", "gato" ,"m","0,5"',
    'a title and empty rows': 'Nouns, version 2,,\n\n,,,\n English , SPANISH ,Gender,P\n\n,,,\n cat , gato , m , .5\n',
    'a line that names the separator': 'sep=;\nenglish;spanish;gender;p\ncat;gato;m;0.5\n',
    'a note of several lines': 'note,english,spanish,gender,p\n"one\ntwo ""2""",cat,gato,m,0.5\n',
  }))
    it(`read a list with ${name}`, async () => {
      const [{ text, score }] = (await sound(withList(csv))).translate('cat').translations;
      assert.equal(text, 'gato');
      assertClose(score, Math.log(0.5));
    });

  it('read a list from disk in UTF-16, with a byte-order mark and CRLF', () => {
    const csv = Buffer.from('\ufeffenglish\tspanish\tgender\tplural\tp\r\nboy\tniño\tm\r\n', 'utf16le');
    assert.equal(
      treeloom('translate -g g.scfg', { cwd: folderWith(withList(csv)), input: 'boys\n' }).stdout,
      'niños\n',
    );
  });

  it('mark each bad cell, and keep the other rows', async () => {
    const { places, texts } = await loaded(
      withList(`${HEAD}a,b,x\nc,d,m,,high\ne,f,m,,2\ng,h,m,,,extra\n"i,j,m\ncat,gato,m\n"k",l,m\n`),
    );
    assert.deepEqual(places, [
      'unknown-value@nouns.csv:2:5',
      'bad-cell@nouns.csv:3:8',
      'bad-cell@nouns.csv:4:8',
      'bad-cell@nouns.csv:5:1',
      'bad-cell@nouns.csv:6:1',
    ]);
    assert.deepEqual([texts('cat'), texts('k'), texts('as')], [['gato'], ['l'], ['bs']]);
  });

  it('take the default, with a warning, where a list lacks the column', async () => {
    const { warnings, texts } = await sound(withList('english,spanish,gender,p\ncat,gato,m'));
    assert.deepEqual([warnings.map(({ code }) => code), texts('cats')], [['missing-column'], ['gatos']]);
  });

  it('do not offer one column for another that the rule uses, and say when a list is empty', async () => {
    const complaint = (csv) => treeloom(['check', folderWith(withList(csv))]).stdout;
    assert.match(
      complaint('spanish,gender\ngato,m'),
      /:4:\d+: error: There is no hole english here, only spanish and gender\. A hole is a name in the header of nouns\.csv/,
    );
    assert.match(complaint(''), /no hole english here, as the list has no header/);
  });

  it('name the written rule and its row', async () => {
    const [{ text, filled, line, rows }] = (await sound(withList(`${HEAD}\ncat,gato,m\n`))).translate('cat')
      .translations[0].rules;
    assert.deepEqual(
      [text, filled, line, rows],
      [
        '[S{gen=$gender}] ||| $english ||| $spanish',
        '[S{gen=m}] ||| cat ||| gato',
        4,
        [{ file: virtualPath('nouns.csv'), line: 3 }],
      ],
    );
  });

  it('keep the places of a long list under edits above them, and compile again only the rows that changed', async () => {
    const [cache, rows] = [newCache(), Array.from({ length: 5000 }, (_, at) => `w${at},v${at},m\n`).join('')];
    const before = await loaded(withList(HEAD + rows), {}, cache);
    const after = await loaded(
      { 'g.scfg': `% new\n${TEMPLATE}`, 'nouns.csv': `${HEAD}new,nuevo,m\n${rows}` },
      {},
      cache,
    );
    const [
      {
        line,
        rows: [row],
      },
    ] = after.translate('w4999').translations[0].rules;
    assert.deepEqual([line, row.line, after.texts('new')], [5, 5002, ['nuevo']]);
    const old = new Set(before.grammar.layers.map(({ store }) => store.details));
    assert.ok(
      after.grammar.layers.length > 4 &&
        after.grammar.layers.filter(({ store }) => !old.has(store.details)).length <= 3,
    );
  });

  it('write a row that a spreadsheet does not run, and read it back', async () => {
    const row = writeRow({ separator: ',' }, ['=1+1', '-a, "b"', 'm']);
    assert.equal(row, `'=1+1,"'-a, ""b""",m`);
    assert.deepEqual((await sound(withList(HEAD + row))).texts('=1+1'), ['-a, "b"']);
  });
});

describe('includes', () => {
  const [MAIN, WORDS] = [
    `${V2}@attribute n 1 2\n@include a/one.scfg\n@include two.scfg\n[T] ||| [W{n=1},1] ||| [1] ||| f=-1\n`,
    `${V2}[W{n=1}] ||| a ||| b ||| f=-1\n`,
  ];

  it("add a grammar once, by a path from the file that names it, under the setup's attributes", async () => {
    const files = {
      'g.scfg': MAIN,
      'a/one.scfg': `${V2}@include ../two.scfg\n@include plain.scfg`,
      'two.scfg': WORDS,
      'a/plain.scfg': '[W] ||| (c|d) ||| e',
    };
    const { texts, grammar } = await sound(files);
    assert.deepEqual([texts('a'), texts('(c|d)'), grammar.layers.length], [['b'], ['e'], 4]);
  });

  it('are an error at the line that closes a circle', async () => {
    const { places, texts } = await loaded({
      'g.scfg': MAIN,
      'a/one.scfg': `${V2}@include ../g.scfg`,
      'two.scfg': WORDS,
    });
    assert.deepEqual([places, texts('a')], [['circular-include@one.scfg:2:10'], ['b']]);
  });
});

describe('the errors of version 2', () => {
  const MANY = Array.from({ length: 100 }, (_, at) => at).join(' ');
  for (const [line, place, message] of [
    ['[A{nmu}] ||| a ||| b', 'unknown-attribute:4', /Did you mean num\?/],
    ['[A{sg}] ||| a ||| b', 'unknown-attribute:4', /Did you mean num=sg\?/],
    ['[A{num=sing}] ||| a ||| b', 'unknown-value:8', /which has sg and pl. Did you mean sg\?/],
    ['[A{num:sg}] ||| a ||| b', 'unknown-attribute:4', /num=sg/],
    ['[A{num=sg] ||| a ||| b', 'bad-attribute:3', /not closed/],
    ['[A{num=sg num}] ||| a ||| b', 'bad-attribute:4', /with commas/],
    ['[A] ||| (a|[S,1]) ||| b', 'bad-choice:12', /only words/],
    ['[A] ||| cat(s)? ||| b', 'bad-choice:9', /whole words/],
    ['[A] ||| (a|b ||| b', 'bad-choice:9', /not closed/],
    ['[A] ||| (|) ||| b', 'bad-choice:9', /no word/],
    ['[A] ||| [S,1] a ||| [1] [1]', 'repeated-variable:25', /@allow copy/],
    ['[A] ||| [S,1] a ||| b', 'unused-variable:9', /@allow delete/],
    ['@class A /(?=a)/', 'bad-pattern:11', /RE2/],
    ['@class A', 'bad-directive:1', /@class LABEL/],
    ['@rewrite a -> \\2', 'bad-directive:15', /matches 1 word/],
    ['@rewrite a b', 'bad-directive:1', /arrow/],
    ['@attribute num one two', 'bad-directive:12', /declared already/],
    ['@attribute case nom, acc', 'bad-directive:1', /spaces alone/],
    ['@allow anything', 'bad-directive:8', /@allow copy/],
    ['@atribute case nom', 'bad-directive:1', /Did you mean @attribute\?/],
    ['@end', 'bad-directive:1', /closes no @for/],
    ['@for a in b\n[A] ||| $a ||| c', 'bad-directive:1', /no @end/],
    ['@for none.csv\n[A] ||| $a ||| c\n@end', 'missing-file:6', /none.csv: there is no such file/],
    ['@include none.scfg', 'missing-file:10', /none.scfg/],
    [
      `@for a in ${MANY}\n@for b in ${MANY}\n@for c in ${MANY}\n[A] ||| $a $b $c |||\n@end\n@end\n@end`,
      'too-many-rules:1',
      /1,000,000 rules/,
    ],
  ])
    it(`mark ${line.slice(0, 40).split('\n')[0]}, and the rest still works`, async () => {
      const { places, errors, texts } = await loaded(`@attribute num sg pl\n${line}\n[S] ||| ok ||| fine`);
      assert.deepEqual([places, texts('ok')], [[place.replace(':', '@g.scfg:3:')], ['fine']]);
      assert.match(errors[0].message, message);
    });

  for (const [text, place, message] of [
    ['@for word in a\nA($words) -> b\n@end', 'unknown-hole@g.xrs:3:3', /Did you mean \$\{word\}s\?/],
    ['@for a in b\n@for A in c\nA($a) -> b\n@end\n@end', 'duplicate-hole@g.xrs:3:6', /hole called a too/],
    ['@attribute g m\nA(B{g=m}(b)) -> c', 'bad-attribute@g.xrs:3:5', /inner node/],
    ['@attribute g m\nA(b{g=m}) -> c', 'bad-attribute@g.xrs:3:3', /word has no attributes/],
    ['@attribute g m\nA{g=m}(x1:B{g} -> x1', 'unclosed-bracket@g.xrs:3', /"\)"/],
  ])
    it(`mark ${JSON.stringify(text)}`, async () => {
      const { places, errors } = await loaded(text);
      assert.deepEqual(
        places.map((each) => each.slice(0, place.length)),
        [place],
      );
      assert.match(errors[0].message, message);
    });

  it('leave a plain file as it was, with one error for its directives', async () => {
    const { places, texts } = await loaded({ 'g.scfg': '[S] ||| (a|b) &+ $c ||| {d} &+ \\(\n@text\n@attribute n 1\n' });
    assert.deepEqual([places, texts('(a|b) &+ $c')], [['needs-version-2@g.scfg:2:1'], ['{d} &+ \\(']]);
  });
});
