import assert from 'node:assert/strict';
import { STARTERS } from '../../client/src/new-project/starters';
import { folderWith, treeloom } from '../support/scratch';

describe('a new project', () => {
  for (const { label, files, lists } of STARTERS)
    it(`for ${label.toLowerCase()} has no problem, and its example uses every rule`, () => {
      const named = Object.fromEntries(Object.entries(files).map(([extension, text]) => [`g.${extension}`, text]));
      const cwd = folderWith({ ...named, ...lists });
      assert.equal(treeloom(['check', ...Object.keys(named)], { cwd }).stdout, '');
      assert.match(treeloom('test --coverage', { cwd }).stdout, /\(100%\)[^]*[12] passed, 0 failed/);
    });
});
