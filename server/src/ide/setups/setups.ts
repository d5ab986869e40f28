import { readLines } from '../../workspace/files/read';
import { setupInfo, type Handler } from '../session/setup-request';

export const setupRequest: Handler<'treeloom/setup'> = async (
  { workspace, live, validationCache },
  { textDocument: { uri } },
) => {
  const [resolution, open] = [await workspace.resolve(uri), workspace.openFiles.get(uri)];
  const problems = (await validationCache.setupProblems(resolution)).map(({ message }) => message);
  const failure = open && live.failureOf(open);
  if (problems.length === 0 && failure !== undefined) problems.push(failure);
  return { setup: setupInfo(resolution), choices: await workspace.choicesFor(uri), problems };
};

export const readLinesRequest: Handler<'treeloom/readLines'> = (_, { file, first, last }) =>
  readLines(file, first - 1, last - 1);
