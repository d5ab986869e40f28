import * as vscode from 'vscode';
import { STARTERS } from './starters';

/** The two files of a project that are put on screen, by their names in its folder. */
export interface MainFiles {
  grammar: string;
  examples: string;
}

export interface ProjectFiles extends MainFiles {
  /** Every file, by its name. */
  contents: Map<string, Uint8Array>;
}

/** What a new folder can be filled with: a starter, or a copy of an example. */
export interface Template extends vscode.QuickPickItem {
  suggestedName: string;
  filesFor(name: string): ProjectFiles;
}

interface Setup {
  grammars: string[];
}

function configFile(name: string, setup: Setup): [string, Uint8Array] {
  return [
    'treeloom.json',
    new TextEncoder().encode(`${JSON.stringify({ setups: { [name]: setup } }, undefined, 2)}\n`),
  ];
}

export function starterTemplates(): Template[] {
  return STARTERS.map(({ label, description, files, lists = {} }) => ({
    label,
    description,
    suggestedName: 'my-grammar',
    filesFor(name) {
      const named = Object.entries(files).map(
        ([extension, text]) => [`${name}.${extension}`, new TextEncoder().encode(text)] as const,
      );
      const [[grammar], [examples]] = named;
      const listed = Object.entries(lists).map(([file, text]) => [file, new TextEncoder().encode(text)] as const);
      return { grammar, examples, contents: new Map([...named, ...listed, configFile(name, { grammars: [grammar] })]) };
    },
  }));
}

/** The first sentence of a grammar's opening comment, up to any aside. */
function summaryOf(grammar: string): string | undefined {
  return /^% (.+?)(?:[.:]|, with)/.exec(grammar)?.[1];
}

/** One for each setup of the shipped examples/. Its files are those that share the stem of its grammar. */
export async function exampleTemplates(extensionUri: vscode.Uri): Promise<Template[]> {
  const { fs } = vscode.workspace;
  const folder = vscode.Uri.joinPath(extensionUri, 'examples');
  const read = async (name: string): Promise<[string, Uint8Array]> => [
    name,
    await fs.readFile(vscode.Uri.joinPath(folder, name)),
  ];
  const names = new TextDecoder().decode(await fs.readFile(vscode.Uri.joinPath(extensionUri, 'dist/examples.txt')));
  const shipped = new Map(await Promise.all(names.split('\n').map(read)));
  const textOf = (name: string): string => new TextDecoder().decode(shipped.get(name));
  const { setups } = JSON.parse(textOf('treeloom.json')) as { setups: Record<string, Setup> };

  return Object.entries(setups).map(([name, setup]) => {
    const [grammar] = setup.grammars;
    const [stem] = grammar.split('.');
    const own = [...shipped].filter(([file]) => file.startsWith(`${stem}.`));
    return {
      label: grammar,
      description: summaryOf(textOf(grammar)),
      suggestedName: stem,
      filesFor: () => ({ grammar, examples: `${stem}.examples`, contents: new Map([...own, configFile(name, setup)]) }),
    };
  });
}
