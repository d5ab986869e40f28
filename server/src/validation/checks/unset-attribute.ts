import { testsOf } from '../../compile/authoring/lowering';
import type { GrammarIndex } from '../../documents/grammar-index';
import { Role } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import { shifted } from '../../documents/rule-syntax';
import { literalOf } from '../../model/grammar/template';
import type { Check, Finding } from '../check';

function* unsetAttributes(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  const { symbols } = grammarIndex.parts;
  const known = new Map<string, Set<string>>();
  const mentioned = (label: string): Set<string> =>
    known.get(label) ?? known.set(label, grammarIndex.attributesOf(label)).get(label) ?? new Set();
  // A label with no usable rule has a diagnostic of its own, and so has a rule with an error.
  const isInDoubt = (label: string): boolean =>
    grammarIndex.parts.grammars.some(({ compiled }) =>
      compiled?.layers.some(({ leftOut: { store } }) =>
        store.addresses
          .view()
          .some((rule) => store.root(rule) === symbols.intern(label) && !store.details.get(rule)?.binding),
      ),
    ) ||
    !grammarIndex.parts.grammars.some(
      ({ compiled, usage }) =>
        compiled?.layers.some(({ labels }) => labels.has(symbols.intern(label))) ??
        usage?.count(Role.Root, symbols.intern(label)),
    );
  for (const { start } of grammarIndex.compiledOf(document)
    ? document.records.filter(({ rule }) => rule?.testsAttributes === true)
    : []) {
    const authored = document.syntaxAt(start)?.authored;
    for (const { node, item, test } of authored ? testsOf(authored.rule) : []) {
      const [name, labels] = [literalOf(test.name.pieces), item.labels.map(({ pieces }) => literalOf(pieces))];
      if (node === 0 || name === undefined || !grammarIndex.attributes.has(name) || labels.length === 0) continue;
      if (labels.some((label) => label === undefined || mentioned(label).has(name) || isInDoubt(label))) continue;
      const label = labels.join('|');
      const message = `No rule for ${label} mentions ${name}, so any value passes here. Give those rules a value, as in ${label}{${name}=${grammarIndex.attributes.get(name)?.[0]}}, or pass it up with ${label}{${name}}.`;
      yield { ...shifted(test.name, authored?.origin ?? 0), message };
    }
  }
}

export const unsetAttribute: Check = { code: 'unset-attribute', inSetup: unsetAttributes, needsAll: true };
