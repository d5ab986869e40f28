import type { FromPanel } from '../panel-messages';
import { send } from './host';

export type Content = Node | string | false | undefined;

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

export function linkButton(text: string, title: string, message: FromPanel): HTMLButtonElement {
  const button = element('button', 'link', text);
  button.title = title;
  button.addEventListener('click', (event) => {
    event.preventDefault();
    send(message);
  });
  return button;
}

export function fileLink(file: string, line: number): HTMLButtonElement {
  return linkButton(`${file.split(/[\\/]/).pop()}:${line}`, `Go to line ${line} of ${file}`, {
    type: 'open-rule',
    file,
    line,
  });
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
  node.title = `Score ${value}`;
  return node;
}
