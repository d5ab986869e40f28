import type { Notice, PanelState } from '../panel-messages';
import { element, fileLink, linkButton } from './dom';
import { send } from './host';
import './panel.css';
import { resultView, type Folds } from './result-view';

const header = element('header', '');
const content = element('main', '');
document.body.append(header, content);

const folds: Folds = new Map();
let shown = { selection: -1, response: '' };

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

function render(state: PanelState): void {
  const { selection, inputName, response } = state;
  const grammar =
    response &&
    linkButton(response.setup?.name ?? 'choose a grammar', 'Choose another grammar', { type: 'choose-grammar' });
  header.replaceChildren(element('span', '', inputName, grammar && ' with ', grammar), statusView(state));
  content.className = state.status;

  const next = { selection, response: JSON.stringify(response) };
  if (next.selection === shown.selection && next.response === shown.response) return;
  if (next.selection !== shown.selection) folds.clear();
  shown = next;

  const focused = document.activeElement?.id;
  const results = response?.results.map((result, index) => resultView(result, index, folds)) ?? [];
  const notices = (severity: Notice['severity']): HTMLElement[] =>
    response?.notices.filter((notice) => notice.severity === severity).map(noticeView) ?? [];
  content.replaceChildren(...notices('error'), ...results, ...notices('info'));
  if (focused && document.hasFocus()) document.getElementById(focused)?.focus();
}

window.addEventListener('message', ({ data }: MessageEvent<PanelState>) => render(data));
send({ type: 'ready' });
