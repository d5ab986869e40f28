import picomatch from 'picomatch';
import { host } from '../host';

// Glob patterns, as people write them.

/** With slashes for Windows' separators. */
export function asPath(pattern: string): string {
  return pattern.replaceAll('\\', '/');
}

/** A test of paths that have slashes. Backslashes and brackets may be glob syntax or part of the path: either matches. */
export function matcherOf(patterns: string[]): (path: string) => boolean {
  const fold = (text: string): string => (host.ignoresCase ? text.toLowerCase() : text).normalize('NFC');
  const readings = patterns.map(fold).flatMap((pattern) => {
    const [plain, literal] = [/[()]/g, /[()[\]{}]/g].map((marks) => asPath(pattern).replace(marks, '\\$&'));
    return pattern.startsWith('!') ? [pattern] : [pattern, asPath(pattern), plain, literal];
  });
  const matches = picomatch([...new Set(readings)], { dot: true, windows: false });
  return (path) => matches(fold(path));
}
