import { exampleGrammars, mutationStudy, SETTINGS, shareNamed } from '../support/mutation-study';
import { hasSharedData } from '../support/shared-data';
import { heldOutGrammars } from './held-out';

// Prints how often the first cause of a failure is the rule that was changed. MISSES=1 lists the trials where it is not.

const [TRIALS, SEED] = [Number(process.env.RUNS ?? 2000), Number(process.env.SEED ?? 2)];
const settings = Object.keys(SETTINGS);

console.log(`| Rules | Change | Failures | ${settings.join(' | ')} |\n|---|---|--:|${'--:|'.repeat(settings.length)}`);
const subjects = {
  xRs: exampleGrammars('.xrs'),
  SCFG: exampleGrammars('.scfg'),
  ...(hasSharedData ? await heldOutGrammars() : {}),
};
for (const [name, grammars] of Object.entries(subjects)) {
  const results = mutationStudy(grammars, TRIALS, SEED);
  for (const kind of ['all', ...new Set(results.map((result) => result.kind).sort())]) {
    const some = results.filter((result) => kind === 'all' || result.kind === kind);
    const shares = settings.map((_, setting) => `${(100 * shareNamed(some, setting)).toFixed(1)}%`);
    console.log(`| ${name} | ${kind} | ${some.length} | ${shares.join(' | ')} |`);
  }
  for (const { named, rule, mutant, firsts } of process.env.MISSES ? results : [])
    if (named.includes(false))
      console.error(
        `${named.map(Number).join('')} ${rule}  ~  ${mutant}  ~  ${firsts[named.lastIndexOf(false)].message}`,
      );
}
