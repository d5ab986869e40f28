import { join, resolve } from 'node:path';
import { V2 } from './authored';
import { folderWith } from './scratch';

// NLTK's feature parser as a peer. NLTK_PYTHON names a Python that has it.

export const NLTK_PYTHON = process.env.NLTK_PYTHON;

/** The command that prints, for each sentence of each job, its trees as a line of JSON. */
export function nltkCommand(jobs) {
  return [
    NLTK_PYTHON,
    resolve('test/support/feature-parser.py'),
    join(folderWith({ 'jobs.json': JSON.stringify(jobs) }), 'jobs.json'),
  ];
}

/**
 * One grammar for both. A rule is `{ label, source, tests }`, with at most one test for an attribute of a node, and one
 * value. Treeloom's target side spells the tree as the Python script does, with each rule's number.
 */
export function inBothNotations(attributes, rules) {
  const testsOn = ({ tests }, node) =>
    tests
      .filter((test) => test.node === node)
      .map(({ attribute, values, variable }) => `${attribute}=${values?.[0] ?? `?${variable}`}`);
  const lines = rules.map((rule, number) => {
    let variables = 0;
    const items = rule.source.map((item) =>
      item.labels ? { label: item.labels[0], node: ++variables } : { word: item },
    );
    const braces = (node) => (testsOn(rule, node).length > 0 ? `{${testsOn(rule, node)}}` : '');
    const source = items.map(({ word, label, node }) => word ?? `[${label}${braces(node)},${node}]`).join(' ');
    const target = items.map(({ word, node }) => word ?? `[${node}]`).join(' ');
    const right = items
      .map(({ word, label, node }) => (word ? `'${word}'` : `${label}[${testsOn(rule, node)}]`))
      .join(' ');
    return [
      `[${rule.labels[0]}${braces(0)}] ||| ${source} ||| <${number} ${target} >`,
      `${rule.labels[0]}[${[`rule=${number}`, ...testsOn(rule, 0)]}] -> ${right}`,
    ];
  });
  const declarations = Object.entries(attributes)
    .map(([name, values]) => `@attribute ${name} ${values.join(' ')}\n`)
    .join('');
  return {
    own: `${V2}${declarations}${lines.map(([own]) => own).join('\n')}\n`,
    nltk: `% start S\n${lines.map(([, nltk]) => nltk).join('\n')}\n`,
  };
}
