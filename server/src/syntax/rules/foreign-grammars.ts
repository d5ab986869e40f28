import { shorten } from '../../base/wording';
import {
  cfgAsScfg,
  labelsOfLines,
  PAIRS,
  pairsAsScfg,
  phrasesAsScfg,
  rewrittenLine,
  withBracketedLabel,
  type Rewrite,
} from './foreign-rewriting';

/** A format that is given as a grammar, and is none of the dialects. */
export interface ForeignFormat {
  name: string;
  /** Of most of its lines, trimmed. */
  pattern: RegExp;
  advice: string;
  /** The SCFG rules that say what a line does. `labels` are the left-hand sides of the whole file, if those are known. */
  rewrite?: Rewrite;
}

const CONVERT = 'A quick fix, or "treeloom convert --to cdec", rewrites the whole file.';

/** The first that fits is taken. */
const FORMATS: ForeignFormat[] = [
  {
    name: 'a Prolog grammar',
    pattern: /^[a-z]\w*(\(.*\))?\s*-->.*\.$/,
    advice:
      'It is not read. Write a rule for each clause, with its translation: [S] ||| [NP,1] [VP,2] ||| [VP,2] [NP,1].',
  },
  { name: "an SCFG in the papers' notation", pattern: PAIRS, advice: CONVERT, rewrite: pairsAsScfg },
  {
    name: 'a Tiburon transducer that makes trees',
    pattern: /^[^\s.()"[]+\.\S.*->\s*[^\s("]+\(/,
    advice: 'Only rules that make strings are read: write each right side as its leaves.',
  },
  {
    name: 'a regular tree grammar',
    pattern: /^[^\s.()]+\s*->\s*[^\s("'<]+\(/,
    advice:
      'It has no translations. An xRs rule has the tree first, and then its translation: NP(DT(the) x1:NN) -> le x1.',
  },
  {
    name: 'a context-free grammar of one language',
    pattern: /^[^\s.()|"]+(\[[^\]]*\])?\s*(-+>|→|::=)/,
    advice: `The target side is then yours to change. ${CONVERT}`,
    rewrite: cfgAsScfg,
  },
  {
    name: 'a NiuTrans table',
    pattern: /^[^[].* \|\|\| .*\|\|\| [^\s\d.-]\S* \|\|\| [-\d.]/,
    advice: 'It is not read. Write each rule as an SCFG has it: [X] ||| the [X,1] ||| le [X,1] ||| -0.5 -1.2.',
  },
  {
    name: 'an SCFG whose labels lack their square brackets',
    pattern: /^\p{Lu}[\p{Lu}\d_-]* \|\|\| .* \|\|\| .*(?<![\p{L}\d=_.-])\p{L}+(?![\p{L}\d_.-]*=)/u,
    advice: CONVERT,
    rewrite: withBracketedLabel,
  },
  {
    name: 'a weighted grammar of one language, in columns',
    pattern: /^\d[\d.]*\t\p{Lu}\S*\t/u,
    advice:
      'It is not read. Write each rule with its translation: [S] ||| [NP,1] [VP,2] ||| [VP,2] [NP,1] ||| count=1.',
  },
  {
    name: 'rich text (RTF)',
    pattern: /^\{?\\[a-z*]|\\(par)?\}?$/,
    advice: 'Open it in the program that made it, and save it as plain text.',
  },
  {
    name: 'a list of pairs, or a parallel corpus',
    pattern:
      /^(?![-\d.]+\t)[^[(|\t][^(|\t]*(\t| \|\|\| )[^|\t]+(\t[\d.]+)?$|^(\p{L}[\p{L}\p{M}' -]*)[,;] ?\p{L}[\p{L}\p{M}' -]*([,;][\d.]+)?$/u,
    advice: `${CONVERT} To learn rules from a corpus, use "treeloom extract".`,
    rewrite: phrasesAsScfg,
  },
  {
    name: 'an ARPA language model',
    pattern: /^(\\(data\\|end\\|\d+-grams:)|ngram \d+=|-\d[\d.]*\s+\S)/,
    advice: 'Give it with --lm, or as "lm" in treeloom.json.',
  },
  {
    name: 'a treebank',
    pattern: /^(\((?!.*(\|\|\||->))|<tree\s)/,
    advice: 'Give it as the input; or learn rules from it with "treeloom extract".',
  },
  {
    name: 'a Grammatical Framework module',
    pattern: /^(--|(abstract|concrete|resource|cat|fun|lin|lincat|oper|param|flags)\b|[\w, ]+ [:=] .*;$|\}$)/,
    advice:
      'It is not read. Write a rule for each function, with its two linearizations: [S] ||| [NP,1] [VP,2] ||| [VP,2] [NP,1].',
  },
  {
    name: 'XML',
    pattern: /^<[?!/]?[\w-].*>$/,
    advice: 'It is not read. Write each rule on a line: [X] ||| source ||| target.',
  },
  {
    name: 'JSON',
    pattern: /^([[\]{}],?$|\[?\s*\{\s*"|"[^"]*"\s*:)/,
    advice: 'A treeloom.json is given with --config. A grammar has a rule on each line: [X] ||| source ||| target.',
  },
];

/** The format of most of a file's first lines, if it is foreign. */
export function foreignFormatOf(lines: string[]): ForeignFormat | undefined {
  return FORMATS.find(({ pattern }) => 2 * lines.filter((line) => pattern.test(line)).length > lines.length);
}

/** `line` is the first that could not be read. */
export function foreignMessage({ name, advice, rewrite }: ForeignFormat, line: string): string {
  const rule = rewrite && rewrittenLine(rewrite, line)?.find((written) => written.startsWith('['));
  const example = rule === undefined ? '' : ` As an SCFG rule, this line is: ${shorten(rule, 120)}.`;
  return `This file is ${name}, so its lines are skipped.${rewrite ? example || ' An SCFG rule is written [S] ||| [NP,1] [VP,2] ||| [VP,2] [NP,1].' : ''} ${advice}`;
}

/** The text as an SCFG. A line that has no such form stays as it is, or becomes what `instead` makes of its index. */
export function rewrittenAsScfg(rewrite: Rewrite, text: string, instead?: (index: number) => string): string {
  const lines = text.split('\n');
  const labels = labelsOfLines(lines);
  return lines
    .flatMap((line, index) =>
      /^\s*([%#]|$)/.test(line) ? line : (rewrittenLine(rewrite, line.trim(), labels) ?? instead?.(index) ?? line),
    )
    .join('\n');
}
