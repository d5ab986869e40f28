import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { randomSetup } from '../support/random-setups';
import { answerOfPeer, answerOfTreeloom, assertSameAnswer } from '../support/setup-runs';

const [FIRST, RUNS] = [Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 500)];
const RECORDED = 40;
/** Tiburon finds nothing for this seed until the target word `r`, which is also a state's name, is renamed. */
const PEER_FAULTS = ['tiburon 172'];

const recordOf = (decoder) => `test/cases/recorded/${decoder}.jsonl`;

/** Guards against cases in which neither finds anything. */
function assertTelling(answers) {
  const lists = answers.flat();
  assert.ok(2 * lists.filter((list) => list.length > 0).length > lists.length);
}

for (const decoder of ['travatar', 'cdec', 'tiburon', 'joshua'])
  describe(`random grammars and configurations of ${decoder}`, () => {
    it('give the answers that were recorded from it', async () => {
      const cases = readFileSync(recordOf(decoder), 'utf8')
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line));
      for (const { answer, ...setup } of cases) assertSameAnswer(decoder, await answerOfTreeloom(setup), answer);
      assertTelling(cases.map(({ answer }) => answer));
    });

    (process.env[decoder.toUpperCase()] ? it : it.skip)(`give its answers, on ${RUNS} seeds`, async () => {
      const [cases, differences] = [[], []];
      for (let seed = FIRST; seed < FIRST + RUNS; seed++) {
        const setup = randomSetup(decoder, seed);
        const answer = answerOfPeer(decoder, setup);
        cases.push({ ...setup, answer });
        try {
          assertSameAnswer(decoder, await answerOfTreeloom(setup), answer);
        } catch (error) {
          if (!PEER_FAULTS.includes(`${decoder} ${seed}`)) differences.push(`Seed ${seed}. ${error.message}`);
        }
      }
      if (process.env.RECORD)
        writeFileSync(
          recordOf(decoder),
          cases
            .slice(0, RECORDED)
            .map((one) => `${JSON.stringify(one)}\n`)
            .join(''),
        );
      assert.deepEqual(differences, []);
      assertTelling(cases.map(({ answer }) => answer));
    }).timeout(RUNS * 10_000);
  });
