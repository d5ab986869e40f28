import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { listExamples } from '../../server/src/testing/example-list';
import { documentOf } from '../support/marked';

const headingsIn = (text) => listExamples(documentOf('a.examples', text)).map(({ heading }) => heading?.name);

describe('a heading among examples', () => {
  const none = undefined;
  const cases = [
    ['holds until the next', 'a\n\n% One\n\nb\n=> x\nc\n\n% Two\n\nd', [none, 'One', 'One', 'Two']],
    ['is not the description of the file', '% The tests.\n% More.\n\na\n\n% One\n\nb', [none, 'One']],
    ['may follow that description', '\n% The tests.\n\n% One\n\na', ['One']],
    ['may open a file that has more of them', '% One\n\na\n\n% Two\n\nb', ['One', 'Two']],
    ['does not open a file by itself', '% My tests\n\na\nb', [none, none]],
    ['is not a note on the next example', 'a\n\n% One\n\nb\n\n% A note\nc', [none, 'One', 'One']],
    ['is not a note on the last example', 'a\n=> x\n% A note\n\nb', [none, none]],
    ['is not an example in a comment', 'a\n\n% b c\n% => x\n\n% (S (A a))\n\nd', [none, none]],
    ['is not a comment for the checker', 'a\n\n% treeloom-ignore\n\nb', [none, none]],
    ['is its first words, less any ruling', 'a\n\n%%%%\n%% -- 疑問 文 --\n% More.\n\nb', [none, '疑問 文']],
    ['is the last of several', 'a\n\n% Empty\n\n% One\n\nb', [none, 'One']],
    ['is found among CRLF and blanks', 'a\r\n \r\n  % One \r\n\t\r\n  b\r\n', [none, 'One']],
  ];
  for (const [title, text, expected] of cases) it(title, () => assert.deepEqual(headingsIn(text), expected));

  it('is over each example of japanese.examples', () => {
    const names = [...new Set(headingsIn(readFileSync('examples/japanese.examples', 'utf8')))];
    assert.deepEqual([names.length, names[0], names.at(-1)], [10, 'Statements', 'Requests']);
  });
});
