import { convert } from '../analysis/convert';
import { Coverage } from '../analysis/coverage';
import { explainInputs } from '../analysis/explain';
import { nodeFacts, type NodeFacts } from '../analysis/facts';
import { factsOfInputs, type InputFacts } from '../analysis/input-facts';
import type { UsageData } from '../analysis/label-usage';
import { noticesAbout } from '../analysis/notices';
import { inputsOf, type InputText } from '../analysis/project-inputs';
import type { Explanation, FileCoverage, RulePlace, RuleReport, TestOutcome, Trace } from '../analysis/report';
import { followRule, ruleOnLine } from '../analysis/rule-fates';
import { runExamples } from '../analysis/run-examples';
import { countMatches, rulesWithLabel, usageOf, type RuleMatches } from '../analysis/table-facts';
import { traceInput } from '../analysis/trace';
import type { Decoder } from '../decode/decoder';
import type { Work } from '../decode/interruption';
import type { DialectName } from '../formats/dialects';
import { readExamples, type Example } from '../formats/examples';
import { readTrees, wordsOfInput, type Input } from '../formats/inputs';
import { readPassages, type Passage } from '../formats/passage';
import type { Binarization } from '../model/binarize';
import type { FileDiagnostic } from '../text/diagnostics';
import { SourceText } from '../text/source-text';
import { isSameFile } from './discovery';
import { readWhole } from './files';
import { examplesOf, learningJobs } from './learning-jobs';
import type { Demand, LoadedSetup, LoadProgress } from './library';
import type { GrammarSource } from './setup';
import { checkTable } from './table-check';

export interface JobContext extends LoadedSetup {
  decoder: Decoder;
  /** Runs long work, and lets other jobs in between its steps. */
  pace: <Result>(work: Work<Result>) => Promise<Result>;
  /** The user can cancel the job from it. */
  startProgress: (title: string) => LoadProgress;
}

export interface Selection {
  passages: Passage[];
  /** Other inputs of the document, which help to explain a failure. */
  neighbours: Passage[];
  picture?: boolean;
}

export interface TestRequest {
  text: string;
  /** A treebank's trees are examples that expect only to be translated. */
  kind: 'examples' | 'treebank';
  /** The indexes of the examples to run; by default, all. */
  only?: number[];
  coverage?: boolean;
}

/** What the user should know of the setup that a result came from. */
export interface SetupRemarks {
  notices: string[];
  errors: FileDiagnostic[];
  errorCount: number;
}

function remarksOf({ decoder, errors, errorCount, notices }: JobContext): SetupRemarks {
  return { notices: [...notices, ...noticesAbout(decoder)], errors, errorCount };
}

function examplesIn({ bytes }: SourceText, kind: TestRequest['kind']): Example[] {
  if (kind === 'examples') return readExamples(bytes).examples;
  return Array.from(
    readTrees(bytes, () => undefined),
    (input) => ({ start: input.start, end: input.end, input, claims: [] }),
  );
}

/** What the worker can be asked. Each job gets its setup loaded, and one argument. */
export const jobs = {
  ...learningJobs,

  async translate(
    context: JobContext,
    { passages, neighbours, picture }: Selection,
  ): Promise<SetupRemarks & { results: Explanation[] }> {
    const work = explainInputs(context.decoder, [...readPassages(passages)], {
      neighbours: readPassages(neighbours),
      picture,
    });
    return { results: await context.pace(work), ...remarksOf(context) };
  },

  async test(
    context: JobContext,
    request: TestRequest,
  ): Promise<SetupRemarks & { outcomes: TestOutcome[]; coverage?: FileCoverage[] }> {
    const text = new SourceText(request.text);
    const all = examplesIn(text, request.kind);
    const only = new Set(request.only ?? all.keys());
    const [examples, others] = [true, false].map((wanted) => all.filter((_, index) => only.has(index) === wanted));
    const coverage = request.coverage ? new Coverage(context.grammar) : undefined;
    const outcomes = await context.pace(runExamples(context.decoder, text, examples, { coverage, others }));
    return { outcomes, coverage: coverage?.files(), ...remarksOf(context) };
  },

  async trace({ decoder, pace }: JobContext, { passages, neighbours }: Selection): Promise<Trace | undefined> {
    const [placed] = readPassages(passages);
    return placed && pace(traceInput(decoder, placed, readPassages(neighbours)));
  },

  /** Answers with a sentence if there is no such rule. */
  async followRule(
    { decoder, pace }: JobContext,
    { file, line, inputs }: RulePlace & { inputs: InputText[] },
  ): Promise<RuleReport | string> {
    const rule = ruleOnLine(decoder, (other) => isSameFile(other, file), line);
    return typeof rule === 'string' ? rule : pace(followRule(decoder, rule, inputsOf(decoder, inputs)));
  },

  nodeFacts({ decoder }: JobContext, passage: Passage): NodeFacts | undefined {
    const [placed] = readPassages([passage]);
    return placed && nodeFacts(decoder, placed.input, placed.text);
  },

  async convert(
    { grammar, errors, errorCount, notices, pace }: JobContext,
    to: DialectName,
  ): Promise<SetupRemarks & { text: string }> {
    const lines: string[] = [];
    const conversion = await pace(convert(grammar, to, (line) => lines.push(`${line}\n`)));
    return { text: lines.join(''), errors, errorCount, notices: [...notices, ...conversion.notices] };
  },

  checkTable: ({ decoder }: JobContext, source: GrammarSource): ReturnType<typeof checkTable> =>
    checkTable(source, decoder.checkpoint),

  labelUsage: ({ grammar, pace }: JobContext): Promise<UsageData> => pace(usageOf(grammar)),

  rulesWithLabel: (
    { grammar }: JobContext,
    { label, anywhere, most }: { label: string; anywhere: boolean; most: number },
  ): RulePlace[] => rulesWithLabel(grammar, label, anywhere, most),

  async ruleMatches(
    { decoder, pace }: JobContext,
    { file, inputs }: { file: string; inputs: InputText[] },
  ): Promise<RuleMatches | undefined> {
    const layer = decoder.grammar.layers.find((candidate) => isSameFile(candidate.file ?? '', file));
    return layer && pace(countMatches(decoder.varied({ k: 1 }), layer, inputsOf(decoder, inputs)));
  },

  inputFacts: async (
    { pace }: JobContext,
    { file, binarize }: { file: string; binarize: Binarization },
  ): Promise<InputFacts> => pace(factsOfInputs(file, await readWhole(file), binarize)),
};

/** The inputs of the jobs that have any. A table that is too large to keep whole is filtered to their words. */
const INPUTS_OF: { [Name in JobName]?: (argument: JobArgument<Name>) => Input[] } = {
  translate: ({ passages, neighbours }) => Array.from(readPassages([...passages, ...neighbours]), ({ input }) => input),
  trace: (selection) => INPUTS_OF.translate?.(selection) ?? [],
  nodeFacts: (passage) => INPUTS_OF.translate?.({ passages: [{ ...passage, focus: undefined }], neighbours: [] }) ?? [],
  alignment: (excerpt) => examplesOf(excerpt).examples.map(({ input }) => input),
  missingRules: (excerpt) => INPUTS_OF.alignment?.(excerpt) ?? [],
  tune: (excerpt) => INPUTS_OF.alignment?.(excerpt) ?? [],
  test: ({ text, kind }) => examplesIn(new SourceText(text), kind).map(({ input }) => input),
};

export function demandOf(name: JobName, argument: unknown): Demand {
  const inputsIn = INPUTS_OF[name] as ((argument: unknown) => Input[]) | undefined;
  return { words: inputsIn && (() => inputsIn(argument).flatMap(wordsOfInput)) };
}

export function runJob(name: JobName, context: JobContext, argument: unknown): unknown {
  return (jobs as Record<JobName, (context: JobContext, argument: never) => unknown>)[name](context, argument as never);
}

export type JobName = keyof typeof jobs;
export type JobArgument<Name extends JobName> = Parameters<(typeof jobs)[Name]>[1];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
