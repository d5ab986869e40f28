import type { Forest } from '../../decode/forest';
import type { WrittenRule } from '../causes/candidate-rules';
import type { CauseWriter } from '../causes/cause-writer';
import type { SlipCosts } from '../causes/slip-costs';
import type { Cause, FixEdit, Fragment } from '../report';
import type { Amendment, Revision } from './revision';
import type { Case, Verdict } from './suite';

/** One mistake, in words. */
export interface Finding {
  code: Cause['code'];
  /** Absent for a new rule or row, which is told once its place in the input is known. */
  message?: string;
  /** `Change Nm to Nf`. */
  action: string;
  /** The rule that has the mistake, or that reads the row which has it. */
  rule?: WrittenRule;
  /** The position in its mended source side. */
  at?: number;
  /** Set if a child was added, dropped or moved, so that the target side may have to follow. */
  isOpen?: boolean;
  /** Set once what was added has been given its attributes. */
  isSettled?: boolean;
}

export interface Correction {
  amendment: Amendment;
  finding: Finding;
}

/** A change of the input, or of what is expected of it. */
export interface InputCorrection {
  edit: FixEdit;
  action: string;
  /** The words at fault. For an expectation there is a `message` instead. */
  place?: Fragment;
  message?: string;
  /** The word that was meant. */
  meant: string;
  corrected: Case;
}

/** Edits to try. */
export interface Proposal {
  corrections: Correction[];
  input?: InputCorrection;
  /** How unlikely the slips are that they undo. See `COST`. */
  cost: number;
  /** A guess at the cost of what will still be wrong afterwards. */
  remainder?: number;
}

/** What a source of proposals works from: an example that fails under a revision. */
export interface Situation {
  revision: Revision;
  example: Case;
  verdict: Verdict;
  forest: Forest;
  writer: CauseWriter;
  costs: SlipCosts;
  /** What has been corrected so far, by `placeOfAmendment`. */
  findings: ReadonlyMap<string, Finding>;
}
