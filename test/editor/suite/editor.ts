import assert from 'node:assert/strict';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import * as vscode from 'vscode';

/** Kept in the folder that TREELOOM_SCREENSHOTS names, if there is one. */
export async function screenshot(name) {
  const folder = process.env.TREELOOM_SCREENSHOTS;
  if (folder) await (await workbench()).screenshot({ path: join(folder, `${name}.png`) });
}

/** Retries until the check stops throwing, since the editor answers in its own time. */
export async function eventually(check, patience = 30_000) {
  for (const deadline = Date.now() + patience; ; await new Promise((resolve) => setTimeout(resolve, 50))) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() <= deadline) continue;
      await screenshot(`failure-${Date.now()}`);
      throw error;
    }
  }
}

export function uriOf(name) {
  return vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
}

export async function write(name, content) {
  await vscode.workspace.fs.writeFile(uriOf(name), Buffer.from(content));
}

export async function read(name) {
  return new TextDecoder().decode(await vscode.workspace.fs.readFile(uriOf(name)));
}

/** A file of the `enja` data, which lies outside the workspace. */
export async function readShared(name) {
  const uri = uriOf('').with({ path: vscode.Uri.file(join(process.env.TREELOOM_ENJA, name)).path });
  return Buffer.from(await vscode.workspace.fs.readFile(uri));
}

export function open(name) {
  return vscode.window.showTextDocument(uriOf(name), { viewColumn: vscode.ViewColumn.One, preview: false });
}

export function rangeOf(document, text) {
  const start = document.getText().indexOf(text);
  assert.ok(start >= 0, `${document.fileName} lacks ${text}`);
  return new vscode.Range(document.positionAt(start), document.positionAt(start + text.length));
}

export async function replace(document, text, replacement) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, rangeOf(document, text), replacement);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

/** Opens a file and selects some of its text, or leaves the cursor at its start. */
export async function select(name, text) {
  const editor = await open(name);
  const { start, end } = text ? rangeOf(editor.document, text) : new vscode.Range(0, 0, 0, 0);
  editor.selection = new vscode.Selection(start, end);
  return editor;
}

export async function translate(name, text) {
  await select(name, text);
  return vscode.commands.executeCommand('treeloom.translateSelection');
}

export async function hoverText(document, text) {
  const hovers = await vscode.commands.executeCommand(
    'vscode.executeHoverProvider',
    document.uri,
    rangeOf(document, text).start,
  );
  return hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join('\n');
}

/** Applies the fix at some text whose title fits the pattern. */
export async function applyFix(document, text, title) {
  const fix = await eventually(async () => {
    const actions = await vscode.commands.executeCommand(
      'vscode.executeCodeActionProvider',
      document.uri,
      rangeOf(document, text),
    );
    return actions.find((each) => title.test(each.title)) ?? assert.fail(actions.map((each) => each.title).join('\n'));
  });
  assert.ok(await vscode.workspace.applyEdit(fix.edit));
}

/** Every diagnostic of Treeloom's must link its code to that code's entry in the manual. */
export function linkedCodeOf({ code, source }) {
  if (source !== 'treeloom') return code;
  assert.equal(code.target?.toString(true), `command:treeloom.openManual?["diagnostics","${code.value}"]`);
  return code.value;
}

export function codesIn(document) {
  return vscode.languages.getDiagnostics(document.uri).map(linkedCodeOf);
}

export async function resetEditor() {
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  await vscode.commands.executeCommand('notifications.clearAll');
}

/** The window that the tests run in, as the user sees it. The API cannot look into a webview, nor press a key. */
export async function workbench() {
  // Each test file is a bundle of its own, so the one connection is kept on the global object.
  globalThis.treeloomBrowser ??= chromium.connectOverCDP(`http://127.0.0.1:${process.env.TREELOOM_DEBUG_PORT}`);
  return (await globalThis.treeloomBrowser).contexts()[0].pages()[0];
}

export async function panel() {
  return (await workbench()).frameLocator('iframe.webview >> visible=true').frameLocator('#active-frame');
}

export async function panelShows(selector, expected, patience) {
  await eventually(
    async () => assert.deepEqual(await (await panel()).locator(selector).allTextContents(), expected),
    patience,
  );
}

export function setTheme(theme) {
  return vscode.workspace
    .getConfiguration('workbench')
    .update('colorTheme', theme, vscode.ConfigurationTarget.Workspace);
}

/** Of the window with its panel, in a light theme and a dark one. */
export async function screenshots(name) {
  for (const theme of ['Light', 'Dark']) {
    await setTheme(`Default ${theme} Modern`);
    await (await workbench()).locator(`.monaco-workbench.${theme === 'Dark' ? 'vs-dark' : 'vs'}`).waitFor();
    await (await panel()).locator(`body.vscode-${theme.toLowerCase()}`).waitFor();
    await screenshot(`${name}-${theme.toLowerCase()}`);
  }
  await setTheme(undefined);
}
