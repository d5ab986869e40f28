#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { TuningError } from '../analysis/tuning';
import { LimitError } from '../decode/interruption';
import { CorpusError } from '../project/corpus';
import { FileError } from '../project/files';
import { WriteError } from '../project/output';
import { messageOf } from '../text/wording';
import { registerBleu } from './bleu';
import { registerCheck } from './check';
import { registerConvert } from './convert';
import { Exit, tell, UsageError } from './exit';
import { registerExplain } from './explain';
import { registerExtract } from './extract';
import { registerFormat } from './format';
import { registerLm } from './lm';
import { registerLsp } from './lsp';
import { registerParse } from './parse';
import { registerTest } from './test';
import { registerTransform } from './transform';
import { registerTranslate } from './translate';
import { registerTune } from './tune';

const COMMANDS = [
  registerCheck,
  registerTranslate,
  registerExplain,
  registerTest,
  registerConvert,
  registerFormat,
  registerParse,
  registerExtract,
  registerLm,
  registerBleu,
  registerTune,
  registerTransform,
  registerLsp,
];

const FOR_THE_USER = [FileError, WriteError, UsageError, CorpusError, LimitError, TuningError];

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') tell(`Cannot write the output: ${error.message}.`);
  process.exit(error.code === 'EPIPE' ? process.exitCode : Exit.Unusable);
});
// Messages that nobody reads must not stop the work.
process.stderr.on('error', () => undefined);

const program = new Command('treeloom')
  .description('Check, run and learn xRs and SCFG translation grammars.')
  .version(version)
  .exitOverride();
for (const register of COMMANDS) register(program);

try {
  await program.parseAsync();
} catch (error) {
  if (FOR_THE_USER.some((kind) => error instanceof kind)) tell(messageOf(error));
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? Exit.Fine : Exit.Unusable;
}
