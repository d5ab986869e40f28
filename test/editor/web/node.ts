import assert from 'assert/';
import { gzip } from 'pako';

// Stands in for the few things that the suite takes from Node.

export default assert.strict;
export { join } from 'path-browserify';
export const gzipSync = (content) => Buffer.from(gzip(content));
export const execFileSync = () => assert.fail('A browser runs no program.');
