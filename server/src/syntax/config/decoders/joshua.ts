import { WORD_PENALTY } from '../../../model/grammar/weights';
import { POP_LIMITS } from '../../../model/settings';
import {
  activate,
  addModel,
  addWeight,
  assignments,
  emptyConfig,
  follow,
  raisePopLimit,
  setK,
  setRuleLimit,
  shareSpanLimit,
  spanLimitOf,
  type DecoderConfig,
  type Table,
} from './config';

const OOV_PENALTY = 'OOVPenalty';

function withoutBrackets(label: string): string {
  return label.replace(/^\[(.*)\]$/, '$1');
}

/** `thrax -owner pt -maxspan 12 -path grammar`, or the same without its flags. */
function tableOf(value: string): Table | undefined {
  const [type, ...args] = value.split(/\s+/);
  const argument = (flag: string, position: number): string | undefined => {
    if (!args.at(0)?.startsWith('-')) return args.at(position);
    return args.includes(flag) ? args.at(args.indexOf(flag) + 1) : undefined;
  };
  const [owner, span = '', path] = ['-owner', '-maxspan', '-path'].map(argument);
  if (!path || !/^(thrax|hiero)$/.test(type)) return undefined;
  return { path, dialect: 'joshua', owner, spanLimit: span === '-1' ? 'glue' : spanLimitOf(span) };
}

export function joshuaConfig(lines: string[]): DecoderConfig {
  const config = emptyConfig('joshua', { fallback: true, goal: 'GOAL', ruleLimit: 20 });
  const { search, grammars } = config;
  config.inactive.push(OOV_PENALTY);
  const isWeight = (line: string): boolean => /^[^\s=]+\s+[^\s=]+$/.test(line);
  for (const [name, value] of assignments(lines.filter(isWeight)))
    if (!addWeight(config, name, value)) config.ignored.push(`${name} ${value}`);

  follow(config, assignments(lines.filter((line) => !isWeight(line))), {
    tm(value) {
      const table = tableOf(value);
      return table !== undefined && grammars.push(table);
    },
    featurefunction: (name) =>
      name === WORD_PENALTY || name === OOV_PENALTY
        ? activate(config, name)
        : addModel(config, /^(?:StateMinimizing)?LanguageModel\s.*?-lm_file\s+(\S+)/.exec(name)?.[1]),
    lm: (value) => addModel(config, /\s(\S+)$/.exec(value)?.[1]),
    search: (name) => name === 'cky',
    poplimit: raisePopLimit(config, POP_LIMITS.packed),
    numtranslationoptions: (value) => setRuleLimit(config, value),
    weightsfile: (path) => (config.weightsFile = path),
    goalsymbol: (label) => (search.goal = withoutBrackets(label)),
    defaultnonterminal: (label) => (search.defaultLabel = withoutBrackets(label)),
    topn: setK(config),
  });
  if (grammars.some(({ owner }) => owner === 'glue')) search.glue = false;
  shareSpanLimit(config);
  return config;
}
