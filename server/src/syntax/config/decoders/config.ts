import { limits } from '../../../base/limits';
import type { SpanLimit } from '../../../model/grammar/layer';
import { LENGTH_BONUS, PHRASE_PENALTY, WORD_PENALTY } from '../../../model/grammar/weights';
import type { SearchSettings } from '../../../model/settings';
import { conventionsOf, type DialectName } from '../../dialects';

// What the readers of the decoders' configurations have in common.

export interface Table {
  path: string;
  dialect: DialectName;
  owner?: string;
  spanLimit?: SpanLimit;
}

/** A decoder's own configuration in Treeloom's terms. Paths are as written. */
export interface DecoderConfig {
  decoder: string;
  grammars: Table[];
  /** Given in place, or in a file; those in place overrule the file's. */
  weights: Map<string, number>;
  weightsFile?: string;
  lm?: string;
  /** The features that Treeloom can add and this configuration leaves off, whatever their weights. */
  inactive: string[];
  search: Partial<SearchSettings>;
  /** The settings that change the decoder's output, and are not followed. */
  ignored: string[];
  /** Whole sentences on what else the user should know. */
  remarks: string[];
}

export type Entry = [key: string, value: string];

/** These decoders take labels and empty elements as they stand. */
const AS_THEY_STAND = { unwrap: false, stripTags: false, pruneEmpty: false };
/** Settings of logging, threads and output files, and of the decoder's own ways to prune. */
const HARMLESS =
  /threads|debug|verbos|quiet|^buffer|out$|^tune(?!update)|chartlimit|^search$|^stack|intersectionstrategy|uniq|^nbest(list|tree)|^output(?!factors)|^show|^input$/;

export function emptyConfig(decoder: DialectName, search: Partial<SearchSettings>): DecoderConfig {
  return {
    decoder: conventionsOf({ decoder }).decoder,
    grammars: [],
    weights: new Map(),
    inactive: [WORD_PENALTY, PHRASE_PENALTY, LENGTH_BONUS],
    search: { decoder, ...AS_THEY_STAND, ...search },
    ignored: [],
    remarks: [],
  };
}

/** No sentence is longer than the limit on its words. */
export function spanLimitOf(value: string): number | undefined {
  const limit = positive(value);
  return limit && Math.min(limit, limits.sentenceWords);
}

/** The first table's limit becomes the setup's, so that `--span-limit` overrules it. */
export function shareSpanLimit({ grammars, search }: DecoderConfig): void {
  const shared = grammars.map(({ spanLimit }) => spanLimit).find((limit) => typeof limit === 'number');
  search.spanLimit = shared ?? search.spanLimit;
  for (const table of grammars) if (table.spanLimit === shared) delete table.spanLimit;
}

export function isTrue(value: string): boolean {
  return /^(true|1|yes|on|)$/i.test(value);
}

function positive(value: string): number | undefined {
  return /^[1-9]\d*$/.test(value) ? Number(value) : undefined;
}

/** Answers false for a value that it cannot follow. */
type Handler = (value: string) => unknown;

export function follow(config: DecoderConfig, entries: Entry[], handlers: Record<string, Handler>): DecoderConfig {
  for (const [key, value] of entries) {
    // Joshua reads keys without regard to case, dashes and underscores, and no other decoder's keys differ only so.
    const name = key.toLowerCase().replace(/[-_]/g, '');
    const isFollowed = Object.hasOwn(handlers, name)
      ? handlers[name](value) !== false
      : HARMLESS.test(name) || /^(false|0|none)$/.test(value);
    if (!isFollowed) config.ignored.push(`${key} ${value}`.trim());
  }
  return config;
}

/** A value that could not be read leaves the decoder's default. Answers whether it could. */
export function set<Name extends keyof SearchSettings>(
  { search }: DecoderConfig,
  name: Name,
  value: SearchSettings[Name] | undefined,
): boolean {
  if (value !== undefined) search[name] = value;
  return value !== undefined;
}

/** 0 asks for no list, just the best. */
export function setK(config: DecoderConfig): Handler {
  return (value) => value === '0' || set(config, 'k', positive(value));
}

export function addWeight({ weights }: DecoderConfig, name: string, text: string, factor = 1): boolean {
  const isNumber = text !== '' && Number.isFinite(Number(text));
  if (isNumber) weights.set(name, Number(text) * factor);
  return isNumber;
}

/** Only the first is followed. */
export function addModel(config: DecoderConfig, path: string | undefined): boolean {
  if (path === undefined || config.lm !== undefined) return false;
  config.lm = path;
  return true;
}

/** Answers whether the feature is one that the decoder adds on request. */
export function activate(config: DecoderConfig, feature: string): boolean {
  const wasInactive = config.inactive.includes(feature);
  config.inactive = config.inactive.filter((other) => other !== feature);
  return wasInactive;
}

/** A limit below the default would only lose good translations, so it is not taken over. */
export function raisePopLimit({ search }: DecoderConfig, usual: number): Handler {
  return (value) => {
    const limit = positive(value) ?? 0;
    if (limit > usual) search.popLimit = Math.min(limit, limits.k);
  };
}

/** 0 lifts the limit. */
export function setRuleLimit(config: DecoderConfig, value: string): boolean {
  if (value === '0') return delete config.search.ruleLimit;
  return set(config, 'ruleLimit', positive(value));
}

/** One entry for each line under a `[section]`. */
export function sectionEntries(lines: string[]): Entry[] {
  let section = '';
  return lines.flatMap((line): Entry[] => {
    if (!/^\[.*\]$/.test(line)) return [[section, line]];
    section = line.slice(1, -1);
    return [];
  });
}

export function assignments(lines: string[]): Entry[] {
  return lines
    .map((line) => /^([^\s=]+)\s*=?\s*(.*)$/.exec(line.replace(/\s+#.*/, ''))?.slice(1) as Entry | undefined)
    .map((entry) => entry ?? ['=', '']);
}
