import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { LONG_SCFG, LONG_SENTENCE, LONG_TREE, LONG_XRS } from '../../support/long-sentence';
import { eventually, panel, uriOf, workbench, write } from './editor';

/** In each input, the first line translates and the second fails at "zebra". */
export const LONG_INPUTS = ['long/tree.trees', 'long/sentence.txt'];

export async function writeLongInputs() {
  const lines = (input) => `${input}\n${input.replace('largest', 'zebra')}\n`;
  const setups = {
    tree: { grammars: ['tree.xrs'], inputs: ['*.trees'] },
    sentence: { grammars: ['sentence.scfg'], inputs: ['*.txt'] },
  };
  await write('long/tree.xrs', LONG_XRS);
  await write('long/sentence.scfg', LONG_SCFG);
  await write('long/tree.trees', lines(LONG_TREE));
  await write('long/sentence.txt', lines(LONG_SENTENCE));
  await write('long/treeloom.json', JSON.stringify({ setups }));
}

export function removeLongInputs() {
  return vscode.workspace.fs.delete(uriOf('long'), { recursive: true });
}

export function moveCursor(line) {
  vscode.window.activeTextEditor.selection = new vscode.Selection(line, 0, line, 0);
}

/** Drags the panel's left edge. */
export async function setPanelWidth(width) {
  const window = await workbench();
  await eventually(async () => {
    const box = await window.locator('iframe.webview >> visible=true').boundingBox();
    if (Math.round(box.width) === width) return;
    await window.mouse.move(box.x - 1, box.y + 200);
    await window.mouse.down();
    await window.mouse.move(box.x - 1 + box.width - width, box.y + 200, { steps: 3 });
    await window.mouse.up();
    assert.fail(`The panel was ${box.width} pixels wide.`);
  });
}

/** Whether all of a shape of the drawing is on the screen. */
export async function isInView(selector) {
  return (await panel())
    .locator(selector)
    .first()
    .evaluate((shape) => {
      const [box, frame] = [shape, shape.closest('.frame')].map((each) => each.getBoundingClientRect());
      const { innerHeight } = shape.ownerDocument.defaultView;
      return box.left >= frame.left && box.right <= frame.right && box.top >= 0 && box.bottom <= innerHeight;
    });
}
