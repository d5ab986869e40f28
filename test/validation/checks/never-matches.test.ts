import { finds, isSilent } from '../../support/checks';

describe('never-matches', () => {
  finds('marks a wide node', 'never-matches', '«A(B(a b c))» -> p', { binarize: 'left' }, /more than two children/);
  finds(
    'marks a prime on the wrong side',
    'never-matches',
    "«A(A'(a b) c)» -> p\nA(a A'(b c)) -> p",
    { binarize: 'right' },
    /always the last child/,
  );
  isSilent('when trees are not binarized', 'A(a b c) -> p');
});
