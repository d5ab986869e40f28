import { nodeTransport } from '../lsp/node-transport';
import { startServer } from '../lsp/server';
import './host';

// The extension's entry to the server. VS Code forks it, and talks over the IPC channel of the fork.

void startServer(nodeTransport(process.send ? 'ipc' : 'stdio'));
