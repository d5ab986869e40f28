import {
  createProtocolConnection,
  IPCMessageReader,
  IPCMessageWriter,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import type { Transport } from './connection';

const CLIENT_CHECK_MS = 3000;

export function nodeTransport(channel: 'ipc' | 'stdio'): Transport {
  const { node, electron } = process.versions;
  return {
    raw:
      channel === 'ipc'
        ? createProtocolConnection(new IPCMessageReader(process), new IPCMessageWriter(process))
        : createProtocolConnection(new StreamMessageReader(process.stdin), new StreamMessageWriter(process.stdout)),
    runtime: `on Node ${node}${electron ? ` in Electron ${electron}` : ''}, ${process.platform}`,
    bundle: import.meta.url,
    exit: (code) => process.exit(code),
    watchClient(processId, onEnded) {
      setInterval(() => {
        try {
          process.kill(processId, 0);
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code === 'ESRCH') onEnded();
        }
      }, CLIENT_CHECK_MS);
    },
    onDisconnect: (listener) => process.on('disconnect', listener),
    onUncaught: (listener) => process.on('uncaughtException', listener).on('unhandledRejection', listener),
    print: (message) => process.stderr.write(`${message}\n`),
  };
}
