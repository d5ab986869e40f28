import { messageOf } from '../../base/wording';
import { host, useHost, type FileSystem, type Machine } from '../../workspace/host';
import type { FromWorker, ToWorker } from '../../workspace/worker/worker-messages';
import type { FileAnswer, FileQuestion } from '../protocol';
import { editorFileSystem, type AskFile } from './file-system';

// Only the request thread can talk to the editor, so it passes on the questions of its workers.

export type Up = FromWorker | { type: 'file-question'; id: number; question: FileQuestion };
export type Down = ToWorker | { type: 'use-editor-files' } | { type: 'file-answer'; id: number; answer: FileAnswer };

/** From now on, this thread and the workers that it starts read their files through the editor. */
export function useEditorFiles(askFile: AskFile): void {
  const machine: Machine = host;
  const files: FileSystem = editorFileSystem(askFile, machine.fileLimit);
  const startWorker: Machine['startWorker'] = (role, events, data) => {
    const onMessage = (message: Up): void => {
      if (message.type !== 'file-question') return events.onMessage(message as never);
      void askFile(message.question)
        .catch((error: unknown) => ({ error: { message: messageOf(error) } }))
        .then((answer) => worker.send({ type: 'file-answer', id: message.id, answer } satisfies Down));
    };
    const worker = machine.startWorker(role, { ...events, onMessage }, data);
    worker.send({ type: 'use-editor-files' } satisfies Down);
    return worker;
  };
  useHost({ ...machine, ...files, startWorker });
}
