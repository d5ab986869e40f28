// Lines of other notations, as SCFG rules.

const ARROW = String.raw`\s*(?:-+>|→|::=)\s*`;
const RULE = new RegExp(`^<?([^\\s<>.()|"[]+?)>?${ARROW}(.*)$`);
/** `X -> <a X1, X1 b>`, or with a separator between the two sides and no brackets. */
export const PAIRS = new RegExp(`^[^\\s.()|"]+${ARROW}([<⟨〈(][^>]*,.*[>⟩〉)]|.* (\\|\\|\\||/|;|::|,) )`);
const TOKEN = /'[^']*'(?![^\s,|>⟩])|"[^"]*"|[^\s,]+(?:,\d[^\s,]*)*|,/g;
const WEIGHT = /\s*(?:[#:/]\s*|[[(])(\d*\.\d+|1)[\])]?$|(?<=[>⟩〉)]),?\s+(\d*\.\d+|1)$/;
const COMMENT = /\s+(?:#|%|\/\/)\s*(\p{L}.*)$/u;
/** An optional part, a repetition, a list or a Prolog clause, which one SCFG rule cannot say. */
const OPERATOR = /^[({[]\S+[)}\]]\.?$|^\p{Lu}+[*+?]$|^,$|\p{L}\.$/u;
const INDEXED = /^\[?(.+?)(?:[_:^,]?[[{]?(\d+)[\]}]?)\]?$/;

function withoutWeight(text: string): [body: string, features: string] {
  const found = WEIGHT.exec(text);
  return found ? [text.slice(0, found.index), ` ||| prob=${found[1] ?? found[2]}`] : [text, ''];
}

function unquoted(token: string): string {
  return /^(['"]).*\1$/.test(token) ? token.slice(1, -1) : token;
}

/** A nonterminal's label. Where the file's labels are not known, those that start with a capital are taken for them. */
function labelOf(token: string, labels: ReadonlySet<string> | undefined): string | undefined {
  const bare = token.normalize('NFKC').replace(/^<(.+)>$|^\[([^,]+)\]$/, '$1$2');
  const stem = INDEXED.exec(bare)?.[1];
  const known = [bare, stem].find((form) => form !== undefined && labels?.has(form));
  if (known === undefined && /^<\w+>$/.test(token)) return bare;
  if (known !== undefined || !/^\p{Lu}/u.test(bare)) return known;
  // A label in capitals may still lack its rules.
  return labels === undefined || /^\p{Lu}{2,}\d*$/u.test(bare) ? (stem ?? bare) : undefined;
}

/** The nonterminals are those that both sides have, linked by their indexes and else in order. */
function ruleOf(
  root: string,
  source: string[],
  target: string[],
  labels: ReadonlySet<string> | undefined,
): string | undefined {
  const right = target.map(unquoted);
  const unlinked: (string | undefined)[] = [...target];
  let count = 0;
  const left = source.map((token) => {
    const [label, partner] = [labelOf(token, labels), unlinked.indexOf(token)];
    if (label === undefined || partner < 0) return unquoted(token);
    unlinked[partner] = undefined;
    return (right[partner] = `[${label},${++count}]`);
  });
  const isLoose = (token: string): boolean => labels !== undefined && labels.has(labelOf(token, labels) ?? '');
  if (
    left.join('') === '' ||
    unlinked.some((token) => token !== undefined && isLoose(token)) ||
    source.some((token, at) => left[at] === token && isLoose(token))
  )
    return undefined;
  return `[${root}] ||| ${left.join(' ')} ||| ${right.filter((word) => !/^(ε|)$/.test(word)).join(' ')}`.trimEnd();
}

export function pairsAsScfg(line: string, labels?: ReadonlySet<string>): string[] | undefined {
  const [, root, rest = ''] = RULE.exec(line) ?? [];
  const [body, features] = withoutWeight(rest);
  const isEnclosed = /^[<⟨〈(].*[>⟩〉)]$/.test(body);
  const rules = (isEnclosed ? body.slice(1, -1).split(/[>⟩〉)]\s*\|\s*[<⟨〈(]/) : [body]).map((pair) => {
    const tokens: string[] = pair.match(TOKEN) ?? [];
    const separator = isEnclosed || !/ (\|\|\||\/|;|::) /.test(pair) ? /^,$/ : /^(\|\|\||\/|;|::)$/;
    // Where a comma is a word too, only the nonterminals can show which one parts the sides.
    const readings = tokens.flatMap((token, at) =>
      separator.test(token) ? (ruleOf(root, tokens.slice(0, at), tokens.slice(at + 1), labels) ?? []) : [],
    );
    return readings.length === 1 ? readings[0] + features : undefined;
  });
  return root !== undefined && rules.every((rule) => rule !== undefined) ? rules : undefined;
}

/** Each rule translates its words as themselves. */
export function cfgAsScfg(line: string, labels?: ReadonlySet<string>): string[] | undefined {
  const [, root, rest = ''] = RULE.exec(line) ?? [];
  const rules = rest.split(/\s+\|\s+/).map((alternative) => {
    const [body, features] = withoutWeight(alternative);
    const tokens = body.match(TOKEN) ?? [];
    const rule = tokens.some((token) => OPERATOR.test(token)) ? undefined : ruleOf(root, tokens, tokens, labels);
    return rule && rule + features;
  });
  return root !== undefined && rules.every((rule) => rule !== undefined) ? rules : undefined;
}

/** Two columns, and perhaps a third with a probability or a count. */
export function phrasesAsScfg(line: string): string[] | undefined {
  const [source, target, weight, ...rest] = line.split(/\t|\|\|\|/.test(line) ? /\s*(?:\t|\|\|\|)\s*/ : /\s*[,;]\s*/);
  if (!target || rest.length > 0 || (weight !== undefined && !(Number(weight) > 0))) return undefined;
  const features = weight ? ` ||| ${/^\d+$/.test(weight) ? 'count' : 'prob'}=${weight}` : '';
  return [`[X] ||| ${source} ||| ${target}${features}`];
}

export function withBracketedLabel(line: string): string[] {
  return [line.replace(/^[^\s[]+/, '[$&]')];
}

export type Rewrite = (line: string, labels?: ReadonlySet<string>) => string[] | undefined;

/** The rules that say what a line does, below any comment that ends it. */
export function rewrittenLine(rewrite: Rewrite, line: string, labels?: ReadonlySet<string>): string[] | undefined {
  const comment = RULE.test(line) ? COMMENT.exec(line) : null;
  const rules = rewrite(line.slice(0, comment?.index), labels);
  return comment && rules ? [`# ${comment[1]}`, ...rules] : rules;
}

/** The left-hand sides of a file. Where most of its words are quoted, every bare name is a label too. */
export function labelsOfLines(lines: string[]): Set<string> {
  const rules = lines.flatMap((line) =>
    [RULE.exec(line.trim().replace(COMMENT, ''))].filter((found) => found !== null),
  );
  const labels = new Set(rules.map(([, root]) => root));
  const tokens = rules.flatMap(([, , rest]) => rest.match(TOKEN) ?? []);
  const bare = tokens.filter((token) => /^\p{L}+$/u.test(token) && !labels.has(token));
  const isQuoting = tokens.filter((token) => unquoted(token) !== token).length >= bare.length;
  return new Set([...labels, ...(isQuoting ? bare : [])]);
}
