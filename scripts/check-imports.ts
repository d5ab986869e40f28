import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { importViolation } from './import-rules';

const files = ['client/src', 'server/src'].flatMap((root) =>
  readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${root}/${name.replaceAll('\\', '/')}`),
);

const violations = files.flatMap((file) =>
  ts.preProcessFile(readFileSync(file, 'utf8'), true, true).importedFiles.flatMap(({ fileName }) => {
    const reason = importViolation(file, fileName);
    return reason ? [`${file} must not import ${fileName}: ${reason}.`] : [];
  }),
);

console.log(
  violations.length > 0 ? violations.join('\n') : `The imports of ${files.length} files point the right way.`,
);
process.exitCode = violations.length > 0 ? 1 : 0;
