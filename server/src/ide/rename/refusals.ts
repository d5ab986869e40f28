import { chooseGoal } from '../../compile/goal';
import { Refusal, replacing, type Change } from '../../documents/edits';
import type { GrammarIndex } from '../../documents/grammar-index';
import { isPrimed } from '../../documents/label-usage';
import { nameSpanOf, type Subject } from '../../documents/occurrences';
import type { RuleDocument } from '../../documents/rule-document';
import { variablesOf } from '../../documents/rule-syntax';
import { writeLabel } from '../../syntax/rules/rule-writer';
import type { Derivations, Renaming } from './labels-in-document';

export function checkLabel(name: string): void {
  if (name === '' || /[\s[\]]|\|\|\||^\d+$|^#/.test(name) || writeLabel(name) !== name)
    throw new Refusal(
      'A label has no spaces, brackets, quotes or commas, and does not look like a number or a variable.',
    );
}

/** An SCFG's goal and its glue depend on the names S and X, which no rule of the files would show. */
function checkGoal(grammarIndex: GrammarIndex, label: string, name: string): void {
  const { goal: before, goalEvidence: evidence } = grammarIndex;
  const { settings } = grammarIndex.parts;
  if (!evidence.hasStringRules) return;
  if (label === settings.defaultLabel && (before.isGlued || settings.fallback))
    throw new Refusal(
      settings.fallback
        ? `Fallback copies words as ${label}, so ${label} must keep its name while fallback is on.`
        : `Glue joins only ${label}, so ${label} must keep its name. Write rules for the goal ${before.label} first.`,
    );
  const renamed = (other: string | undefined): string | undefined => (other === label ? name : other);
  const after = chooseGoal(
    { ...settings, goal: renamed(settings.goal) },
    {
      hasStringRules: true,
      firstLabel: renamed(evidence.firstLabel),
      closingLabel: renamed(evidence.closingLabel),
      hasRulesFor: (other) =>
        (other === name && evidence.hasRulesFor(label)) || (other !== label && evidence.hasRulesFor(other)),
    },
  );
  if (after.label !== renamed(before.label))
    throw new Refusal(
      `${before.label} is the goal by default, and this rename would change which rules start a translation. Set "goal": "${before.label}" in treeloom.json first.`,
    );
  if (after.isGlued !== before.isGlued)
    throw new Refusal(
      `This rename would turn the glue of the goal ${before.label} ${after.isGlued ? 'on' : 'off'}. Choose another name.`,
    );
}

/** Which labels a setup makes from others. */
export function derivationsOf({ parts, usages }: GrammarIndex): Derivations {
  const hasTreeRules = usages.some(({ treeRules }) => treeRules > 0);
  return {
    tags: hasTreeRules && parts.settings.stripTags,
    primes: hasTreeRules && parts.settings.binarize !== 'none',
    merges: hasTreeRules && parts.hasTransformations === true,
  };
}

/** Refuses what a setup's own rules for labels would not follow. */
export function checkRenaming(grammarIndex: GrammarIndex, label: string, name: string): void {
  checkGoal(grammarIndex, label, name);
  const { primes, merges } = derivationsOf(grammarIndex);
  if (primes && isPrimed(label))
    throw new Refusal(`Binarizing makes ${label} from ${label.slice(0, -1)}. Rename that label, and this one follows.`);
  if (primes && isPrimed(name)) throw new Refusal("Binarizing makes the labels that end in '. Choose another name.");
  if (merges && /.\+./.test(label))
    throw new Refusal(`Transformations make ${label} from its parts. Rename those, and this label follows.`);
  if (merges && name.includes('+'))
    throw new Refusal('Transformations make the labels that have a +. Choose another name.');
}

/** `labels` are all that one setup has. */
export function checkDistinct(labels: Iterable<string>, renamed: Renaming): void {
  const olds = new Map<string, string>();
  for (const label of labels) {
    const other = olds.get(renamed(label)) ?? label;
    const moved = renamed(other) === other ? label : other;
    if (other !== label)
      throw new Refusal(
        `There is a label ${renamed(label)} already, and ${moved} would merge with it. Choose another name, or to merge them, use Find and Replace.`,
      );
    olds.set(renamed(label), label);
  }
}

/** Taking the name of another variable of the rule swaps the two. */
export function renameVariable(
  document: RuleDocument,
  { rule, part }: Extract<Subject, { kind: 'variable' }>,
  name: string,
): Change[] {
  const { hasTrees, hasPlainVariables, title } = document.dialect;
  if (!hasPlainVariables) throw new Refusal(`Variables cannot be renamed in the dialect ${title}.`);
  const digits = (hasTrees ? /^x(\d{1,9})$/ : /^(\d{1,9})$/).exec(name)?.[1];
  if (digits === undefined)
    throw new Refusal(hasTrees ? 'A variable is an x and a number, such as x2.' : 'A link is a number, such as 2.');
  const swaps = new Map([
    [Number(digits), part.number],
    [part.number, Number(digits)],
  ]);
  return variablesOf([...rule.source, ...rule.target]).flatMap((variable) => {
    const number = swaps.get(variable.number);
    const span = nameSpanOf(document, variable);
    if (number === undefined) return [];
    return span
      ? replacing(span, `${hasTrees ? 'x' : ''}${number}`)
      : replacing({ start: variable.end - 1, end: variable.end }, `,${number}]`);
  });
}
