import { LimitError, type Work } from '../base/cancellation';
import { UsageError } from '../base/errors';
import { TableWriter } from '../convert/table-writer';
import { decodeInput } from '../decode/decode-input';
import { Decoder } from '../decode/decoder';
import type { CoverageReport, MissingRule } from '../explain/report';
import { homeFor } from '../explain/rule-home';
import { CLOSE, Kind, kindOf, monotoneRule, token } from '../model/grammar/rule';
import { formOfLayer, formsOf } from '../syntax/dialects';
import type { Dialect } from '../syntax/dialects/dialect';
import type { PlacedInput } from '../syntax/inputs/input-slice';
import { LackFinder, type Lack } from './lacking-rules';

// What to write next: the rules that a corpus lacks, in the order in which they complete most of it.

/** So many rules are put in order one by one. The others follow by how many inputs need them. */
const CLOSELY_RANKED = 2000;

interface Entry extends MissingRule {
  /** The indexes of the inputs that need it. */
  users: number[];
  /** Each of those counts for more, the fewer other rules it still lacks. */
  worth: number;
}

function shareOf(lacking: number): number {
  return 1 / lacking ** 3;
}

/** First those that complete an input by themselves. Then, each time, the one that brings the inputs nearest to complete. */
function ranked(entries: Entry[], needs: Entry[][]): Entry[] {
  const lacking = needs.map(({ length }) => length);
  for (const [input, own] of needs.entries()) for (const entry of own) entry.worth += shareOf(lacking[input]);
  const order: Entry[] = [];
  const take = (entry: Entry): void => {
    order.push(entry);
    entry.worth = -Infinity;
    for (const input of entry.users) {
      const gain = --lacking[input] > 0 ? shareOf(lacking[input]) - shareOf(lacking[input] + 1) : 0;
      for (const other of needs[input]) other.worth += gain;
    }
  };
  const byUse = entries.sort((a, b) => b.unlocks - a.unlocks || b.inputs - a.inputs);
  for (const entry of byUse) if (entry.unlocks > 0) take(entry);
  while (order.length < Math.min(CLOSELY_RANKED, entries.length))
    take(byUse.reduce((best, entry) => (entry.worth > best.worth ? entry : best)));
  return [...order, ...byUse.filter(({ worth }) => worth > -Infinity)];
}

/** The file that takes new rules, if one can, and their dialect. */
export function homeOfMissingRules({ grammar, settings }: Decoder): { file?: string; dialect: Dialect } {
  if (grammar.hasStateRules || settings.reverse)
    throw new UsageError('Missing rules are not sought for a transducer, or for a setup that runs backwards.');
  const own = grammar.layers
    .map(formOfLayer)
    .findLast((form) => form && (grammar.labels.length === 0 || form.hasTrees === grammar.hasTreeRules));
  return homeFor(grammar, own?.hasTrees ?? true) ?? { dialect: own ?? formsOf('xrs')[0] };
}

/** `home` is the dialect in which the rules are written. */
export function* corpusCoverage(given: Decoder, home: Dialect, inputs: Iterable<PlacedInput>): Work<CoverageReport> {
  // What is copied has not been translated.
  const decoder = new Decoder(
    given.grammar,
    { ...given.settings, fallback: false, k: 1, search: 'cube' },
    given.checkpoint,
    { ...given.models, ngrams: undefined },
  );
  const [finder, writer] = [new LackFinder(decoder, home.hasTrees), new TableWriter(home, decoder.grammar.symbols)];
  const [entries, needs, counts] = [
    new Map<string, Entry | undefined>(),
    new Array<Entry[]>(),
    { inputs: 0, translated: 0 },
  ];
  const entryOf = ({ root, source, attributes = {} }: Lack): Entry | undefined => {
    const tests = Object.entries(home.isVersion2 ? attributes : {}).map(
      ([name, values]) => `${name}=${values.join('|')}`,
    );
    const key = `${root} ${source.join()} ${tests.join()}`;
    if (entries.has(key)) return entries.get(key);
    const isFlat = home.hasTrees && kindOf(source[0]) !== Kind.Open;
    const line = writer.line(monotoneRule(root, isFlat ? [token(Kind.Open, root), ...source, CLOSE] : source));
    const rule = tests.length > 0 ? line?.replace(/(?<=.)[\](]/, (end) => `{${tests.join()}}${end}`) : line;
    return entries
      .set(key, rule === undefined ? undefined : { rule, inputs: 0, unlocks: 0, users: [], worth: 0 })
      .get(key);
  };
  for (const placed of inputs) {
    if (placed.input.claims?.some(({ kind, text }) => kind === 'forbidden' && text === '')) continue;
    const decoded = decodeInput(decoder, placed.input, placed.text);
    yield;
    if (!decoded.forest && !decoded.refusal) continue;
    counts.inputs++;
    counts.translated += Number(decoded.derivations.length > 0);
    const own = [...new Set(decoded.derivations.length > 0 ? [] : withinLimits(() => finder.of(decoded)).map(entryOf))];
    const written = own.filter((entry) => entry !== undefined);
    for (const entry of written) {
      entry.inputs = entry.users.push(needs.length);
      entry.unlocks += Number(own.length === 1);
    }
    needs.push(written);
  }
  const missing = ranked(
    [...entries.values()].filter((entry) => entry !== undefined),
    needs,
  );
  return { ...counts, missing: missing.map(({ rule, inputs: count, unlocks }) => ({ rule, inputs: count, unlocks })) };
}

function withinLimits(find: () => Lack[]): Lack[] {
  try {
    return find();
  } catch (error) {
    if (error instanceof LimitError) return [];
    throw error;
  }
}
