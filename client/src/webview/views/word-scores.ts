import type { Translation } from '../../translate/panel-messages';
import { element, score, words } from '../dom';
import type { Scene } from '../drawing/scene';

/** A cell for each word of the translation, in its rule's hue, and a last one for the end of the sentence. */
export function wordScoreCells({ wordScores = [], rules }: Translation, scene: Scene, hues: number[]): HTMLElement[] {
  // The model does not see the marks that `@text` carries over.
  const target = scene.target.filter(({ piece }) => !rules[piece].text.startsWith('@text:'));
  return wordScores.map(({ score: value, length, isKnown }, at) => {
    const word = target.at(at);
    const cell = element(
      'div',
      `word-score hue-${word ? hues[word.piece] : -1}${isKnown ? '' : ' unknown'}`,
      words('', word?.text ?? '</s>'),
      score(value),
      element('span', 'muted', isKnown ? `${length}-gram` : 'unknown'),
    );
    return Object.assign(cell, { role: 'listitem' });
  });
}

export function wordScoreView(cells: HTMLElement[]): HTMLElement[] {
  if (cells.length === 0) return [];
  return [
    element('h3', '', 'Language model ', element('span', 'muted', 'log10 of each word, by its longest known n-gram')),
    Object.assign(element('div', 'word-scores', ...cells), { role: 'list' }),
  ];
}
