import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SourceText } from '../../server/src/base/source-text';
import { textOfDerivation } from '../../server/src/decode/derivation';
import { translateInput } from '../../server/src/explain/translate';
import { inputKindOf, readInputs } from '../../server/src/syntax/inputs/input-kinds';
import { decoderOf, GrammarCache } from '../../server/src/workspace/loading/grammar-cache';
import { importSetup } from '../../server/src/workspace/setups/imported-setup';
import { runPeer } from './peers';
import { K } from './random-setups';
import { folderWith } from './scratch';
import '../../server/src/node/host';

// A decoder and Treeloom on the same files. An answer has, for each input, its best translations as pairs of a text and a score.

/** These list a string again for another derivation, so only the start of their list of distinct ones is known. */
const REPEATING = ['tiburon', 'travatar'];
const DERIVATIONS = 40;

function listsOf(nbest, inputs, scoreField) {
  const entries = nbest.split('\n').map((line) => /^(\d+) \|\|\| (.*?) ?\|\|\| (.*) \|\|\| (.*)$/.exec(line)?.slice(1));
  return inputs.map((_, index) =>
    entries
      .filter((entry) => entry?.[0] === String(index))
      .map((entry) => [entry[1].trim(), Number(entry.at(scoreField))]),
  );
}

function distinct(list) {
  return list.filter(([text], at) => list.findIndex(([other]) => other === text) === at).slice(0, K);
}

const PEERS = {
  travatar({ files, inputs }) {
    const { cwd } = runPeer(process.env.TRAVATAR, '-config_file config -nbest_out nbest', files, inputs);
    return listsOf(readFileSync(join(cwd, 'nbest'), 'utf8'), inputs, -2).map(distinct);
  },
  cdec: ({ files, inputs }) => listsOf(runPeer(process.env.CDEC, '-c config', files, inputs).stdout, inputs, -1),
  joshua: ({ files, inputs }) => listsOf(runPeer(process.env.JOSHUA, '-c config', files, inputs).stdout, inputs, -1),
  tiburon: ({ files, inputs }) =>
    inputs.map((input) => {
      const { stdout } = runPeer(process.env.TIBURON, `-k ${DERIVATIONS} input rules`, files, [input]);
      const found = Array.from(stdout.matchAll(/^(.*?) ?# (\S+)$/gm), ([, text, weight]) => [
        text.replace('*e*', '').trim(),
        Math.log(weight),
      ]);
      return distinct(found);
    }),
};

export function answerOfPeer(decoder, setup) {
  return PEERS[decoder](setup);
}

export async function answerOfTreeloom({ files, inputs }) {
  const folder = folderWith(files);
  const imported = files.config && (await importSetup(join(folder, 'config'), Buffer.from(files.config)));
  const setup = imported ? imported.setup : { name: '', grammars: [{ file: join(folder, 'rules') }], search: { k: K } };
  const loaded = await new GrammarCache(assert.fail).load(setup);
  assert.deepEqual([...loaded.errors, ...(imported?.errors ?? [])], []);
  const decoder = decoderOf(loaded, setup);
  const text = new SourceText(inputs.map((input) => `${input}\n`).join(''));
  const kind = inputKindOf('', text.bytes, decoder.takesSentences);
  return Array.from(readInputs(text.bytes, kind, assert.fail, decoder.grammar.hasStateRules), (input) =>
    translateInput(decoder, input, text).derivations.map((each) => [
      textOfDerivation(decoder.grammar, each),
      each.score,
    ]),
  );
}

/** The decoders print few digits. Tiburon prints a probability, with six decimals. */
export function assertSameAnswer(decoder, own, expected) {
  assert.equal(own.length, expected.length);
  const isNear = (a, b) =>
    decoder === 'tiburon' ? Math.abs(Math.exp(a) - Math.exp(b)) <= 1e-6 + 1e-4 * Math.exp(b) : Math.abs(a - b) <= 2e-3;
  expected.forEach((list, index) => {
    const found = REPEATING.includes(decoder) && list.length > 0 ? own[index].slice(0, list.length) : own[index];
    const isSame =
      found.length === list.length &&
      list.every(([text, score], at) => {
        // A tie may be broken either way, also with a translation that is just off the list.
        const mayBeOff =
          isNear(score, list.at(-1)[1]) &&
          !found.some(([other]) => other === text) &&
          (REPEATING.includes(decoder) || list.length === K || list.length === 1);
        return (
          isNear(found[at][1], score) &&
          (mayBeOff || found.some(([other, ownScore]) => other === text && isNear(ownScore, score)))
        );
      });
    assert.ok(isSame, `Input ${index}: ${decoder} has ${JSON.stringify(list)}, and Treeloom ${JSON.stringify(found)}.`);
  });
}
