import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { UserError } from '../index';
import { registerBleu } from './bleu';
import { registerCheck } from './check';
import { registerConvert } from './convert';
import { registerCoverage } from './coverage';
import { registerDiff } from './diff';
import { Exit } from './exit';
import { registerExplain } from './explain';
import { registerExtract } from './extract';
import { registerFormat } from './format';
import { registerGenerate } from './generate';
import { registerLm } from './lm';
import { registerLsp } from './lsp';
import { registerParse } from './parse';
import { tell } from './terminal';
import { registerTest } from './test';
import { registerTransform } from './transform';
import { registerTranslate } from './translate';
import { registerTune } from './tune';

const COMMANDS = [
  registerCheck,
  registerTranslate,
  registerExplain,
  registerTest,
  registerGenerate,
  registerCoverage,
  registerDiff,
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

export async function runCommand(): Promise<void> {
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
    // Left to itself, Commander skips one argument too few in Electron.
    await program.parseAsync(process.argv.slice(2), { from: 'user' });
  } catch (error) {
    if (error instanceof UserError) tell(error.message);
    else if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? Exit.Fine : Exit.Unusable;
  }
}
