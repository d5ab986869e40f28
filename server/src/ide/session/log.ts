import {
  LogMessageNotification,
  MessageType,
  ShowMessageNotification,
  type ProtocolConnection,
} from 'vscode-languageserver';
import { Cancelled, stackOf, UserError } from '../../base/errors';
import { messageOf, shorten } from '../../base/wording';

/** The server's log, which the client keeps. */
export class Log {
  private readonly shown = new Set<string>();

  constructor(private readonly connection: ProtocolConnection) {}

  info(message: string): void {
    this.send(LogMessageNotification.method, MessageType.Info, message);
  }

  /** Logs a fault with its stack. The user hears of each kind once, since the next keystroke may repeat it. */
  fault(error: unknown, activity: string): void {
    this.send(LogMessageNotification.method, MessageType.Error, `While ${activity}: ${stackOf(error)}`);
    // A client may read [text](target) as a link, and the message may quote a file.
    const summary = shorten(messageOf(error), 200).replace(/\.$/, '').replaceAll('](', '] (');
    if (this.shown.has(summary)) return;
    this.shown.add(summary);
    const message = `Treeloom failed while ${activity}: ${summary}. The log has the details.`;
    this.send(ShowMessageNotification.method, MessageType.Error, message);
  }

  /**
   * A `catch` handler for work that can go on without its result. What the user can mend shows as a diagnostic of the
   * setup, so it gets a plain line in the log.
   */
  recovering<Fallback>(activity: string, fallback: Fallback): (error: unknown) => Fallback {
    return (error) => {
      if (error instanceof UserError) this.info(`While ${activity}: ${error.message}`);
      else if (!(error instanceof Cancelled)) this.fault(error, activity);
      return fallback;
    };
  }

  /** A `catch` handler for a request that the client is free to turn down. */
  unanswered(wish: string): (error: unknown) => undefined {
    return (error) => void this.info(`The client would not ${wish}: ${messageOf(error)}`);
  }

  private send(method: string, type: MessageType, message: string): void {
    // With the connection gone, standard error is all that is left.
    const send = async (): Promise<void> => this.connection.sendNotification(method, { type, message });
    send().catch(() => process.stderr.write(`${message}\n`));
  }
}
