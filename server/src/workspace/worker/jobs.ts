import type { FileDiagnostic } from '../../base/diagnostics';
import { SourceText } from '../../base/source-text';
import type { GrammarSource } from '../../compile/compile-layer';
import { convert } from '../../convert/convert';
import { factsOfInputs, noFacts, type InputFacts } from '../../documents/input-facts';
import type { UsageData } from '../../documents/label-usage';
import { explainInputs } from '../../explain/explainer';
import { nodeFacts, type NodeFacts } from '../../explain/node-facts';
import { noticesAbout } from '../../explain/notices';
import type {
  Explanation,
  FileCoverage,
  InputResult,
  RulePlace,
  RuleReport,
  TestOutcome,
  Trace,
} from '../../explain/report';
import { followRule, ruleOnLine } from '../../explain/rule-usage';
import { inputsOf, oneInput, type GivenInput, type InputText } from '../../explain/setup-inputs';
import { countMatches, rulesWithLabel, usageOf, type RuleMatches } from '../../explain/table-facts';
import { traceInput } from '../../explain/trace';
import { describeResult, translateInput } from '../../explain/translate';
import type { Binarization } from '../../model/tree/binarize';
import type { DialectName } from '../../syntax/dialects';
import { inputOfExample, readExamples, type Example } from '../../syntax/inputs/examples';
import { readInputs } from '../../syntax/inputs/input-kinds';
import { readSlices, type InputSlice, type PlacedInput } from '../../syntax/inputs/input-slice';
import { readTrees, wordsOfInput, type Input } from '../../syntax/inputs/inputs';
import { bestTranslations, firstChange, type ChangedTranslation } from '../../testing/changed-translation';
import { Coverage } from '../../testing/coverage';
import { runExamples } from '../../testing/run-examples';
import { checkTable } from '../checking/table-check';
import { isSameFile } from '../files/file-identity';
import { readWhole, unlessUnreadable } from '../files/read';
import type { Demand } from '../loading/grammar-cache';
import { scanFolder, type Scan, type ScanRequest } from '../setups/folder-scan';
import { corpusJobs } from './corpus-jobs';
import { generatingJobs } from './generating-jobs';
import type { JobContext, Trial } from './job-context';
import { examplesOf, learningJobs } from './learning-jobs';

export interface Selection {
  slices: InputSlice[];
  /** Other inputs of the document, which help to explain a failure. */
  neighbours: InputSlice[];
  /** The setup's other examples, which a fix is tried on too. */
  others?: InputText[];
  picture?: boolean;
  isQuick?: boolean;
}

interface TestRequest {
  text: string;
  /** A treebank's trees are examples that expect only to be translated. */
  kind: 'examples' | 'treebank';
  /** The indexes of the examples to run; by default, all. */
  only?: number[];
  coverage?: boolean;
  /** An example that takes longer is given up. */
  mostMs?: number;
  /** The setup's other examples, which a fix is tried on too. */
  others?: InputText[];
  /** Leaves the causes out. */
  isQuick?: boolean;
}

interface TestResult extends SetupRemarks {
  /** Of the examples that were not given up, in order. */
  outcomes: TestOutcome[];
  /** The indexes of the others. */
  unfinished: number[];
  coverage?: FileCoverage[];
}

/** What the user should know of the setup that a result came from. */
export interface SetupRemarks {
  notices: string[];
  errors: FileDiagnostic[];
  errorCount: number;
}

/** A neighbour only helps to rank the causes of a failure, so a slow one is not waited for. */
const NEIGHBOUR_MS = 200;
const TRIAL_MS = 1000;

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
  ...generatingJobs,
  ...corpusJobs,

  load: remarksOf,

  translateText({ decoder }: JobContext, given: GivenInput): InputResult {
    const { input, text } = oneInput(decoder, given);
    return describeResult(decoder, translateInput(decoder, input, text), text);
  },

  explainText: async (
    { decoder, pace }: JobContext,
    { others = [], isQuick, ...given }: GivenInput & Pick<Selection, 'others' | 'isQuick'>,
  ): Promise<Explanation> =>
    (
      await pace(explainInputs(decoder, [oneInput(decoder, given)], { neighbours: inputsOf(decoder, others), isQuick }))
    )[0],

  async translate(
    context: JobContext,
    { slices, neighbours, others = [], picture, isQuick }: Selection,
  ): Promise<SetupRemarks & { results: Explanation[] }> {
    const work = explainInputs(context.decoder, [...readSlices(slices)], {
      neighbours: isQuick ? [] : [...readSlices(neighbours), ...inputsOf(context.decoder, others)],
      picture,
      isQuick,
      timeLimits: { neighbour: context.within(NEIGHBOUR_MS) },
    });
    return { results: await context.pace(work), ...remarksOf(context) };
  },

  async test(context: JobContext, request: TestRequest): Promise<TestResult> {
    const text = new SourceText(request.text);
    const all = examplesIn(text, request.kind);
    const only = new Set(request.only ?? all.keys());
    const [examples, others] = [true, false].map((wanted) => all.filter((_, index) => only.has(index) === wanted));
    const coverage = request.coverage ? new Coverage(context.grammar) : undefined;
    const timeLimits = { input: context.within(request.mostMs ?? Infinity), neighbour: context.within(NEIGHBOUR_MS) };
    const neighbours = function* (): Generator<PlacedInput> {
      for (const example of others) yield { input: inputOfExample(example, text), text };
      yield* inputsOf(context.decoder, request.others ?? []);
    };
    const options = { coverage, neighbours: neighbours(), timeLimits, isQuick: request.isQuick };
    const outcomes = await context.pace(runExamples(context.decoder, text, examples, options));
    const unfinished = [...all.keys()].filter((index) => only.has(index)).filter((_, at) => !(at in outcomes));
    return { outcomes: outcomes.flat(), unfinished, coverage: coverage?.files(), ...remarksOf(context) };
  },

  async trace({ decoder, pace }: JobContext, { slices, neighbours }: Selection): Promise<Trace | undefined> {
    const [placed] = readSlices(slices);
    return placed && pace(traceInput(decoder, placed, readSlices(neighbours)));
  },

  /** Answers with a sentence if there is no such rule. */
  async followRule(
    { decoder, pace }: JobContext,
    { file, line, inputs }: RulePlace & { inputs: InputText[] },
  ): Promise<RuleReport | string> {
    const rule = ruleOnLine(decoder, (other) => isSameFile(other, file), line);
    return typeof rule === 'string' ? rule : pace(followRule(decoder, rule, inputsOf(decoder, inputs)));
  },

  nodeFacts({ decoder }: JobContext, slice: InputSlice): NodeFacts | undefined {
    const [placed] = readSlices([slice]);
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
    return layer && pace(countMatches(decoder.varied({ k: 1 }), layer.file ?? '', inputsOf(decoder, inputs)));
  },

  /** Of all the files together. One that cannot be read is left out. */
  async inputFacts(
    { pace }: JobContext,
    { files, binarize }: { files: string[]; binarize: Binarization },
  ): Promise<InputFacts> {
    const facts = noFacts();
    for (const file of files) {
      const bytes = await readWhole(file).catch(unlessUnreadable);
      if (bytes) await pace(factsOfInputs(file, bytes, binarize, facts));
    }
    return facts;
  },

  /** For each trial, the first input whose best translation it changes. */
  async tryEdits(
    { decoder, decoderAfter, pace, within }: JobContext,
    { inputs, trials }: { inputs: InputText[]; trials: Trial[] },
  ): Promise<(ChangedTranslation | undefined)[]> {
    const known = await pace(bestTranslations(decoder.varied({ k: 1 }), inputsOf(decoder, inputs), within(TRIAL_MS)));
    const changes: (ChangedTranslation | undefined)[] = [];
    for (const trial of trials) {
      const after = (await decoderAfter(trial)).varied({ k: 1 });
      const edited = inputs.map(({ file, bytes }) => ({ file, bytes: trial.texts.get(file) ?? bytes }));
      changes.push(await pace(firstChange(after, inputsOf(after, edited), known, within(TRIAL_MS))));
    }
    return changes;
  },

  scan: (_: JobContext, request: ScanRequest): Promise<Scan> => scanFolder(request),
};

/** The inputs of the jobs that have any. A table that is too large to keep whole is filtered to their words. */
const INPUTS_OF: { [Name in JobName]?: (argument: JobArgument<Name>) => Input[] } = {
  load: () => [],
  translateText: ({ text }) =>
    (['trees', 'sentences'] as const).flatMap((kind) => [...readInputs(Buffer.from(text), kind, () => undefined)]),
  explainText: (given) => INPUTS_OF.translateText?.(given) ?? [],
  translate: ({ slices, neighbours }) => Array.from(readSlices([...slices, ...neighbours]), ({ input }) => input),
  trace: (selection) => INPUTS_OF.translate?.(selection) ?? [],
  nodeFacts: (slice) => INPUTS_OF.translate?.({ slices: [{ ...slice, focus: undefined }], neighbours: [] }) ?? [],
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
