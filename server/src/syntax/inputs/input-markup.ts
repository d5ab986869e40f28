import { textOf } from '../../base/bytes';
import type { Conventions } from '../../model/conventions';
import { readSentence, type Input } from './inputs';

/** A sentence without the markup that a decoder reads in it; or why it cannot be translated as the decoder would. */
export function readMarkup(bytes: Buffer, input: Input, { decoder, markup }: Conventions): Input | string {
  if (!markup || !input.words || input.forest) return input;
  const line = textOf(bytes, input.start, input.end);
  const [opening = '', attributes = ''] = /^<seg\b([^>]*)>/.exec(line) ?? [];
  const content = opening ? line.slice(opening.length).split('</seg')[0] : line;
  const [source, target = ''] = content.split(/(?:^|\s)\|\|\|/);
  if (/\bgrammar\w*\s*=/.test(attributes))
    return `${decoder} would load a grammar for this sentence alone, which Treeloom does not. Name it with -g.`;
  if (markup.forcesTarget && target.trim() !== '')
    return `${decoder} would search only for the translation after "|||", which Treeloom does not. Delete it, or ask "treeloom explain --expect".`;
  if (markup.readsLattices && source.trimStart().startsWith('((('))
    return `To ${decoder} this is a word lattice, which Treeloom does not read. Give one of its sentences.`;

  const start = input.start + Buffer.byteLength(opening);
  const { words = [] } = readSentence(bytes, { start, end: start + Buffer.byteLength(source) });
  if (markup.annotatesWords) for (const word of words) word.label = /^(\S+)\[\S+\]/.exec(word.label)?.[1] ?? word.label;
  const id = markup.keepsIds ? /\bid\s*=\s*"?(\d+)/.exec(attributes)?.[1] : undefined;
  return { ...input, words, id };
}
