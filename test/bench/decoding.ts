import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND, folderWith } from '../support/scratch';
import { enja, EXACT_JOBS } from '../support/shared-data';
import { measure, median } from './measure';

// Runs Treeloom and its peers in turn. TRAVATAR and CDEC hold the paths of their executables; a peer that is not set is left out.

const { TRAVATAR, CDEC } = process.env;
const treeloom = [process.execPath, COMMAND, 'translate'];
const table = enja('t2s.travatar.gz');
const weights = readFileSync(enja('t2s.nolm.weights'), 'utf8').trim().replaceAll(' ', '=');
const configFile = (text) => join(folderWith({ ini: text }), 'ini');
const travatar = TRAVATAR && [
  TRAVATAR,
  '-config_file',
  configFile(`[tm_file]\n${table}\n\n[weight_vals]\n${weights}\n`),
];
const cdecConfig = `formalism=scfg\ngrammar=${enja('hiero.cdec.gz')}\nscfg_max_span_limit=10\n`;

const JOBS = [
  {
    name: 'Load the tree-to-string table',
    runners: {
      Treeloom: [...treeloom, '-g', table],
      'Node floor': [process.execPath, 'test/bench/floor.js', table],
      Travatar: travatar,
    },
  },
  {
    name: 'Tree-to-string, 10-best',
    input: enja('test.trees'),
    runners: {
      Treeloom: [...treeloom, ...EXACT_JOBS.t2s],
      Travatar: travatar && [
        ...travatar,
        '-nbest',
        '10',
        '-nbest_uniq',
        'true',
        '-nbest_out',
        join(folderWith(), 'nbest'),
      ],
    },
  },
  {
    name: 'Hiero, 10-best',
    input: enja('test.en'),
    runners: {
      Treeloom: [...treeloom, ...EXACT_JOBS.hiero],
      cdec: CDEC && [
        CDEC,
        '-c',
        configFile(cdecConfig),
        '-w',
        enja('hiero.nolm.weights'),
        '-P',
        '-k',
        '10',
        '-r',
        '--quiet',
      ],
    },
  },
];

export function benchDecoding(count) {
  console.log(
    '| Job | Program | Wall | Peak memory | Treeloom ÷ program, time | Treeloom ÷ program, memory |\n|---|---|--:|--:|--:|--:|',
  );
  for (const { name, input, runners } of JOBS) {
    const present = Object.entries(runners).filter(([, command]) => command);
    const rounds = Array.from({ length: count }, () => present.map(([, command]) => measure(command, input)));
    const medians = present.map((_, index) =>
      ['seconds', 'mebibytes'].map((figure) => median(rounds.map((round) => round[index][figure]))),
    );
    present.forEach(([program], index) => {
      const [seconds, mebibytes] = medians[index];
      const ratios = medians[index].map((value, figure) =>
        index === 0 ? '' : (medians[0][figure] / value).toFixed(2),
      );
      console.log(
        `| ${index === 0 ? name : ''} | ${program} | ${seconds.toFixed(2)} s | ${mebibytes.toFixed(0)} MiB | ${ratios.join(' | ')} |`,
      );
    });
  }
}
