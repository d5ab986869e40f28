import { RuleDocument } from '../../documents/rule-document';
import { chooseDialect } from '../../syntax/dialects';
import { kindOfName } from '../../syntax/file-kinds';
import { checkEncoding } from '../session/encodings';
import { fileOf } from '../session/open-files';
import type { Handler } from '../session/setup-request';
import { checkWritable, textEdits } from '../session/workspace-edits';
import { placing } from './new-rules';

// For rules that the user has chosen in a client's own view.

export const addRulesRequest: Handler<'treeloom/addRules'> = async (
  context,
  { textDocument: { uri }, rules, text },
) => {
  checkWritable(fileOf(uri));
  // First, since the client may have to open the file again.
  await checkEncoding(context, fileOf(uri), rules.join(''));
  const document = await context.workspace.documentAt(uri, text);
  const grammar =
    document instanceof RuleDocument || kindOfName(fileOf(uri)) === 'list'
      ? document
      : new RuleDocument(document.text, chooseDialect(fileOf(uri), document.text.bytes));
  const { edit, selection } = placing(grammar, rules);
  return { edit: (await textEdits(context, fileOf(uri), [edit]))[0], selection };
};
