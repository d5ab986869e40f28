import * as vscode from 'vscode';
import type { Template } from './template';

const VALID_NAME = /^[^\s.\\/:*?"<>|]([^\\/:*?"<>|]*[^\s.\\/:*?"<>|])?$/;

/** A step of a walkthrough takes the focus again 250 ms after it gets it, even from a prompt. */
const WALKTHROUGH_FOCUS_MS = 350;

interface NewProject {
  template: Template;
  /** It does not exist yet. */
  folder: vscode.Uri;
  name: string;
}

/** In lower case, as Windows and macOS would take `Pets` for `pets`. */
function folded(name: string): string {
  return name.normalize().toLowerCase();
}

async function namesIn(parent: vscode.Uri): Promise<Set<string>> {
  return new Set((await vscode.workspace.fs.readDirectory(parent)).map(([name]) => folded(name)));
}

function freeName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(folded(name)); number++) name = `${wanted}-${number}`;
  return name;
}

function objectionTo(name: string, taken: Set<string>): string | undefined {
  if (name === '') return 'Type a name.';
  if (!VALID_NAME.test(name)) return 'A name cannot have any of \\ / : * ? " < > |, or a space or a dot at either end.';
  return taken.has(folded(name)) ? 'There is a file or folder of this name already.' : undefined;
}

/**
 * A series of prompts. Each stays up until the next replaces it: closing one hands the focus back to the editor or
 * the walkthrough, which may then take it from the next.
 */
class Prompts implements vscode.Disposable {
  private readonly shown: vscode.Disposable[] = [];

  constructor(private readonly title: string) {}

  pick<Item extends vscode.QuickPickItem>(items: Item[], placeholder: string): Promise<Item | undefined> {
    const list = Object.assign(vscode.window.createQuickPick<Item>(), { items, placeholder, matchOnDescription: true });
    return new Promise((resolve) => {
      list.onDidAccept(() => list.selectedItems.length > 0 && resolve(list.selectedItems[0]));
      this.show(list, () => resolve(undefined));
    });
  }

  /** The name of a folder that `parent` does not have. */
  async name(parent: vscode.Uri, wanted: string): Promise<string | undefined> {
    let taken = await namesIn(parent);
    const box = vscode.window.createInputBox();
    box.value = freeName(wanted, taken);
    box.prompt = 'The name of its folder, which will be new';
    box.onDidChangeValue((name) => (box.validationMessage = objectionTo(name, taken)));
    return new Promise((resolve, reject) => {
      const accept = async (name: string): Promise<void> => {
        // The box may have been open for long.
        taken = await namesIn(parent);
        box.validationMessage = objectionTo(name, taken);
        if (box.validationMessage === undefined) resolve(name);
      };
      box.onDidAccept(() => accept(box.value).catch(reject));
      this.show(box, () => resolve(undefined));
    });
  }

  dispose(): void {
    vscode.Disposable.from(...this.shown).dispose();
  }

  private show(input: vscode.QuickInput, onHide: () => void): void {
    this.shown.push(input);
    input.title = this.title;
    // In a new profile, the Welcome page takes the focus at about this time.
    input.ignoreFocusOut = true;
    input.onDidHide(onHide);
    input.show();
  }
}

async function askForParent(prompts: Prompts): Promise<vscode.Uri | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 1) return folders[0].uri;
  const items = folders.map(({ name, uri }) => ({ label: name, description: uri.fsPath, uri }));
  if (items.length > 1) return (await prompts.pick(items, 'Where to put the project'))?.uri;
  const options = { canSelectFolders: true, canSelectFiles: false, title: 'Where to Put the Project' };
  return (await vscode.window.showOpenDialog(options))?.at(0);
}

/** Nothing, if the user cancels. */
export async function askForProject(title: string, templates: Template[]): Promise<NewProject | undefined> {
  // The API has no type for a walkthrough's tab.
  const { activeTab } = vscode.window.tabGroups.activeTabGroup;
  if (activeTab && !activeTab.input) await new Promise((resolve) => setTimeout(resolve, WALKTHROUGH_FOCUS_MS));
  const prompts = new Prompts(title);
  try {
    const template = await prompts.pick(templates, 'The grammar to start from');
    const parent = template && (await askForParent(prompts));
    const name = parent && (await prompts.name(parent, template.suggestedName));
    return parent && name ? { template, folder: vscode.Uri.joinPath(parent, name), name } : undefined;
  } finally {
    prompts.dispose();
  }
}
