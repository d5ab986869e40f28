import { WORD_PENALTY } from '../../../model/grammar/weights';
import { POP_LIMITS } from '../../../model/settings';
import {
  activate,
  addModel,
  assignments,
  emptyConfig,
  follow,
  isTrue,
  raisePopLimit,
  set,
  setK,
  spanLimitOf,
  type DecoderConfig,
} from './config';

/** These are on wherever they are named, whatever their value. */
const SWITCHES = /^(add_pass_through_rules|scfg_no_hiero_glue_grammar)$/;

export function cdecConfig(lines: string[]): DecoderConfig {
  const config = emptyConfig('cdec', { fallback: false, spanLimit: 10, goal: 'S' });
  const { search, grammars } = config;
  const entries = assignments(lines);
  for (const [key, value] of entries)
    if (SWITCHES.test(key) && !isTrue(value))
      config.remarks.push(
        `cdec turns ${key} on wherever it is named, even as ${value}. To turn it off, delete the line.`,
      );

  return follow(config, entries, {
    formalism: (value) => /^(scfg|t2s)$/i.test(value),
    grammar: (path) => grammars.push({ path, dialect: 'cdec' }),
    scfgextragluegrammar: (path) => grammars.push({ path, dialect: 'cdec', spanLimit: 'glue' }),
    scfgnohierogluegrammar: () => set(config, 'glue', false),
    scfgdefaultnt: (label) => (search.defaultLabel = label),
    weights: (path) => (config.weightsFile = path),
    featurefunction: (value) =>
      value === WORD_PENALTY ? activate(config, value) : addModel(config, /^KLanguageModel\s+(\S+)$/.exec(value)?.[1]),
    cubepruningpoplimit: raisePopLimit(config, POP_LIMITS.packed),
    addpassthroughrules: () => set(config, 'fallback', true),
    scfgmaxspanlimit: (value) => set(config, 'spanLimit', spanLimitOf(value)),
    goal: (label) => (search.goal = label),
    kbest: setK(config),
  });
}
