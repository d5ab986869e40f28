import {
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  type Connection,
  type ProtocolConnection,
} from 'vscode-languageserver';
import {
  createProtocolConnection,
  IPCMessageReader,
  IPCMessageWriter,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { Cancelled, Log, messageOf, Outdated, UserError } from '../index';

// The connection to the client, with LSP's life cycle and one policy for what handlers throw.

export type Transport = 'ipc' | 'stdio';

type Handler = (...args: unknown[]) => unknown;
type Register = (type: string | { method: string }, handler: Handler) => unknown;

const PARENT_CHECK_MS = 3000;

class LifeCycle {
  shutdownReceived = false;
  private isInitialized = false;

  initialize({ processId }: { processId: number | null }): void {
    this.isInitialized = true;
    if (typeof processId !== 'number') return;
    setInterval(() => {
      try {
        process.kill(processId, 0);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'ESRCH') this.exit();
      }
    }, PARENT_CHECK_MS);
  }

  exit(): void {
    process.exit(this.shutdownReceived ? 0 : 1);
  }

  /** Why a message may not come now, if it may not. */
  refusalOf(method: string): ResponseError | undefined {
    if (method === 'exit') return undefined;
    if (this.shutdownReceived) return new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.');
    if (method === 'initialize')
      return this.isInitialized
        ? new ResponseError(ErrorCodes.InvalidRequest, 'The server is initialized already.')
        : undefined;
    return this.isInitialized
      ? undefined
      : new ResponseError(ErrorCodes.ServerNotInitialized, 'Send initialize first.');
  }
}

function asResponse(error: unknown, method: string, log: Log): ResponseError<unknown> {
  if (error instanceof ResponseError) return error as ResponseError<unknown>;
  if (error instanceof Cancelled)
    return new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
  if (error instanceof Outdated) return new ResponseError(LSPErrorCodes.ContentModified, 'The document changed.');
  if (error instanceof UserError) return new ResponseError(LSPErrorCodes.RequestFailed, error.message);
  log.fault(error, `handling ${method}`);
  return new ResponseError(ErrorCodes.InternalError, messageOf(error));
}

/** Every handler that is registered from now on passes through the life cycle and the log. */
function guardHandlers(raw: ProtocolConnection, life: LifeCycle, log: Log): void {
  for (const name of ['onRequest', 'onNotification'] as const) {
    const register = raw[name].bind(raw) as Register;
    const guarded: Register = (type, handler) => {
      const method = typeof type === 'string' ? type : type.method;
      return register(type, async (...args) => {
        try {
          return life.refusalOf(method) ?? (await handler(...args));
        } catch (error) {
          return asResponse(error, method, log);
        }
      });
    };
    Object.assign(raw, { [name]: guarded });
  }
}

export function connect(transport: Transport): { connection: Connection; log: Log } {
  const life = new LifeCycle();
  const raw =
    transport === 'ipc'
      ? createProtocolConnection(new IPCMessageReader(process), new IPCMessageWriter(process))
      : createProtocolConnection(new StreamMessageReader(process.stdin), new StreamMessageWriter(process.stdout));
  const log = new Log((kind, message) => {
    const method = kind === 'popup' ? 'window/showMessage' : 'window/logMessage';
    const send = async (): Promise<void> =>
      raw.sendNotification(method, { type: kind === 'info' ? MessageType.Info : MessageType.Error, message });
    // With the connection gone, standard error is all that is left.
    send().catch(() => process.stderr.write(`${message}\n`));
  });
  raw.onClose(() => life.exit());
  raw.onError(([error]) => log.fault(error, 'reading a message'));
  process.on('disconnect', () => life.exit());
  for (const event of ['uncaughtException', 'unhandledRejection'])
    process.on(event, (error) => log.fault(error, 'working in the background'));

  // Features register their handlers during initialize, so this one answers for them until then.
  const onAnyRequest = raw.onRequest.bind(raw) as unknown as (handler: (method: string) => ResponseError) => void;
  onAnyRequest(
    (method) => life.refusalOf(method) ?? new ResponseError(ErrorCodes.MethodNotFound, `Unhandled method ${method}`),
  );
  guardHandlers(raw, life, log);
  return { connection: createConnection(() => raw, life), log };
}
