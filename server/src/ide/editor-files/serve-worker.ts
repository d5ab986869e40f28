import { serveJobs } from '../../workspace/worker/job-runner';
import type { FileAnswer } from '../protocol';
import type { AskFile } from './file-system';
import { useEditorFiles, type Down, type Up } from './relay';

/** For a worker's entry point. Takes the way to the request thread, and answers with the handler of its messages. */
export function serveWorker(post: (message: Up) => void): (message: Down) => void {
  const [receive, waiting] = [serveJobs(post), new Map<number, (answer: FileAnswer) => void>()];
  let count = 0;
  const askFile: AskFile = (question) =>
    new Promise((resolve) => {
      waiting.set(++count, resolve);
      post({ type: 'file-question', id: count, question });
    });
  return (message) => {
    if (message.type === 'use-editor-files') return useEditorFiles(askFile);
    if (message.type !== 'file-answer') return receive(message);
    waiting.get(message.id)?.(message.answer);
    waiting.delete(message.id);
  };
}
