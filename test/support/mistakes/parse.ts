// Finds where the parts of a rule stand in its line.
//
// A span is { start, end, text }. A part is a span with a kind: node, variable, word, choice or join.
// The text of a span is taken from the masked line, where marks that mean nothing to the rule's shape are hidden.

/** Stands for each character of a hole's syntax. The letters of a hole's default are not hidden. */
export const HOLE = '\uE000';
/** Stands for each character of an escape. */
export const ESCAPE = '\uE001';

function mask(line, { isVersion2, lists }) {
  if (!isVersion2) return line;
  let depth = 0;
  const text = line.replace(/\\[|${}()&\\]/g, ESCAPE.repeat(2));
  if (lists.length === 0) return text;
  return text.replace(/\$\{\p{L}[\p{L}\d_]*(?=[|}])|\$\p{L}[\p{L}\d_]*|[\s|(),}]/gu, (mark) => {
    const isHidden = depth > 0 || mark.startsWith('$');
    if (mark.startsWith('${')) depth++;
    else if (mark === '}' && depth > 0) depth--;
    return isHidden ? HOLE.repeat(mark.length) : mark;
  });
}

export const spanAt = (start, text) => ({ start, end: start + text.length, text });

export function spansOf({ start, text }, pattern) {
  return [...text.matchAll(pattern)].map((match) => spanAt(start + match.index, match[0]));
}

export const partsOf = (part) => [part, ...(part.children ?? []).flatMap(partsOf)];

/** The labels of a node or a variable, and its braces, which are an empty span if it has none. */
function headOf(start, text, { isVersion2 }) {
  const name = isVersion2 ? text.replace(/\{.*/, '') : text;
  const labels = spansOf(spanAt(start, name), isVersion2 ? /[^|]+/g : /.+/g);
  return { labels, braces: spanAt(start + name.length, text.slice(name.length)) };
}

function leafOf(span, { isTree, isVersion2 }) {
  if (isVersion2 && span.text === '&+') return { ...span, kind: 'join' };
  const isQuoted = isTree && /^".+"$/.test(span.text);
  return { ...span, kind: 'word', words: [isQuoted ? spanAt(span.start + 1, span.text.slice(1, -1)) : span] };
}

const TREE_TOKENS = /"\S+?"(?=[\s),]|$)|(?:\{[^}]*\}|[^\s()])+(?:\s*\()?|\)/g;

function treeSource(side, context) {
  const path = [{ children: [] }];
  for (const token of spansOf(side, TREE_TOKENS)) {
    const { children } = path.at(-1);
    if (token.text === ')') path.pop().end = token.end;
    else if (token.text.endsWith('(')) {
      const head = headOf(token.start, token.text.slice(0, -1).trim(), context);
      children.push({ kind: 'node', start: token.start, children: [], ...head });
      path.push(children.at(-1));
    } else if (token.text !== ',' || children.length === 0) {
      const span = spanAt(token.start, token.text.replace(/(?<=[^:]),$/, ''));
      const [prefix, number] = /^x(\d+):/.exec(span.text) ?? [];
      const head = prefix && headOf(span.start + prefix.length, span.text.slice(prefix.length), context);
      const part = prefix ? { ...span, ...head, kind: 'variable', number } : leafOf(span, context);
      if (context.isVersion2 && part.words && !span.text.startsWith('"')) part.words = spansOf(span, /[^|]+/g);
      children.push(part);
    }
  }
  return path[0].children[0];
}

function stringPart(span, context) {
  const [, label, number] = /^\[(?:(.+),)?(\d+)\]$/.exec(span.text) ?? [];
  if (!number) return leafOf(span, context);
  return { ...span, kind: 'variable', number, ...headOf(span.start + 1, label ?? '', context) };
}

const STRING_TOKENS = /\[(?:\{[^}]*\}|[^\s\]])+\](?!\S)|\S+/g;

function stringSource(side, context) {
  const parts = [];
  const tokens = spansOf(side, STRING_TOKENS);
  const isOpen = (text) => text.split('(').length > text.split(')').length;
  for (let at = 0; at < tokens.length; at++) {
    const upTo = ({ end }) => side.text.slice(tokens[at].start - side.start, end - side.start);
    const mayOpen = context.isVersion2 && tokens[at].text.startsWith('(');
    const last = mayOpen ? tokens.findIndex((token, index) => index >= at && !isOpen(upTo(token))) : -1;
    const span = last >= 0 && spanAt(tokens[at].start, upTo(tokens[last]));
    if (span && /\||\)\?/.test(span.text)) {
      parts.push({ ...span, kind: 'choice', words: spansOf(span, /(?!(?<=\))\?)[^\s()|]+/g) });
      at = last;
    } else parts.push(stringPart(tokens[at], context));
  }
  return parts;
}

function fieldsOf(masked, separator) {
  const marks = spansOf(spanAt(0, masked), separator);
  const starts = [0, ...marks.map(({ end }) => end)];
  return { marks, fields: starts.map((start, at) => spanAt(start, masked.slice(start, marks[at]?.start))) };
}

function treeRule(masked, context) {
  const { marks, fields } = fieldsOf(masked, /(?<!\S)(->|→|###)(?!\S)/g);
  const target = spansOf(fields[1], /\S+/g).map((span) =>
    /^x\d+$/.test(span.text) ? { ...span, kind: 'variable', number: span.text.slice(1) } : leafOf(span, context),
  );
  return { marks, root: treeSource(fields[0], context), target, targetMark: marks[0], features: fields[2] };
}

function stringRule(masked, context) {
  const { marks, fields } = fieldsOf(masked, /\|\|\|/g);
  const [own] = spansOf(fields[0], /(?<=\[).+(?=\])/g);
  const root = { kind: 'node', children: stringSource(fields[1], context), ...headOf(own.start, own.text, context) };
  const target = spansOf(fields[2], STRING_TOKENS).map((span) => stringPart(span, context));
  return { marks, root, target, targetMark: marks[1], features: fields[3] };
}

/** The context is { isTree, isVersion2, lists }, where the lists are those of the templates around the rule. */
export function parseRule(text, context) {
  const masked = mask(text, context);
  const { features, ...rule } = (context.isTree ? treeRule : stringRule)(masked, context);
  return { ...context, ...rule, text, masked, source: partsOf(rule.root), features: features ?? spanAt(0, '') };
}
