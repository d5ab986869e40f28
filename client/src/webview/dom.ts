import { baseName } from '../connection/names';
import type { FromPanel, Range, RuleReference } from '../translate/panel-messages';
import { send } from './host';

type Content = Node | string | false | undefined;

/** Strings become text nodes. Nothing in the panel is ever parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...content: Content[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...content.filter((part) => part !== false && part !== undefined));
  return node;
}

export function actionButton(text: string, title: string, act: () => void): HTMLButtonElement {
  const button = element('button', 'link', text);
  button.title = title;
  button.addEventListener('click', act);
  return button;
}

export function linkButton(text: string, title: string, message: FromPanel): HTMLButtonElement {
  return actionButton(text, title, () => send(message));
}

export function fileLink(file: string, line: number): HTMLButtonElement {
  return linkButton(`${baseName(file)}:${line}`, `Go to line ${line} of ${file}`, { type: 'open-rule', file, line });
}

/** With no text, it shows the line's number. */
export function inputLink(text: string, range: Range): HTMLButtonElement {
  const link = linkButton(text || `line ${range.start.line + 1}`, 'Show in the input', { type: 'reveal-input', range });
  return Object.assign(link, { dir: 'auto' });
}

/** Content that is not a cell gets one. */
export function row(className: string, ...cells: (HTMLElement | string)[]): HTMLElement {
  return element(
    'tr',
    className,
    ...cells.map((cell) => (cell instanceof HTMLTableCellElement ? cell : element('td', '', cell))),
  );
}

export function table(className: string, headings: string[], rows: HTMLElement[]): HTMLElement {
  const head = headings.length > 0 && element('tr', '', ...headings.map((heading) => element('th', '', heading)));
  const node = element('table', className, head);
  for (const line of rows) node.append(line);
  return node;
}

/** Each token is isolated, so that right-to-left words stay in the order of the rule. */
export function ruleCells({
  file,
  line = 1,
  text,
  filled = text,
  rows = [],
}: RuleReference): [HTMLElement, HTMLElement] {
  const place = file === undefined ? element('span', 'muted', 'built in') : fileLink(file, line);
  const tokens = filled.split(/([ ()]+)/).map((part) => (/[^ -~]/.test(part) ? element('bdi', '', part) : part));
  const cells = [
    element('td', 'place', place, ...rows.map((row) => element('div', '', fileLink(row.file, row.line)))),
    element('td', 'rule', ...tokens),
  ] as const;
  if (filled !== text) cells[1].title = text;
  return [...cells];
}

/** Isolated, so that right-to-left words do not reorder what is around them. */
export function words(className: string, text: string): HTMLElement {
  return text === '' ? element('span', `${className} muted`, '(empty)') : element('bdi', className, text);
}

export function score(value: number): HTMLElement {
  const node = element(
    'span',
    'score',
    value
      .toFixed(3)
      .replace(/^-(?=0\.000)/, '')
      .replace('-', '−'),
  );
  node.title = String(value);
  return node;
}

export function counted(count: number | bigint, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${Number(count) === 1 ? '' : 's'}`;
}
