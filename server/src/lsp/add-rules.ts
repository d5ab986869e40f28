import { RuleDocument } from '../analysis/rule-document';
import { chooseDialect } from '../formats/dialects';
import { placing } from '../ide/new-rules';
import type { ServerContext } from './context';
import { lineEndOf } from './line-ends';
import { fileOf } from './open-files';
import { ADD_RULES, type AddRulesParams, type AddRulesResponse } from './protocol';

/** For rules that the user has chosen in a client's own view. */
export function registerAddRules({ connection, workspace }: ServerContext): void {
  connection.onRequest(
    ADD_RULES,
    async ({ textDocument: { uri }, rules, text }: AddRulesParams): Promise<AddRulesResponse> => {
      const [lineEnd, document] = [await lineEndOf(workspace, fileOf(uri)), await workspace.documentAt(uri, text)];
      const grammar =
        document instanceof RuleDocument
          ? document
          : new RuleDocument(document.text, chooseDialect(fileOf(uri), document.text.bytes));
      const { edit, selection } = placing(grammar, rules);
      return { edit: { ...edit, newText: edit.newText.replaceAll('\n', lineEnd) }, selection };
    },
  );
}
