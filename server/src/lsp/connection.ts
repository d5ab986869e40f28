import {
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  type Connection,
  type ProtocolConnection,
} from 'vscode-languageserver';
import { Cancelled, Log, messageOf, Outdated, UserError } from '../index';

// The connection to the client, with LSP's life cycle and one policy for what handlers throw.

/** What a server needs of the process or worker that it runs in. */
export interface Transport {
  raw: ProtocolConnection;
  /** For the log. */
  runtime: string;
  /** The URL of the server's own script. */
  bundle: string;
  exit(code: number): void;
  /** Calls back once the client's process has ended. */
  watchClient?(processId: number, onEnded: () => void): void;
  onDisconnect?(listener: () => void): void;
  onUncaught(listener: (error: unknown) => void): void;
  /** For what can no longer be sent. */
  print(message: string): void;
}

type Handler = (...args: unknown[]) => unknown;
type Register = (type: string | { method: string }, handler: Handler) => unknown;

class LifeCycle {
  shutdownReceived = false;
  private isInitialized = false;

  constructor(private readonly transport: Transport) {}

  initialize({ processId }: { processId: number | null }): void {
    this.isInitialized = true;
    if (typeof processId === 'number') this.transport.watchClient?.(processId, () => this.exit());
  }

  exit(): void {
    this.transport.exit(this.shutdownReceived ? 0 : 1);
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
  const life = new LifeCycle(transport);
  const { raw } = transport;
  const log = new Log((kind, message) => {
    const method = kind === 'popup' ? 'window/showMessage' : 'window/logMessage';
    const send = async (): Promise<void> =>
      raw.sendNotification(method, { type: kind === 'info' ? MessageType.Info : MessageType.Error, message });
    send().catch(() => transport.print(message));
  });
  raw.onClose(() => life.exit());
  raw.onError(([error]) => log.fault(error, 'reading a message'));
  transport.onDisconnect?.(() => life.exit());
  transport.onUncaught((error) => log.fault(error, 'working in the background'));

  // Features register their handlers during initialize, so this one answers for them until then.
  const onAnyRequest = raw.onRequest.bind(raw) as unknown as (handler: (method: string) => ResponseError) => void;
  onAnyRequest(
    (method) => life.refusalOf(method) ?? new ResponseError(ErrorCodes.MethodNotFound, `Unhandled method ${method}`),
  );
  guardHandlers(raw, life, log);
  return { connection: createConnection(() => raw, life), log };
}
