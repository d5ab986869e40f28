import { Option, type Command } from 'commander';
import { BINARIZATIONS, limits, POP_LIMITS, SEARCHES, searchSettings } from '../index';
import { amount, collect, dialectOption, encodingOption, wholeNumber } from './options';

// The options of every command that decodes.

function addSearchOptions(command: Command): Command {
  const usual = searchSettings();
  const count = wholeNumber(limits.k);
  return command
    .option('--lm <file>', 'an ARPA language model')
    .option('--no-lm', "leave out the setup's language model")
    .addOption(
      new Option('--search <name>', `how to search with the model (default: ${usual.search})`).choices(SEARCHES),
    )
    .option(
      '--pop-limit <number>',
      `cube: the most candidates at a node (default: ${POP_LIMITS.tree} in a tree, else ${POP_LIMITS.packed})`,
      count,
    )
    .option('--candidates <number>', `rescore: the translations to rerank (default: ${usual.candidates})`, count)
    .option('--table-limit <number>', `beam: the most rules at a node (default: ${usual.tableLimit})`, count)
    .option(
      '--table-threshold <p>',
      `beam: the least probability of a rule (default: ${usual.tableThreshold})`,
      amount(1),
    )
    .option('--stack-limit <number>', `beam: the most translations of a node (default: ${usual.stackLimit})`, count)
    .option(
      '--stack-threshold <p>',
      `beam: the least share of the best one's probability (default: ${usual.stackThreshold})`,
      amount(1),
    );
}

function addSyntaxOptions(command: Command): Command {
  return command
    .option('--treebank <file>', 'parse plain sentences under the grammar of these trees')
    .option('--forest', "translate a sentence's parse forest, not just its best tree")
    .addOption(forestMarginOption())
    .option('--reverse', 'run the rules backwards: for xRs, from a string to a tree')
    .option('--source-labels', "let an SCFG's labels stand only at the nodes of the input tree that have them")
    .option('--no-target-labels', 'ignore the target labels of tree rules');
}

export function forestMarginOption(): Option {
  const text = `a forest has the parses within this log probability of the best (default: ${searchSettings().forestMargin})`;
  return new Option('--forest-margin <number>', text).argParser(amount(limits.forestMargin));
}

export function addDecodingOptions(command: Command): Command {
  command
    .option('-g, --grammar <file>', 'a grammar; repeat it to layer several', collect)
    .option(
      '--config <file>',
      "take grammars and settings from a treeloom.json or a decoder's configuration; other options add to it or overrule it",
    )
    .option('--setup <name>', 'which setup of --config (default: the one that serves the input)')
    .option('--weights <file>', 'feature weights, as "name value" or "name=value"')
    .option('--fallback', 'copy the words, and keep the order of the nodes, that no rule covers')
    .option('--no-fallback', "turn off the setup's fallback")
    .option('--transforms <file>', 'reshape input trees with these transformations')
    .addOption(new Option('--binarize <direction>', 'binarize input trees (default: none)').choices(BINARIZATIONS))
    .option('--span-limit <words>', 'the most words that an SCFG rule may cover (default: no limit)', wholeNumber())
    .option('--goal <label>', 'the label that an SCFG must derive (default: S)')
    .option('--no-unwrap', 'take ROOT, TOP and unlabelled wrappers as they stand')
    .option('--no-strip-tags', 'never let NP-SBJ match as NP')
    .option('--no-prune-empty', 'keep empty elements that the grammar does not mention')
    .option(
      '--table-memory <MiB>',
      `above this size, a table is filtered to the input as it loads (default: ${limits.tableMemoryBytes / 2 ** 20})`,
      wholeNumber(),
    )
    .addOption(dialectOption())
    .addOption(encodingOption());
  return addSyntaxOptions(addSearchOptions(command));
}
