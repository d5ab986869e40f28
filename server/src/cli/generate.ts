import { Option, type Command } from 'commander';
import { generatePairs, limits, PAIR_FORMATS, type GeneratePairsOptions } from '../index';
import { addDecodingOptions } from './decoding-options';
import { exitBy } from './exit';
import { wholeNumber } from './options';
import { terminal } from './terminal';

export function registerGenerate(program: Command): void {
  const command = program
    .command('generate')
    .description('write pairs of a source and its translation that the grammar derives, or count them')
    .argument('[grammar...]', 'the same as -g')
    .option('-n <number>', "so many random pairs, by the rules' probabilities", wholeNumber(Number.MAX_SAFE_INTEGER, 0))
    .option('--seed <number>', 'with -n: the same seed gives the same pairs', wholeNumber(2 ** 32 - 1, 0))
    .option('--all', 'every distinct pair')
    .option('--cover', 'a few short pairs that between them use every rule')
    .option('--count', 'the number of derivations')
    .option('--depth <number>', 'the most rules within one another in a derivation', wholeNumber(limits.generatedDepth))
    .option('--sentences', 'for xRs rules: write the words of each source, and not its tree')
    .addOption(new Option('--format <name>', 'what to print').choices(PAIR_FORMATS).default('tsv'));
  addDecodingOptions(command).action(async (named: string[], options: GeneratePairsOptions) => {
    const grammar = named.length > 0 ? [...(options.grammar ?? []), ...named] : options.grammar;
    exitBy(await generatePairs({ ...options, grammar }, terminal));
  });
}
