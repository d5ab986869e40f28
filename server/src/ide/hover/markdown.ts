// The user's text reaches Markdown only through these functions, so it is never read as markup.

function fenceFor(text: string, shortest: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(shortest, longest + 1));
}

export function code(text: string): string {
  if (text === '') return '*(empty)*';
  const fence = fenceFor(text, 1);
  const pad = fence.length > 1 ? ' ' : '';
  return fence + pad + text.replace(/[\r\n]/g, ' ') + pad + fence;
}

export function codeBlock(text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}text\n${text}\n${fence}`;
}

export function plain(text: string): string {
  return text.replace(/[\r\n]/g, ' ').replace(/[\\`*_[\]()<>#|~&!$@]|:(?=\/)|(?<=www)\./g, '\\$&');
}

export function link(text: string, target: string): string {
  return `[${plain(text)}](${target.replaceAll('(', '%28').replaceAll(')', '%29')})`;
}

export function paragraphs(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

const MARKUP = /^(`{3,})text\n([^]*?)\n\1$|\\(.)|(`+)(?!`)(.*?[^`])\4(?!`)|\]\([^)]*\)|[*[]/gm;

/** The text of what the functions above have written, for a client that shows no Markdown. */
export function withoutMarkup(markdown: string): string {
  return markdown.replace(MARKUP, (...groups: (string | undefined)[]) => {
    const [, , block, escaped, fence = '', inline = ''] = groups;
    return block ?? escaped ?? (fence.length > 1 ? inline.slice(1, -1) : inline);
  });
}
