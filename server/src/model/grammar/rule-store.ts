import { IntList } from '../../base/int-list';
import { ShareableBuffer } from '../../base/shareable';
import type { RuleDetails } from './details';
import { FeatureLists } from './feature-lists';
import type { Rule } from './rule';

/** Where a rule lies in its store. Addresses ascend in the order in which rules were added. */
export type RuleAddress = number;

/**
 * A record is this header; source, target, target tree and variable numbers; then the feature values.
 * Tables are sorted, so the start of a source side that repeats the rule before it is left out.
 */
const enum Header {
  Line,
  Root,
  /** How many source tokens are left out, and the last earlier rule that leaves out fewer. */
  Shared,
  Donor,
  /** How many follow them. */
  SourceLength,
  TargetLength,
  TargetTreeLength,
  Rank,
  /** The place of the features' names, doubled; plus 1 if the values are doubles rather than millionths. */
  Features,
  Size,
}

const enum Page {
  Bits = 20,
  Size = 1 << Bits,
  Mask = Size - 1,
  FirstSize = 128,
}

export interface StoreData {
  addresses: Int32Array;
  shared: Int32Array;
  features: Int32Array;
  pages: Int32Array[];
  calls: Map<RuleAddress, number[]>;
  details: Map<RuleAddress, RuleDetails>;
  firstLine: number;
  firstRow: number;
}

export const END_OF_SOURCE = -1;

const MILLION = 1e6;

/** Most tables have at most six decimals, and an integer then holds the value exactly. Answers false if one does not. */
function toMillionths(values: Float64Array, count: number, millionths: IntList): boolean {
  millionths.reserve((millionths.length = count));
  const { data } = millionths;
  for (let i = 0; i < count; i++) {
    const scaled = Math.floor(values[i] * MILLION + 0.5) | 0;
    if (scaled / MILLION !== values[i]) return false;
    data[i] = scaled;
  }
  return true;
}

function copyInto(page: Int32Array, at: number, list: IntList): number {
  const { data, length } = list;
  for (let i = 0; i < length; i++) page[at + i] = data[i];
  return at + length;
}

function copyOutOf(page: Int32Array, at: number, length: number, list: IntList): number {
  for (let i = 0; i < length; i++) list.push(page[at + i]);
  return at + length;
}

/** Rules packed into pages of integers. Pages never move, so a growing table is never copied. */
export class RuleStore {
  readonly addresses = new IntList();
  /** Parallel to `addresses`: how many tokens at the start of the source side are those of the rule before. */
  readonly shared = new IntList();
  private readonly lastSource = new IntList();
  /** For each token of the last source side, the rule that holds it. */
  private readonly holders = new IntList();
  private readonly features = new FeatureLists();
  private readonly millionths = new IntList();
  private readonly pages: Int32Array[] = [];
  private readonly doubles: Float64Array[] = [];
  private used = 0;
  /** Only for rules with states, so that other tables pay nothing for them. */
  readonly calls = new Map<RuleAddress, number[]>();
  readonly details = new Map<RuleAddress, RuleDetails>();
  /** What the lines of the rules, and those of their outermost rows, are counted from. */
  firstLine = 0;
  firstRow = 0;
  private pageBytes = 0;

  /** In bytes. */
  get size(): number {
    return this.pageBytes + this.features.lists.data.byteLength;
  }

  add(rule: Rule, line: number): RuleAddress {
    const { data: source, length } = rule.source;
    this.lastSource.reserve(length);
    this.holders.reserve(length);
    const last = this.lastSource.data;
    const holders = this.holders.data;
    let shared = 0;
    for (const most = Math.min(length, this.lastSource.length); shared < most && last[shared] === source[shared];)
      shared++;

    const featureCount = rule.featureNames.length;
    const isNarrow = toMillionths(rule.featureValues, featureCount, this.millionths);
    const integers = Header.Size + length - shared + rule.target.length + rule.targetTree.length + rule.rank;
    // A double may need a gap before it.
    const size = integers + (isNarrow ? featureCount : 1 + 2 * featureCount);
    const pageIndex = this.pageWithRoom(size);
    const page = this.pages[pageIndex];
    const start = this.used;
    const address = (pageIndex << Page.Bits) | start;

    page[start + Header.Line] = line;
    page[start + Header.Root] = rule.root;
    page[start + Header.Shared] = shared;
    page[start + Header.Donor] = shared > 0 ? holders[shared - 1] : address;
    page[start + Header.SourceLength] = length - shared;
    page[start + Header.TargetLength] = rule.target.length;
    page[start + Header.TargetTreeLength] = rule.targetTree.length;
    page[start + Header.Rank] = rule.rank;
    page[start + Header.Features] = 2 * this.features.placeOf(rule.featureNames) + (isNarrow ? 0 : 1);
    let at = start + Header.Size;
    for (let i = shared; i < length; i++) {
      page[at++] = last[i] = source[i];
      holders[i] = address;
    }
    this.lastSource.length = length;
    at = copyInto(page, at, rule.target);
    at = copyInto(page, at, rule.targetTree);
    at = copyInto(page, at, rule.variableNumbers);
    if (isNarrow) copyInto(page, at, this.millionths);
    else for (let i = 0; i < featureCount; i++) this.doubles[pageIndex][((at + 1) >> 1) + i] = rule.featureValues[i];

    this.used += size;
    this.addresses.push(address);
    this.shared.push(shared);
    if (rule.hasStates) this.calls.set(address, [...rule.calls.view()]);
    if (rule.details) this.details.set(address, rule.details);
    return address;
  }

  /** Fills `rule` and returns it. */
  unpack(address: RuleAddress, rule: Rule): Rule {
    const page = this.pages[address >> Page.Bits];
    const start = address & Page.Mask;
    this.unpackFeatures(address, rule);
    rule.source.reserve((rule.source.length = this.sourceLength(address)));
    this.copySource(address, rule.source.data);
    let at = start + Header.Size + page[start + Header.SourceLength];
    at = copyOutOf(page, at, page[start + Header.TargetLength], rule.target);
    at = copyOutOf(page, at, page[start + Header.TargetTreeLength], rule.targetTree);
    copyOutOf(page, at, page[start + Header.Rank], rule.variableNumbers);
    const calls = this.calls.size > 0 ? this.calls.get(address) : undefined;
    rule.hasStates = calls !== undefined;
    if (calls) for (const value of calls) rule.calls.push(value);
    if (this.details.size > 0) rule.details = this.details.get(address);
    return rule;
  }

  /** Just the root and the features. */
  unpackFeatures(address: RuleAddress, rule: Rule): Rule {
    const page = this.pages[address >> Page.Bits];
    const start = address & Page.Mask;
    rule.clear();
    rule.root = page[start + Header.Root];
    let at = start + Header.Size;
    for (let field = Header.SourceLength; field <= Header.Rank; field++) at += page[start + field];
    const doubles = this.doubles[address >> Page.Bits];
    const features = page[start + Header.Features];
    const lists = this.features.lists.data;
    for (let i = 0, place = features >> 1; i < lists[place]; i++) {
      rule.featureValues[i] = features & 1 ? doubles[((at + 1) >> 1) + i] : page[at + i] / MILLION;
      rule.keepFeature(lists[place + 1 + i]);
    }
    return rule;
  }

  /** Counted from 0. */
  line(address: RuleAddress): number {
    return this.firstLine + this.pages[address >> Page.Bits][(address & Page.Mask) + Header.Line];
  }

  /** The rows of word lists that filled a rule, outermost first. Lines count from 0. */
  rows(address: RuleAddress): { file: string; line: number }[] {
    const rows = [];
    for (let binding = this.details.get(address)?.binding; binding; binding = binding.outer)
      if (binding.file !== undefined)
        rows.unshift({ file: binding.file, line: binding.line + (binding.outer ? 0 : this.firstRow) });
    return rows;
  }

  /** The same rules at another place, at no cost. Nothing may be added to either store after this. */
  movedTo(firstLine: number, firstRow: number): RuleStore {
    return Object.assign(Object.create(RuleStore.prototype) as RuleStore, this, { firstLine, firstRow });
  }

  root(address: RuleAddress): number {
    return this.pages[address >> Page.Bits][(address & Page.Mask) + Header.Root];
  }

  sourceToken(address: RuleAddress, index: number): number {
    for (;;) {
      const page = this.pages[address >> Page.Bits];
      const start = address & Page.Mask;
      const own = index - page[start + Header.Shared];
      if (own >= 0) return own < page[start + Header.SourceLength] ? page[start + Header.Size + own] : END_OF_SOURCE;
      address = page[start + Header.Donor];
    }
  }

  source(address: RuleAddress): Int32Array {
    const tokens = new Int32Array(this.sourceLength(address));
    this.copySource(address, tokens);
    return tokens;
  }

  /** Visits all source sides in order. The list is reused. */
  forEachSource(visit: (source: IntList) => void): void {
    const source = new IntList();
    for (const address of this.addresses.view()) {
      const page = this.pages[address >> Page.Bits];
      const start = address & Page.Mask;
      source.length = page[start + Header.Shared];
      copyOutOf(page, start + Header.Size, page[start + Header.SourceLength], source);
      visit(source);
    }
  }

  target(address: RuleAddress): number[] {
    return Array.from({ length: this.targetLength(address) }, (_, index) => this.targetToken(address, index));
  }

  targetLength(address: RuleAddress): number {
    return this.pages[address >> Page.Bits][(address & Page.Mask) + Header.TargetLength];
  }

  targetToken(address: RuleAddress, index: number): number {
    const page = this.pages[address >> Page.Bits];
    const start = address & Page.Mask;
    return page[start + Header.Size + page[start + Header.SourceLength] + index];
  }

  hasTargetTree(address: RuleAddress): boolean {
    return this.pages[address >> Page.Bits][(address & Page.Mask) + Header.TargetTreeLength] > 0;
  }

  /** For another thread, which then reads the same pages. */
  get data(): StoreData {
    return {
      addresses: this.addresses.view(),
      shared: this.shared.view(),
      features: this.features.lists.view(),
      pages: this.pages,
      calls: this.calls,
      details: this.details,
      firstLine: this.firstLine,
      firstRow: this.firstRow,
    };
  }

  adopt({ addresses, shared, features, pages, calls, details, firstLine, firstRow }: StoreData): void {
    Object.assign(this, { details, firstLine, firstRow });
    this.addresses.adopt(addresses);
    this.shared.adopt(shared);
    this.features.lists.adopt(features);
    for (const page of pages) this.addPage(page);
    for (const [address, pairs] of calls) this.calls.set(address, pairs);
    this.used = Page.Size;
  }

  private sourceLength(address: RuleAddress): number {
    const page = this.pages[address >> Page.Bits];
    return page[(address & Page.Mask) + Header.Shared] + page[(address & Page.Mask) + Header.SourceLength];
  }

  private copySource(address: RuleAddress, tokens: Int32Array): void {
    for (let end = this.sourceLength(address); end > 0;) {
      const page = this.pages[address >> Page.Bits];
      const start = address & Page.Mask;
      const shared = page[start + Header.Shared];
      for (; end > shared; end--) tokens[end - 1] = page[start + Header.Size + end - 1 - shared];
      address = page[start + Header.Donor];
    }
  }

  private addPage(page: Int32Array): void {
    this.pages.push(page);
    this.doubles.push(new Float64Array(page.buffer));
    this.pageBytes += page.byteLength;
  }

  private pageWithRoom(size: number): number {
    const last = this.pages.length - 1;
    const capacity = last < 0 ? 0 : this.pages[last].length;
    // An oversized page holds one rule, since an address has no room for a larger offset.
    if (this.used + size <= Math.min(capacity, Page.Size)) return last;
    const length = Math.max(size + (size & 1), Page.FirstSize, Math.min(capacity * 4, Page.Size));
    // Threads share the large pages. Small ones are cheap to copy, and the collector frees plain memory sooner.
    this.addPage(new Int32Array(new (length < Page.Size ? ArrayBuffer : ShareableBuffer)(length * 4)));
    this.used = 0;
    return last + 1;
  }
}
