import assert from 'node:assert/strict';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { STARTERS } from '../../client/src/new-project/starters';
import { sound } from '../support/authored';
import { rangeAt, startSession } from '../support/lsp-client';
import { folderWith, treeloom } from '../support/scratch';

// A block that names a file is added to it. A console block is run on the files as they are by then.
const [SENTENCES, BLOCKS] = ['tutorial', 'tutorial-trees'].map((page) =>
  Array.from(
    readFileSync(`docs/${page}.md`, 'utf8').matchAll(/^```(\w+) ?(\S*)\n([^]*?)^```/gm),
    ([, kind, file, content]) => ({ kind, file, content }),
  ),
);

const blocksOf = (file, before = Infinity) =>
  BLOCKS.slice(0, before).flatMap((block) => (block.file === file ? block.content : []));

/** Opens the examples as they are just before the grammar gets its nth block. */
async function sessionBefore(nth) {
  const index = BLOCKS.indexOf(BLOCKS.filter(({ file }) => file === 'pets.xrs')[nth]);
  const [grammar, examples] = ['pets.xrs', 'pets.examples'].map((file) => blocksOf(file, index).join(''));
  const session = await startSession({ 'pets.xrs': grammar, 'pets.examples': examples });
  await session.open('pets.examples');
  await session.translate('pets.examples');
  return {
    session,
    range: rangeAt(
      examples.split('\n').findLastIndex((line) => line.startsWith('(')),
      0,
    ),
  };
}

for (const [name, blocks, { files, lists }] of [
  ['the tutorial', SENTENCES, STARTERS[0]],
  ['the tutorial on trees', BLOCKS, STARTERS[1]],
])
  describe(name, () => {
    it('starts with the files of a new project', () => {
      const named = Object.entries(files).map(([extension, text]) => [`pets.${extension}`, text]);
      for (const [file, text] of [...named, ...Object.entries(lists ?? {})])
        assert.equal(blocks.find((block) => block.file === file).content, text.replace(/^%.*\n/gm, ''));
    });

    it('shows what its commands print, and ends with nothing to complain of', () => {
      const cwd = folderWith();
      for (const { kind, file, content } of blocks) {
        const [command, input, args] = /^\$ (?:echo '(.*)' \| )?treeloom (.*)\n/.exec(content) ?? [];
        const words = args?.match(/'.*?'|\S+/g).map((word) => word.replaceAll("'", ''));
        if (kind === 'console') assert.equal(command + treeloom(words, { cwd, input }).stdout, content);
        else appendFileSync(join(cwd, file), content);
      }
      assert.equal(treeloom('check .', { cwd }).stdout, '');
    });
  });

describe('the fixes of the tutorials', () => {
  it('show the row that the first fix adds', async () => {
    const rows = SENTENCES.findLastIndex(({ kind }) => kind === 'csv');
    const files = {};
    for (const { file, content } of SENTENCES.slice(0, rows)) if (file) files[file] = (files[file] ?? '') + content;
    const [{ skeletons }] = (await sound(files)).explain('The turtle sleeps.', 'La tortuga duerme.').causes;
    assert.equal(`${skeletons[0].text}\n`, SENTENCES[rows].content);
  });

  it('show the rule that the first fix adds', async () => {
    const { session, range } = await sessionBefore(1);
    const [{ title }] = await session
      .request('textDocument/codeAction', 'pets.examples', { range, context: { diagnostics: [] } })
      .finally(() => session.stop());
    assert.equal(`${/^Add the rule (.*) \(mends/.exec(title)[1]}\n`, blocksOf('pets.xrs')[1]);
  });

  it('show the rules that Extract Rules inserts', async () => {
    const { session, range } = await sessionBefore(2);
    const { report } = await session
      .request('treeloom/alignment', 'pets.examples', { range })
      .finally(() => session.stop());
    const inserted = report.rules.filter(({ isMinimal, known }) => isMinimal && !known);
    assert.equal(inserted.map(({ text }) => `${text}\n`).join(''), blocksOf('pets.xrs')[2]);
  });
});
