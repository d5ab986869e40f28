import type { CancellationToken } from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { needsCauses } from '../../../server/src/ide/protocol';
import { request } from '../connection/requests';
import type { CauseFix, NextWordsResponse, SelectionParams, SentenceAnswer } from './panel-messages';

// The sentence in the panel's box, which is in no file.

const byAlphabet = new Intl.Collator().compare;

function capitalized(word: string): string {
  return word.replace(/^./u, (letter) => letter.toUpperCase());
}

/** A sentence that can still be finished is not told that it fails, until the user enters it. */
export async function answerSentence(
  client: BaseLanguageClient,
  { typed = '', isEntered, expect }: { typed?: string; isEntered?: boolean; expect?: string },
  selection: SelectionParams,
  token: CancellationToken,
): Promise<SentenceAnswer> {
  const [{ textDocument }, begun = ''] = [selection, /\S*$/.exec(typed)?.[0]];
  const [before, isTree] = [typed.slice(0, typed.length - begun.length), typed.trimStart().startsWith('(')];
  const wordsAfter = (input: string): Promise<NextWordsResponse> =>
    request(client, 'treeloom/nextWords', { textDocument, input }, token);
  const next = await wordsAfter(isTree ? '' : before);
  const hasCapital = next.takesCapital && before.trim() === '' && /^\p{Lu}/u.test(begun);
  const words = isTree ? [] : [...new Set(hasCapital ? next.words.map(capitalized) : next.words)];
  const completions = words.filter((word) => word.startsWith(begun) && word !== begun).sort(byAlphabet);
  // Under @text, what follows a full stop is another sentence, which cannot mend this one.
  const isClosed = next.takesCapital === true && /[.!?…。！？؟।]\s*$/.test(typed);
  // An open class may take half a word for a whole one, so what follows that would only confuse.
  const isWhole = begun !== '' && !isTree && (words.includes(begun) || completions.length === 0);
  const after = isWhole ? await wordsAfter(typed) : undefined;
  const offers = isClosed
    ? { typed, completions: [], following: [], classes: [] }
    : {
        typed,
        completions,
        following: after?.words.sort(byAlphabet) ?? [],
        classes: (begun === '' ? next : after)?.classes ?? [],
      };
  if (typed.trim() === '') return { ...offers, results: [], setup: next.setup, notices: next.notices };

  const params = { ...selection, input: typed, expect, picture: true };
  const early = await request(client, 'treeloom/translate', { ...params, causes: false }, token);
  if (!early.results.some(needsCauses)) return { ...offers, ...early };
  const isOpen = isTree
    ? typed.split('(').length > typed.split(')').length
    : offers.completions.length + offers.following.length + offers.classes.length > 0;
  if (isOpen && !isEntered && !early.results[0].translated) return { ...offers, ...early, results: [] };
  return { ...offers, ...(await request(client, 'treeloom/translate', params, token)) };
}

/** The box's text after a fix of the input. */
export function fixedText(typed: string, { edits }: CauseFix): string {
  return edits
    .toSorted((a, b) => b.range.start.character - a.range.start.character)
    .reduce(
      (text, { range, newText }) => text.slice(0, range.start.character) + newText + text.slice(range.end.character),
      typed,
    );
}
