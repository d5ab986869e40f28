import { startServer } from './server';

// The extension's entry to the server. VS Code forks it, and talks over the IPC channel of the fork.

startServer(process.send ? 'ipc' : 'stdio');
