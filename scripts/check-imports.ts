import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { circlesIn, importedPath, importViolation } from './import-rules';

const files = ['client/src', 'server/src'].flatMap((root) =>
  readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${root}/${name.replaceAll('\\', '/')}`),
);

const violations: string[] = [];
const imports = new Map<string, string[]>();
for (const file of files) {
  const specifiers = ts
    .preProcessFile(readFileSync(file, 'utf8'), true, true)
    .importedFiles.map(({ fileName }) => fileName);
  for (const specifier of specifiers) {
    const reason = importViolation(file, specifier);
    if (reason) violations.push(`${file} must not import ${specifier}: ${reason}.`);
  }
  const paths = specifiers.flatMap((specifier) => importedPath(file, specifier) ?? []);
  imports.set(
    file,
    paths.flatMap((path) => [`${path}.ts`, `${path}/index.ts`]),
  );
}
for (const circle of circlesIn(imports)) violations.push(`These files import each other: ${circle.join(' -> ')}.`);

console.log(
  violations.length > 0 ? violations.join('\n') : `The imports of ${files.length} files point the right way.`,
);
process.exitCode = violations.length > 0 ? 1 : 0;
