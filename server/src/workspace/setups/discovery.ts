import type { CheckLevels } from '../../base/codes';
import type { FileDiagnostic } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import type { Range } from '../../base/range';
import { isGrammarName } from '../../syntax/dialects';
import { kindOfName } from '../../syntax/file-kinds';
import { mayRead } from '../files/confinement';
import { identityOf, isSameFile } from '../files/file-identity';
import { listFolder, type Listing } from '../files/folders';
import { withoutForeignFiles } from '../files/foreign-files';
import { basename, dirname, isAbsolute, join } from '../files/paths';
import { exists } from '../files/read';
import { loadConfig, nearestConfig, NO_CONFIG, type Config, type ConfiguredSetup } from './config';
import { referencesOf, withReferences, type OpenText } from './references';
import { setupOfGrammar, type Setup } from './setup';

/** A grammar file by itself, or with `setup`, the setup of that name in a `treeloom.json`. */
export interface Choice {
  file: string;
  setup?: string;
}

export type Reason = 'chosen' | 'config' | 'self' | 'included' | 'stem' | 'folder';

export interface Resolution {
  /** `places` says where its `treeloom.json` names each of its files. */
  found?: { setup: Setup; reason: Reason; places?: Map<string, Range> };
  /** All those of the nearest `treeloom.json`. */
  configProblems: FileDiagnostic[];
  /** Those that may change how this file is translated. */
  ownProblems: FileDiagnostic[];
  checks: CheckLevels;
}

interface Query {
  /** A path, or the URI of a buffer that has none. */
  file: string;
  /** Where to look for a buffer that has no path. */
  folder?: string;
  isGrammar: boolean;
  choice?: Choice;
}

type Candidate = Pick<ConfiguredSetup, 'setup'> & Partial<ConfiguredSetup>;

interface Neighbours {
  grammars: string[];
  byStem: Map<string, string[]>;
}

const grammarNames = new WeakMap<Listing, string[]>();

function stemOf(file: string): string {
  return basename(file)
    .replace(/(\.[^.]+?)?(\.gz)?$/i, '')
    .normalize('NFC');
}

async function neighboursIn(folder: string): Promise<Neighbours> {
  const listing = await listFolder(folder);
  const names = grammarNames.get(listing) ?? listing.files.filter(isGrammarName);
  grammarNames.set(listing, names);
  const grammars = await withoutForeignFiles(names.map((name) => join(folder, name)));
  const byStem = new Map<string, string[]>();
  for (const grammar of grammars)
    if (!byStem.get(stemOf(grammar))?.push(grammar)) byStem.set(stemOf(grammar), [grammar]);
  return { grammars, byStem };
}

/** Only these are looked into for `@include` and `@for`. */
function isHandWrittenName(file: string): boolean {
  return /\.(xrs|scfg)$/i.test(file);
}

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}

/** The first setup that has the file as one of these parts. */
function owning({ setups }: Config, file: string, partsOf: (setup: Setup) => unknown[]): ConfiguredSetup | undefined {
  const isOwn = (part: unknown): boolean => typeof part === 'string' && identityOf(part) === identityOf(file);
  return setups.find(({ setup }) => partsOf(setup).some(isOwn));
}

/**
 * Finds which grammar serves a file; `docs/projects.md` gives the order of the attempts.
 * It looks at each folder and each `treeloom.json` once, so it is good for one pass over the files as they are.
 */
export class SetupFinder {
  /** By file. */
  readonly configs = new Map<string, Promise<Config>>();
  private readonly nearest = new Map<string, Promise<string | undefined>>();
  private readonly completed = new Map<Setup | string, Promise<Setup>>();
  private readonly namers = new Map<string, Promise<Setup[]>>();
  private readonly neighbours = new Map<string, Promise<Neighbours>>();

  /** `read` gives unsaved text where there is some. */
  constructor(
    private readonly read: (file: string) => Promise<Buffer>,
    private readonly opened?: OpenText,
  ) {}

  async resolve(query: Query): Promise<Resolution> {
    const folder = isAbsolute(query.file) ? dirname(query.file) : query.folder;
    const config = await this.configFor(folder);
    const [reason, candidate] = (await this.search(query, config, folder)) ?? [];
    // A file that no sound entry claims may be meant for one that names no grammar.
    const empty = config.setups.filter(({ setup }) => setup.grammars.length === 0);
    const broken = candidate?.problems ?? empty.flatMap(({ problems }) => problems);
    const isUsable = reason !== undefined && candidate !== undefined && candidate.setup.grammars.length > 0;
    return {
      found: isUsable ? { reason, setup: await this.complete(candidate.setup), places: candidate.places } : undefined,
      configProblems: config.problems,
      ownProblems: reason === 'chosen' ? (candidate?.problems ?? []) : [...config.sharedProblems, ...broken],
      checks: config.checks,
    };
  }

  /** What the user could pick for a file in the folder. */
  async choicesIn(folder: string): Promise<Choice[]> {
    const [{ setups }, { grammars }] = [await this.configFor(folder), await this.neighboursIn(folder)];
    const usable = setups.filter(({ setup }) => setup.grammars.length > 0);
    return [
      ...usable.map(({ setup }) => ({ file: setup.config ?? '', setup: setup.name })),
      ...grammars.map((file) => ({ file })),
    ];
  }

  async configFor(folder: string | undefined): Promise<Config> {
    const file = folder && (await remembered(this.nearest, folder, () => nearestConfig(folder)));
    return file ? this.config(file) : NO_CONFIG;
  }

  /** The setup with the files that its grammars name. */
  complete(setup: Setup): Promise<Setup> {
    const key = setup.config === undefined ? setup.grammars[0].file : setup;
    return remembered(this.completed, key, () => withReferences(setup, this.opened));
  }

  /** The setup whose grammars include the file, or read it as a word list. Without `treeloom.json`, it is sought in the file's folder and just above. */
  private async naming(file: string, config: Config, folder: string | undefined): Promise<Candidate | undefined> {
    const names = async (setup: Setup, other: string): Promise<boolean> => {
      const { included = [], lists = [] } = await this.complete(setup);
      return [...included, ...lists].some((part) => isSameFile(part, other));
    };
    for (const entry of config.setups)
      if (entry.setup.grammars.length > 0 && (await names(entry.setup, file))) return entry;
    // A plain grammar needs no declarations, so it is spared a look at the folders above.
    const isPlain =
      kindOfName(file) !== 'list' &&
      (await referencesOf([{ file }], this.opened ?? (() => undefined))).authored.size === 0;
    const near = new Set(
      folder === undefined ? [] : isPlain ? [folder] : [folder, dirname(folder), dirname(dirname(folder))],
    );
    const found: Setup[] = [];
    for (const each of near)
      for (const setup of await this.namersIn(each))
        if (!isSameFile(setup.grammars[0].file, file) && (await names(setup, file))) found.push(setup);
    // Of a chain of includes, the outermost has all the declarations.
    for (const setup of found) {
      const outer = await Promise.all(
        found.map(async (other) => other !== setup && names(other, setup.grammars[0].file)),
      );
      if (
        !outer.includes(true) &&
        !(kindOfName(file) === 'rules' && (await names(setupOfGrammar(file), setup.grammars[0].file)))
      )
        return { setup };
    }
    return undefined;
  }

  /** The grammars of a folder that name other files. */
  private namersIn(folder: string): Promise<Setup[]> {
    return remembered(this.namers, folder, async () => {
      const grammars = mayRead(folder) ? (await this.neighboursIn(folder)).grammars.filter(isHandWrittenName) : [];
      const setups = await Promise.all(
        grammars.slice(0, limits.closedFiles).map((file) => this.complete(setupOfGrammar(file))),
      );
      return setups.filter(({ lists }) => lists !== undefined);
    });
  }

  /** Without those that another of them includes. */
  private async outermost(grammars: string[], folder: string): Promise<string[]> {
    const included = (grammars.length > 1 ? await this.namersIn(folder) : []).flatMap((setup) => setup.included ?? []);
    const rest = grammars.filter((file) => !included.some((other) => isSameFile(other, file)));
    return rest.length > 0 ? rest : grammars;
  }

  private config(file: string): Promise<Config> {
    return remembered(this.configs, file, () => loadConfig(file, this.read));
  }

  private neighboursIn(folder: string): Promise<Neighbours> {
    return remembered(this.neighbours, folder, () => neighboursIn(folder));
  }

  private async chosen({ file, setup: name }: Choice): Promise<Candidate | undefined> {
    if (isAbsolute(file) && !(await exists(file))) return undefined;
    if (name === undefined) return { setup: setupOfGrammar(file) };
    return (await this.config(file)).setups.find(({ setup }) => setup.name === name);
  }

  private async search(
    { file, isGrammar, choice }: Query,
    config: Config,
    folder: string | undefined,
  ): Promise<[Reason, Candidate] | undefined> {
    const chosen = choice && (await this.chosen(choice));
    if (chosen) return ['chosen', chosen];
    const containing = (grammar: string): Candidate | undefined =>
      owning(config, grammar, ({ grammars }) => grammars.map((source) => source.file));
    const reader = kindOfName(file) === 'list' ? await this.naming(file, config, folder) : undefined;
    if (reader) return ['included', reader];
    const named =
      (isGrammar ? containing(file) : config.setups.find((entry) => entry.lists(file))) ??
      owning(config, file, ({ weights, transforms }) => [weights, transforms]);
    if (named) return ['config', named];
    const outer = isGrammar ? await this.naming(file, config, folder) : undefined;
    if (outer) return ['included', outer];
    if (isGrammar) return ['self', { setup: setupOfGrammar(file) }];
    const general = config.setups.find(({ inputs }) => inputs.length === 0);
    if (general) return ['config', general];

    if (folder === undefined) return undefined;
    const { grammars, byStem } = await this.neighboursIn(folder);
    const namesakes = byStem.get(stemOf(file)) ?? [];
    const [reason, only]: [Reason, string[]] =
      namesakes.length === 1 ? ['stem', namesakes] : ['folder', await this.outermost(grammars, folder)];
    if (only.length !== 1) return undefined;
    return [
      reason,
      containing(only[0]) ?? (await this.naming(only[0], config, folder)) ?? { setup: setupOfGrammar(only[0]) },
    ];
  }
}
