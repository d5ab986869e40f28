import { cdec } from './cdec';
import type { Dialect, DialectName } from './draft';
import { travatar } from './travatar';
import { xrs } from './xrs';

export const dialects: Record<DialectName, Dialect> = { xrs, travatar, cdec };

export const SAMPLE_BYTES = 16 * 1024;
const SAMPLE_LINES = 50;

/** The first lines that are neither blank nor comments, trimmed. */
export function sampleLines(bytes: Buffer): string[] {
  const lines = bytes.toString('utf8', 0, SAMPLE_BYTES).split('\n');
  return lines
    .map((line) => line.trim())
    .filter((line) => line !== '' && !/^(%|#(?!\s*\()|\$\$\$)/.test(line))
    .slice(0, SAMPLE_LINES);
}

/** In lower case, with the dot, looking through `.gz`. */
export function extensionOf(fileName: string): string {
  return /(\.[^./\\]+?)?(\.gz)?$/.exec(fileName.toLowerCase())?.[1] ?? '';
}

export function dialectOfName(fileName: string): Dialect | undefined {
  return Object.values(dialects).find((dialect) => dialect.extensions.includes(extensionOf(fileName)));
}

/** The dialect that most of the first lines are in. `expected` wins a tie, and stands where no line tells. */
export function detectDialect<T extends Dialect | undefined>(bytes: Buffer, expected: T): Dialect | T {
  const lines = sampleLines(bytes);
  const votes = (dialect: Dialect | undefined): number => lines.filter((line) => dialect?.claims(line)).length;
  return Object.values(dialects).reduce<Dialect | T>(
    (best, dialect) => (votes(dialect) > votes(best) ? dialect : best),
    expected,
  );
}

/** Content decides before the name does: Travatar tables are often called `.xrs`. */
export function chooseDialect(
  fileName: string,
  head: Buffer,
  declared?: DialectName,
  otherwise: Dialect = xrs,
): Dialect {
  return declared ? dialects[declared] : detectDialect(head, dialectOfName(fileName) ?? otherwise);
}
