import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { LONG_SENTENCE } from '../../support/long-sentence';
import { isInView, LONG_INPUTS, moveCursor, removeLongInputs, setPanelWidth, writeLongInputs } from './drawing';
import {
  eventually,
  open,
  panel,
  panelShows,
  replace,
  resetEditor,
  screenshot,
  setTheme,
  translate,
  workbench,
} from './editor';

// Their names differ between versions of VS Code, and so do the themes that it starts with.
// A web worker is not told of the extensions that run elsewhere.
const THEMES = vscode.extensions
  .getExtension('vscode.theme-defaults')
  ?.packageJSON.contributes.themes.map(({ id }) => id)
  .filter((id) => /Modern|High Contrast|\d{4}/.test(id)) ?? [
  'Default Light Modern',
  'Default Dark Modern',
  'Default High Contrast',
  'Default High Contrast Light',
];

/** WCAG's contrast ratio. It asks 3 of lines, and 4.5 of text. */
function contrast(...colours) {
  const [darker, lighter] = colours
    .map((channels) => {
      const [r, g, b] = channels.map((c) =>
        c / 255 <= 0.04045 ? c / 255 / 12.92 : ((c / 255 + 0.055) / 1.055) ** 2.4,
      );
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    })
    .sort((a, b) => a - b);
  return lighter / darker;
}

/** The colours that these shapes are painted in, over the drawing's background. */
async function paints(selector, property) {
  const found = await (await panel()).locator(selector).evaluateAll((shapes, name) => {
    return shapes.map((shape) => {
      const { getComputedStyle } = shape.ownerDocument.defaultView;
      const canvas = shape.ownerDocument.createElement('canvas').getContext('2d');
      for (const colour of [getComputedStyle(shape.closest('svg')).backgroundColor, getComputedStyle(shape)[name]]) {
        canvas.fillStyle = colour;
        canvas.fillRect(0, 0, 1, 1);
      }
      return [...canvas.getImageData(0, 0, 1, 1).data.slice(0, 3)];
    });
  }, property);
  assert.ok(found.length > 0, `Nothing is ${selector}.`);
  return found;
}

async function measured() {
  return (await panel())
    .locator('.frame')
    .first()
    .evaluate((frame) => {
      const sizes = [...frame.querySelectorAll('text')].map(
        (text) => Number(text.getAttribute('font-size')) * text.getScreenCTM().a,
      );
      const folds = frame.querySelectorAll('.fold').length;
      return {
        smallest: Math.min(...sizes),
        overflow: frame.scrollWidth - frame.clientWidth,
        left: frame.scrollLeft,
        folds,
      };
    });
}

function holds(check) {
  return eventually(async () => {
    const figures = await measured();
    assert.ok(check(figures), JSON.stringify(figures));
    return figures;
  });
}

const fitsLegibly = ({ smallest, overflow }) => smallest >= 11 && overflow === 0;

async function translateNarrow(name) {
  await translate(name);
  await setPanelWidth(500);
  await eventually(async () =>
    assert.equal(
      await (await panel()).locator('html').evaluate((html) => html.ownerDocument.defaultView.innerWidth),
      500,
    ),
  );
  await holds(fitsLegibly);
}

async function press(name) {
  await (await panel()).getByRole('button', { name, exact: true }).first().click();
}

describe('the view of 40 words in 500 pixels', () => {
  before(writeLongInputs);
  afterEach(resetEditor);
  after(async () => {
    await setTheme(undefined);
    await removeLongInputs();
  });

  for (const name of LONG_INPUTS)
    it(`is legible in each theme, and shows where ${name} is stuck`, async () => {
      await translateNarrow(name);
      const view = await panel();
      assert.ok(THEMES.length >= 4, THEMES.join());
      for (const theme of THEMES) {
        await setTheme(theme);
        await view.locator(`body[data-vscode-theme-id="${theme}"]`).waitFor();
        moveCursor(0);
        await panelShows('.culprit-node', []);
        await holds(fitsLegibly);
        const [background] = await paints('.drawing', 'backgroundColor');
        for (const line of await paints('.link-line, .branch', 'stroke'))
          assert.ok(contrast(line, background) >= 3, theme);
        for (const text of await paints('.drawing text', 'fill')) assert.ok(contrast(text, background) >= 4.5, theme);

        moveCursor(1);
        await panelShows('.culprit-piece .source-word', ['zebra']);
        await holds(fitsLegibly);
        await eventually(async () => assert.ok(await isInView('.culprit-piece'), theme));
        await screenshot(`${name.replace('long/', '')} ${theme}`);
        const [[disc], [label]] = [
          await paints('.culprit-node .outline', 'fill'),
          await paints('.culprit-node text', 'fill'),
        ];
        assert.ok(
          contrast(disc, background) >= 3 && contrast(disc, label) >= 4.5,
          `${theme}: ${contrast(disc, label)}`,
        );
        assert.ok(disc[0] > 1.5 * disc[1], `${theme}: ${disc} is not red`);
      }
    });

  it('folds and unfolds by mouse and by key, and keeps that through an edit of the grammar', async () => {
    await translateNarrow('long/tree.trees');
    const [view, { keyboard }] = [await panel(), await workbench()];
    const shown = () => view.locator('.source-word').count();
    const before = await shown();
    await view
      .locator('.source-block')
      .first()
      .click({ position: { x: 8, y: 3 } });
    await eventually(async () => assert.ok((await shown()) > before));

    await press('Unfold all');
    await eventually(async () => assert.equal(await shown(), 40));
    const subject = view.locator('#input-0-piece-1');
    await subject.locator('.node').hover();
    await subject.locator('.handle').click();
    await eventually(async () => assert.equal(await shown(), 29));

    await replace((await open('long/tree.xrs')).document, '-> COMET', '-> STAR');
    await view.locator('.target-word', { hasText: 'STAR' }).waitFor();
    assert.equal(await shown(), 29);

    await view.locator('.why-not input').click();
    await keyboard.press('Tab');
    await keyboard.press('Home');
    await keyboard.press('ArrowDown');
    await keyboard.press('Space');
    await eventually(async () => assert.ok((await shown()) > 29));
    await keyboard.press('0');
    await holds(fitsLegibly);
  });

  it('zooms with the buttons and the wheel, and pans on a drag without following a link', async () => {
    await translateNarrow('long/tree.trees');
    const [view, { mouse, keyboard }] = [await panel(), await workbench()];
    const fitted = await measured();
    await press('Zoom in');
    const zoomed = await holds(({ smallest, overflow }) => smallest > 1.2 * fitted.smallest && overflow > 0);

    await view.locator('.node').first().hover();
    await keyboard.down('Control');
    await mouse.wheel(0, -100);
    await keyboard.up('Control');
    const { left } = await holds(({ smallest }) => smallest > 1.2 * zoomed.smallest);

    const { x, y } = await view.locator('.node').first().boundingBox();
    await mouse.move(x + 8, y + 8);
    await mouse.down();
    await mouse.move(x + 48, y + 8, { steps: 4 });
    await mouse.up();
    await holds((now) => Math.abs(left - 40 - now.left) <= 2);
    assert.ok(vscode.window.visibleTextEditors.every(({ document }) => !document.fileName.endsWith('.xrs')));

    await press('Fit to width');
    await holds(fitsLegibly);
  });

  it('keeps its header and the controls of the drawing in view as it scrolls', async () => {
    await translateNarrow('long/tree.trees');
    const view = await panel();
    for (let step = 0; step < 3; step++) await press('Zoom in');
    const uncovered = await view.locator('.frame').evaluate((frame) => {
      const page = frame.ownerDocument;
      page.defaultView.scrollBy(0, frame.getBoundingClientRect().top + 50);
      return ['header .link', 'figcaption button'].map((selector) => {
        const button = page.querySelector(selector);
        const { x, y, width, height } = button.getBoundingClientRect();
        return frame.getBoundingClientRect().top < 0 && page.elementFromPoint(x + width / 2, y + height / 2) === button;
      });
    });
    assert.deepEqual(uncovered, [true, true]);
  });

  it('keeps the culprit in view when all is unfolded', async () => {
    await translateNarrow('long/tree.trees');
    moveCursor(1);
    await panelShows('.culprit-piece .source-word', ['zebra']);
    await press('Unfold all');
    await holds(({ folds, overflow }) => folds === 0 && overflow > 1000);
    assert.deepEqual(
      (await (await panel()).locator('.source-word').allTextContents()).sort(),
      LONG_SENTENCE.replace('largest', 'zebra').split(' ').sort(),
    );
    await eventually(async () => assert.ok(await isInView('.culprit-node')));
  });
});
