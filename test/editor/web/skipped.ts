/** The tests of the suite that do not run in the browser, by title, each with its reason. */
export const SKIPPED = {
  'lists what has changed since the last commit, as it is typed':
    'A browser cannot run git. The view says so, which another test checks.',
};
