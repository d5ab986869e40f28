import type { AlignmentReport } from '../../translate/panel-messages';
import { element, inputLink, words } from '../dom';
import { figure } from '../drawing/figure';
import { alignmentScene } from '../drawing/scene';
import { linkGrid } from './link-grid';
import { offeredRulesView } from './offered-rules';

function verdictOn({ tree = [], words: source }: AlignmentReport, node: number | undefined): string {
  const found = node === undefined ? undefined : tree.at(node);
  if (!found) return 'A green node is extractable. Point at a red one to see the link that spoils it.';
  const name = `${found.label} "${source.slice(...found.span).join(' ')}"`;
  return found.why === undefined ? `${name} is extractable.` : `${name} is not extractable: ${found.why}.`;
}

/** An example's tree and links, a grid to change the links in, and the rules that they allow. */
export function alignmentView(report: AlignmentReport): HTMLElement {
  const { tree, agreement } = report;
  const grid = linkGrid(report);
  const verdict = Object.assign(element('p', 'verdict muted', tree && verdictOn(report, undefined)), {
    role: 'status',
  });
  const picture = figure('alignment', alignmentScene(report), {
    lit(node) {
      if (tree) verdict.textContent = verdictOn(report, node);
      grid.mark(node === undefined ? undefined : tree?.at(node));
    },
  });
  return element(
    'section',
    'result alignment',
    element('h2', '', inputLink('', report.range), words('source', report.words.join(' '))),
    picture.root,
    verdict,
    element(
      'h3',
      '',
      'Links ',
      agreement &&
        element(
          'span',
          'muted',
          `consistency ${agreement.agreement}, with ${agreement.extractable} of ${agreement.spans} spans extractable`,
        ),
    ),
    grid.root,
    offeredRulesView(report, (node) => picture.light(node)),
  );
}
