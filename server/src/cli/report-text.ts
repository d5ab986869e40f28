import {
  formatNumber,
  plural,
  quote,
  shorten,
  shortPath,
  type Cause,
  type Expectation,
  type Explanation,
  type Range,
  type RuleReference,
  type RuleReport,
  type RuleUsage,
  type SourceText,
  type TestFailure,
  type Translation,
} from '../index';
import { formatDiagnostic, printable } from './caret';

// Explanations as a terminal shows them.

const OUTCOME_TITLES: Record<RuleUsage['outcome'], string> = {
  used: 'Used in the best translation',
  beaten: 'Beaten',
  bypassed: 'Applies, but leads to no translation',
  stuck: 'Matches, but a variable has no translation',
  near: 'Nearly matches',
};

export function placeOf(file: string, { start }: Range): string {
  return `${shortPath(file)}:${start.line + 1}:${start.character + 1}`;
}

export function lines(...texts: string[]): string {
  return texts.map((text) => `${printable(text)}\n`).join('');
}

export function ruleLine({ file, line, text, score }: RuleReference): string {
  return `${file === undefined ? 'built in' : `${shortPath(file)}:${line}`}: ${text}  (${formatNumber(score, 4)})`;
}

/** The first cause with its place marked, and the others in a line each. */
export function formatCauses(file: string, text: SourceText, causes: Cause[]): string {
  return causes
    .map(({ code, message, range, rule, ruleText, skeletons = [], fix }, index) => {
      const remedy = fix ? [`     = fix: ${fix.title}`] : [];
      // Of the rules that a fix changes, all are at fault. Another fix is another reading.
      if (index > 0) return lines(`${placeOf(file, range)}: ${fix ? 'or' : 'also'}: ${message} [${code}]`, ...remedy);
      const sourceLine = text.lineAround(text.offsetAt(range.start));
      return (
        formatDiagnostic({ file: shortPath(file), range, severity: 'cause', message, code, sourceLine }) +
        lines(
          ...(rule && ruleText ? [`     = ${shortPath(rule.file)}:${rule.line}: ${ruleText}`] : []),
          ...remedy,
          ...skeletons
            .slice(0, fix ? 0 : 1)
            .map(
              (skeleton) =>
                `     = ${skeleton.kind ? `a ${skeleton.kind} for ${shortPath(skeleton.file)}` : 'a rule to start from'}: ${skeleton.text}`,
            ),
        )
      );
    })
    .join('');
}

/** For a `~>` or `!>` line that does not hold. */
export function formatClaim(file: string, text: SourceText, { code, message, range, causes }: TestFailure): string {
  const first = causes.at(0)?.message;
  const lead =
    first !== undefined && message.endsWith(`: ${first}`) ? `${message.slice(0, -first.length - 2)}.` : message;
  return lines(`${placeOf(file, range)}: ${lead} [${code}]`) + formatCauses(file, text, causes);
}

function contrast(best: Translation, { translation, onlyInBest, onlyInExpected, features }: Expectation): string[] {
  if (!translation || translation.text === best.text) return [];
  const side = (title: string, { text, score, rules }: Translation, own: number[]): string[] => [
    `  ${title} ${text}  (${formatNumber(score)})`,
    ...own.map((index) => `    ${ruleLine(rules[index])}`),
  ];
  const gaps = features.map(({ name, weight, best: ofBest, expected }) => {
    const [a, b, w, share] = [ofBest, expected, weight, weight * (ofBest - expected)].map((value) =>
      formatNumber(value, 4),
    );
    return `  ${name} is ${a} in the best and ${b} in the expected. At weight ${w}, the best leads by ${share}.`;
  });
  return [...side('best:    ', best, onlyInBest), ...side('expected:', translation, onlyInExpected), ...gaps];
}

function ambiguity({ derivations, partings = [] }: Explanation): string[] {
  return partings
    .slice(0, 1)
    .flatMap(({ label, best, other }) => [
      `It has ${derivations ?? 'very many'} derivations. The best two differ at this ${label}:`,
      ...[best, other].flatMap(({ source, translation, rule }) => [
        `  ${source} -> ${translation}`,
        `    ${ruleLine(rule)}`,
      ]),
    ]);
}

export function formatExplanation(file: string, text: SourceText, explanation: Explanation): string {
  const { range, words, translations, expected, causes, failures = [] } = explanation;
  const best = translations.at(0);
  const head = `${placeOf(file, range)}: ${words.length > 0 ? `"${shorten(words.join(' '), 100)}"` : 'this input'}`;
  if (!best)
    return explanation.translated ? '' : lines(`${head} has no translation.`) + formatCauses(file, text, causes);
  const claims = failures.map((failure) => formatClaim(file, text, failure)).join('');
  if (!expected)
    return (
      lines(
        `${head} -> ${best.text}  (${formatNumber(best.score)})`,
        ...best.rules.map((rule) => `  ${ruleLine(rule)}`),
        ...ambiguity(explanation),
      ) + claims
    );
  // A comma after a sentence's own full stop would read as part of the translation.
  const isSentence = /\S[.!?]$/.test(best.text);
  const wanted = isSentence ? `"${expected.text}"` : expected.text || 'the empty translation';
  const verdict =
    expected.rank === 1
      ? 'as expected'
      : `not ${wanted}, which is ${expected.derivable ? 'outscored' : 'not derivable'}`;
  return (
    lines(`${head} -> ${best.text}${isSentence ? `  (${verdict})` : `, ${verdict}`}`) +
    formatCauses(file, text, expected.causes) +
    lines(...contrast(best, expected)) +
    claims
  );
}

export function formatRuleReport({ rule, inputs, counts, fates }: RuleReport): string {
  const sections = Object.entries(OUTCOME_TITLES).flatMap(([outcome, title]) => {
    const shown = fates.filter((usage) => usage.outcome === outcome);
    const count = counts[outcome as RuleUsage['outcome']];
    const entries = shown.map(
      ({ file, range, label, text, message }) =>
        `  ${placeOf(file, range)}: ${label ? `${label} ` : ''}${quote(text)}: ${message}`,
    );
    return count === 0
      ? []
      : [`${title}: ${count}`, ...entries, ...(count > shown.length ? [`  and ${count - shown.length} more`] : [])];
  });
  return lines(
    ruleLine(rule),
    `Tried on ${plural(inputs, 'input')}.`,
    ...(sections.length > 0 ? sections : ['It matches nowhere, and nowhere nearly.']),
  );
}
