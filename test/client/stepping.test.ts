import assert from 'node:assert/strict';
import { scopesOf } from '../../client/src/debug/scopes';
import { DerivationSession } from '../../client/src/debug/session';
import { Walk } from '../../client/src/debug/walk';
import { finish } from '../../server/src/base/cancellation';
import { traceInput } from '../../server/src/explain/trace';
import { decoderFor, inputOf } from '../support/decoding';

const GRAMMAR = 'S(x1:A x2:B) -> x2 and x1 ### f=-1\nA(a) -> p ### f=-2\nB(x1:C) -> x1 q ### f=-4\nC(c) -> r ### f=-8';
const TREE = '(S (A a) (B (C c)))';

function walkOf(input, breakpoints = [], grammar = GRAMMAR) {
  const walk = new Walk(finish(traceInput(decoderFor(grammar), inputOf(input), [])), ({ rule }) =>
    breakpoints.includes(rule?.line),
  );
  walk.start();
  return walk;
}

const linesOf = (walk) => walk.stack.map((frame) => walk.trace.frames[frame].rule?.line ?? 'input').join('<');
const after = (walk, motions) =>
  motions
    .split(' ')
    .map((motion) => (walk.move(motion) ? linesOf(walk) : 'end'))
    .join(' ');

describe('stepping through a derivation', () => {
  it('goes in the order of the output, and returns to a rule after each of its variables', () => {
    assert.equal(after(walkOf(TREE), 'in in in in in in in'), '3<1 4<3<1 3<1 1 2<1 1 end');
  });

  it('steps over, out and back', () => {
    assert.equal(after(walkOf(TREE), 'over over back back back out out'), '1 1 2<1 1 3<1 1 end');
    assert.equal(after(walkOf(TREE), 'back'), '1');
  });

  it('stops at breakpoints in both directions, and when stepping over them', () => {
    const walk = walkOf(TREE, [2, 4]);
    assert.equal(
      `${linesOf(walk)} ${after(walk, 'continue reverse reverse over continue continue')}`,
      '4<3<1 2<1 4<3<1 1 4<3<1 2<1 end',
    );
  });

  it('shows the bindings, the partial output and the score so far', () => {
    const shown = scopesOf(walkOf(TREE, [4]), 0).map(
      ({ name, variables }) => `${name}: ${variables.map((one) => `${one.name} = ${one.value}`).join('; ')}`,
    );
    assert.deepEqual(shown, [
      'Rule: input = S "a c"; x1 = A "a"; x2 = B "c" → r q; output = r q and ⟨A "a"⟩; score = -13',
      'Whole input: output = r q and ⟨A "a"⟩; score = -13',
      'Features: f = -1; weighted sum = -1',
    ]);
  });

  it('stops at the culprit, with the rules that lead to it and a way back', () => {
    const walk = walkOf('(S (A A) (B (C c)))');
    assert.deepEqual([walk.isAtCulprit, linesOf(walk), walk.output(0)], [true, '2<1', 'r q and ⟨A "A"⟩']);
    assert.equal(after(walk, 'back back continue in'), '1 3<1 2<1 end');
    assert.equal(linesOf(walkOf('(Q (R r) (R r))')), 'input');
  });

  it('stops at the culprit of a sentence', () => {
    const walk = walkOf('a Bee', [], '[S] ||| a [B,1] ||| [B,1]\n[B] ||| bee ||| q');
    assert.deepEqual([walk.isAtCulprit, linesOf(walk)], [true, '2<1']);
  });
});

describe('the debug adapter', () => {
  async function launched() {
    const seen = { lines: [], failures: [] };
    const session = new DerivationSession({
      input: 'in.trees',
      pathOf: (file) => file,
      trace: async () => finish(traceInput(decoderFor(GRAMMAR), inputOf(TREE), [])),
      highlight: (frame) => seen.lines.push(frame?.rule.line),
      fail: (error) => seen.failures.push(error),
    });
    const request = (command, args = {}) => session.handleMessage({ type: 'request', command, arguments: args });
    await new Promise((resolve) => {
      session.onDidSendMessage(({ event }) => event === 'stopped' && resolve());
      request('launch');
      request('configurationDone');
    });
    return { ...seen, session, request };
  }

  it('tells its host of each rule that it stops at, of a frame that is picked, and of the end', async () => {
    const { lines, session, request } = await launched();
    request('stepIn');
    request('stepIn');
    session.selectFrame(1);
    request('disconnect');
    assert.deepEqual(lines, [1, 3, 4, 1, undefined]);
  });

  it('reports an exception in a request, with its stack', async () => {
    const { failures, request } = await launched();
    request('scopes', { frameId: 99 });
    assert.match(failures.join(), /^TypeError[^]*at scopesOf/);
  });
});
