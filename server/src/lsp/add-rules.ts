import { RuleDocument } from '../analysis/rule-document';
import { chooseDialect } from '../formats/dialects';
import { placing } from '../ide/new-rules';
import type { ServerContext } from './context';
import { checkEncoding } from './encodings';
import { fileOf } from './open-files';
import { ADD_RULES, type AddRulesParams, type AddRulesResponse } from './protocol';
import { checkWritable, textEdits } from './workspace-edits';

/** For rules that the user has chosen in a client's own view. */
export function registerAddRules(context: ServerContext): void {
  const { connection, workspace } = context;
  connection.onRequest(
    ADD_RULES,
    async ({ textDocument: { uri }, rules, text }: AddRulesParams): Promise<AddRulesResponse> => {
      checkWritable(fileOf(uri));
      // First, since the client may have to open the file again.
      await checkEncoding(context, fileOf(uri), rules.join(''));
      const document = await workspace.documentAt(uri, text);
      const grammar =
        document instanceof RuleDocument
          ? document
          : new RuleDocument(document.text, chooseDialect(fileOf(uri), document.text.bytes));
      const { edit, selection } = placing(grammar, rules);
      return { edit: (await textEdits(context, fileOf(uri), [edit]))[0], selection };
    },
  );
}
