import { readFileSync } from 'node:fs';
import { rangeAt, startSession } from './lsp-client';
import { folderWith, treeloom } from './scratch';

// The names that programs can rely on, as the checkout in the current folder shows them.

const FILES = {
  'g.xrs': 'S(x1:A x2:B) -> x2 x1\nA(a) -> p ### prob=0.6\nA(a) -> q ### prob=0.4\nB(b) -> r\nC(c) -> x1\n',
  'g.examples': '(S (A a) (B b))\n=> r q\n@ 0-1 1-0\n\n(S (A a) (B d))\n',
  'g.trees': '(S (A a) (B b))\n(S (A a) (B d))\n',
  'cdec.ini': 'formalism=scfg\ngrammar=h.scfg\n',
  links: '0-1 1-0\n0-0 1-1\n',
  hypotheses: 'a b c d\n',
};

const JSON_COMMANDS = [
  'check g.xrs --json',
  'translate g.trees -g g.xrs -k 2 --format json',
  'explain g.examples -g g.xrs --json',
  'explain g.trees -g g.xrs --rule g.xrs:3 --json',
  'test g.examples --json --coverage',
  'bleu hypotheses --ref hypotheses --baseline hypotheses --json',
  'transform score --trees g.trees --align links --each --json',
  'transform learn --trees g.trees --align links --json',
];

const all = { start: { line: 0, character: 0 }, end: { line: 5, character: 0 } };
const REQUESTS = {
  translate: ['g.examples', { range: all, picture: true }],
  trees: ['g.examples', { range: all }],
  trace: ['g.examples', { range: rangeAt(4, 0) }],
  explainRule: ['g.xrs', { position: { line: 2, character: 0 } }],
  examples: ['g.examples'],
  test: ['g.examples', { coverage: true }],
  alignment: ['g.examples', { range: rangeAt(0, 0) }],
  addRules: ['g.xrs', { rules: ['B(d) -> s'] }],
  tune: ['g.examples'],
  learnTransformations: ['g.examples'],
  dialect: ['g.xrs'],
  dialects: ['g.xrs'],
  convert: ['g.xrs', { to: 'travatar' }],
  importConfig: ['cdec.ini'],
  checkFile: ['g.xrs'],
  setup: ['g.examples'],
};

/** Such as `.translations[].text:string`. Keys that are data, such as a node's number or a URI, are left out. */
function fieldsOf(value, path) {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (value === null || typeof value !== 'object') return [`${path}:${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) =>
    fieldsOf(item, `${path}.${/^[a-z]\w*$/i.test(key) ? key : '*'}`),
  );
}

function flagsOf(command) {
  const help = treeloom([command, '--help']).stdout.replace(/\n {4,}/g, ' ');
  return Array.from(help.matchAll(/^ {2}((?:-[-\w]+,? ?)+)(.*)/gm)).flatMap(([, names, rest]) => {
    const choices = /choices: (.*?)(, default|\))/.exec(rest)?.[1].match(/[\w-]+/g) ?? [];
    return names.match(/-[-\w]+/g).flatMap((flag) => [flag, ...choices.map((choice) => `${flag} ${choice}`)]);
  });
}

async function namesOfServer() {
  const session = await startSession(FILES);
  for (const name of ['g.xrs', 'g.examples']) await session.open(name);
  const names = Object.keys(session.serverCapabilities).map((name) => `capability ${name}`);
  for (const [name, [file, params]] of Object.entries(REQUESTS))
    names.push(...fieldsOf(await session.request(`treeloom/${name}`, file, params), `request treeloom/${name} `));
  const lines = { file: `${session.folder}/g.xrs`, first: 1, last: 1 };
  names.push(
    ...fieldsOf(await session.connection.sendRequest('treeloom/readLines', lines), 'request treeloom/readLines '),
  );
  const about = (file) => ({ textDocument: { uri: session.uriOf(file) } });
  await session.connection.sendNotification('treeloom/chooseDialect', { ...about('g.xrs'), dialect: 'huang-mi' });
  if ((await session.request('treeloom/dialect', 'g.xrs')).isChosen) names.push('notification treeloom/chooseDialect');
  await session.connection.sendNotification('treeloom/chooseSetup', {
    ...about('g.examples'),
    choice: { file: lines.file },
  });
  if ((await session.request('treeloom/setup', 'g.examples')).setup.reason === 'chosen')
    names.push('notification treeloom/chooseSetup');
  await session.stop();
  return names;
}

export async function publicNames() {
  const { contributes } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { properties, definitions } = JSON.parse(readFileSync('syntaxes/treeloom.schema.json', 'utf8'));
  const commands = treeloom('--help')
    .stdout.split('Commands:')[1]
    .match(/(?<=^ {2})(?!help)[a-z]+/gm);
  const cwd = folderWith(FILES);
  const keys = { top: properties, setup: definitions.setup.properties, grammar: definitions.grammar.properties };
  return new Set([
    ...commands.flatMap((command) => flagsOf(command).map((flag) => `command ${command} ${flag}`)),
    ...JSON_COMMANDS.flatMap((command) => fieldsOf(JSON.parse(treeloom(command, { cwd }).stdout), `json ${command} `)),
    ...Object.keys(contributes.configuration.properties).map((name) => `setting ${name}`),
    ...contributes.commands.map(({ command }) => `editor-command ${command}`),
    ...contributes.languages.map(({ id }) => `language ${id}`),
    ...Object.entries(keys).flatMap(([place, some]) => Object.keys(some).map((key) => `key ${place} ${key}`)),
    ...(await namesOfServer()),
  ]);
}
