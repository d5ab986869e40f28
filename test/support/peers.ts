import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from './scratch';

// The home decoders, where the environment names them. Each translates inputs under a table, with the weights of f and
// logprob at 1, and answers with the best translation of each, or nothing.

const { TRAVATAR, CDEC, TIBURON, JOSHUA } = process.env;

export function runPeer(command, args, files, inputs) {
  const input = inputs.map((line) => `${line}\n`).join('');
  const cwd = folderWith({ ...files, input });
  const { status, stdout, stderr } = spawnSync(command, args.split(' '), { cwd, input, encoding: 'utf8' });
  assert.equal(status, 0, `${command} failed:\n${stderr.slice(-600)}`);
  return { stdout, stderr, cwd };
}

/** A translation may have the word "|||", so the fields after it are counted from the right. */
function bestOf(nbest, inputs, scoreField) {
  const entries = nbest.split('\n').map((line) => /^(\d+) \|\|\| (.*) \|\|\| (.*) \|\|\| (.*)$/.exec(line)?.slice(1));
  return inputs.map((_, index) => {
    const fields = entries.find((entry) => entry?.[0] === String(index));
    return fields && { text: fields[1], score: Number(fields.at(scoreField)) };
  });
}

/** `settings` are more sections of its configuration. */
export function travatar(tables, inputs, settings) {
  const files = Object.fromEntries([tables].flat().map((table, index) => [`rules${index}`, table]));
  const ini = `[tm_file]\n${Object.keys(files).join(' ')}\n\n[weight_vals]\nf=1 logprob=1 unk=-100\n\n${settings}`;
  const { cwd } = runPeer(TRAVATAR, '-config_file ini -nbest_out nbest', { ...files, ini }, inputs);
  return bestOf(readFileSync(join(cwd, 'nbest'), 'utf8'), inputs, -2);
}

export function cdec(rules, inputs, settings) {
  const files = { rules, weights: 'f 1\nlogprob 1\n', ini: `grammar=rules\nweights=weights\nk_best=1\n${settings}` };
  return bestOf(runPeer(CDEC, '-c ini', files, inputs).stdout, inputs, -1);
}

export function joshua(rules, glue, inputs) {
  const ini = [
    'tm = thrax -owner pt -maxspan 50 -path rules',
    'tm = thrax -owner glue -maxspan -1 -path glue',
    'output-format = %i ||| %s ||| %f ||| %c',
    'feature-function = OOVPenalty',
    'top-n = 1\nf 1\nlogprob 1\nOOVPenalty 1\n',
  ].join('\n');
  const { stdout } = runPeer(JOSHUA, '-c ini', { rules, glue, ini }, inputs);
  // Of an empty translation it prints the closing mark.
  return bestOf(stdout.replaceAll('||| </s> |||', '|||  |||'), inputs, -1);
}

export function tiburon(rules, inputs) {
  const { stdout, stderr } = runPeer(TIBURON, '-k 1 input rules', { rules }, inputs);
  const lines = stdout.split('\n').slice(0, -1);
  assert.equal(lines.length, inputs.length, stderr);
  return lines.map((line) => {
    const [, text, weight] = /^(.*) # (\S+)$/.exec(line) ?? [];
    return weight === undefined
      ? undefined
      : { text: text === '*e*' ? '' : text.trimEnd(), score: Math.log(Number(weight)) };
  });
}

export const TREES_AS_THEY_ARE = '[binarize]\nnone\n';
export const SENTENCES = '[tm_storage]\nfsm\n\n[in_format]\nword\n';
