import { OWN_CONVENTIONS, type Conventions } from '../../model/conventions';
import type { Layer } from '../../model/grammar/layer';
import { Weights } from '../../model/grammar/weights';
import type { SearchSettings } from '../../model/settings';
import { directiveAt, isVersion2 } from '../authoring/directives';
import { escapedRule, escapedWord } from '../authoring/escaping';
import { foreignFormatOf } from '../rules/foreign-grammars';
import { PAIRS } from '../rules/foreign-rewriting';
import { cdec, cdecTrees, scfg } from './cdec';
import type { Dialect } from './dialect';
import { huangMi } from './huang-mi';
import { joshua } from './joshua';
import { logScores, moses } from './moses';
import { tiburon } from './tiburon';
import { travatar, travatarStrings } from './travatar';
import { xrs } from './xrs';

// The list of dialects, and how a file's is detected.

/** A dialect is registered here and nowhere else. Of forms that a file fits equally well, the earlier is taken. */
const FORMS = [xrs, huangMi, tiburon, travatar, travatarStrings, scfg, cdec, cdecTrees, joshua, moses, logScores];

export type DialectName = (typeof FORMS)[number]['name'];
export const DIALECTS: readonly Dialect[] = FORMS;
export const DIALECT_NAMES: readonly DialectName[] = [...new Set(FORMS.map(({ name }) => name))];

/** What decoders call their tables, which says nothing of the dialect. */
const TABLE_NAMES = /(^|[\\/])(glue-grammar|grammar|rule-table|phrase-table)(\.(glue|txt|filtered|\d+))*(\.gz)?$/i;

/** The dialects whose home decoders a setup can follow. */
export const DECODER_NAMES = DIALECT_NAMES.filter((name) =>
  DIALECTS.some((form) => form.name === name && form.conventions),
);

export const SAMPLE_BYTES = 16 * 1024;
const SAMPLE_LINES = 50;
/** A dialect's marks stand near the start of a line, and a pattern is slow on a long one. */
const SAMPLE_LINE_LENGTH = 600;
/** Another dialect must beat the one that the file's name suggests by this factor. */
const HEAD_START = 1.2;

export interface DialectHints {
  /** Declared by the user. */
  dialect?: DialectName;
  /** Taken where content cannot tell it from another. */
  prefers?: DialectName;
  owner?: string;
  /** The dialect whose home decoder the setup follows. */
  decoder?: string;
  /** Stands in for the file's own, where that says nothing and the file is empty. */
  extension?: string;
}

/** The first lines that are neither blank nor comments, trimmed. */
export function sampleLines(bytes: Buffer): string[] {
  const lines = bytes.toString('utf8', 0, SAMPLE_BYTES).split('\n');
  return lines
    .map((line) => line.trim().slice(0, SAMPLE_LINE_LENGTH))
    .filter((line) => line !== '' && !/^(%|#(?!\s*\()|\$\$\$)/.test(line))
    .slice(0, SAMPLE_LINES);
}

/** In lower case, with the dot, looking through `.gz`. */
export function extensionOf(fileName: string): string {
  return /(\.[^./\\]+?)?(\.gz)?$/.exec(fileName.toLowerCase())?.[1] ?? '';
}

/** The form in which to write more rules for a layer. */
export function formOfLayer({ dialect, featureNames, declarations }: Layer): Dialect | undefined {
  const form = DIALECTS.find(({ title }) => title === dialect?.title);
  if (form && declarations) return inVersion2(form);
  return form?.fittedTo?.(featureNames) ?? form;
}

export function dialectOfName(fileName: string): Dialect | undefined {
  return DIALECTS.find((dialect) => dialect.extensions.includes(extensionOf(fileName)));
}

export function isGrammarName(fileName: string): boolean {
  return dialectOfName(fileName) !== undefined || isTableName(fileName);
}

export function isTableName(fileName: string): boolean {
  return TABLE_NAMES.test(fileName) && extensionOf(fileName) !== '.txt';
}

/** The dialect with the most votes from the first lines. `expected` stands where no line tells. */
export function detectDialect<T extends Dialect | undefined>(
  bytes: Buffer,
  expected: T,
  among = DIALECTS,
): Dialect | T {
  const lines = sampleLines(bytes);
  const votesFor = (dialect: Dialect): number =>
    lines.reduce((sum, line) => sum + dialect.claims(line, lines.length), 0);
  let best = { dialect: expected as Dialect | T, votes: expected ? votesFor(expected) * HEAD_START : 0 };
  for (const dialect of among) {
    const votes = votesFor(dialect);
    if (votes > best.votes) best = { dialect, votes };
  }
  return best.dialect;
}

/** The forms of a dialect as its home decoder has them. */
export function formsOf(name: string): Dialect[] {
  return DIALECTS.filter((dialect) => dialect.name === name && dialect !== scfg);
}

export function conventionsOf({ decoder }: Pick<SearchSettings, 'decoder'>): Conventions {
  const home =
    decoder === undefined ? undefined : DIALECTS.find(({ name, conventions }) => name === decoder && conventions);
  return home?.conventions ?? OWN_CONVENTIONS;
}

export function weightsUnder(
  settings: Partial<SearchSettings>,
  given: ReadonlyMap<string, number> | undefined,
  hasClasses?: boolean,
): Weights {
  return new Weights(given, { ...conventionsOf(settings).added, inactive: settings.inactiveFeatures, hasClasses });
}

const variants = new WeakMap<Dialect, Map<string, Dialect>>();

/** Each variant of a form is made once, so that forms can be compared by identity. */
function variantOf(form: Dialect, key: string, make: () => Dialect): Dialect {
  const known = variants.get(form) ?? new Map<string, Dialect>();
  const variant = known.get(key) ?? make();
  variants.set(form, known.set(key, variant));
  return variant;
}

function withOwner(form: Dialect, owner: string | undefined): Dialect {
  return owner === undefined ? form : variantOf(form, `of ${owner}`, () => form.ownedBy?.(owner) ?? form);
}

function version2Form(head: Buffer, named: Dialect | undefined): Dialect {
  const rules = sampleLines(head).filter((line) => !directiveAt(Buffer.from(line), 0));
  const strings = rules.filter((line) => /^\[.*\|\|\|/.test(line)).length;
  const trees = rules.filter((line) => /^[^[].*\).*(->|→)/.test(line)).length;
  const form = (strings === trees ? named?.hasTrees !== false : trees > strings) ? xrs : scfg;
  return inVersion2(form);
}

export function inVersion2(form: Dialect): Dialect {
  return variantOf(form, 'version 2', () => ({
    ...form,
    isVersion2: true,
    write: (rule, symbols) => form.write(escapedRule(rule, symbols), symbols),
    spelling: {
      ...form.spelling,
      word: (text) =>
        form.spelling.word(form.spelling.word(text) === text ? escapedWord(text, form.hasTrees, true) : text),
    },
  }));
}

/** Content decides before the name does: Travatar tables are often called `.xrs`. */
export function chooseDialect(
  fileName: string,
  head: Buffer,
  { dialect, prefers, owner, decoder, extension = '' }: DialectHints = {},
): Dialect {
  if (isVersion2(head.subarray(0, SAMPLE_BYTES)))
    return version2Form(head, dialectOfName(fileName) ?? dialectOfName(extension));
  const isLiteral = dialect !== undefined && dialect === decoder;
  const forms = dialect && formsOf(dialect).filter(({ conventions }) => conventions ?? !isLiteral);
  let chosen = forms
    ? detectDialect(head, forms[0], forms)
    : (detectDialect(head, dialectOfName(fileName)) ?? dialectOfName(extension) ?? xrs);
  if (chosen === scfg && prefers && extensionOf(fileName) !== '.scfg') [chosen] = formsOf(prefers);
  // An owner that comes with no declared dialect is a guess from the weights, which the file's name overrules.
  const declaredOwner = dialect && owner;
  const owned = withOwner(chosen, declaredOwner ?? chosen.ownerOfFile?.(fileName) ?? owner);
  const form = isLiteral ? variantOf(owned, 'literal', () => ({ ...owned, isLiteral })) : owned;
  const lines = sampleLines(head);
  // One odd line in a file that is named as a grammar is a mistake, not a format, unless it is a whole rule of one.
  const foreign =
    lines.length > 1 || !dialectOfName(fileName) || PAIRS.test(lines[0] ?? '') ? foreignFormatOf(lines) : undefined;
  return foreign ? variantOf(form, foreign.name, () => ({ ...form, foreign })) : form;
}

/** What the user should know if the dialect was a guess that changes scores. */
export function assumptionAbout(fileName: string, head: Buffer, dialect: Dialect): string | undefined {
  if (dialect.title === logScores.title)
    return 'has scores that cannot be probabilities, so they are taken for logarithms, and added as they stand.';
  const hasBareValues = sampleLines(head).some((line) => /(^|\s)[-+]?[\d.]\S*(\s|$)/.test(line.split('|||')[3] ?? ''));
  return dialect === scfg && extensionOf(fileName) !== '.scfg' && hasBareValues
    ? 'is read as cdec: its bare values count as they stand, under the names PhraseModel_0 and so on. Joshua writes the same text, but negates them and names them tm_pt_0 and so on; for that, set the dialect to joshua.'
    : undefined;
}

/** Weights named as Joshua names them settle what content cannot. */
export function hintsFromWeights(names: Iterable<string>): DialectHints {
  const owners = [...names].flatMap((name) => /^tm_(.+)_\d+$/.exec(name)?.[1] ?? []);
  return owners.length > 0 ? { prefers: 'joshua', owner: owners.find((owner) => owner !== 'glue') } : {};
}
