import * as vscode from 'vscode';
import type { FileCoverage } from '../../../server/src/ide/protocol';
import { uriOf } from '../connection/places';

const END_OF_LINE = 1 << 20;

/** A grammar's coverage, with each rule as a statement. */
export class RuleCoverage extends vscode.FileCoverage {
  readonly details: vscode.StatementCoverage[];

  /** `runs` are of one grammar, one for each file of examples that it serves. */
  constructor(runs: FileCoverage[]) {
    const byLine = new Map<number, vscode.StatementCoverage>();
    for (const { line, lastLine, uses } of runs.flatMap(({ lines }) => lines)) {
      const range = new vscode.Range(line - 1, 0, lastLine - 1, END_OF_LINE);
      byLine.set(line, new vscode.StatementCoverage(Number(byLine.get(line)?.executed ?? 0) + uses, range));
    }
    const details = [...byLine.values()];
    const used = details.filter(({ executed }) => executed).length;
    super(uriOf(runs[0].file), new vscode.TestCoverageCount(used, Math.max(used, runs[0].rules)));
    this.details = details;
  }
}

export function coverageByGrammar(runs: FileCoverage[]): RuleCoverage[] {
  return [...new Set(runs.map(({ file }) => file))].map(
    (file) => new RuleCoverage(runs.filter((run) => run.file === file)),
  );
}
