import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

const { grammars } = JSON.parse(readFileSync('package.json', 'utf8')).contributes;
const SHORT_NAMES = {
  'entity.name.type': 'L',
  variable: 'V',
  string: 'W',
  'keyword.control': 'K',
  'entity.other': 'F',
  constant: 'N',
  comment: 'C',
};

const options = {
  onigLib: oniguruma.loadWASM(readFileSync('node_modules/vscode-oniguruma/release/onig.wasm')).then(() => oniguruma),
  loadGrammar: async (scope) =>
    JSON.parse(readFileSync(grammars.find(({ scopeName }) => scopeName === scope).path, 'utf8')),
};

/** The coloured tokens, each with a letter for its kind: Label, Variable, Word, Keyword, Feature, Number, Comment. */
async function colours(language, text) {
  // A registry of its own, so that no grammar depends on another having been loaded first.
  const grammar = await new textmate.Registry(options).loadGrammar(`source.${language}`);
  let state = textmate.INITIAL;
  return text
    .split('\n')
    .flatMap((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens.flatMap(({ startIndex, endIndex, scopes }) => {
        const name = Object.keys(SHORT_NAMES).find((prefix) => scopes.at(-1).startsWith(prefix));
        return name ? `${line.slice(startIndex, endIndex).trim()}/${SHORT_NAMES[name]}` : [];
      });
    })
    .join(' ');
}

describe('syntax colours', () => {
  const cases = [
    [
      'xrs',
      'S(x1:NP, VB (sat)) -> x1 wa ### prob=0.7 n={{{a b}}}',
      'S/L x1/V NP/L VB/L sat/W ->/K x1/V wa/W ###/K prob/F 0.7/N n/F {{{a b}}}/W',
    ],
    [
      'xrs',
      'P(,(,) x1:, Q("(" """) R(->)) → "x1" "###" x1',
      'P/L ,/L ,/W x1/V ,/L Q/L "("/W """/W R/L ->/W →/K "x1"/W "###"/W x1/V',
    ],
    ['xrs', '% a (\nS(x1:A\n  B(%)) ->\n  x1\n  ### p=e^-2', '% a (/C S/L x1/V A/L B/L %/W ->/K x1/V ###/K p/F e^-2/N'],
    [
      'xrs',
      'vp ( "saw" x0:np ) ||| x0 "|||" ||| p=1 ||| 1 2',
      'vp/L "saw"/W x0/V np/L |||/K x0/V "|||"/W |||/K p/F 1/N |||/K 1/N 2/N',
    ],
    [
      'scfg',
      '[X] ||| # [NP,1] 7 ||| [1] [ ||| f=1 -0.5',
      'X/L |||/K #/W NP/L 1/V 7/W |||/K 1/V [/W |||/K f/F 1/N -0.5/N',
    ],
    ['scfg', '# note\n[X] ||| [,,1] ||| ||| 2\n[S] ||| a', '# note/C X/L |||/K ,/L 1/V |||/K |||/K 2/N S/L |||/K a/W'],
    ['treebank', '*x* head\n( (S (NP-SBJ a b)\n  (" ")))', '*x* head/C S/L NP-SBJ/L a/W b/W "/L "/W'],
    [
      'treebank',
      'S(DT("(") NN(cat))\nNP (DT (the))\n7 (S (N a))',
      'S/L DT/L "("/W NN/L cat/W NP/L DT/L the/W 7/W S/L N/L a/W',
    ],
    ['treeloom-examples', '% c\n(S (N a))\n=> b (\n@ 0-1\n<s> a\n!>', '% c/C S/L N/L a/W =>/K @/K 0-1/N <s> a/W !>/K'],
    ['xrs', 'q.S(x0:NP a) -> r.x0 *e* # 0.4 % c', 'S/L x0/V NP/L a/W ->/K x0/V *e*/N #/K 0.4/N % c/C'],
    ['xrs', '(NP the [NN]) ||| le [1] ||| R=1', 'NP/L the/W NN/V |||/K le/W 1/V |||/K R/F 1/N'],
    ['scfg', 'x0:X "de" @ X ||| x0:X @ X ||| p=1', 'x0:X/V "de"/W @/K X/L |||/K x0:X/V @/K X/L |||/K p/F 1/N'],
    ['scfg', 'de [X][NP] [X] ||| [X][NP] [S] ||| 0.5', 'de/W X/V NP/V X/L |||/K X/V NP/V S/L |||/K 0.5/N'],
    ['scfg', '@treeloom 2\n@attribute gen m f', '@treeloom/K 2/N @attribute/K gen/F m f/N'],
    [
      'scfg',
      '@treeloom 2\n@for n.csv\n  [N{gen=m}] ||| (a|b) $en ||| $es &+ s\n@end',
      '@treeloom/K 2/N @for/K n.csv/W N/L gen/F m/N |||/K a/W b/W $en/V |||/K $es/V s/W @end/K',
    ],
    ['xrs', '@treeloom 2\nNP{gen}(x1:N{gen}) -> x1 a', '@treeloom/K 2/N NP/L gen/F x1/V N/L gen/F ->/K x1/V a/W'],
    ['scfg', '[N] ||| (a|b) ||| $es', 'N/L |||/K (a|b)/W |||/K $es/W'],
    ['treebank', '<tree label="S"> a </tree>', 'S/L a/W'],
    ['treeloom-weights', '# note\nprob 1\nlm=-0.5', '# note/C prob/F 1/N lm/F -0.5/N'],
  ];
  for (const [language, text, expected] of cases) {
    it(`${language}: ${text.replaceAll('\n', ' ⏎ ')}`, async () =>
      assert.equal(await colours(language, text), expected));
  }
});
