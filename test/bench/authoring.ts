import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { V2 } from '../support/authored';
import { rangeAt, startSession } from '../support/lsp-client';
import { inBothNotations, NLTK_PYTHON, nltkCommand } from '../support/nltk';
import { COMMAND, folderWith } from '../support/scratch';
import { randomFrom } from '../support/seeded';
import { entriesOf } from '../support/shared-data';
import { fileWith, measureInTurn, median, ms, print, printHead, time, timed } from './measure';

// Version 2 of the rule language: many attributes, a long word list, and parsing beside NLTK.

const ROWS = 20_000;
const EDITS = 15;

function manyAttributes(rounds) {
  const names = [...'abcdefghijklmn'];
  const words = Array.from({ length: 14 }, (_, at) => `w${at}`);
  const grammarWith = (
    all,
  ) => `${V2}${names.map((name) => `@attribute ${name} 1 2 3 4\n`).join('')}[S] ||| [A${all},1] ||| [1]
[A${all}] ||| [A${all},1] [A${all},2] ||| [2] [1]
${words.map((word, at) => `[A${all && `{${names[at]}=1|2}`}] ||| ${word} ||| ${word}\n`).join('')}`;
  const commands = [`{${names}}`, ''].map((all) => [
    process.execPath,
    COMMAND,
    'translate',
    '-g',
    join(folderWith({ 'g.scfg': grammarWith(all) }), 'g.scfg'),
  ]);
  const [own, plain] = measureInTurn(rounds, commands, fileWith(`${words.join(' ')}\n`));
  printHead('Job', 'Time', '÷ the same rules with no attributes');
  print(
    '14 attributes of four values: load, and translate 14 words',
    time(own.seconds),
    (own.seconds / plain.seconds).toFixed(2),
  );
}

async function editsOfLongList() {
  const grammar = `${V2}@text
@attribute num sg pl
@attribute gen m f
[S] ||| [D{num,gen},1] [N{num,gen},2] sleeps ||| [1] [2] duerme
[D{num=sg,gen=m}] ||| the ||| el
@for nouns.csv
  [N{num=sg,gen=$gender}] ||| $english ||| $spanish
  [N{num=pl,gen=$gender}] ||| \${english}s ||| \${plural|\${spanish}s}
@end
`;
  const list = `english,spanish,gender,plural\n${Array.from({ length: ROWS }, (_, at) => `word${at},palabra${at},${'mf'[at % 2]},\n`).join('')}`;
  const session = await startSession({ 'g.scfg': grammar, 'nouns.csv': list, 'g.txt': 'The word10000 sleeps.\n' });
  const shows = async (part) => {
    const [[text]] = await session.texts('g.txt');
    if (!text.includes(part)) throw new Error(`The preview shows ${text}.`);
  };
  const cold = await timed(async () => {
    for (const name of ['g.scfg', 'nouns.csv', 'g.txt']) await session.open(name);
    await shows('palabra10000');
  });
  const typing = async (name, line, column, letter, word) => {
    const times = [];
    for (let count = 1; count <= EDITS; count++) {
      await setTimeout(150);
      times.push(
        await timed(() =>
          Promise.all([
            session.change(name, { range: rangeAt(line, column), text: letter }),
            shows(word + letter.repeat(count)),
          ]),
        ),
      );
    }
    return median(times);
  };
  const edits = [
    await typing('g.scfg', 4, 63, 'x', 'duerme'),
    await typing('nouns.csv', 10_001, 22, 'y', 'palabra10000'),
    await typing('g.scfg', 7, 51, '-', 'y'),
  ];
  await session.stop();
  return [cold, ...edits];
}

async function longList(rounds) {
  const runs = [];
  for (let round = 0; round < rounds; round++) runs.push(await editsOfLongList());
  const figures = runs[0].map((_, index) => median(runs.map((run) => run[index])));
  printHead('With 20,000 rows, until the preview shows it', 'Time', '÷ cold load');
  ['Cold load', 'An edit of a rule', 'An edit of a row', 'An edit of a rule in the template'].forEach((name, index) =>
    print(name, ms(figures[index]), (figures[index] / figures[0]).toFixed(3)),
  );
}

/** English with number, person and case, and the usual ambiguity of attachment. */
function agreementGrammar() {
  const rule = (head, ...items) => {
    const nodes = [head, ...items.filter((item) => /^[A-Z]/.test(item))].map((item) => item.split(/[:,]/));
    const tests = nodes.flatMap(([, ...own], node) =>
      own
        .map((test) => test.split('='))
        .map(([attribute, value]) =>
          value ? { node, attribute, values: [value] } : { node, attribute, variable: attribute },
        ),
    );
    return {
      labels: [nodes[0][0]],
      tests,
      source: items.map((item) => (/^[A-Z]/.test(item) ? { labels: [item.split(':')[0]] } : item)),
    };
  };
  const words = (count, make) => Array.from({ length: count }, (_, at) => make(at)).flat();
  return inBothNotations({ num: ['sg', 'pl'], gen: ['m', 'f'], case: ['nom', 'acc'] }, [
    rule('S', 'NP:num,case=nom', 'VP:num'),
    rule('NP:num,case', 'D:num,gen,case', 'NOM:num,gen'),
    rule('NP:num,case', 'NP:num,case', 'PP'),
    rule('NOM:num,gen', 'N:num,gen'),
    rule('NOM:num,gen', 'A:num,gen', 'NOM:num,gen'),
    rule('VP:num', 'V:num', 'NP:case=acc'),
    rule('VP:num', 'VP:num', 'PP'),
    rule('PP', 'with', 'NP:case=acc'),
    ...['sg', 'pl'].flatMap((num) => [
      ...words(4, (at) => rule(`D:num=${num},gen=${'mf'[at % 2]},case=${['nom', 'acc'][at >> 1]}`, 'the')),
      ...words(100, (at) => rule(`N:num=${num},gen=${'mf'[at % 2]}`, `n${at}${num}`)),
      ...words(40, (at) => rule(`A:num=${num},gen=${'mf'[at % 2]}`, `a${at >> 1}`)),
      ...words(30, (at) => rule(`V:num=${num}`, `v${at}${num}`)),
    ]),
  ]);
}

function besideNltk(rounds, count) {
  const [{ own, nltk }, random] = [agreementGrammar(), randomFrom(1)];
  const phrase = (num = ['sg', 'pl'][random.below(2)]) =>
    `the ${`a${random.below(20)} `.repeat(random.below(2))}n${random.below(100)}${num}`;
  const sentences = Array.from({ length: count }, (_, at) => {
    const num = ['sg', 'pl'][at % 2];
    return [
      `${phrase(num)} v${random.below(30)}${num} ${phrase()}`,
      ...Array.from({ length: random.below(3) }, () => phrase()),
    ].join(' with ');
  });
  const command = [
    process.execPath,
    COMMAND,
    'translate',
    '-k',
    '100',
    '--format',
    'nbest',
    '-g',
    join(folderWith({ 'g.scfg': own }), 'g.scfg'),
  ];
  const [ours, theirs] = measureInTurn(
    rounds,
    [command, ...(NLTK_PYTHON ? [nltkCommand([{ grammar: nltk, sentences }])] : [])],
    fileWith(`${sentences.join('\n')}\n`),
  );
  const trees = theirs?.output
    .trim()
    .split('\n')
    .flatMap((line) => JSON.parse(line).sort());
  if (
    trees &&
    trees.toSorted().join() !==
      entriesOf(ours.output)
        .map(({ text }) => text)
        .sort()
        .join()
  )
    throw new Error('NLTK finds other trees.');
  print(
    `All trees of ${count} sentences, with attributes`,
    time(ours.seconds),
    theirs ? time(theirs.seconds) : 'set NLTK_PYTHON',
    theirs ? (ours.seconds / theirs.seconds).toFixed(3) : '',
  );
}

export async function benchAuthoring(rounds) {
  manyAttributes(rounds);
  await longList(rounds);
  printHead('Job', 'Treeloom', 'NLTK', 'Ratio');
  for (const count of [1000, 5000]) besideNltk(rounds, count);
}
