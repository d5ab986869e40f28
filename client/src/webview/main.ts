import {
  TABS,
  type Notice,
  type PanelContent,
  type PanelState,
  type Step,
  type Tab,
} from '../translate/panel-messages';
import { element, fileLink, linkButton } from './dom';
import { report, send } from './host';
import { keepScroll, useQuery, viewState } from './view-state';
import { alignmentView } from './views/alignment-view';
import { changesView } from './views/changes-view';
import { missingView } from './views/missing-view';
import { resultView, treeView } from './views/result-view';
import { ruleView } from './views/rule-view';
import { samplesView } from './views/samples-view';
import { sentenceBox, sentenceView, showSentenceBox } from './views/sentence-box';
import './panel.css';
import './drawing/figure.css';
import './drawing/drawing.css';
import './views/alignment.css';
import './views/explore.css';

const header = element('header', '');
const main = element('main', '');
const tabs = Object.entries(TABS).map(([tab, name]) =>
  Object.assign(linkButton(name, '', { type: 'tab', tab: tab as Tab }), { id: `tab-${tab}` }),
);
const nav = Object.assign(element('nav', '', ...tabs), { hidden: true });
sentenceBox.hidden = true;
document.body.append(header, nav, sentenceBox, main);

let shown = { query: '', content: '', step: '' };
/** The query whose answer the page was last scrolled for. */
let scrolledFor: string | undefined;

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

function sectionsOf(content: PanelContent, step: Step | undefined): HTMLElement[] {
  if (content.view === 'alignment') return content.report ? [alignmentView(content.report)] : [];
  if (content.view === 'rule') return content.report ? [ruleView(content.report)] : [];
  if (content.view === 'sentence') return sentenceView(content);
  if (content.view === 'samples') return samplesView(content);
  if (content.view === 'changes') return changesView(content);
  if (content.view === 'missing') return missingView(content);
  if (content.view === 'trees') return content.results.map(treeView);
  return content.results.map((result, index, all) => resultView(result, index, all, step));
}

function render(state: PanelState): void {
  const { query, inputName, content, step } = state;
  useQuery(query);
  const grammar =
    content &&
    content.view !== 'trees' &&
    linkButton(content.setup?.name ?? 'choose a grammar', 'Choose another grammar', { type: 'choose-grammar' });
  nav.hidden = !(query.view in TABS);
  for (const tab of tabs) tab.ariaCurrent = tab.id === `tab-${query.view}` ? 'page' : null;
  const isOfGrammar = !nav.hidden && grammar && inputName === content.setup?.name;
  const toBox =
    nav.hidden &&
    grammar &&
    linkButton(TABS.sentence, 'Type a sentence, or see what else the grammar does', { type: 'tab', tab: 'sentence' });
  header.replaceChildren(
    element('span', '', !isOfGrammar && inputName, !isOfGrammar && grammar && ' with ', grammar),
    element('span', 'tools', statusView(state), toBox),
  );
  showSentenceBox(query, content?.view === 'sentence' ? content : undefined);
  main.className = state.status;

  const next = { query: query.id, content: JSON.stringify(content), step: JSON.stringify(step ?? '') };
  if (next.query === shown.query && next.content === shown.content && next.step === shown.step) return;
  // The debugger plays back the best derivation.
  if (step && next.step !== shown.step) viewState.ranks.clear();
  shown = next;

  const focused = document.activeElement?.id;
  const notices = (severity: Notice['severity']): HTMLElement[] =>
    content?.notices.filter((notice) => notice.severity === severity).map(noticeView) ?? [];
  main.replaceChildren(...notices('error'), ...(content ? sectionsOf(content, step) : []), ...notices('info'));
  if (focused && document.hasFocus()) document.getElementById(focused)?.focus({ preventScroll: true });
  if (!content || scrolledFor === query.id) return;
  if (scrolledFor === undefined) keepScroll('page', document.documentElement, document);
  else window.scrollTo(0, 0);
  scrolledFor = query.id;
}

window.addEventListener('error', ({ error, message }) => report(error ?? message));
window.addEventListener('unhandledrejection', ({ reason }) => report(reason));
window.addEventListener('message', ({ data }: MessageEvent<PanelState>) => {
  try {
    render(data);
  } catch (error) {
    const message = 'This could not be drawn. The output channel "Treeloom" has the details.';
    main.replaceChildren(noticeView({ severity: 'error', message }));
    report(error);
  }
});
send({ type: 'ready' });
