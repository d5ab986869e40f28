import assert from 'node:assert/strict';
import { causeStudy, projectsIn } from '../../support/cause-study';

describe('the causes of random mistakes', () => {
  it('name the mistake, and their fixes have the effect that they state', async () => {
    const results = await causeStudy(projectsIn('test/study/causes/tuning'), 1, 11);
    const share = (key) => results.filter((result) => result[key]).length / results.length;
    assert.ok(
      results.length > 100 && share('isRight') >= 0.93 && share('isFixed') >= 0.93,
      `${share('isRight')}, ${share('isFixed')}`,
    );
    assert.deepEqual(
      results.filter(({ isHonest }) => !isHonest).map(({ lines }) => lines),
      [],
    );
  });
});
