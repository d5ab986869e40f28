import { Cancelled, stackOf, UserError } from './errors';
import { messageOf, shorten } from './wording';

/** The server's log, which the client keeps. */
export class Log {
  private readonly shown = new Set<string>();

  constructor(private readonly send: (kind: 'info' | 'error' | 'popup', message: string) => void) {}

  info(message: string): void {
    this.send('info', message);
  }

  /** Logs a fault with its stack. The user hears of each kind once, since the next keystroke may repeat it. */
  fault(error: unknown, activity: string): void {
    this.send('error', `While ${activity}: ${stackOf(error)}`);
    // A client may read [text](target) as a link, and the message may quote a file.
    const summary = shorten(messageOf(error), 200).replace(/\.$/, '').replaceAll('](', '] (');
    if (this.shown.has(summary)) return;
    this.shown.add(summary);
    const message = `Treeloom failed while ${activity}: ${summary}. The log has the details.`;
    this.send('popup', message);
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
}
