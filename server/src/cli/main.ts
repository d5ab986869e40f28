#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { FileError } from '../project/files';
import { registerCheck } from './check';
import { registerConvert } from './convert';
import { Exit, tell, UsageError } from './exit';
import { registerExplain } from './explain';
import { registerFormat } from './format';
import { registerLsp } from './lsp';
import { registerParse } from './parse';
import { registerTest } from './test';
import { registerTranslate } from './translate';

const COMMANDS = [
  registerCheck,
  registerTranslate,
  registerExplain,
  registerTest,
  registerConvert,
  registerFormat,
  registerParse,
  registerLsp,
];

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') tell(`Cannot write the output: ${error.message}.`);
  process.exit(error.code === 'EPIPE' ? process.exitCode : Exit.Unusable);
});

const program = new Command('treeloom')
  .description('Check and run xRs and SCFG translation grammars.')
  .version(version)
  .exitOverride();
for (const register of COMMANDS) register(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof FileError || error instanceof UsageError) tell(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? Exit.Fine : Exit.Unusable;
}
