import * as vscode from 'vscode';
import {
  BrowserMessageReader,
  BrowserMessageWriter,
  LanguageClient,
  type Message,
  type MessageTransports,
} from 'vscode-languageclient/browser';
import { activateWith } from '../extension';

// The extension's entry in a browser, where the server is a web worker.

export { deactivate } from '../extension';

/** Sends JSON, as every other transport does. VS Code's settings are proxies, which a message cannot clone. */
class JsonWriter extends BrowserMessageWriter {
  override write(message: Message): Promise<void> {
    return super.write(JSON.parse(JSON.stringify(message)) as Message);
  }
}

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const bundle = vscode.Uri.joinPath(context.extensionUri, 'dist/web-worker.js');
  const startServer = async (): Promise<MessageTransports> => {
    // A worker's script must have the page's origin, which an extension's files do not.
    const code = new TextDecoder().decode(await vscode.workspace.fs.readFile(bundle));
    const script = URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
    const worker = new Worker(script, { name: 'Treeloom server' });
    worker.postMessage({ role: 'server', script, bundle: bundle.toString() });
    // The library would not know it for a worker, since VS Code has replaced the constructor.
    return { reader: new BrowserMessageReader(worker), writer: new JsonWriter(worker) };
  };
  return activateWith(context, {
    hasDisk: false,
    clientFor: (options) => new LanguageClient('treeloom', 'Treeloom', startServer, options),
  });
}
