import { chmod, copyFile, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import ts from 'typescript';

// Bundles everything into dist/, so that the extension and the command need no node_modules.

const common: BuildOptions = {
  bundle: true,
  outdir: 'dist',
  metafile: true,
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: 'none',
  logLevel: 'warning',
};
const node: BuildOptions = { ...common, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };
const browser: BuildOptions = {
  ...common,
  platform: 'browser',
  target: 'es2022',
  // These are fetched over a network.
  minifyIdentifiers: true,
  inject: ['server/src/browser/buffer.ts'],
};

const bundles: BuildOptions[] = [
  {
    ...node,
    entryPoints: {
      treeloom: 'server/src/node/command.ts',
      server: 'server/src/node/server.ts',
      thread: 'server/src/node/thread.ts',
      worker: 'server/src/node/worker.ts',
      library: 'server/src/node/library.ts',
    },
    format: 'esm',
    splitting: true,
    // Bundled CommonJS libraries call require() for Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  },
  {
    ...node,
    entryPoints: { library: 'server/src/node/library.ts' },
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: "'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename);" },
  },
  {
    ...node,
    entryPoints: { extension: 'client/src/node/main.ts' },
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    external: ['vscode'],
  },
  {
    ...browser,
    entryPoints: { 'web-extension': 'client/src/browser/main.ts' },
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    external: ['vscode'],
    alias: { url: './client/src/browser/url.ts' },
  },
  { ...browser, entryPoints: { 'web-worker': 'server/src/browser/worker.ts' }, format: 'iife' },
  { ...common, entryPoints: { panel: 'client/src/webview/main.ts' }, format: 'iife', target: 'es2022' },
];

async function licenceOf(folder: string): Promise<string> {
  const file = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} is bundled, but has no licence file.`);
  return `${folder.replace(/.*node_modules\//, '')}\n\n${await readFile(join(folder, file), 'utf8')}`;
}

/** The library's types stand in files of their own, which import nothing but each other. */
async function declarations(): Promise<string> {
  const files = ['base/range', 'explain/report', 'library/types', 'node/library'];
  const sources = await Promise.all(files.map((file) => readFile(`server/src/${file}.ts`, 'utf8')));
  return ts.transpileDeclaration(sources.join('\n').replace(/^(import|export \{)[^;]*;\n/gm, ''), {}).outputText;
}

await rm('dist', { recursive: true, force: true });
const results = await Promise.all(bundles.map((options) => build(options)));

const inputs = results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
const packages = new Set(inputs.flatMap((input) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
const licences = await Promise.all([...packages].sort().map(licenceOf));
await writeFile('dist/third-party-licences.txt', licences.join(`\n${'-'.repeat(80)}\n`));
// Later versions of VS Code take a .js entry for an ES module here. Earlier ones add .js to any other name.
await copyFile('dist/web-extension.cjs', 'dist/web-extension.cjs.js');
// A browser cannot list the folder of an extension.
await writeFile('dist/examples.txt', (await readdir('examples')).join('\n'));
const types = await declarations();
for (const file of ['dist/library.d.ts', 'dist/library.d.cts']) await writeFile(file, types);
await chmod('dist/treeloom.js', 0o755);
