import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { withoutLinks } from '../connection/places';
import type { Preview } from '../translate/preview';
import { showProject } from './layout';
import { askForProject } from './prompts';
import { exampleTemplates, starterTemplates, type MainFiles, type Template } from './template';

const PENDING_KEY = 'pendingProject';

/** A project that is to be shown once VS Code has opened its folder, which restarts the extension. */
interface Pending extends MainFiles {
  folder: string;
}

/** New Grammar Project and Open Example. Both fill a new folder, so nothing of the user's is overwritten. */
export class ProjectCommands implements vscode.Disposable {
  private readonly commands: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly client: BaseLanguageClient,
    private readonly preview: Preview,
  ) {
    this.commands = vscode.Disposable.from(
      vscode.commands.registerCommand('treeloom.newProject', () =>
        this.reportingErrors(() => this.create('New Grammar Project', starterTemplates())),
      ),
      vscode.commands.registerCommand('treeloom.openExample', () =>
        this.reportingErrors(async () => this.create('Open Example', await exampleTemplates(context.extensionUri))),
      ),
    );
    void this.reportingErrors(() => this.showPending());
  }

  dispose(): void {
    this.commands.dispose();
  }

  private async create(title: string, templates: Template[]): Promise<void> {
    const project = await askForProject(title, templates);
    if (!project) return;
    const { template, folder, name } = project;
    const { contents, ...files } = template.filesFor(name);
    for (const [file, content] of contents)
      await vscode.workspace.fs.writeFile(vscode.Uri.joinPath(folder, file), content);
    if (vscode.workspace.getWorkspaceFolder(folder)) return showProject(this.preview, folder, files);

    // The Test Explorer sees only the files of a workspace.
    await this.context.globalState.update(PENDING_KEY, { ...files, folder: folder.toString() } satisfies Pending);
    await vscode.commands.executeCommand('vscode.openFolder', folder);
  }

  private async showPending(): Promise<void> {
    const pending = this.context.globalState.get<Pending>(PENDING_KEY);
    const folder = pending && vscode.Uri.parse(pending.folder);
    // Other windows share the state, and leave it to the one that has the folder.
    if (!folder || !vscode.workspace.getWorkspaceFolder(folder)) return;
    await this.context.globalState.update(PENDING_KEY, undefined);
    await showProject(this.preview, folder, pending);
  }

  /** The walkthrough's buttons would drop an error without showing it. */
  private async reportingErrors(action: () => Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      this.client.error('The project could not be opened.', error, false);
      const reason = error instanceof Error ? error.message : String(error);
      void vscode.window.showErrorMessage(withoutLinks(`The project could not be opened: ${reason}`));
    }
  }
}
