import { grammarFacts, nodeFacts, type GrammarFacts, type NodeFacts } from '../analysis/facts';
import { noticesAbout } from '../analysis/notices';
import type { InputResult } from '../analysis/report';
import { describeResult, translateInput } from '../analysis/translate';
import type { Decoder } from '../decode/decoder';
import { readPassage, type Passage } from '../formats/passage';
import type { FileDiagnostic } from '../text/diagnostics';
import type { LoadedSetup } from './library';

export interface JobContext extends LoadedSetup {
  decoder: Decoder;
}

export interface Translated {
  results: InputResult[];
  notices: string[];
  errors: FileDiagnostic[];
  errorCount: number;
}

/** What the worker can be asked. Each job gets its setup loaded, and one argument. */
export const jobs = {
  translate: ({ decoder, errors, errorCount }: JobContext, passages: Passage[]): Translated => {
    const results = passages.flatMap((passage) => {
      const { inputs, text } = readPassage(passage);
      return inputs.map((input) => describeResult(decoder, translateInput(decoder, input, text), text));
    });
    return { results, notices: noticesAbout(decoder), errors, errorCount };
  },

  nodeFacts: ({ decoder }: JobContext, passage: Passage): NodeFacts | undefined => {
    const { inputs, text } = readPassage(passage);
    return inputs.length > 0 ? nodeFacts(decoder, inputs[0], text) : undefined;
  },

  grammarFacts: ({ decoder }: JobContext): GrammarFacts => grammarFacts(decoder),
};

export type JobName = keyof typeof jobs;
export type JobArgument<Name extends JobName> = Parameters<(typeof jobs)[Name]>[1];
export type JobResult<Name extends JobName> = ReturnType<(typeof jobs)[Name]>;
