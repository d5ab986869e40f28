import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { rangeAt, startSession } from '../support/lsp-client';
import { penn, seeded, sentenceCase, spellStringRule, spellTreeRule, treeCase } from '../support/random-grammars';

// Two setups share a grammar, and each has a grammar and examples of its own. An edit is asked for at a random place,
// as an editor would. The files that it leaves are written to a new folder, and must translate as the old ones did.

const { constantFrom, nat, record } = fc;

function tiburonRule({ source, target, score }) {
  let variables = 0;
  const spell = (item) => {
    if (typeof item === 'string') return item;
    return item.variable
      ? `x${variables++}:${item.variable}`
      : `${item.label}( ${item.children.map(spell).join('  ')})`;
  };
  const items = target.map((item) => (typeof item === 'number' ? `A.x${item}` : item));
  // The state has the name of a label, which a rename must not take it for.
  return `A.${spell(source)} -> ${items.join(' ') || '*e*'} # ${Math.exp(score - 1).toFixed(4)}`;
}

const FORMATS = {
  papers: { extension: 'xrs', spell: (rule) => spellTreeRule(rule, 'papers') },
  isi: { extension: 'xrs', spell: (rule) => spellTreeRule(rule, 'isi') },
  travatar: { extension: 'travatar', spell: (rule) => spellTreeRule(rule, 'travatar') },
  tiburon: { extension: 'tiburon', spell: tiburonRule, start: 'A\n' },
  scfg: { extension: 'scfg', spell: spellStringRule },
};

const subtrees = (node) => (typeof node === 'string' ? [] : [node, ...node.children.flatMap(subtrees)]);

const treeProject = record({
  format: constantFrom('papers', 'isi', 'travatar', 'tiburon'),
  cases: fc.tuple(treeCase, treeCase),
  tag: constantFrom('', '', '-SBJ', '=2'),
  settings: fc.tuple(
    constantFrom({}, { binarize: 'right' }, { fallback: true }, { stripTags: false }),
    constantFrom({}, { transforms: 't.transforms' }, { transforms: 't.transforms', fallback: true }),
  ),
  transforms: constantFrom('FLATTEN(A, B)', 'ARTICULATE(A, B, C)', 'FLATTEN(C, C)\nARTICULATE(B, A, A)'),
}).map(({ cases, tag, ...rest }) => ({
  ...rest,
  rules: cases.map(({ rules }) => rules),
  inputs: cases.map(({ input }) => subtrees(input).map((node) => penn(node).replace(/ \((\w)/, ` ($1${tag}`))),
}));

const sentences = sentenceCase(['A', 'B', 'S', 'X']);
const sentenceProject = record({
  cases: fc.tuple(sentences, sentences),
  settings: fc.tuple(
    constantFrom({}, { goal: 'A' }, { goal: 'S' }),
    constantFrom({}, { goal: 'B' }, { fallback: true }),
  ),
}).map(({ cases, settings }) => ({
  format: 'scfg',
  settings,
  rules: cases.map(({ rules }) => rules),
  inputs: cases.map(({ words }) => ['a', 'b', 'a b', 'b a', words.join(' ')]),
}));

function filesOf({ format, rules, inputs, settings, transforms = '' }) {
  const { extension, spell, start = '' } = FORMATS[format];
  const grammar = (some) => `${start}${some.map(spell).join('\n')}\n`;
  const files = {
    [`core.${extension}`]: grammar(rules.flatMap((own) => own.filter((_, index) => index % 2 === 0))),
    't.transforms': `${transforms}\n`,
  };
  const setups = {};
  ['es', 'pt'].forEach((name, which) => {
    files[`${name}.${extension}`] = grammar(rules[which].filter((_, index) => index % 2 === 1));
    files[`${name}.examples`] = `${inputs[which].join('\n\n')}\n`;
    const grammars = [`core.${extension}`, `${name}.${extension}`];
    setups[name] = { grammars, inputs: [`${name}.examples`], ...settings[which] };
  });
  return { ...files, 'treeloom.json': JSON.stringify({ setups }) };
}

/** One of the places where the pattern matches, in any file but the settings. */
function placeOf(files, pattern, pick) {
  const places = Object.entries(files)
    .filter(([name]) => !/\.(json|transforms)$/.test(name))
    .flatMap(([name, text]) =>
      text.split('\n').flatMap((line, row) =>
        [...line.matchAll(pattern)].map(({ index, 0: found }) => ({
          name,
          range: rangeAt(row, index, index + found.length),
        })),
      ),
    );
  return places[pick % places.length];
}

describe('the translation of every example of every setup', () => {
  let session;
  let folders = 0;
  let style;
  before(async () => (session = await startSession({}, { settings: { checkClosedFiles: false } })));
  after(() => session.stop());

  function write(files) {
    const folder = `p${folders++}`;
    mkdirSync(join(session.folder, folder));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(session.folder, folder, name), text);
    return folder;
  }

  async function translationsIn(folder) {
    const all = [];
    for (const name of ['es', 'pt']) {
      const { outcomes } = await session.request('treeloom/test', `${folder}/${name}.examples`);
      all.push(...outcomes.map(({ actual }) => actual));
    }
    return all;
  }

  /** `ask` answers with the edits on offer at the place. */
  function staysAfter(title, pattern, choices, ask) {
    it(`stays the same after ${title}`, async () => {
      let telling = 0;
      const parameters = seeded(100);
      const holds = async (grammarIndex, pick, choice) => {
        const files = filesOf(grammarIndex);
        const place = placeOf(files, pattern, pick);
        if (!place) return;
        const folder = write(files);
        const name = `${folder}/${place.name}`;
        const before = await translationsIn(folder);
        await session.open(name, files[place.name], /examples$/.test(name) ? undefined : languageOf(grammarIndex));
        const edits = await ask(name, place.range, choice);
        await session.close(name);
        for (const edit of edits) {
          const changed = Object.entries(session.applied(edit)).map(([file, text]) => [file.split('/')[1], text]);
          assert.deepEqual(await translationsIn(write({ ...files, ...Object.fromEntries(changed) })), before);
        }
        telling += Number(edits.length > 0 && before.some(Boolean));
        for (const old of readdirSync(session.folder)) {
          rmSync(join(session.folder, old), { recursive: true });
          await session.changedOnDisk(old, 3);
        }
        session.notifications.splice(0, Infinity, ...session.notifications.filter(({ params }) => params?.type === 1));
      };
      await fc.assert(fc.asyncProperty(fc.oneof(treeProject, sentenceProject), nat(), choices, holds), parameters);
      assert.ok(telling > parameters.numRuns / 8, `only ${telling} cases were telling`);
    });
  }

  const languageOf = ({ format }) => (format === 'scfg' ? 'scfg' : 'xrs');
  const rename = (name, { start: position }, newName) =>
    session.request('textDocument/rename', name, { position, newName }).then(
      (edit) => [edit],
      (error) => (assert.equal(error.code, -32803, error.message), []),
    );

  const LABELS = constantFrom('N', 'N', 'NP', 'B', 'S', 'X', 'A-SBJ', 'A+B', "A'", 'ROOT', '-NONE-', 'a', 'x1', 'N.1');
  staysAfter('a rename of a label', /\b[ABCSX]\b/g, LABELS, rename);
  staysAfter('a rename of a variable', /\bx\d|\d(?=\])/g, constantFrom('x0', 'x1', 'x7', '1', '2', '7'), rename);

  staysAfter('a refactoring', /\bx\d:|\b[ABC](?= ?\()|\[\w,\d\]( \w)?/g, fc.boolean(), async (name, range, isEmpty) => {
    if (name.endsWith('.examples')) return [];
    const context = { diagnostics: [], only: ['refactor'] };
    const asked = isEmpty ? { start: range.start, end: range.start } : range;
    const actions = await session.request('textDocument/codeAction', name, { range: asked, context });
    return actions.flatMap(({ edit }) => edit ?? []);
  });

  staysAfter('formatting', /^./g, constantFrom('keep', 'line', 'indented'), async (name, _, wanted) => {
    if (style !== wanted) {
      const treeloom = { checkClosedFiles: false, format: { style: (style = wanted) } };
      await session.connection.sendNotification('workspace/didChangeConfiguration', { settings: { treeloom } });
    }
    const edits = await session.request('textDocument/formatting', name, {
      options: { tabSize: 2, insertSpaces: true },
    });
    return edits.length > 0 ? [{ changes: { [session.uriOf(name)]: edits } }] : [];
  });
});
