import { readdirSync, readFileSync } from 'node:fs';
import { finish } from '../../server/src/base/cancellation';
import { SourceText } from '../../server/src/base/source-text';
import { explainInputs } from '../../server/src/explain/explainer';
import { translateInput } from '../../server/src/explain/translate';
import { isVersion2 } from '../../server/src/syntax/authoring/directives';
import { readInputs } from '../../server/src/syntax/inputs/input-kinds';
import { decoderFor } from './decoding';
import { MUTATIONS, parseRule, randomFrom, spellRule, symbolsOf } from './mutations';

/** The plain grammars of examples/ with this extension, each with the text of its examples. */
export function exampleGrammars(extension) {
  return readdirSync('examples')
    .filter((name) => name.endsWith(extension))
    .filter((name) => !isVersion2(readFileSync(`examples/${name}`)))
    .map((name) => ({
      grammar: readFileSync(`examples/${name}`, 'utf8'),
      examples: readFileSync(`examples/${name.replace(extension, '.examples')}`, 'utf8'),
    }));
}

/** What the explanation may know beyond the failing input. */
export const SETTINGS = {
  'input alone': (placed) => [{ ...placed, input: { ...placed.input, expected: undefined } }, []],
  'with the other inputs': (placed, all) => [{ ...placed, input: { ...placed.input, expected: undefined } }, all],
  'in its .examples file': (placed, all) => [placed, all],
};

function subjectOf({ grammar, examples }) {
  const lines = grammar.split('\n');
  const ruleLines = [...lines.keys()].filter((line) => /^[^%\s]/.test(lines[line]));
  const text = new SourceText(examples);
  const decoder = decoderFor(grammar, { k: 1 });
  const inputs = [...readInputs(text.bytes, 'examples', () => {})].filter(
    (input) => !translateInput(decoder, input, text).failure,
  );
  return {
    lines,
    ruleLines,
    inputs: inputs.map((input) => ({ input, text })),
    symbols: symbolsOf(ruleLines.map((line) => parseRule(lines[line]))),
  };
}

/**
 * Each trial is another mutant of one rule, with one input that it has broken. Labels, words and children are changed equally often,
 * as far as a rule has them. `named` says, for each setting, whether the first cause is the changed rule.
 */
export function mutationStudy(grammars, trials, seed) {
  const random = randomFrom(seed);
  const places = grammars.map(subjectOf).flatMap((subject) => subject.ruleLines.map((line) => ({ subject, line })));
  const seen = new Set();
  const results = [];
  while (results.length < trials) {
    const { subject, line } = random.pick(places);
    const part = random.pick(Object.keys(MUTATIONS));
    const how = random.pick(Object.keys(MUTATIONS[part]));
    const rule = parseRule(subject.lines[line]);
    MUTATIONS[part][how](rule, random, subject.symbols);
    const mutant = spellRule(rule);
    if (seen.has(`${line} ${mutant}`)) continue;
    seen.add(`${line} ${mutant}`);

    const decoder = decoderFor(subject.lines.with(line, mutant).join('\n'), { k: 1, broken: true });
    const broken = subject.inputs.filter(({ input, text }) => translateInput(decoder, input, text).failure);
    if (broken.length === 0) continue;
    const placed = random.pick(broken);
    const firsts = Object.values(SETTINGS).map((setting) => {
      const [asked, neighbours] = setting(placed, subject.inputs);
      return finish(explainInputs(decoder, [asked], { neighbours }))[0].causes[0];
    });
    const named = firsts.map(({ rule: place }) => place?.line === line + 1);
    results.push({ kind: `${part} ${how}`, named, rule: subject.lines[line], mutant, firsts });
  }
  return results;
}

export function shareNamed(results, setting) {
  return results.filter(({ named }) => named[setting]).length / results.length;
}
