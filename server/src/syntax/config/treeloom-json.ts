import { distance } from 'fastest-levenshtein';
import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import type { Span } from '../../base/bytes';
import { CHECK_LEVELS, CONFIGURABLE_CODES, type CheckLevels } from '../../base/codes';
import type { Problem } from '../../base/diagnostics';
import { encodingProblem } from '../../base/encoding';
import { limits } from '../../base/limits';
import { listOf, quote } from '../../base/wording';
import type { SpanLimit } from '../../model/grammar/layer';
import { SEARCHES, type SearchSettings } from '../../model/settings';
import { BINARIZATIONS } from '../../model/tree/binarize';
import { DECODER_NAMES, DIALECT_NAMES, type DialectName } from '../dialects';

/** A path as `treeloom.json` writes it: relative to that file. */
export interface PathEntry extends Span {
  path: string;
}

export interface GrammarEntry extends PathEntry {
  dialect?: DialectName;
  encoding?: string;
  owner?: string;
  spanLimit?: SpanLimit;
}

export interface SetupEntry {
  name: string;
  grammars: GrammarEntry[];
  /** Glob patterns for the files that this setup serves. */
  inputs: string[];
  /** From its name to its end. */
  span: Span;
  weights?: PathEntry | Map<string, number>;
  lm?: PathEntry;
  treebank?: PathEntry;
  transforms?: PathEntry;
  search: Partial<SearchSettings>;
  /** Where the names of inline weights stand, the goal and the patterns of inputs, with their quotes. */
  places: { weights: Map<string, Span>; goal?: Span; inputs: PathEntry[] };
}

interface ConfigFile {
  /** One with no grammar has a problem that says so. */
  setups: SetupEntry[];
  checks: CheckLevels;
  checksSpan?: Span;
  problems: Problem[];
}

type Handlers = Record<string, (value: Node) => void>;

class ConfigReader {
  readonly problems: Problem[] = [];
  readonly checks: CheckLevels = {};
  checksSpan: Span | undefined;

  constructor(private readonly text: string) {}

  read(): SetupEntry[] {
    const errors: ParseError[] = [];
    const root = parseTree(this.text, errors, { allowTrailingComma: true });
    // Later errors mostly follow from the first.
    const error = errors.at(0);
    if (error) {
      const what = printParseErrorCode(error.error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      this.report(error, `This is not valid JSON: ${what}.`);
    }
    const setups: SetupEntry[] = [];
    if (!root) return setups;
    this.fields(root, {
      $schema: () => undefined,
      version: (node) => {
        if (node.value !== 1)
          this.report(node, 'This version of Treeloom reads version 1 of the file. Update Treeloom.');
      },
      checks: (node) => {
        this.checksSpan = this.spanOf(node);
        const handlerFor = (code: string) => (value: Node) => (this.checks[code] = this.choice(value, CHECK_LEVELS));
        this.fields(node, Object.fromEntries(CONFIGURABLE_CODES.map((code) => [code, handlerFor(code)])));
      },
      setups: (node) => this.entries(node).forEach(([key, value]) => setups.push(this.setup(key, value))),
    });
    return setups;
  }

  private setup(key: Node, node: Node): SetupEntry {
    const setup: SetupEntry = {
      name: String(key.value),
      grammars: [],
      inputs: [],
      search: {},
      span: { start: this.spanOf(key).start, end: this.spanOf(node).end },
      places: { weights: new Map(), inputs: [] },
    };
    const { search } = setup;
    const each = <Name extends keyof SearchSettings>(
      names: Name[],
      read: (value: Node) => SearchSettings[Name] | undefined,
    ): Handlers => Object.fromEntries(names.map((name) => [name, (value: Node) => (search[name] = read(value))]));
    this.fields(node, {
      grammars: (value) => (setup.grammars = this.items(value).flatMap((item) => this.grammar(item) ?? [])),
      inputs: (value) => {
        setup.places.inputs = this.items(value).flatMap((item) => this.path(item) ?? []);
        setup.inputs = setup.places.inputs.map(({ path }) => path);
      },
      weights: (value) =>
        (setup.weights = value.type === 'object' ? this.weights(value, setup.places.weights) : this.path(value)),
      k: (value) => (search.k = this.count(value, limits.k)),
      ...each(['fallback', 'glue', 'unwrap', 'stripTags', 'pruneEmpty'], (value) => this.flag(value)),
      ...each(['forest', 'reverse', 'sourceLabels', 'targetLabels', 'fallbackEverywhere'], (value) => this.flag(value)),
      binarize: (value) => (search.binarize = this.choice(value, BINARIZATIONS)),
      spanLimit: (value) => (search.spanLimit = this.count(value, limits.sentenceWords)),
      lm: (value) => (setup.lm = this.path(value)),
      treebank: (value) => (setup.treebank = this.path(value)),
      transforms: (value) => (setup.transforms = this.path(value)),
      search: (value) => (search.search = this.choice(value, SEARCHES)),
      ...each(['popLimit', 'candidates', 'tableLimit', 'stackLimit', 'ruleLimit'], (value) =>
        this.count(value, limits.k),
      ),
      ...each(['tableThreshold', 'stackThreshold'], (value) => this.amount(value, 1)),
      forestMargin: (value) => (search.forestMargin = this.amount(value, limits.forestMargin)),
      decoder: (value) => (search.decoder = this.choice(value, DECODER_NAMES)),
      defaultLabel: (value) => (search.defaultLabel = this.string(value)),
      inactiveFeatures: (value) =>
        (search.inactiveFeatures = this.items(value).flatMap((item) => this.string(item) ?? [])),
      goal: (value) => {
        search.goal = this.string(value);
        setup.places.goal = this.spanOf(value);
      },
    });
    if (setup.grammars.length === 0) this.report(key, 'This setup has no grammar. Add "grammars": ["my.xrs"].');
    return setup;
  }

  private grammar(node: Node): GrammarEntry | undefined {
    if (node.type !== 'object') return this.path(node);
    const parts: Pick<GrammarEntry, 'dialect' | 'encoding' | 'owner' | 'spanLimit'> & { file?: PathEntry } = {};
    this.fields(node, {
      path: (value) => (parts.file = this.path(value)),
      dialect: (value) => (parts.dialect = this.choice(value, DIALECT_NAMES)),
      encoding: (value) => (parts.encoding = this.string(value)),
      owner: (value) => (parts.owner = this.string(value)),
      spanLimit: (value) =>
        (parts.spanLimit = value.value === 'glue' ? 'glue' : this.count(value, limits.sentenceWords)),
    });
    if (!parts.file) this.report(node, 'This grammar needs a "path".');
    const { file, ...rest } = parts;
    return file && { ...file, ...rest };
  }

  private weights(node: Node, places: Map<string, Span>): Map<string, number> {
    const weights = new Map<string, number>();
    for (const [key, value] of this.entries(node)) {
      const weight = this.expect<number>(value, Number.isFinite(value.value), 'a number');
      places.set(String(key.value), this.spanOf(key));
      if (weight !== undefined) weights.set(String(key.value), weight);
    }
    return weights;
  }

  private fields(node: Node, handlers: Handlers): void {
    for (const [key, value] of this.entries(node)) {
      const name = String(key.value);
      if (Object.hasOwn(handlers, name)) handlers[name](value);
      else {
        const known = Object.keys(handlers).sort((a, b) => distance(a, name) - distance(b, name));
        const isClose = distance(known[0], name) <= 2;
        const advice = isClose ? `Did you mean ${quote(known[0])}?` : `Use ${listOf(known, 12, 'or')}.`;
        this.report(key, `${quote(name)} means nothing here. ${advice}`);
      }
    }
  }

  private entries(node: Node): [Node, Node][] {
    this.expect(node, node.type === 'object', 'an object in { }');
    const properties = node.type === 'object' ? (node.children ?? []) : [];
    return properties.flatMap(({ children }): [Node, Node][] =>
      children?.length === 2 ? [[children[0], children[1]]] : [],
    );
  }

  private items(node: Node): Node[] {
    this.expect(node, node.type === 'array', 'a list in [ ]');
    return node.type === 'array' ? (node.children ?? []) : [];
  }

  private path(node: Node): PathEntry | undefined {
    const path = this.string(node);
    return path === undefined ? undefined : { path, ...this.spanOf(node) };
  }

  private string(node: Node): string | undefined {
    return this.expect<string>(node, node.type === 'string' && node.value !== '', 'a text in quotes');
  }

  private flag(node: Node): boolean | undefined {
    return this.expect<boolean>(node, node.type === 'boolean', 'true or false');
  }

  private count(node: Node, most: number): number | undefined {
    const value = Number.isInteger(node.value) ? Number(node.value) : 0;
    return this.expect<number>(node, value >= 1 && value <= most, `a whole number from 1 to ${most}`);
  }

  private amount(node: Node, most: number): number | undefined {
    const value = node.type === 'number' ? Number(node.value) : -1;
    return this.expect<number>(node, value >= 0 && value <= most, `a number from 0 to ${most}`);
  }

  private choice<T extends string>(node: Node, choices: readonly T[]): T | undefined {
    return this.expect<T>(node, choices.includes(node.value as T), listOf(choices.map(quote), 12, 'or'));
  }

  private expect<T>(node: Node, holds: boolean, wanted: string): T | undefined {
    if (!holds) this.report(node, `This must be ${wanted}.`);
    return holds ? (node.value as T) : undefined;
  }

  private spanOf({ offset, length }: { offset: number; length: number }): Span {
    return {
      start: Buffer.byteLength(this.text.slice(0, offset)),
      end: Buffer.byteLength(this.text.slice(0, offset + length)),
    };
  }

  private report(place: { offset: number; length: number }, message: string): void {
    this.problems.push({ code: 'bad-config', ...this.spanOf(place), message });
  }
}

/** The files that a setup names. */
export function pathsOf({ grammars, weights, lm, treebank, transforms }: SetupEntry): PathEntry[] {
  return [...grammars, weights, lm, treebank, transforms].filter((entry) => entry !== undefined && 'path' in entry);
}

function unreadable(problem: Problem): ConfigFile {
  return { setups: [], checks: {}, problems: [problem] };
}

/** Reads `treeloom.json`. A bad setting costs only itself. */
export function readConfig(bytes: Buffer): ConfigFile {
  const badEncoding = encodingProblem(bytes, 0, bytes.length, 'nowhere');
  if (badEncoding) return unreadable(badEncoding);
  const reader = new ConfigReader(bytes.toString());
  try {
    return { setups: reader.read(), checks: reader.checks, checksSpan: reader.checksSpan, problems: reader.problems };
  } catch (error) {
    // The JSON parser recurses, so absurd nesting overflows the stack.
    if (!(error instanceof RangeError)) throw error;
    return unreadable({ code: 'bad-config', start: 0, end: 1, message: 'This JSON is nested too deeply to be read.' });
  }
}
