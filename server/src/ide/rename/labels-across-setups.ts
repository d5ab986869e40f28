import { SourceText } from '../../base/source-text';
import type { GrammarSource } from '../../compile/compile-layer';
import { applied, editsOf, Refusal, replacing, type Change, type Edit } from '../../documents/edits';
import type { GrammarIndex } from '../../documents/grammar-index';
import { Role } from '../../documents/label-usage';
import { RuleDocument } from '../../documents/rule-document';
import { readConfig } from '../../syntax/config/treeloom-json';
import { SAMPLE_BYTES } from '../../syntax/dialects';
import { kindOfContent, kindOfName, type FileKind } from '../../syntax/file-kinds';
import { identityOf } from '../../workspace/files/file-identity';
import { basename } from '../../workspace/files/paths';
import { readStart, streamFile, unlessUnreadable } from '../../workspace/files/read';
import { allGrammarsOf, hintedGrammars, type Setup } from '../../workspace/setups/setup';
import { AuthoredPlaces } from '../navigation/authored-places';
import { tryEdits } from '../refactor/edit-trials';
import { setupsAround, type Served } from '../refactor/shared-setups';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';
import { byFile } from './authored-rename';
import { renamedIn, renamingOf, type Derivations, type Renaming } from './labels-in-document';
import { checkDistinct, checkRenaming, derivationsOf } from './refusals';

// A label is renamed in a setup, then in each setup that shares a changed file with it, and so on.

/** Editors hold no larger file in a way that lets it be edited. */
const MOST_BYTES = 32 * 1024 * 1024;

interface Part {
  source: GrammarSource;
  /** Absent for an input whose name does not tell. */
  kind?: FileKind;
}

interface RenamedFile {
  file: string;
  labels: Set<string>;
  changes: Change[];
  /** Absent if it cannot be edited. */
  text?: SourceText;
}

interface Member extends Served {
  grammarIndex: GrammarIndex;
  files: RenamedFile[];
}

/** The labels that start with one of the names, in a file that is too large or too packed to be parsed here. */
async function labelsLike({ file, encoding }: GrammarSource, names: string[]): Promise<Set<string>> {
  const choices = names.map((name) => name.replace(/[^\w]/g, '\\$&')).join('|');
  const pattern = new RegExp(`(?<=^|[\\s(:[+]|label=")(?:${choices})[^\\s(),[\\]^"]*`, 'g');
  const labels = new Set<string>();
  let tail = '';
  const note = (text: string): void => text.match(pattern)?.forEach((label) => labels.add(label));
  for await (const chunk of streamFile(file, { encoding })) {
    const text = tail + chunk.toString();
    note(text.slice(0, text.lastIndexOf('\n') + 1));
    tail = text.slice(text.lastIndexOf('\n') + 1);
  }
  note(tail);
  return labels;
}

class LabelRename {
  readonly renamed: Renaming;
  /** By identity. */
  private readonly files = new Map<string, RenamedFile | undefined>();

  constructor(
    private readonly context: ServerContext,
    private readonly names: [old: string, name: string],
    derivations: Derivations,
  ) {
    this.renamed = renamingOf(...names, derivations);
  }

  get changedFiles(): Required<RenamedFile>[] {
    return [...new Set(this.files.values())].filter((file): file is Required<RenamedFile> => !!file?.changes.length);
  }

  /** The setups that the rename reaches from a file. */
  async spread(open: OpenFile, setups: Served[]): Promise<Member[]> {
    const users = new Map<string, Served[]>();
    for (const served of setups)
      for (const { source } of this.partsOf(served, allGrammarsOf(served.setup))) {
        const identity = identityOf(source.file);
        if (!users.get(identity)?.push(served)) users.set(identity, [served]);
      }
    const start = await this.read({ source: { file: open.file }, kind: open.kind });
    const members = new Map<Served, Member>();
    const changed = new Set(start ? [start] : []);
    for (const { file } of changed)
      for (const served of users.get(identityOf(file)) ?? []) {
        const member = members.has(served) ? undefined : await this.join(served, file);
        if (member) members.set(served, member);
        for (const other of member?.files ?? []) if (other.changes.length > 0) changed.add(other);
      }
    return [...members.values()];
  }

  private partsOf({ setup: { treebank, transforms }, inputs }: Served, grammars: GrammarSource[]): Part[] {
    const parts: Part[] = grammars.map((source) => ({ source, kind: 'rules' }));
    if (treebank !== undefined)
      parts.push({ source: { file: treebank, encoding: grammars.at(0)?.encoding }, kind: 'treebank' });
    if (transforms !== undefined) parts.push({ source: { file: transforms }, kind: 'transforms' });
    return [...parts, ...inputs.map((file) => ({ source: { file }, kind: kindOfName(file) }))];
  }

  /** Nothing if the changed file holds trees and the setup is an SCFG, whose labels have nothing to do with a tree's. */
  private async join(served: Served, changed: string): Promise<Member | undefined> {
    const { loader } = this.context.validationCache;
    const grammarIndex = await loader.load(served.setup, false);
    const { documents } = grammarIndex;
    const hasTrees = documents.length === 0 || documents.some(({ document }) => document.dialect.hasTrees);
    const grammars = hintedGrammars(
      { ...served.setup, grammars: allGrammarsOf(served.setup) },
      await loader.weights(served.setup),
    );
    const parts = this.partsOf(served, grammars).filter(({ kind }) => hasTrees || kind === 'rules');
    if (!parts.some(({ source }) => identityOf(source.file) === identityOf(changed))) return undefined;
    const files: RenamedFile[] = [];
    for (const part of parts) {
      const file = await this.read(part);
      if (file) files.push(file);
    }
    return { ...served, grammarIndex, files };
  }

  /** Nothing for a file that has no labels, or cannot be read. */
  private async read(part: Part): Promise<RenamedFile | undefined> {
    const key = identityOf(part.source.file);
    if (!this.files.has(key)) this.files.set(key, await this.rename(part).catch(unlessUnreadable));
    return this.files.get(key);
  }

  private async rename({ source, kind: known }: Part): Promise<RenamedFile | undefined> {
    const { file } = source;
    const { workspace, validationCache } = this.context;
    const kind = workspace.standIn(file)?.kind ?? known ?? kindOfContent(await readStart(file, SAMPLE_BYTES));
    if (kind === undefined) return undefined;
    const isEditable = kind !== 'forests' && !file.endsWith('.gz');
    const document = isEditable ? await validationCache.loader.document(source, kind, MOST_BYTES) : undefined;
    if (document instanceof RuleDocument && !document.dialect.hasTrees && !document.dialect.hasPlainVariables)
      throw new Refusal(`${basename(file)} has a label for each side, so labels cannot be renamed in it.`);
    if (document) return { file, text: document.text, ...renamedIn(kind, document, this.renamed) };
    const labels = await labelsLike(source, this.names);
    if ([...labels].every((label) => this.renamed(label) === label)) return { file, labels, changes: [] };
    const why = kind === 'forests' ? 'holds forests, which are not edited' : 'is gzipped or too large to edit';
    throw new Refusal(`${basename(file)} has this label too, and ${why}. Nothing was renamed.`);
  }
}

function withGoal(setup: Setup, renamed: Renaming): Setup {
  const { goal } = setup.search;
  return goal === undefined ? setup : { ...setup, search: { ...setup.search, goal: renamed(goal) } };
}

async function goalEdits({ workspace }: ServerContext, setup: Setup, renamed: Renaming): Promise<Edit[]> {
  const [{ config, name, search }, { goal }] = [setup, withGoal(setup, renamed).search];
  if (config === undefined || goal === search.goal) return [];
  const text = new SourceText(await workspace.read(config));
  const place = readConfig(text.bytes).setups.find((entry) => entry.name === name)?.places.goal;
  return place ? editsOf(text, [replacing(place, JSON.stringify(goal))], config) : [];
}

/** Adds the cells of word lists, and the listed values, that fill a label with the old name. */
function withCells(
  files: Required<RenamedFile>[],
  members: Member[],
  [old, name]: [string, string],
): ReturnType<typeof byFile> {
  const cells = members.flatMap(({ grammarIndex }) => {
    const { places, isShared } = new AuthoredPlaces(grammarIndex).cells(old, (fills) => fills === 'label');
    if (isShared)
      throw new Refusal(`A hole gives the label ${old}, and is used as something else too. Nothing was renamed.`);
    if (
      grammarIndex.parts.grammars.some(({ varied }) =>
        varied?.some((usage) => usage.count(Role.Root, grammarIndex.parts.symbols.intern(name))),
      )
    )
      throw new Refusal(`A template makes the label ${name} already. Choose another name.`);
    return places.map((place) => ({ ...place, text: name }));
  });
  const written = files.flatMap(({ file, text, changes }) =>
    changes.map((change) => ({ ...change, file, source: text, defines: false })),
  );
  return byFile([...written, ...new Map(cells.map((cell) => [`${cell.start} ${cell.file}`, cell])).values()]);
}

export async function renameLabel(
  context: ServerContext,
  open: OpenFile,
  names: [old: string, name: string],
  signal: AbortSignal,
): Promise<Edit[]> {
  const setups = await setupsAround(context, open);
  // More derived labels may change more files, which may bring in a setup that derives still more.
  let derivations: Derivations = { tags: false, primes: false, merges: false };
  let rename = new LabelRename(context, names, derivations);
  let members: Member[];
  for (;;) {
    members = await rename.spread(open, setups);
    const all = [derivations, ...members.map(({ grammarIndex }) => derivationsOf(grammarIndex))];
    const has = (way: keyof Derivations): boolean => all.some((each) => each[way]);
    const wider = { tags: has('tags'), primes: has('primes'), merges: has('merges') };
    if (JSON.stringify(wider) === JSON.stringify(derivations)) break;
    rename = new LabelRename(context, names, (derivations = wider));
  }

  const { renamed, changedFiles } = rename;
  for (const { grammarIndex } of members) checkRenaming(grammarIndex, ...names);
  for (const files of [...members.map((member) => member.files), ...changedFiles.map((file) => [file])])
    checkDistinct(new Set(files.flatMap(({ labels }) => [...labels])), renamed);
  const all = withCells(changedFiles, members, names);
  const edits = all.flatMap(({ file, text, changes }) => editsOf(text, changes, file));
  const texts = new Map(all.map(({ file, text, changes }) => [file, applied(text.bytes, changes)]));
  for (const { setup } of members) edits.push(...(await goalEdits(context, setup, renamed)));
  const [effect] = await tryEdits(context, members, [{ texts, adjust: (setup) => withGoal(setup, renamed) }], signal);
  if (effect) throw new Refusal(`This rename ${effect}. Nothing was renamed.`);
  return edits;
}
