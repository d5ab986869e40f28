import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as vscode from 'vscode';
import {
  eventually,
  hoverText,
  open,
  panel,
  panelShows,
  read,
  replace,
  resetEditor,
  screenshots,
  uriOf,
  workbench,
  write,
} from './editor';

const GRAMMAR = `[S] ||| the [N,1] [V,2] ||| [1] ga [2]
[N] ||| cat ||| neko
[N] ||| <img_src=x> ||| <img src=x>
[V] ||| sleeps ||| neru
`;

describe('exploring a grammar', () => {
  let [count, folder] = [0, ''];
  beforeEach(async () => {
    folder = `explore${++count}`;
    await write(`${folder}/g.scfg`, GRAMMAR);
  });
  afterEach(async () => {
    await resetEditor();
    await vscode.workspace.fs.delete(uriOf(folder), { recursive: true });
  });

  const show = async (command, name = `${folder}/g.scfg`) => {
    const { document } = await open(name);
    await vscode.commands.executeCommand(`treeloom.${command}`);
    return document;
  };
  const stored = (name) => read(`${folder}/${name}`);
  const assertOnlyText = async () => assert.equal(await (await panel()).locator('img').count(), 0);
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.org', ...args], {
      cwd: uriOf(folder).fsPath,
    });

  it('translates a typed sentence, offers the next words, and keeps it as an example', async () => {
    await show('trySentence');
    await panelShows('.next-words .word', ['the']);
    const { keyboard } = await workbench();
    await (await panel()).locator('#typed:focus').waitFor();
    await keyboard.type('the ');
    await panelShows('.next-words .word', ['<img_src=x>', 'cat']);
    await keyboard.type('<i');
    await panelShows('.next-words .word', ['<img_src=x>']);
    await panelShows('.failure', []);
    await keyboard.press('Tab');
    await (await panel()).locator('.word', { hasText: 'sleeps' }).click();
    await panelShows('.translation .target', ['<img src=x> ga neru']);
    await assertOnlyText();
    await (await panel()).getByText('Keep as an example').click();
    await eventually(async () =>
      assert.equal(await stored('g.examples'), 'the <img_src=x> sleeps\n=> <img src=x> ga neru\n'),
    );
  });

  it('mends a typed sentence in its box, and follows the grammar', async () => {
    const document = await show('trySentence');
    await (await panel()).locator('#typed').fill('the cat sleesp');
    await (await panel()).locator('.fix', { hasText: 'input' }).getByText('Apply').click();
    await panelShows('.translation .target', ['neko ga neru']);
    assert.equal(await (await panel()).locator('#typed').inputValue(), 'the cat sleeps');
    await replace(document, 'neko', 'nyanko');
    await panelShows('.translation .target', ['nyanko ga neru']);
  });

  it('shows where two readings part', async () => {
    await write(`${folder}/g.scfg`, '[E] ||| [E,1] - [E,2] ||| ( [1] [2] )\n[E] ||| a ||| a\n');
    await show('trySentence');
    await (await panel()).locator('#typed').fill('a - a - a');
    await eventually(async () =>
      assert.deepEqual((await (await panel()).locator('.parting .outcome').allTextContents()).sort(), [
        '[a - a] - [a] → ( ( a a ) a )',
        '[a] - [a - a] → ( a ( a a ) )',
      ]),
    );
    await screenshots('ambiguity');
    const second = (await panel()).locator('.translation .target').nth(1);
    await second.click();
    await (await panel()).getByText('Keep as an example').click();
    const kept = `a - a - a\n~> ${await second.textContent()}\n`;
    await eventually(async () => assert.equal(await stored('g.examples'), kept));
  });

  it('turns a sample into an expectation, or forbids it', async () => {
    await show('showSamples');
    const sample = async (text) => (await panel()).locator('.sample', { hasText: text });
    await (await sample('neko')).getByText('Expect').click();
    await (await sample('<img src=x>')).getByText('Forbid').click();
    await (await sample('neko')).getByText('✓ expected').waitFor();
    await (await sample('<img src=x>')).getByText('✗ forbidden').waitFor();
    await assertOnlyText();
    await eventually(async () =>
      assert.equal(
        await stored('g.examples'),
        'the cat sleeps\n=> neko ga neru\n\nthe <img_src=x> sleeps\n!> <img src=x> ga neru\n',
      ),
    );
  });

  it('lists what has changed since the last commit, as it is typed', async () => {
    await write(`${folder}/g.examples`, 'the cat sleeps\n\nthe <img_src=x> sleeps\n');
    for (const args of [
      ['init', '-q'],
      ['add', '.'],
      ['commit', '-qm', 'First'],
    ])
      git(...args);
    const document = await show('showChanges');
    await panelShows('.summary', ['None of 2 translations changed since the last commit.']);
    await replace(document, 'neko', '<img src=y>');
    await panelShows('.change del, .change ins, .change .place', ['neko', '<img src=y>', 'g.scfg:2']);
    await assertOnlyText();
    await screenshots('changes');
    await document.save();
    git('commit', '-qam', 'Second');
    await panelShows('.summary', ['None of 2 translations changed since the last commit.']);
  });

  it('inserts a missing rule, and then lists the rest', async () => {
    await write(`${folder}/g.examples`, 'the cat <img>\n\nthe fox <img>\n\nthe cat sleeps\n');
    const document = await show('showMissingRules');
    await panelShows('.missing .rule', ['[V] ||| <img> ||| <img>', '[N] ||| fox ||| fox']);
    await assertOnlyText();
    await screenshots('missing-rules');
    await (await panel()).getByText('Insert').first().click();
    await panelShows('.summary, .missing .rule', ['2 of 3 inputs translated.', '[N] ||| fox ||| fox']);
    assert.equal(document.getText(), `${GRAMMAR}[V] ||| <img> ||| <img>\n`);
  });

  it('has sentences in the hover of a rule, and next words in examples', async () => {
    await write(`${folder}/g.examples`, 'the cat \n');
    const { document } = await open(`${folder}/g.scfg`);
    await eventually(async () => assert.match(await hoverText(document, 'neko'), /`the cat sleeps` → `neko ga neru`/));
    const { document: examples } = await open(`${folder}/g.examples`);
    const { items } = await vscode.commands.executeCommand(
      'vscode.executeCompletionItemProvider',
      examples.uri,
      new vscode.Position(0, 8),
    );
    assert.deepEqual(
      items.map(({ label }) => label.label ?? label),
      ['sleeps'],
    );
  });

  it('reaches each view from the tabs, on a real grammar', async () => {
    await show('trySentence', 'spanish.scfg');
    await (await panel()).locator('#typed').fill('The black cat sleeps');
    await panelShows('.translation:first-child .target', ['El gato negro duerme']);
    await screenshots('try-a-sentence');
    await (await panel()).locator('#tab-samples').click();
    await eventually(async () => assert.equal(await (await panel()).locator('.sample').count(), 25));
    await screenshots('samples');
    await (await panel()).locator('#tab-changes').click();
    await (await panel()).locator('.notice', { hasText: 'There is no last commit' }).waitFor();
    await (await panel()).locator('#tab-sentence').click();
    await panelShows('.translation:first-child .target', ['El gato negro duerme']);
  });
});
