import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { COMMAND } from '../support/scratch';
import { enja, EXACT_JOBS, meanScore, MODEL_JOBS } from '../support/shared-data';
import { fileWith, measureInTurn } from './measure';

// Runs Treeloom and its peers in turn. TRAVATAR and CDEC hold the paths of their executables; a peer that is not set is left out.

const { TRAVATAR, CDEC } = process.env;
const treeloom = [process.execPath, COMMAND, 'translate'];
const table = enja('t2s.travatar.gz');
const model = enja('ja.3gram.arpa.gz');

const travatarList = fileWith('');

function travatar(weights, flags = '', lm = undefined) {
  const values = readFileSync(enja(weights), 'utf8').trim().replaceAll(' ', '=');
  const config = `[tm_file]\n${table}\n\n${lm ? `[lm_file]\n${lm}\n\n` : ''}[weight_vals]\n${values}\n`;
  const list = ['-nbest_out', travatarList];
  return TRAVATAR && [TRAVATAR, '-config_file', fileWith(config), ...list, ...flags.split(' ').filter(Boolean)];
}

function cdec(weights, flags, lm = undefined) {
  const config = `formalism=scfg\ngrammar=${enja('hiero.cdec.gz')}\nscfg_max_span_limit=10\n${lm ? `feature_function=KLanguageModel ${lm}\n` : ''}`;
  return CDEC && [CDEC, '-c', fileWith(config), '-w', enja(weights), '-P', '--quiet', ...flags.split(' ')];
}

/** Travatar's list has the score before the features. */
function travatarMean() {
  return meanScore(readFileSync(travatarList, 'utf8').replace(/ \|\|\| [^|\n]*$/gm, ''));
}

const JOBS = [
  {
    name: 'Load the tree-to-string table',
    runners: {
      Treeloom: [...treeloom, '-g', table],
      'Node floor': [process.execPath, 'test/bench/floor.js', table],
      Travatar: travatar('t2s.nolm.weights'),
    },
  },
  {
    name: 'Tree-to-string, 10-best',
    input: enja('test.trees'),
    runners: {
      Treeloom: [...treeloom, ...EXACT_JOBS.t2s],
      Travatar: travatar('t2s.nolm.weights', '-nbest 10 -nbest_uniq true'),
    },
  },
  {
    name: 'Tree-to-string with the model',
    input: enja('test.trees'),
    isSearch: true,
    runners: {
      Treeloom: [...treeloom, ...MODEL_JOBS.t2s],
      Travatar: travatar('t2s.weights', '-search inc -pop_limit 1000', fileWith(gunzipSync(readFileSync(model)))),
    },
  },
  {
    name: 'Hiero, 10-best',
    input: enja('test.en'),
    runners: { Treeloom: [...treeloom, ...EXACT_JOBS.hiero], cdec: cdec('hiero.nolm.weights', '-k 10 -r') },
  },
  {
    name: 'Hiero with the model',
    input: enja('test.en'),
    isSearch: true,
    runners: {
      Treeloom: [...treeloom, ...MODEL_JOBS.hiero],
      cdec: cdec('hiero.weights', '-k 1 --cubepruning_pop_limit 200', model),
    },
  },
];

export function benchDecoding(count, pattern) {
  console.log('| Job | Program | Wall | Peak memory | Time ratio | Memory ratio | Mean score |');
  console.log('|---|---|--:|--:|--:|--:|--:|');
  for (const { name, input, isSearch, runners } of JOBS.filter((job) => pattern.test(job.name))) {
    const present = Object.entries(runners).filter(([, command]) => command);
    const results = measureInTurn(
      count,
      present.map(([, command]) => command),
      input,
    );
    present.forEach(([program], index) => {
      const { seconds, mebibytes, output } = results[index];
      const ratios = ['seconds', 'mebibytes'].map((figure) =>
        index === 0 ? '' : (results[0][figure] / results[index][figure]).toFixed(2),
      );
      const quality = isSearch ? (program === 'Travatar' ? travatarMean() : meanScore(output)).toFixed(4) : '';
      console.log(
        `| ${index === 0 ? name : ''} | ${program} | ${seconds.toFixed(2)} s | ${mebibytes.toFixed(0)} MiB | ${ratios.join(' | ')} | ${quality} |`,
      );
    });
  }
}
