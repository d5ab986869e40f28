import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { plural } from '../base/wording';
import { firstPositionOption, readCorpus, type CorpusReading } from '../batch/corpus';
import { readTransformsFile } from '../batch/strict-input';
import { TableExport } from '../convert/table-export';
import { TableWriter } from '../convert/table-writer';
import { SymbolTable } from '../model/grammar/symbols';
import { BINARIZATIONS, binarize, type Binarization } from '../model/tree/binarize';
import { transformed } from '../model/tree/transformation';
import { checkOutput, writeOutput } from '../node/output';
import { DIALECT_NAMES, dialectOfName, formsOf, type DialectName } from '../syntax/dialects';
import { scfg } from '../syntax/dialects/cdec';
import type { Dialect } from '../syntax/dialects/dialect';
import { ONLY_STATE } from '../syntax/dialects/tiburon';
import { ExternalSort } from '../training/extract/external-sort';
import { ATTACHMENTS, METHODS, type ExtractionSettings, type MethodName } from '../training/extract/methods';
import { RuleTable, SCORINGS, type TableSettings } from '../training/extract/rule-table';
import type { CorpusFiles } from '../workspace/files/corpus';
import { isSameFile } from '../workspace/files/file-identity';
import { printable } from './caret';
import { Exit, tell, UsageError } from './exit';
import { checkOneStdin, encodingOption, outputOption, wholeNumber } from './options';
import { RunOutput } from './progress';

interface ExtractOptions extends CorpusFiles, CorpusReading, ExtractionSettings, TableSettings {
  method: MethodName;
  to?: DialectName;
  counts?: boolean;
  binarize?: Binarization;
  transforms?: string;
  memory: number;
  output?: string;
}

function formFor({ method, to, score, output = '' }: ExtractOptions): Dialect {
  const { hasTrees } = METHODS[method];
  const named = dialectOfName(output)?.name;
  const implied = named && formsOf(named).some((each) => each.hasTrees === hasTrees) ? named : undefined;
  const form = formsOf(to ?? implied ?? (hasTrees ? 'xrs' : 'cdec')).find((each) => each.hasTrees === hasTrees);
  if (!form) throw new UsageError(`${to} has no rules for ${hasTrees ? 'trees' : 'sentences'}, which ${method} makes.`);
  if (score === 'counts' && form.writeLine) throw new UsageError(`${form.title} has no counts. Use --score root.`);
  // Unless cdec is asked for, the table is Treeloom's own, and keeps labels that cdec cannot read.
  const isOwn = to === undefined && !hasTrees && (implied === undefined || dialectOfName(output) === scfg);
  return isOwn ? scfg : form;
}

function checkFlags(options: ExtractOptions): void {
  const { method, sourceTrees, transforms, binarize: direction = 'none' } = options;
  const { takes, hasTrees } = METHODS[method];
  if (!hasTrees && sourceTrees === undefined && (transforms !== undefined || direction !== 'none'))
    throw new UsageError(`${method} uses trees only with --source-trees, so there is nothing to reshape.`);
  const own: string[] = hasTrees ? takes : [...takes, 'targetTrees'];
  const all = [...Object.values(METHODS).flatMap((other) => other.takes), 'targetTrees' as const];
  const foreign = all.find((name) => options[name] !== undefined && !own.includes(name));
  if (foreign) throw new UsageError(`--${foreign.replace(/[A-Z]/, '-$&').toLowerCase()} means nothing to ${method}.`);
}

function* linesOf(
  table: RuleTable,
  form: Dialect,
  symbols: SymbolTable,
  tally: { written: number; lost: number; notices: string[] },
): Generator<string> {
  const [writer, output] = [new TableWriter(form, symbols), new RunOutput('Scoring', table.added)];
  const exported = new TableExport(form, symbols);
  if (form.hasStates) yield `${ONLY_STATE}\n`;
  let count = 0;
  for (const scored of table.rules()) {
    if (!scored || count++ % 4096 === 0) output.advance(table.drained);
    if (!scored) continue;
    const rule = exported.spelled(scored[0]);
    const line = rule && writer.line(rule, scored[1]);
    tally[line === undefined ? 'lost' : 'written']++;
    if (rule && line !== undefined) for (const ready of exported.add(rule, line)) yield `${ready}\n`;
  }
  for (const line of exported.end()) yield `${line}\n`;
  tally.notices = exported.notices();
  output.clear();
}

async function extract(options: ExtractOptions): Promise<Exit> {
  const { source, align, sourceTrees, targetTrees, encoding } = options;
  const isShared = options.target === undefined || isSameFile(resolve(options.target), resolve(source));
  const target = isShared ? source : options.target;
  const files = { source, target, align, sourceTrees, targetTrees };
  const [method, form] = [METHODS[options.method], formFor(options)];
  checkFlags(options);
  const inputs = [
    source,
    isShared ? undefined : target,
    align === source && isShared ? undefined : align,
    sourceTrees,
    targetTrees,
    options.transforms,
  ];
  checkOneStdin(inputs);
  await checkOutput(options.output, inputs);
  const { transformations } = await readTransformsFile(options.transforms, encoding);
  const symbols = new SymbolTable();
  const table = new RuleTable(symbols, options, () => new ExternalSort((options.memory * 2 ** 20) / 2));

  const exit = await readCorpus(
    'Extracting',
    files,
    { ...options, needsBothSides: options.target === undefined },
    (pair) => {
      if (method.hasTrees && !pair.sourceTree)
        throw new UsageError(
          `${options.method} needs trees, but ${source} has sentences. Give trees there, or with --source-trees.`,
        );
      const given = method.hasTrees || sourceTrees !== undefined ? pair.sourceTree : undefined;
      const sourceTree = given && binarize(transformed(given, transformations), options.binarize ?? 'none');
      const targetTree = targetTrees === undefined ? undefined : pair.targetTree;
      table.addPair(pair);
      method.extract({ ...pair, sourceTree, targetTree }, symbols, options, (rule) => table.add(rule));
    },
  );
  const tally = { written: 0, lost: 0, notices: [] as string[] };
  await writeOutput(options.output, linesOf(table, form, symbols, tally));
  const { written, lost } = tally;
  if (written === 0) tell('No rule is within these limits, so the grammar is empty.');
  if (lost > 0) tell(`${form.title} has no way to write some words or labels. Left out: ${plural(lost, 'rule')}.`);
  for (const notice of tally.notices) tell(printable(notice));
  return lost > 0 ? Exit.Problems : exit;
}

export function registerExtract(program: Command): void {
  const count = wholeNumber();
  program
    .command('extract')
    .description('learn rules from a word-aligned corpus')
    .addOption(new Option('--method <name>', 'which rules').choices(Object.keys(METHODS)).makeOptionMandatory())
    .requiredOption('--source <file>', 'trees, or one sentence a line')
    .option('--target <file>', 'one translation a line; without it, each line of --source is "source ||| target"')
    .requiredOption('--align <file>', 'one line of links for each pair, such as 0-1 1-0')
    .addOption(firstPositionOption())
    .option('--source-trees <file>', "the source's trees; they give labels to hiero and phrases")
    .option('--target-trees <file>', "hiero, phrases: take labels from the target's trees")
    .option('--transforms <file>', 'reshape the source trees with these transformations')
    .addOption(new Option('--binarize <direction>', 'then binarize them (default: none)').choices(BINARIZATIONS))
    .option('--compose <number>', 'ghkm: the most minimal rules in one rule (default: 1)', count)
    .option('--height <number>', 'the most levels of labels (default: 3 for tat)', count)
    .option('--children <number>', 'the most children of a node (default: 5 for tat)', count)
    .option('--max-variables <number>', 'the most variables in a rule (default: 2 for hiero)', wholeNumber(Infinity, 0))
    .option('--max-words <number>', 'the most source words in a rule (default: 5 for hiero, with its variables)', count)
    .option('--max-length <number>', 'the most words in a phrase (default: 10 for hiero, 7 for phrases)', count)
    .addOption(
      new Option('--attach <rule>', 'ghkm: which rule takes an unlinked target word (default: highest)').choices(
        ATTACHMENTS,
      ),
    )
    .addOption(new Option('--score <kind>', 'the features to write').choices(SCORINGS).default('liu'))
    .addOption(new Option('--counts', 'the same as --score counts').implies({ score: 'counts' }))
    .option('--top <number>', 'keep only the most frequent rules of each source side', count)
    .option('--min-count <number>', 'keep only the rules that occur this often', count)
    .addOption(
      new Option(
        '--to <dialect>',
        'the dialect to write (default: by the name of the output, else xrs or cdec)',
      ).choices(DIALECT_NAMES),
    )
    .option('--memory <MiB>', 'past this, rules are sorted on disk', wholeNumber(2048), 256)
    .addOption(outputOption())
    .addOption(encodingOption())
    .action(async (options: ExtractOptions) => {
      process.exitCode = await extract(options);
    });
}
