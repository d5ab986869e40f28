import assert from 'node:assert/strict';
import { V2 } from '../support/authored';
import { folderWith, treeloom } from '../support/scratch';

const FILES = {
  'g.scfg': `${V2}@text\n@attribute n a b\n@include more.scfg\n@for l.csv\n[S{n=$n}] ||| $en [A,1] ||| $es &+ [1] ||| f=$f\n@end\n`,
  'more.scfg': `${V2}@class A /[0-9]+/ ### g=0\n`,
  'l.csv': 'en,es,n,f\ncat,gato,a,1\ncat,minino,a,2\ndog,perro,c,1\n',
};

describe('the commands, on version 2', () => {
  it('check a grammar with its includes and lists, and a folder without the lists that nothing reads', () => {
    const cwd = folderWith({ ...FILES, 'other.csv': '"broken' });
    for (const path of ['g.scfg', '.', 'l.csv']) {
      const { stdout, status } = treeloom(`check --json ${path}`, { cwd });
      assert.deepEqual(
        [status, JSON.parse(stdout).map(({ file, line, column, code }) => [file, line, column, code])],
        [1, [['l.csv', 4, 11, 'unknown-value']]],
      );
    }
  });

  it('translate in threads, and with the grammar on standard input', () => {
    const cwd = folderWith({ ...FILES, 'in.txt': 'Cat 7.\n'.repeat(40) });
    assert.equal(treeloom('translate in.txt -g g.scfg --threads 2', { cwd }).stdout, 'Minino7.\n'.repeat(40));
    assert.equal(treeloom('translate in.txt -g -', { cwd, input: FILES['g.scfg'] }).stdout, 'Minino7.\n'.repeat(40));
  });

  it('tune on the finished text', () => {
    const examples = 'Cat 1. Cat 2. Cat 3. Cat 4.\n=> Gato1. Gato2. Gato3. Gato4.\n';
    const cwd = folderWith({ ...FILES, 'l.csv': FILES['l.csv'].replace(',c,', ',b,'), 'g.examples': examples });
    assert.equal(treeloom('test g.examples', { cwd }).status, 1);
    assert.equal(treeloom('tune g.examples -o tuned.weights', { cwd }).status, 0);
    assert.equal(treeloom('test g.examples --weights tuned.weights', { cwd }).status, 0);
  });

  it('convert joins and copies by listing them, and name what has no plain form', () => {
    const grammar = `${V2}@allow copy\n[S] ||| [V,1] &+ s twice ||| [1] &+ a [1]\n[V] ||| walk ||| camin ||| f=2\n[L] ||| a [L,1] ||| [1] [1]\n@class V /x/\n@rewrite a -> b\n`;
    const { stdout, stderr, status } = treeloom('convert g.scfg --to cdec', { cwd: folderWith({ 'g.scfg': grammar }) });
    assert.deepEqual(
      [status, stdout],
      [1, '[S] ||| walks twice ||| camina camin ||| f=2\n[V] ||| walk ||| camin ||| f=2\n'],
    );
    for (const notice of [/1 @rewrite line is left out/, /no open classes.*line 6/, /cannot copy or delete.*line 5/])
      assert.match(stderr, notice);
  });

  it('refuse to convert past the limit, at the line', () => {
    const { stdout, stderr } = treeloom('convert g.scfg --to cdec', {
      cwd: folderWith({ 'g.scfg': `${V2}[S] ||| ${'(a|b) '.repeat(30)}||| c\n` }),
    });
    assert.deepEqual([stdout, /g.scfg:2: .*limit of 500,000/.test(stderr)], ['', true]);
  });
});
