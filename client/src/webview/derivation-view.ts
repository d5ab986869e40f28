import type { InputResult, RuleUse, Translation } from '../panel-messages';
import { element, row, ruleCells, score, table, words } from './dom';
import { huesOf } from './drawing';
import { figure } from './figure';
import { derivationScene } from './scene';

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
    const isUsed = other.file === use.file && other.line === use.line && other.text === use.text;
    return row(isUsed ? 'in-use' : '', place, text, score(other.total));
  });
  const source = words('', result.words.slice(...use.span).join(' '));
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
  marked: number[] = [],
): HTMLElement {
  const scene = derivationScene(result, translation);
  const rows = ruleRows(translation, huesOf(scene), marked);
  const alternatives = element('div', '');
  const mark = (name: string, piece: number | undefined): void =>
    rows.forEach((line, index) => line.classList.toggle(name, index === piece));
  const picture = figure(id, scene, {
    lit: (piece) => mark('lit', piece),
    selected(piece) {
      mark('selected', piece);
      alternatives.replaceChildren(...alternativesView(result, translation.rules[piece]));
    },
  });
  rows.forEach((line, piece) => {
    line.addEventListener('mouseenter', () => picture.light(piece));
    line.addEventListener('mouseleave', () => picture.light(undefined));
    for (const event of ['click', 'focusin']) line.addEventListener(event, () => picture.select(piece));
  });
  return element(
    'div',
    'derivation',
    picture.root,
    element('h3', '', 'Rules'),
    table('rules', [], rows),
    alternatives,
    ...featureTable(translation, result.weights),
  );
}
