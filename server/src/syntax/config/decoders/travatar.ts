import { listOf } from '../../../base/wording';
import { POP_LIMITS } from '../../../model/settings';
import { BINARIZATIONS } from '../../../model/tree/binarize';
import {
  addModel,
  addWeight,
  emptyConfig,
  follow,
  isTrue,
  raisePopLimit,
  set,
  setK,
  shareSpanLimit,
  spanLimitOf,
  type DecoderConfig,
  type Table,
} from './config';

/** Travatar joins the lines of a section into one value, and a later section replaces an earlier one. */
function settingsOf(lines: string[]): Map<string, string> {
  const settings = new Map<string, string>();
  let section = '';
  for (const line of lines)
    if (/^\[.*\]$/.test(line)) settings.set((section = line.slice(1, -1)), '');
    else settings.set(section, `${settings.get(section) ?? ''} ${line}`.trim());
  return settings;
}

function addWeights(config: DecoderConfig, line: string): void {
  for (const pair of line.split(/\s+/)) {
    const equals = pair.lastIndexOf('=');
    if (equals <= 0 || !addWeight(config, pair.slice(0, equals), pair.slice(equals + 1)))
      config.ignored.push(`weight_vals ${pair}`);
  }
}

export function travatarConfig(lines: string[]): DecoderConfig {
  const config = emptyConfig('travatar', {
    fallback: true,
    glue: false,
    binarize: 'right',
    spanLimit: 20,
    targetLabels: false,
  });
  const { search, grammars } = config;
  const settings = settingsOf(lines);
  const storage = settings.get('tm_storage') ?? 'marisa';
  const isForTrees = /^(marisa|hash)$/.test(storage);
  const [first, ...others] = settings.get('tm_file')?.split(/\s+/).filter(Boolean) ?? [];
  if (first)
    grammars.push(...[first, ...(isForTrees ? [] : others)].map((path): Table => ({ path, dialect: 'travatar' })));
  if (isForTrees && others.length > 0)
    config.remarks.push(
      `With tm_storage ${storage}, Travatar reads only the first table, so ${listOf(others)} ${others.length > 1 ? 'are' : 'is'} left out.`,
    );
  if (!isForTrees) search.goal = 'S';

  follow(config, [...settings], {
    tmfile: () => true,
    tmstorage: () => isForTrees || storage === 'fsm',
    informat: () => true,
    lmfile: (path) => /^[^\s|]+$/.test(path) && addModel(config, path),
    lmmultitype: () => true,
    trgfactors: (count) => count === '1',
    poplimit: raisePopLimit(config, POP_LIMITS.tree),
    considertrg: (value) => set(config, 'targetLabels', isTrue(value)),
    allunk: (value) => set(config, 'fallbackEverywhere', isTrue(value)),
    deleteunknown: (value) => isForTrees || !isTrue(value),
    binarize: (value) =>
      set(
        config,
        'binarize',
        BINARIZATIONS.find((known) => known === value),
      ),
    weightvals: (line) => addWeights(config, line),
    nbest: setK(config),
    hierospanlimit(value) {
      const given = value.split(/\s+/).map(spanLimitOf);
      grammars.forEach((table, at) => (table.spanLimit = given[at]));
      return isForTrees || (given.length === grammars.length && !given.includes(undefined));
    },
    rootsymbol: (label) => (search.goal = label),
    unksymbol: (label) => set(config, 'defaultLabel', label || undefined),
  });
  shareSpanLimit(config);
  return config;
}
