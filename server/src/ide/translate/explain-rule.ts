import { limits } from '../../base/limits';
import { fileOf } from '../session/open-files';
import { withGrammar } from '../session/setup-request';

const NO_INPUTS =
  'This grammar has no inputs to try the rule on. Put an .examples file or a treebank beside it, or list files under "inputs" in treeloom.json.';

export const explainRuleRequest = withGrammar(
  'treeloom/explainRule',
  { inputFiles: [], notices: [] },
  async ({ context, params: { textDocument, position }, response, setup, run }) => {
    const { notices } = response;
    response.inputFiles = await context.validationCache.loader.inputFiles(setup);
    const inputs = await context.workspace.readInputs(response.inputFiles);
    const report = await run('followRule', { file: fileOf(textDocument.uri), line: position.line + 1, inputs });
    if (typeof report === 'string') return void notices.push({ severity: 'error', message: report });
    response.report = report;
    if (inputs.length === 0) notices.push({ severity: 'info', message: NO_INPUTS });
    if (report.inputs === limits.setupInputs)
      notices.push({
        severity: 'info',
        message: `The rule is tried on the first ${limits.setupInputs} inputs only.`,
      });
  },
);
