import { InvalidArgumentError, Option, type Command } from 'commander';
import { DIALECT_NAMES, INPUT_KINDS, USUAL_ORDER } from '../index';

export function dialectOption(): Option {
  return new Option('--dialect <name>', 'how the grammars are written (default: detected)').choices(DIALECT_NAMES);
}

export function encodingOption(): Option {
  return new Option('--encoding <name>', 'the encoding of the files, such as euc-jp (default: UTF-8 or UTF-16)');
}

export function wholeNumber(most = Infinity, least = 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `It must be a whole number from ${least} ${most === Infinity ? 'up' : `to ${most}`}.`,
    );
  };
}

export function amount(most: number): (text: string) => number {
  return (text) => {
    if (text.trim() !== '' && Number(text) >= 0 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a number from 0 to ${most}.`);
  };
}

/** For an option that may be repeated. */
export function collect(value: string, earlier: string[] | undefined): string[] {
  return [...(earlier ?? []), value];
}

export function seedOption(): Option {
  return new Option('--seed <number>', 'the same seed gives the same result')
    .argParser(wholeNumber(2 ** 31 - 1, 0))
    .default(1);
}

export function outputOption(): Option {
  return new Option('-o, --output <file>', 'write here, whole or not at all; gzipped if it ends in .gz');
}

export function addMetricOptions(command: Command): Command {
  return command
    .option('--order <number>', "BLEU's longest n-grams", wholeNumber(32), USUAL_ORDER)
    .option('--characters', 'count characters, not words');
}

export function inputKindOption(): Option {
  return new Option('--input <kind>', 'what the input holds (default: detected)').choices(INPUT_KINDS);
}

export function firstPositionOption(): Option {
  return new Option('--first-position <number>', 'what the links count from (default: 0)').argParser(wholeNumber(1, 0));
}
