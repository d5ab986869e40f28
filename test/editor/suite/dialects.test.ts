import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import * as vscode from 'vscode';
import {
  codesIn,
  eventually,
  linkedCodeOf,
  open,
  panelShows,
  resetEditor,
  translate,
  uriOf,
  workbench,
  write,
} from './editor';

async function statusShows(text) {
  const status = (await workbench()).locator('.statusbar-item[id$="treeloom.dialect"]');
  await eventually(async () => assert.equal((await status.innerText()).trim(), text));
}

async function pick(command, label) {
  const done = vscode.commands.executeCommand(command);
  const input = (await workbench()).locator('.quick-input-box input');
  await input.fill(label);
  await input.press('Enter');
  await done;
}

async function noticeShows(text) {
  await (await workbench()).locator('.notification-toast', { hasText: text }).waitFor();
}

describe('dialects', () => {
  afterEach(resetEditor);

  it('detects and highlights a table with no extension', async () => {
    await write('detected/rule-table', 'NP ( DT ( "the" ) x0:NN ) ||| "le" x0 ||| p=1\n');
    await open('detected/rule-table');
    await statusShows('Travatar');
    await eventually(() => assert.equal(vscode.window.activeTextEditor.document.languageId, 'xrs'));
  });

  it('says that it guessed, and translates by the dialect that is chosen', async () => {
    await write('guessed/grammar', '[X] ||| cat ||| chat ||| 2\n[X] ||| cat ||| minou ||| 1\n');
    await write('guessed/input.txt', 'cat\n');
    await translate('guessed/input.txt');
    await panelShows('.target', ['chat', 'minou']);

    await open('guessed/grammar');
    await statusShows('cdec or Joshua');
    await pick('treeloom.chooseDialect', 'joshua');
    await statusShows('Joshua');
    await panelShows('.target', ['minou', 'chat']);

    await pick('treeloom.chooseDialect', 'Detect it');
    await statusShows('cdec or Joshua');
  });

  it('converts unsaved text into a new buffer, and names the rule that is lost', async () => {
    await write('converted/rules.tiburon', 'q\nq.NP(x0:NN) -> q.x0 q.x0\n');
    const editor = await open('converted/rules.tiburon');
    await statusShows('Tiburon');
    await editor.edit((builder) => builder.insert(new vscode.Position(2, 0), 'q.NN(cat) -> chat\n'));
    await pick('treeloom.convert', 'travatar');
    const { document } = vscode.window.activeTextEditor;
    assert.ok(document.isUntitled);
    assert.equal(document.getText(), 'NN ( "cat" ) ||| "chat" ||| logprob=0\n');
    await statusShows('Travatar');
    await noticeShows('line 2');
  });

  it("imports a decoder's configuration, and translates with it", async () => {
    await write('imported/table', '[X] ||| cat ||| chat ||| f=1\n[X] ||| cat ||| minou ||| f=2\n');
    await write('imported/tuned', 'f -1\n');
    await write('imported/cdec.ini', 'formalism=scfg\ngrammar=table\nweights=tuned\nfeature_function=RuleShape\n');
    await write('imported/input.txt', 'cat\n');
    await open('imported/cdec.ini');
    await vscode.commands.executeCommand('treeloom.importConfig');
    await noticeShows('RuleShape');
    const { document } = vscode.window.activeTextEditor;
    assert.equal(document.uri.toString(), uriOf('imported/treeloom.json').toString());
    assert.deepEqual(JSON.parse(document.getText()).setups.cdec.grammars, [{ path: 'table', dialect: 'cdec' }]);
    await translate('imported/input.txt');
    await panelShows('.target', ['chat', 'minou']);
  });
});

describe('large rule files', () => {
  afterEach(resetEditor);

  const BROKEN = 'NN(dog) -> x1\n';
  /** Rules of 200 bytes each, for the words w0, w1 and so on. */
  const table = (rules) =>
    Array.from({ length: rules }, (_, n) => `${`NN(w${n}) -> v${n} ### note=`.padEnd(199, 'a')}\n`).join('');
  const problemsIn = (name) =>
    vscode.languages.getDiagnostics(uriOf(name)).map((found) => [linkedCodeOf(found), found.range.start.line]);

  it('checks one of 20 MB to its end, and follows an edit', async () => {
    await write('twenty/table.xrs', table(100_000) + BROKEN);
    const editor = await open('twenty/table.xrs');
    await eventually(() => assert.deepEqual(problemsIn('twenty/table.xrs'), [['unbound-variable', 100_000]]), 90_000);
    await editor.edit((builder) => builder.replace(new vscode.Range(100_000, 11, 100_000, 13), 'chien'));
    await eventually(() => assert.deepEqual(codesIn(editor.document), []));
  });

  it('checks and uses from disk one that is too large to sync', async () => {
    const name = 'sixty/table.xrs';
    await write(name, table(300_000) + BROKEN);
    await write('sixty/input.trees', '(NN w299999)\n');
    await vscode.commands.executeCommand('vscode.open', uriOf(name), { preview: false });
    await eventually(() => assert.deepEqual(problemsIn(name), [['unbound-variable', 300_000]]), 90_000);
    assert.ok(!vscode.workspace.textDocuments.some(({ uri }) => uri.path.endsWith(name)));
    await translate('sixty/input.trees');
    await panelShows('.target', ['v299999'], 90_000);

    await write(name, BROKEN + table(300_000));
    await eventually(() => assert.deepEqual(problemsIn(name), [['unbound-variable', 0]]), 90_000);
  });

  it('checks a gzipped one on request', async () => {
    await write('packed/table.xrs.gz', gzipSync(table(3) + BROKEN));
    await vscode.commands.executeCommand('treeloom.checkOnDisk', uriOf('packed/table.xrs.gz'));
    assert.deepEqual(problemsIn('packed/table.xrs.gz'), [['unbound-variable', 3]]);
    await noticeShows('Usable rules: 3.');
  });
});
