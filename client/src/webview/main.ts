import type { Notice, PanelContent, PanelState } from '../panel-messages';
import { alignmentView } from './alignment-view';
import { element, fileLink, linkButton } from './dom';
import { send } from './host';
import './panel.css';
import './drawing.css';
import './alignment.css';
import { resultView, treeView } from './result-view';
import { ruleView } from './rule-view';
import { forgetViewState } from './view-state';

const header = element('header', '');
const main = element('main', '');
document.body.append(header, main);

let shown = { selection: -1, content: '' };

function noticeView({ severity, message, file, line }: Notice): HTMLElement {
  return element(
    'p',
    `notice ${severity}`,
    file !== undefined && fileLink(file, line ?? 1),
    file !== undefined && ' ',
    message,
  );
}

function statusView({ status }: PanelState): HTMLElement {
  const view = element('span', `status ${status}`);
  view.role = 'status';
  if (status === 'working') view.append('Translating… ', linkButton('Cancel', 'Stop translating', { type: 'cancel' }));
  if (status === 'cancelled') view.append('Cancelled. ', linkButton('Try again', 'Translate again', { type: 'retry' }));
  return view;
}

function sectionsOf(content: PanelContent): HTMLElement[] {
  if (content.view === 'alignment') return content.report ? [alignmentView(content.report)] : [];
  if (content.view === 'rule') return content.report ? [ruleView(content.report)] : [];
  return content.view === 'trees' ? content.results.map(treeView) : content.results.map(resultView);
}

function render(state: PanelState): void {
  const { selection, inputName, content } = state;
  const grammar =
    content &&
    content.view !== 'trees' &&
    linkButton(content.setup?.name ?? 'choose a grammar', 'Choose another grammar', { type: 'choose-grammar' });
  header.replaceChildren(element('span', '', inputName, grammar && ' with ', grammar), statusView(state));
  main.className = state.status;

  const next = { selection, content: JSON.stringify(content) };
  if (next.selection === shown.selection && next.content === shown.content) return;
  if (next.selection !== shown.selection) forgetViewState();
  shown = next;

  const focused = document.activeElement?.id;
  const notices = (severity: Notice['severity']): HTMLElement[] =>
    content?.notices.filter((notice) => notice.severity === severity).map(noticeView) ?? [];
  main.replaceChildren(...notices('error'), ...(content ? sectionsOf(content) : []), ...notices('info'));
  if (focused && document.hasFocus()) document.getElementById(focused)?.focus({ preventScroll: true });
}

window.addEventListener('message', ({ data }: MessageEvent<PanelState>) => render(data));
send({ type: 'ready' });
