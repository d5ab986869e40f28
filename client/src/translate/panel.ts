import * as vscode from 'vscode';
import type { FromPanel, PanelState } from './panel-messages';

export const PANEL_TYPE = 'treeloom.translation';

/** The script comes from another origin. Without `crossorigin`, the page would be told nothing of its exceptions. */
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
  <body><script crossorigin src="${asset('panel.js')}"></script></body>
</html>`;
}

/** The webview beside the editor. Its page is fixed: all that users wrote reaches it as data. */
export class Panel implements vscode.Disposable {
  private state: PanelState | undefined;

  /** `panel` is a new one, or one that VS Code has restored. */
  constructor(
    private readonly panel: vscode.WebviewPanel,
    extensionUri: vscode.Uri,
    onMessage: (message: FromPanel) => void,
    onClose: () => void,
  ) {
    const assets = vscode.Uri.joinPath(extensionUri, 'dist');
    panel.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    panel.webview.html = pageFor(panel.webview, assets);
    panel.webview.onDidReceiveMessage((message: FromPanel) => {
      // A hidden webview is discarded, and starts empty when it is shown again.
      if (message.type === 'ready' && this.state) this.show(this.state);
      else onMessage(message);
    });
    panel.onDidDispose(onClose);
  }

  get isVisible(): boolean {
    return this.panel.visible;
  }

  get isActive(): boolean {
    return this.panel.active;
  }

  show(state: PanelState): void {
    this.state = state;
    void this.panel.webview.postMessage(state);
  }

  /** With no `column` it stays in its own, unless it would cover the editor there. */
  reveal(title: string, besideEditor: vscode.ViewColumn, column?: vscode.ViewColumn): void {
    const { panel } = this;
    panel.title = title;
    const coversEditor = panel.viewColumn === vscode.window.activeTextEditor?.viewColumn;
    if (column !== undefined || !panel.visible) panel.reveal(column ?? (coversEditor ? besideEditor : undefined), true);
  }

  focus(): void {
    this.panel.reveal(undefined, false);
  }

  dispose(): void {
    this.panel.dispose();
  }
}
