import { BrowserMessageReader, BrowserMessageWriter, createProtocolConnection } from 'vscode-languageserver/browser';
import { serveWorker } from '../ide/editor-files/serve-worker';
import type { Transport } from '../lsp/connection';
import { startServer } from '../lsp/server';
import { useBrowserHost, type Start } from './host';

// The entry point of every web worker: the server's, and those that run its jobs.

declare const self: DedicatedWorkerGlobalScope;

function transportOf(bundle: string): Transport {
  return {
    raw: createProtocolConnection(new BrowserMessageReader(self), new BrowserMessageWriter(self)),
    runtime: 'in a web worker',
    bundle,
    exit: () => self.close(),
    onUncaught(listener) {
      self.addEventListener('error', ({ error }) => listener(error));
      self.addEventListener('unhandledrejection', ({ reason }) => listener(reason));
    },
    print: (message) => console.error(message),
  };
}

self.onmessage = ({ data: start }: MessageEvent<Start>) => {
  useBrowserHost(start);
  if (start.role === 'server') return void startServer(transportOf(start.bundle));
  const receive = serveWorker((message) => self.postMessage(message));
  self.onmessage = ({ data }) => receive(data as never);
};
