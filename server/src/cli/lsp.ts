import { Option, type Command } from 'commander';

export function registerLsp(program: Command): void {
  program
    .command('lsp')
    .description('run the language server')
    .option('--stdio', 'talk on standard input and output, which is the only transport')
    .addOption(new Option('--clientProcessId <pid>', 'end when this process does').hideHelp())
    .action(async () => {
      // Loaded on demand, so that the other commands start without it.
      const [{ startServer }, { nodeTransport }] = await Promise.all([
        import('../lsp/server'),
        import('../lsp/node-transport'),
      ]);
      await startServer(nodeTransport('stdio'));
    });
}
