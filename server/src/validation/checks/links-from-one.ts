import type { Problem } from '../../base/diagnostics';
import type { Document } from '../../documents/document';
import { ExamplesDocument } from '../../documents/examples-document';
import { expectedBest } from '../../syntax/inputs/examples';
import { readSentence, wordsOfInput } from '../../syntax/inputs/inputs';
import { FROM_ONE, LinkTally } from '../../syntax/inputs/links';
import type { Check } from '../check';
import { substituting, type FixSite, type Proposal } from '../fix-site';

/** Where no link of a file has the position 0. One example shows that only if a link is just out of range. */
function linksWithNoZero(document: Document): Problem[] {
  if (!(document instanceof ExamplesDocument)) return [];
  const [{ bytes }, { examples }] = [document.text, document];
  const tally = new LinkTally();
  const aligned = examples.filter(({ alignment }) => alignment);
  for (const example of aligned) {
    const { alignment, input } = example;
    const { words = [] } = alignment ? readSentence(bytes, { start: alignment.start + 1, end: alignment.end }) : {};
    tally.add(words, wordsOfInput(input).length, expectedBest(example)?.text.split(' ').length ?? Infinity);
  }
  const first = aligned.at(0)?.alignment;
  if (!first || !tally.countsFromOne) return [];
  return [
    { code: 'links-from-one', start: first.start, end: first.end, message: `${FROM_ONE} Lower each number by 1.` },
  ];
}

function renumbering({ document }: FixSite): Proposal[] {
  const lines =
    document instanceof ExamplesDocument ? document.examples.flatMap(({ alignment }) => alignment ?? []) : [];
  const lower = (found: string): string => String(Number(found) - 1);
  return [['Count the links from 0', ...lines.flatMap((line) => substituting(document, /\d+/g, lower, line))]];
}

export const linksFromOne: Check = { code: 'links-from-one', inFile: linksWithNoZero, fixes: renumbering };
