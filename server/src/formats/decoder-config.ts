import { BINARIZATIONS } from '../model/binarize';
import { POP_LIMITS, type SearchSettings } from '../model/settings';
import { GLUE, PASS_THROUGH, UNKNOWN, WORD_PENALTY } from '../model/weights';
import { limits } from '../text/limits';
import type { DialectName } from './dialects';

/** A decoder's own configuration in Treeloom's terms. Paths are as written. */
export interface DecoderConfig {
  decoder: string;
  grammars: { path: string; dialect: DialectName; owner?: string }[];
  /** Given in place, or in a file; those in place overrule the file's. */
  weights: Map<string, number>;
  weightsFile?: string;
  lm?: string;
  /** The features that the decoder adds and this configuration leaves off, whatever their weights. */
  inactive: string[];
  search: Partial<SearchSettings>;
  /** The settings that change the decoder's output, and are not followed. */
  ignored: string[];
}

type Entry = [key: string, value: string];

/** These decoders take labels and empty elements as they stand. */
const AS_THEY_STAND = { unwrap: false, stripTags: false, pruneEmpty: false };
/** Settings of logging, threads and output files, and of the decoder's own ways to prune. */
const HARMLESS =
  /threads|debug|verbos|quiet|^buffer|out$|^tune|chartlimit|^search|^stack|intersectionstrategy|uniq|^nbestlist|^output|^show|^mapping$|^inputfactors$|^informat$/;

function empty(decoder: string, search: Partial<SearchSettings>): DecoderConfig {
  return {
    decoder,
    grammars: [],
    weights: new Map(),
    inactive: [],
    search: { ...AS_THEY_STAND, ...search },
    ignored: [],
  };
}

function isTrue(value: string): boolean {
  return /^(true|1|yes|on|)$/i.test(value);
}

function positive(value: string): number | undefined {
  return /^[1-9]\d*$/.test(value) ? Number(value) : undefined;
}

/** Answers false for a value that it cannot follow. */
type Handler = (value: string) => unknown;

function follow(config: DecoderConfig, entries: Entry[], handlers: Record<string, Handler>): DecoderConfig {
  for (const [key, value] of entries) {
    // Joshua reads keys without regard to case, dashes and underscores, and no other decoder's keys differ only so.
    const name = key.toLowerCase().replace(/[-_]/g, '');
    const isFollowed = Object.hasOwn(handlers, name)
      ? handlers[name](value) !== false
      : HARMLESS.test(name) || /^(false|0)$/.test(value);
    if (!isFollowed) config.ignored.push(`${key} ${value}`.trim());
  }
  return config;
}

/** A value that could not be read leaves the decoder's default. Answers whether it could. */
function set<Name extends keyof SearchSettings>(
  { search }: DecoderConfig,
  name: Name,
  value: SearchSettings[Name] | undefined,
): boolean {
  if (value !== undefined) search[name] = value;
  return value !== undefined;
}

/** 0 asks for no list, just the best. */
function setK(config: DecoderConfig): Handler {
  return (value) => value === '0' || set(config, 'k', positive(value));
}

function addWeight({ weights }: DecoderConfig, name: string, text: string, factor = 1): boolean {
  const isNumber = text !== '' && Number.isFinite(Number(text));
  if (isNumber) weights.set(name, Number(text) * factor);
  return isNumber;
}

/** Only the first is followed. */
function addModel(config: DecoderConfig, path: string | undefined): boolean {
  if (path === undefined || config.lm !== undefined) return false;
  config.lm = path;
  return true;
}

/** Answers whether the feature is one that the decoder adds on request. */
function activate(config: DecoderConfig, feature: string): boolean {
  const wasInactive = config.inactive.includes(feature);
  config.inactive = config.inactive.filter((other) => other !== feature);
  return wasInactive;
}

/** A limit below the default would only lose good translations, so it is not taken over. */
function raisePopLimit({ search }: DecoderConfig, usual: number): Handler {
  return (value) => {
    const limit = positive(value) ?? 0;
    if (limit > usual) search.popLimit = Math.min(limit, limits.k);
  };
}

/** One entry for each line under a `[section]`. */
function sectionEntries(lines: string[]): Entry[] {
  let section = '';
  return lines.flatMap((line): Entry[] => {
    if (!/^\[.*\]$/.test(line)) return [[section, line]];
    section = line.slice(1, -1);
    return [];
  });
}

function assignments(lines: string[]): Entry[] {
  return lines
    .map((line) => /^([^\s=]+)\s*=?\s*(.*)$/.exec(line.replace(/\s+#.*/, ''))?.slice(1) as Entry | undefined)
    .map((entry) => entry ?? ['=', '']);
}

function travatarConfig(lines: string[]): DecoderConfig {
  const config = empty('Travatar', {
    fallback: true,
    glue: false,
    binarize: 'right',
    spanLimit: 20,
    targetLabels: false,
  });
  const { search, weights } = config;
  follow(config, sectionEntries(lines), {
    tmfile: (paths) =>
      config.grammars.push(...paths.split(/\s+/).map((path) => ({ path, dialect: 'travatar' as const }))),
    tmstorage: () => true,
    lmfile: (path) => /^[^\s|]+$/.test(path) && addModel(config, path),
    poplimit: raisePopLimit(config, POP_LIMITS.tree),
    considertrg: (value) => set(config, 'targetLabels', isTrue(value)),
    binarize: (value) =>
      set(
        config,
        'binarize',
        BINARIZATIONS.find((known) => known === value),
      ),
    weightvals: (line) =>
      line.split(/\s+/).every((pair) => addWeight(config, pair.split('=')[0], pair.split('=')[1] ?? '')),
    nbest: setK(config),
    hierospanlimit: (value) =>
      (search.spanLimit = Math.max(...value.split(/\s+/).map((limit) => positive(limit) ?? 1))),
    rootsymbol: (label) => (search.goal = label),
  });
  // Travatar has one feature for copying in trees and in sentences.
  if (weights.has(UNKNOWN)) weights.set(PASS_THROUGH, weights.get(UNKNOWN) ?? 0);
  return config;
}

function cdecConfig(lines: string[]): DecoderConfig {
  const config = { ...empty('cdec', { fallback: false, spanLimit: 10, goal: 'S' }), inactive: [WORD_PENALTY] };
  const { search } = config;
  return follow(config, assignments(lines), {
    formalism: (value) => /^(scfg|t2s)$/i.test(value),
    grammar: (path) => config.grammars.push({ path, dialect: 'cdec' }),
    weights: (path) => (config.weightsFile = path),
    featurefunction: (value) =>
      activate(config, value) || addModel(config, /^KLanguageModel\s+(\S+)$/.exec(value)?.[1]),
    cubepruningpoplimit: raisePopLimit(config, POP_LIMITS.packed),
    addpassthroughrules: (value) => set(config, 'fallback', isTrue(value)),
    scfgmaxspanlimit: (value) => set(config, 'spanLimit', positive(value)),
    goal: (label) => (search.goal = label),
    kbest: setK(config),
  });
}

function joshuaConfig(lines: string[]): DecoderConfig {
  const config = { ...empty('Joshua', { fallback: true, goal: 'GOAL' }), inactive: [WORD_PENALTY, 'OOVPenalty'] };
  const { search } = config;
  const isWeight = (line: string): boolean => /^[^\s=]+\s+[^\s=]+$/.test(line);
  for (const [name, value] of assignments(lines.filter(isWeight)))
    if (!addWeight(config, name, value)) config.ignored.push(`${name} ${value}`);
  return follow(config, assignments(lines.filter((line) => !isWeight(line))), {
    tm(value) {
      const [type, ...args] = value.split(/\s+/);
      const argument = (flag: string, position: number): string | undefined => {
        if (!args.at(0)?.startsWith('-')) return args.at(position);
        return args.includes(flag) ? args.at(args.indexOf(flag) + 1) : undefined;
      };
      const [owner, span = '', path] = ['-owner', '-maxspan', '-path'].map(argument);
      if (!path || !/^(thrax|hiero)$/.test(type)) return false;
      if (positive(span)) search.spanLimit = Math.max(search.spanLimit ?? 0, Number(span));
      return config.grammars.push({ path, dialect: 'joshua', owner });
    },
    featurefunction: (name) =>
      addModel(config, /^(?:StateMinimizing)?LanguageModel\s.*?-lm_file\s+(\S+)/.exec(name)?.[1]) ||
      activate(config, name),
    lm: (value) => addModel(config, /\s(\S+)$/.exec(value)?.[1]),
    poplimit: raisePopLimit(config, POP_LIMITS.packed),
    weightsfile: (path) => (config.weightsFile = path),
    goalsymbol: (label) => (search.goal = label.replace(/^\[(.*)\]$/, '$1')),
    defaultnonterminal: (label) => /^\[?X\]?$/.test(label),
    topn: setK(config),
  });
}

function mosesConfig(lines: string[]): DecoderConfig {
  const config = empty('Moses', { fallback: true, spanLimit: 10 });
  const { search, weights } = config;
  /** Moses counts −1 a word and −100 an unknown one. */
  const renamed = new Map<string, [string, number]>([
    ['WordPenalty0', [WORD_PENALTY, Math.LN10]],
    ['UnknownWordPenalty0', [PASS_THROUGH, -100]],
  ]);
  // Sections may come in any order, and what a weight means depends on its feature.
  const entries = sectionEntries(lines).sort(([a], [b]) => Number(a === 'weight') - Number(b === 'weight'));
  let firstSpan: string | undefined;
  weights.set(GLUE, 0).set(PASS_THROUGH, -100);
  if (!entries.some(([key, value]) => key === 'search-algorithm' && value === '3')) search.spanLimit = 20;
  return follow(config, entries, {
    feature(line) {
      const field = (name: string): string | undefined => new RegExp(`\\s${name}=(\\S+)`).exec(line)?.[1];
      const [path, owner = `TranslationModel${config.grammars.length}`] = [field('path'), field('name')];
      if (path && /^PhraseDictionary(Memory|Scope3)\s/.test(line))
        return config.grammars.push({ path, dialect: 'moses', owner });
      // Moses weighs the natural logarithm.
      if (/^(KENLM|SRILM|IRSTLM)\s/.test(line))
        return addModel(config, path) && renamed.set(field('name') ?? `${line.split(/\s/)[0]}0`, ['lm', Math.LN10]);
      return /^(UnknownWord|Word|Phrase)Penalty\b/.test(line);
    },
    weight(line) {
      const [key, ...values] = line.split(/=?\s+|=/);
      const [name, factor] = renamed.get(key) ?? [key, 1];
      if (config.grammars.some(({ owner }) => owner === key))
        return values.every((value, index) => addWeight(config, `${key}_${index}`, value));
      return values.length !== 1 || addWeight(config, name, values[0], factor);
    },
    weightfile: (path) => (config.weightsFile = path),
    // The first limit is the main table's; glue has none.
    maxchartspan: (value) => set(config, 'spanLimit', positive((firstSpan ??= value))),
    cubepruningpoplimit: raisePopLimit(config, POP_LIMITS.packed),
    inputtype: (value) => (value === '3' ? (search.sourceLabels = true) : value === '0'),
    nonterminals: (label) => label === 'X',
  });
}

const READERS: [pattern: RegExp, read: (lines: string[]) => DecoderConfig][] = [
  [/^\[tm_file\]/m, travatarConfig],
  [/^\[(feature|weight|ttable-file)\]/m, mosesConfig],
  [/^tm\s*=/m, joshuaConfig],
  [/^(formalism|grammar)\s*=/m, cdecConfig],
];

/** Reads `travatar.ini`, `cdec.ini`, `joshua.config` or `moses.ini`, whatever it is called. Nothing, for any other text. */
export function readDecoderConfig(bytes: Buffer): DecoderConfig | undefined {
  const lines = bytes
    .toString()
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#'));
  const text = lines.join('\n');
  const [, read] = READERS.find(([pattern]) => pattern.test(text)) ?? [];
  return read?.(lines);
}
