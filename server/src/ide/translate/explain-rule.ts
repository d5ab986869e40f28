import { limits } from '../../base/limits';
import { EXPLAIN_RULE, type ExplainRuleParams, type ExplainRuleResponse } from '../protocol';
import type { ServerContext } from '../session/context';
import { fileOf } from '../session/open-files';
import { onSetupRequest } from '../session/setup-request';

const NO_INPUTS =
  'This grammar serves no inputs. Put an .examples file or a treebank beside it, or list files under "inputs" in treeloom.json.';

export function registerExplainRule(context: ServerContext): void {
  const { workspace, validationCache } = context;
  onSetupRequest<ExplainRuleParams, ExplainRuleResponse>(
    context,
    EXPLAIN_RULE,
    () => ({ inputFiles: [], notices: [] }),
    async ({ params: { textDocument, position }, response, setup, run }) => {
      const { notices } = response;
      response.inputFiles = await validationCache.loader.inputFiles(setup);
      const inputs = await workspace.readInputs(response.inputFiles);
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
}
