import { baseName } from '../../connection/names';
import type { AlignmentReport, OfferedRule } from '../../translate/panel-messages';
import { element, fileLink, row, table } from '../dom';
import { send } from '../host';
import { viewState } from '../view-state';

/** The rules to choose from. At first, the minimal ones that the grammar lacks are chosen. */
export function offeredRulesView(
  { rules, ruleCount, file }: AlignmentReport,
  light: (node: number | undefined) => void,
): HTMLElement {
  if (rules.length === 0) return element('p', 'muted', 'Link some words to get rules.');
  const isChosen = ({ text, isMinimal, known }: OfferedRule): boolean =>
    !known && (viewState.chosen.get(text) ?? isMinimal);
  const insert = Object.assign(element('button', 'primary'), { id: 'insert-rules' });
  const showCount = (): void => {
    const { length } = rules.filter(isChosen);
    insert.textContent = `Insert ${length} ${length === 1 ? 'rule' : 'rules'} into ${baseName(file ?? '')}`;
    insert.disabled = length === 0;
  };
  showCount();
  insert.addEventListener('click', () => {
    const text = rules
      .filter(isChosen)
      .map((rule) => rule.text)
      .join('\n');
    if (file !== undefined) send({ type: 'add-rule', skeleton: { file, text } });
  });

  const rowOf = (rule: OfferedRule): HTMLElement => {
    const box = Object.assign(element('input', ''), {
      type: 'checkbox',
      checked: isChosen(rule),
      disabled: rule.known !== undefined,
    });
    box.addEventListener('change', () => {
      viewState.chosen.set(rule.text, box.checked);
      showCount();
    });
    const place = element(
      'td',
      'place',
      rule.known && element('span', 'muted', 'in '),
      rule.known && fileLink(rule.known.file, rule.known.line),
    );
    const line = row(rule.known ? 'known' : 'new', element('label', '', box, element('code', '', rule.text)), place);
    line.addEventListener('mouseenter', () => light(rule.node));
    line.addEventListener('mouseleave', () => light(undefined));
    return line;
  };
  const listOf = (title: string, isMinimal: boolean): HTMLElement[] => {
    const rows = rules.filter((rule) => rule.isMinimal === isMinimal).map(rowOf);
    return rows.length > 0
      ? [element('h3', '', title), table(`offered ${isMinimal ? 'minimal' : 'composed'}`, [], rows)]
      : [];
  };
  return element(
    'div',
    '',
    ...listOf('Minimal rules', true),
    element(
      'p',
      file === undefined ? 'muted' : 'actions',
      file === undefined ? 'To insert rules, add a small file for them to the setup.' : insert,
    ),
    ...listOf('Composed rules', false),
    ruleCount > rules.length &&
      element('p', 'muted', `And ${ruleCount - rules.length} more. "treeloom extract" lists them all.`),
  );
}
