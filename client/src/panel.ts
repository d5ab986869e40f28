import * as vscode from 'vscode';
import type { FromPanel, PanelState } from './panel-messages';

function pageFor(webview: vscode.Webview, assets: vscode.Uri): string {
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${asset('panel.css')}">
  </head>
  <body><script src="${asset('panel.js')}"></script></body>
</html>`;
}

/** The webview beside the editor. Its page is fixed: all that users wrote reaches it as data. */
export class Panel implements vscode.Disposable {
  private readonly panel: vscode.WebviewPanel;
  private state: PanelState | undefined;

  constructor(extensionUri: vscode.Uri, onMessage: (message: FromPanel) => void, onClose: () => void) {
    const assets = vscode.Uri.joinPath(extensionUri, 'dist');
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    this.panel = vscode.window.createWebviewPanel('treeloom.translation', 'Translation', place, {
      enableScripts: true,
      localResourceRoots: [assets],
    });
    this.panel.webview.html = pageFor(this.panel.webview, assets);
    this.panel.webview.onDidReceiveMessage((message: FromPanel) => {
      // A hidden webview is discarded, and starts empty when it is shown again.
      if (message.type === 'ready' && this.state) this.show(this.state);
      else onMessage(message);
    });
    this.panel.onDidDispose(onClose);
  }

  show(state: PanelState): void {
    this.state = state;
    void this.panel.webview.postMessage(state);
  }

  reveal(title: string): void {
    this.panel.title = title;
    const coversEditor = this.panel.viewColumn === vscode.window.activeTextEditor?.viewColumn;
    if (!this.panel.visible) this.panel.reveal(coversEditor ? vscode.ViewColumn.Beside : undefined, true);
  }

  dispose(): void {
    this.panel.dispose();
  }
}
