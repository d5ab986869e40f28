import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { finish } from '../../server/src/base/cancellation';
import { SourceText } from '../../server/src/base/source-text';
import { fileName } from '../../server/src/base/wording';
import { inputOfExample, readExamples } from '../../server/src/syntax/inputs/examples';
import { runExamples } from '../../server/src/testing/run-examples';
import { loaded } from './authored';
import { MISTAKES } from './mistakes';
import { randomFrom } from './seeded';

// Damages a grammar, and judges the first cause of an example that then fails. A fix is judged by applying it to the text.

const PAIR = 'two mistakes at once';

/** Each folder has a grammar of its name, its examples and its lists. */
export function projectsIn(folder) {
  return readdirSync(folder).map((name) => {
    const files = Object.fromEntries(
      readdirSync(`${folder}/${name}`).map((file) => [file, readFileSync(`${folder}/${name}/${file}`, 'utf8')]),
    );
    const { [`${name}.examples`]: examples, ...rest } = files;
    return { name, grammar: Object.keys(rest).find((file) => /\.(xrs|scfg)$/.test(file)), files: rest, examples };
  });
}

/** The outcomes of the examples at some indexes, or of all. The first file is the grammar, unless one is named. */
export async function outcomesOf({ grammar, examples }, files, { only, isQuick, ...settings } = {}) {
  const { decoder } = await loaded({ ...(grammar && { [grammar]: files[grammar] }), ...files }, settings);
  const text = new SourceText(examples);
  const all = readExamples(text.bytes).examples;
  const neighbours = all.map((example) => ({ input: inputOfExample(example, text), text }));
  return finish(runExamples(decoder, text, only?.map((index) => all[index]) ?? all, { neighbours, isQuick }));
}

/** The files after a fix. The examples are under the name ''. */
export function withFix(files, { edits }) {
  const changed = { ...files };
  for (const { file = '', range, oldText, newText } of edits.toSorted(
    (a, b) => b.range.start.line - a.range.start.line || b.range.start.character - a.range.start.character,
  )) {
    const text = new SourceText(changed[fileName(file)]);
    assert.equal(text.slice(text.spanOf(range)), oldText);
    text.replace(range, newText);
    changed[fileName(file)] = text.toString();
  }
  return changed;
}

async function failingUnder(project, files) {
  return (await outcomesOf(project, files, { isQuick: true })).flatMap(({ passed }, index) => (passed ? [] : index));
}

/** With the examples that it breaks. Those of a pair are broken by each of its mistakes alone. */
async function mutantOf(project, kind, random) {
  if (kind !== PAIR) {
    const mutant = MISTAKES[kind](project, random);
    return mutant && { ...mutant, mistakes: [mutant], broken: await failingUnder(project, mutant.files) };
  }
  const kinds = Object.keys(MISTAKES);
  const first = await mutantOf(project, random.pick(kinds), random);
  for (let tries = 0; tries < 30 && first?.broken.length; tries++) {
    const second = await mutantOf(project, random.pick(kinds), random);
    const broken = first.broken.filter((index) => second?.broken.includes(index));
    if (broken.length === 0 || JSON.stringify(first.places) === JSON.stringify(second.places)) continue;
    const files = { ...first.files };
    for (const { file, line } of second.places)
      files[file] = files[file]
        .split('\n')
        .with(line - 1, second.files[file].split('\n')[line - 1])
        .join('\n');
    const still = await failingUnder(project, files);
    return {
      files,
      places: [...first.places, ...second.places],
      mistakes: [first, second],
      broken: broken.filter((index) => still.includes(index)),
    };
  }
}

async function judged(project, { files, places, mistakes, broken }, random) {
  const index = random.pick(broken);
  const [outcome] = await outcomesOf(project, files, { only: [index] });
  const cause = outcome.failures[0].causes.at(0);
  // A cause that names a row blames that, and not the template which reads it.
  const blamed = cause?.rows?.at(-1) ?? cause?.rule;
  const isRight = mistakes.some(({ isMissing, places: [{ file, line }] }) =>
    isMissing ? !blamed && cause?.skeletons?.length > 0 : blamed?.line === line && fileName(blamed.file) === file,
  );
  const result = {
    isRight,
    isUnjust: !isRight && blamed !== undefined,
    isFixed: false,
    isHonest: true,
    outcome,
    cause,
  };
  if (cause?.fix) {
    const { '': examples, ...mended } = withFix({ ...files, '': project.examples }, cause.fix);
    const [before, after] = [await failingUnder(project, files), await failingUnder({ ...project, examples }, mended)];
    const [mends, breaks] = [
      before.filter((each) => !after.includes(each)),
      after.filter((each) => !before.includes(each)),
    ];
    result.isFixed = mends.includes(index) && breaks.length === 0;
    result.isHonest = mends.length === cause.fix.mends && breaks.length === cause.fix.breaks;
  }
  const lines = places.map(
    ({ file, line }) =>
      `${file}:${line}: ${project.files[file].split('\n')[line - 1]}  ~  ${files[file].split('\n')[line - 1]}`,
  );
  return { ...result, lines };
}

/** Up to `trials` different mutants of each kind for each project. Those that break no example are passed over. */
export async function causeStudy(projects, trials, seed, kinds = [...Object.keys(MISTAKES), PAIR]) {
  const results = [];
  for (const project of projects) {
    assert.deepEqual(await failingUnder(project, project.files), [], `${project.name} must pass as it is.`);
    for (const kind of kinds) {
      const [random, seen] = [
        randomFrom(
          seed * 1009 + [...(project.name + kind)].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) >>> 0, 0),
        ),
        new Set(),
      ];
      for (let tries = 0; seen.size < trials && tries < 15 * trials; tries++) {
        const mutant = await mutantOf(project, kind, random);
        if (!mutant?.broken.length || seen.size === seen.add(JSON.stringify(mutant.files)).size) continue;
        results.push({
          kind,
          formalism: project.grammar.endsWith('.xrs') ? 'xRs' : 'SCFG',
          ...(await judged(project, mutant, random)),
        });
      }
    }
  }
  return results;
}
