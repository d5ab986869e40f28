import { UsageError } from '../base/errors';
import { plural } from '../base/wording';
import { TableExport } from '../convert/table-export';
import { TableWriter } from '../convert/table-writer';
import { SymbolTable } from '../model/grammar/symbols';
import { binarize, type Binarization } from '../model/tree/binarize';
import { transformed } from '../model/tree/transformation';
import { dialectOfName, formsOf, type DialectName } from '../syntax/dialects';
import { scfg } from '../syntax/dialects/cdec';
import type { Dialect } from '../syntax/dialects/dialect';
import { ONLY_STATE } from '../syntax/dialects/tiburon';
import { ExternalSort } from '../training/extract/external-sort';
import { METHODS, type ExtractionSettings, type MethodName } from '../training/extract/methods';
import { RuleTable, type TableSettings } from '../training/extract/rule-table';
import type { CorpusFiles } from '../workspace/files/corpus';
import { isSameFile } from '../workspace/files/file-identity';
import { resolve } from '../workspace/files/paths';
import { host } from '../workspace/host';
import { readCorpus, type CorpusReading } from './corpus';
import { checkOneStdin } from './options';
import type { Reporter } from './reporter';
import { readTransformsFile } from './strict-input';

export interface ExtractOptions extends CorpusFiles, CorpusReading, ExtractionSettings, TableSettings {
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
  reporter: Reporter,
): Generator<string> {
  const [writer, exported] = [new TableWriter(form, symbols), new TableExport(form, symbols)];
  if (form.hasStates) yield `${ONLY_STATE}\n`;
  let count = 0;
  for (const scored of table.rules()) {
    if (!scored || count++ % 4096 === 0) reporter.progress('Scoring', table.drained / table.added);
    if (!scored) continue;
    const rule = exported.spelled(scored[0]);
    const line = rule && writer.line(rule, scored[1]);
    tally[line === undefined ? 'lost' : 'written']++;
    if (rule && line !== undefined) for (const ready of exported.add(rule, line)) yield `${ready}\n`;
  }
  for (const line of exported.end()) yield `${line}\n`;
  tally.notices = exported.notices();
  reporter.progress('Scoring');
}

export async function extractRules(options: ExtractOptions, reporter: Reporter): Promise<boolean> {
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
  await host.checkOutput(options.output, inputs);
  const { transformations } = await readTransformsFile(options.transforms, encoding, reporter);
  const symbols = new SymbolTable();
  const table = new RuleTable(
    symbols,
    options,
    () => new ExternalSort((options.memory * 2 ** 20) / 2, host.scratchFile()),
  );

  const isFine = await readCorpus(
    'Extracting',
    files,
    { ...options, needsBothSides: options.target === undefined },
    reporter,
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
  await host.writeOutput(options.output, linesOf(table, form, symbols, tally, reporter));
  const { written, lost } = tally;
  if (written === 0) reporter.notice('No rule is within these limits, so the grammar is empty.');
  if (lost > 0)
    reporter.notice(`${form.title} has no way to write some words or labels. Left out: ${plural(lost, 'rule')}.`);
  for (const notice of tally.notices) reporter.notice(notice);
  return lost === 0 && isFine;
}
