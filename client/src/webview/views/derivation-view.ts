import type { InputResult, RuleUse, Step, Translation } from '../../translate/panel-messages';
import { element, row, ruleCells, score, table, words } from '../dom';
import { figure, type Figure } from '../drawing/figure';
import { huesOf } from '../drawing/hues';
import { derivationScene, ruleAt, targetScene, withCurrent } from '../drawing/scene';
import { excerpt } from '../drawing/wrap';
import { keepScroll } from '../view-state';
import { wordScoreCells, wordScoreView } from './word-scores';

const DEEPEST_INDENT = 12;

function ruleRows({ rules }: Translation, hues: number[], marked: number[]): HTMLElement[] {
  const depths: number[] = [];
  return rules.map((rule, index) => {
    depths.push(rule.parent < 0 ? 0 : depths[rule.parent] + 1);
    const line = row(
      `hue-${hues[index]}${marked.includes(index) ? ' differs' : ''}`,
      ...ruleCells(rule),
      score(rule.score),
    );
    line.style.setProperty('--depth', String(Math.min(depths[index], DEEPEST_INDENT)));
    return line;
  });
}

function alternativesView(result: InputResult, use: RuleUse): HTMLElement[] {
  const { count = 0, best = [] } = result.alternatives?.[use.node] ?? {};
  const rows = best.map((other) => {
    const [place, text] = ruleCells(other);
    text.append(element('div', 'outcome', '→ ', words('', other.translation)));
    const isUsed =
      other.file === use.file && other.line === use.line && other.text === use.text && other.filled === use.filled;
    return row(isUsed ? 'in-use' : '', place, text, score(other.total));
  });
  const source = words('', excerpt(result.words.slice(...use.span)));
  const tally = count > best.length ? ` (the best ${best.length} of ${count})` : '';
  return [element('h3', '', `Alternatives for ${use.label} `, source, tally), table('alternatives', [], rows)];
}

function featureTable({ features, score: total }: Translation, weights: Record<string, number> = {}): HTMLElement[] {
  const rows = Object.entries(features).map(([name, value]) =>
    row('', name, score(value), score(weights[name]), score(value * weights[name])),
  );
  if (rows.length === 0) return [];
  return [
    element('h3', '', 'Features'),
    table('features', ['', 'Value', 'Weight', 'Share'], [...rows, row('total', 'Score', '', '', score(total))]),
  ];
}

/** One derivation as a picture, with its rules, a node's alternatives and its features. `marked` rules stand out. */
export function derivationView(
  id: string,
  result: InputResult,
  translation: Translation,
  step: Step | undefined,
  marked: number[] = [],
): HTMLElement {
  const scene = derivationScene(result, translation);
  const hues = huesOf(scene);
  const rows = ruleRows(translation, hues, marked);
  const current = ruleAt(translation, step);
  const currentRow = rows[current] as HTMLElement | undefined;
  currentRow?.setAttribute('aria-current', 'step');
  const ruleList = element('div', 'rule-list', table('rules', [], rows));
  keepScroll(`${id}-rules`, ruleList);
  const cells = wordScoreCells(translation, scene, hues);
  const alternatives = element('div', '');
  const mark = (name: string, piece: number | undefined): void =>
    rows.forEach((line, index) => line.classList.toggle(name, index === piece));
  const figures: Figure[] = [];
  const light = (piece: number | undefined): void => {
    mark('lit', piece);
    cells.forEach((cell, at) => cell.classList.toggle('lit', piece !== undefined && scene.target[at]?.piece === piece));
    for (const each of figures) each.light(piece);
  };
  const picture = figure(id, withCurrent(scene, current), {
    scrollsPage() {
      currentRow?.scrollIntoView({ block: 'nearest' });
      return true;
    },
    lit: light,
    selected(piece) {
      mark('selected', piece);
      alternatives.replaceChildren(...alternativesView(result, translation.rules[piece]));
    },
  });
  const ofTarget = targetScene(scene, translation);
  const targetPicture = ofTarget && figure(`${id}-target`, withCurrent(ofTarget, current), { lit: light });
  figures.push(picture, ...(targetPicture ? [targetPicture] : []));
  rows.forEach((line, piece) => {
    line.addEventListener('mouseenter', () => light(piece));
    line.addEventListener('mouseleave', () => light(undefined));
    for (const event of ['click', 'focusin']) line.addEventListener(event, () => picture.select(piece));
  });
  const ruleViews = [element('h3', '', 'Rules'), ruleList];
  const targetViews = [
    ...(targetPicture ? [element('h3', '', 'Target tree'), targetPicture.root] : []),
    ...wordScoreView(cells),
  ];
  return element(
    'div',
    'derivation',
    picture.root,
    // The debugger's rule is to be seen in the drawing and in the table at once.
    ...(currentRow ? [...ruleViews, ...targetViews] : [...targetViews, ...ruleViews]),
    alternatives,
    ...featureTable(translation, result.weights),
  );
}
