import assert from 'node:assert/strict';
import { setupOf } from '../support/setup';

describe('the level of a check', () => {
  const rule = 'S(x1:VP\n  x2:NP) -> x1 x2';
  const severities = (text, levels) =>
    setupOf({ 'a.xrs': text }, { levels })
      .diagnostics()
      .map(({ severity }) => severity);

  it('can be raised or turned off', () => {
    assert.deepEqual(
      [severities(rule, { 'undefined-label': 'error' }), severities(rule, { 'undefined-label': 'off' })],
      [['error', 'error'], []],
    );
  });

  it('is silenced for the next rule alone, by a comment that names it or none', () => {
    const comments = [
      '% treeloom-ignore',
      '% treeloom-ignore never-wins, undefined-label: why\n% more',
      '% treeloom-ignore never-wins: undefined-label',
      '% treeloom-ignore\nA(a) -> b',
    ];
    assert.deepEqual(
      comments.map((comment) => severities(`${comment}\n${rule}`).length),
      [0, 0, 2, 2],
    );
  });

  it('never silences an error', () => assert.deepEqual(severities('% treeloom-ignore\nA(a) -> x1'), ['error']));

  it('marks at most 30 places, and says so', () => {
    const found = setupOf({
      'a.xrs': Array.from({ length: 50 }, (_, i) => `S(w${i} x1:VP) -> x1`).join('\n'),
    }).diagnostics();
    assert.deepEqual([found.length, found.at(-1).message.endsWith('Further places are not marked.')], [30, true]);
  });
});
