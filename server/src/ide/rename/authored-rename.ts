import type { SourceText } from '../../base/source-text';
import { namesIn, type Name } from '../../documents/authored-names';
import { applied, editsOf, Refusal, replacing, type Change, type Edit } from '../../documents/edits';
import { GrammarIndex } from '../../documents/grammar-index';
import { RuleDocument } from '../../documents/rule-document';
import { holeName } from '../../model/grammar/template';
import { HOLE_NAME } from '../../syntax/authoring/authored-file';
import { NAME } from '../../syntax/authoring/terms';
import { identityOf, isSameFile } from '../../workspace/files/file-identity';
import { sourcesOf } from '../../workspace/setups/setup';
import { AuthoredPlaces, type Place } from '../navigation/authored-places';
import { tryEdits } from '../refactor/edit-trials';
import { setupsAround } from '../refactor/shared-setups';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';

// Renames an attribute, a value, a tie or a hole, in every grammar and word list that has it.

function checkName(
  name: Name,
  text: string,
  grammarIndex: GrammarIndex,
  places: AuthoredPlaces,
  document: RuleDocument,
): void {
  if (name.kind === 'path') throw new Refusal('Rename the file in the Explorer, and this line follows.');
  if (name.kind === 'hole' ? !HOLE_NAME.test(text) : !NAME.test(text) || /^[%#]$|[;:]/.test(text))
    throw new Refusal(
      name.kind === 'hole'
        ? 'A hole has letters, digits and "_", and starts with a letter.'
        : 'A name has no spaces, brackets, quotes, or any of = | , ; : ? $.',
    );
  const taken = (): never => {
    throw new Refusal(`The name ${text} is in use there already. Choose another.`);
  };
  if (name.kind === 'attribute' && (grammarIndex.attributes.has(text) || places.has('tie', text))) taken();
  if (
    name.kind === 'tie' &&
    namesIn(document, name).some(
      (other) => other.text === text && (other.kind === 'tie' || (other.kind === 'attribute' && other.isShort)),
    )
  )
    taken();
  if (name.kind === 'value') {
    const tied = places.tiedTo(name.attribute);
    if ([...tied].some((attribute) => grammarIndex.attributes.get(attribute)?.includes(text))) taken();
    if (places.cells(name.text, (fills) => typeof fills === 'object' && tied.has(fills.attribute)).isShared)
      throw new Refusal(`A hole gives the value ${name.text}, and is used as something else too. Nothing was renamed.`);
  }
  if (name.kind !== 'hole' || holeName(text) === name.text) return;
  for (const { compiled } of grammarIndex.parts.grammars)
    for (const template of compiled?.templates.rows.keys() ?? []) {
      const holes = compiled?.templates.holesOf(template) ?? [];
      if (holes.includes(name.text) && holes.includes(holeName(text))) taken();
    }
}

function changesOf(
  name: Name,
  text: string,
  places: AuthoredPlaces,
  document: RuleDocument,
): (Place & { text: string })[] {
  const own = places.of(name, document);
  if (own.length === 0) throw new Refusal(`${name.text} is not declared, so it cannot be renamed.`);
  if (name.kind === 'tie')
    return own.map((place) => ({ ...place, text: place.name?.kind === 'attribute' ? `${name.text}=?${text}` : text }));
  // `num` is short for `num=?num`, so a `?num` in the same rule goes with it.
  const ties = own.flatMap(({ name: short, file }) =>
    short?.kind === 'attribute' && short.isShort ? places.tiesLike(short, file) : [],
  );
  return [...new Map([...own, ...ties].map((place) => [`${place.start} ${place.file}`, { ...place, text }])).values()];
}

/** The changes by file, for the edit and for its trial. */
export function byFile(changes: (Place & { text: string })[]): { file: string; text: SourceText; changes: Change[] }[] {
  const files = new Map<string, { file: string; text: SourceText; changes: Change[] }>();
  for (const change of changes) {
    const entry = files.get(change.file) ?? { file: change.file, text: change.source, changes: [] };
    files.set(change.file, entry);
    entry.changes.push(replacing(change, change.text));
  }
  return [...files.values()];
}

export async function renameAuthored(
  context: ServerContext,
  open: OpenFile,
  name: Name,
  text: string,
  signal: AbortSignal,
): Promise<Edit[]> {
  const { document } = open;
  if (!(document instanceof RuleDocument) || name.text === text) return [];
  const all = await setupsAround(context, open);
  const { grammarIndex: own } = await context.validationCache.of(open);
  // A grammar or a list that several setups share takes the new name in all of them.
  const shared = [open.file, ...own.documents.map(({ file }) => file), ...(own.parts.lists?.keys() ?? [])];
  const setups = all.filter(({ setup }) =>
    sourcesOf({ ...setup, config: undefined }).some((file) => shared.some((other) => isSameFile(file, other))),
  );
  const others = await Promise.all(setups.map(({ setup }) => context.validationCache.loader.load(setup, false)));
  const grammars = [
    ...new Map(
      [...others, own].flatMap(({ parts }) => parts.grammars.map((grammar) => [identityOf(grammar.file), grammar])),
    ).values(),
  ];
  const grammarIndex = new GrammarIndex({ ...own.parts, grammars });
  const places = new AuthoredPlaces(grammarIndex);
  checkName(name, text, grammarIndex, places, document);
  const files = byFile(changesOf(name, text, places, document));
  const texts = new Map(files.map((each) => [each.file, applied(each.text.bytes, each.changes)]));
  const [effect] = await tryEdits(context, setups, [{ texts }], signal);
  if (effect) throw new Refusal(`This rename ${effect}. Nothing was renamed.`);
  return files.flatMap((each) => editsOf(each.text, each.changes, each.file));
}
