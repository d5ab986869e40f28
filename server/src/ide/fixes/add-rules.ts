import { RuleDocument } from '../../documents/rule-document';
import { chooseDialect } from '../../syntax/dialects';
import { ADD_RULES, type AddRulesParams, type AddRulesResponse } from '../protocol';
import type { ServerContext } from '../session/context';
import { checkEncoding } from '../session/encodings';
import { fileOf } from '../session/open-files';
import { checkWritable, textEdits } from '../session/workspace-edits';
import { placing } from './new-rules';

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
