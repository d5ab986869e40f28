import type { SourceText } from '../../base/source-text';
import { inserting, replacing } from '../../documents/edits';
import { RuleDocument } from '../../documents/rule-document';
import type { Part } from '../../documents/rule-syntax';
import type { Proposal, Site } from '../fix-site';

// A mistyped separator is replaced. If the right one were only added, the wrong one would stay behind as a word.

function adding(separator: string, at: number): Proposal {
  return [`Add "${separator}"`, inserting(at, `${separator} `)];
}

/** After the source side. */
export function targetSeparators(separator: string, { span, written }: Site): Proposal[] {
  const title = `Write "${separator}"`;
  if (/^[-=<>|:–—⇒]+$/.test(written)) return [[title, replacing(span, separator)]];
  const attached = /^([-=–—]+>|⇒|\|{2,})(.+)$/.exec(written);
  if (attached) return [[title, replacing(span, `${separator} ${attached[2]}`)]];
  return [
    written === ')' ? [`Add "${separator}"`, inserting(span.end, ` ${separator}`)] : adding(separator, span.start),
  ];
}

/** Before the features, one of which was read as the target word at `index`. */
function featureSeparators(separator: string, text: SourceText, target: Part[], index: number): Proposal[] {
  const title = `Write "${separator}"`;
  while (index > 0 && /^[^"]*[A-Za-z_]\w*=\S/.test(text.slice(target[index - 1]))) index--;
  const [first, before] = [target[index], index > 0 ? target[index - 1] : undefined];
  const attached = /^(.*?)[#|]+([A-Za-z_]\w*=.*)$/.exec(text.slice(first));
  if (attached) return [[title, replacing(first, `${attached[1]} ${separator} ${attached[2]}`.trimStart())]];
  const mistyped = before && /^(.*?)([#|]+)$/.exec(text.slice(before));
  if (!mistyped) return [adding(separator, first.start)];
  const replaced: Proposal = [title, replacing(before, `${mistyped[1]} ${separator}`.trimStart())];
  // A single mark may be a word, or end one, as in C#.
  if (mistyped[2].length > 1) return [replaced];
  return mistyped[1] === '' ? [replaced, adding(separator, first.start)] : [adding(separator, first.start)];
}

export function fieldSeparators(site: Site): Proposal[] {
  const { document, span } = site;
  const rule = document instanceof RuleDocument ? document.syntaxAt(span.start) : undefined;
  if (!(document instanceof RuleDocument) || !rule) return [];
  const { text, dialect } = document;
  const [ofTarget, ofFeatures] = dialect.separators;
  const index = rule.target.findIndex(({ start }) => start === span.start);
  const lacksTarget = !dialect.hasTrees && index <= 0;
  const mistyped = lacksTarget && rule.source.find((part) => /^(\|{2,}|#{2,}|[-=]+>|→)$/.test(text.slice(part)));
  if (mistyped) return [[`Write "${ofTarget}"`, replacing(mistyped, ofTarget)]];
  if (index < 0) return targetSeparators(ofTarget, site);
  const asWords: Proposal[] =
    ofFeatures === '|||' && index === 0 ? [['Keep this as the translation', inserting(span.end, ' |||')]] : [];
  return [...featureSeparators(ofFeatures, text, rule.target, index), ...asWords];
}
