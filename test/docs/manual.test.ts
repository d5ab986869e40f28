import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { STARTERS } from '../../client/src/new-project/starters';
import { CAUSE_CODES } from '../../server/src/explain/report';
import { OPEN_IN_ENCODING } from '../../server/src/ide/protocol';
import { REQUESTS } from '../../server/src/ide/service';
import { diagnosticsOf } from '../../server/src/validation/validate';
import { documentOf } from '../support/marked';
import { folderWith, treeloom } from '../support/scratch';

const read = (file) => readFileSync(file, 'utf8');
const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];

function assertMentions(pages, names) {
  const text = [pages].flat().map(read).join();
  assert.ok(names.length > 0);
  assert.deepEqual(
    names.filter((name) => !text.includes(name)),
    [],
  );
}

describe('the manual', () => {
  it('has every cause, request, setting, editor command and key of a setup', () => {
    assertMentions(
      'docs/debugging.md',
      CAUSE_CODES.map((code) => `\`${code}\``),
    );
    assertMentions(
      ['docs/writing.md', 'docs/workspace.md'],
      Object.keys(JSON.parse(read('package.json')).contributes.configuration.properties),
    );
    assertMentions('docs/lsp.md', [
      ...Object.keys(REQUESTS),
      'treeloom/chooseSetup',
      'treeloom/chooseDialect',
      'treeloom/didGrantTrust',
      OPEN_IN_ENCODING,
    ]);
    assertMentions(
      'docs/editor.md',
      JSON.parse(read('package.json')).contributes.commands.map(({ command }) => command),
    );
    assertMentions(
      'docs/projects.md',
      Object.keys(JSON.parse(read('syntaxes/treeloom.schema.json')).definitions.setup.properties).map(
        (key) => `\`${key}\``,
      ),
    );
  });

  it('has every command and flag', () => {
    const commands = treeloom('--help')
      .stdout.split('Commands:')[1]
      .match(/(?<=^ {2})(?!help)[a-z]+/gm);
    const flags = commands.flatMap((command) => treeloom([command, '--help']).stdout.match(/--(?!help)[a-z-]+/g));
    assertMentions('docs/command-line.md', [...commands.map((command) => `treeloom ${command}`), ...flags]);
  });

  it('links only to files that exist', () => {
    const links = PAGES.flatMap((page) =>
      [...read(page).matchAll(/\]\(([\w./-]+)[#)]/g)].map(([, path]) => join(dirname(page), path)),
    );
    assert.deepEqual(
      links.filter((link) => !existsSync(link)),
      [],
    );
  });

  it('names only files of the source that exist', () => {
    const paths = read('docs/architecture.md').match(/(?<=`)[a-z]+\/[a-z/.-]*(?=`)/g);
    const folders = ['server/src', 'client/src'].flatMap((root) => readdirSync(root, { recursive: true }));
    const isKnown = (path) =>
      existsSync(path) || folders.some((known) => `/${known}`.endsWith(`/${path.replace(/\/$/, '')}`));
    assert.deepEqual(
      paths.filter((path) => !isKnown(path) && !path.startsWith('treeloom/')),
      [],
    );
  });

  it('lists every page in its index', () =>
    assertMentions(
      'docs/index.md',
      readdirSync('docs').flatMap((name) => (name.endsWith('.md') && name !== 'index.md' ? `](${name})` : [])),
    ));

  it('links only to its own pages and headings, since it is read offline', () => {
    const anchorOf = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-');
    const anchorsIn = (page) =>
      read(`docs/${page}`)
        .match(/(?<=^#+ ).*/gm)
        .map(anchorOf);
    const dead = readdirSync('docs')
      .filter((name) => name.endsWith('.md'))
      .flatMap((page) =>
        Array.from(read(`docs/${page}`).matchAll(/\]\(([\w.:/-]*)(?:#([^)]*))?\)/g))
          .filter(([, path, anchor]) => /^\.\.|:/.test(path) || (anchor && !anchorsIn(path || page).includes(anchor)))
          .map(([link]) => page + link),
      );
    assert.deepEqual(dead, []);
  });

  it("agrees with the extension's page on the commands and the first project", () => {
    const page = read('client/extension-page.md');
    const titles = JSON.parse(read('package.json')).contributes.commands.map(({ title }) => title);
    const named = page.match(/(?<=\*\*Treeloom: ).*?(?=\*\*)/g);
    assert.deepEqual(
      named.filter((title) => !titles.includes(title)),
      [],
    );
    for (const [extension, text] of Object.entries(STARTERS[0].files))
      assert.ok(page.includes(`${extension}\n${text.replace(/^%.*\n/gm, '')}\`\`\``), extension);
  });

  // The tutorials' blocks build on each other, and have a test of their own.
  for (const page of PAGES.filter((name) => !name.startsWith('docs/tutorial'))) {
    // A command that names the file of a block runs among the page's files.
    const files = Object.fromEntries(
      Array.from(read(page).matchAll(/^```\w+ (\w+\.\w+)\n([^]*?)^```/gm), (block) => block.slice(1)),
    );
    const cwdOf = (command) =>
      Object.keys(files).some((file) => command.includes(file)) ? folderWith(files) : undefined;
    for (const [, kind, content] of read(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)) {
      const session = /^\$ (?:echo '(.*)' \| )?treeloom (.*)\n/.exec(content);
      if (session) {
        it(`${page}: treeloom ${session[2]}`, () =>
          assert.equal(
            treeloom(session[2], { input: session[1], cwd: cwdOf(session[2]) }).stdout,
            content.slice(session[0].length),
          ));
      } else if (kind === 'js') {
        it(`${page}: its program prints what its comment says`, () => {
          const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], {
            input: content,
            encoding: 'utf8',
          });
          assert.equal(stdout + stderr, `${/\/\/ (.*)/.exec(content)[1]}\n`);
        });
      } else if (/^(xrs|tiburon|travatar|scfg|cdec|joshua|moses|trees|egret|transforms|examples|weights)$/.test(kind)) {
        it(`${page}: its .${kind} sample has no problem`, () =>
          assert.deepEqual(diagnosticsOf(documentOf(`a.${kind}`, content)), []));
      }
    }
  }
});
