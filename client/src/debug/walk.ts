import type { Trace, TraceFrame } from '../../../server/src/ide/protocol';

/** A pause: on entering a rule, or back in it after one of its variables has been translated. */
interface Stop {
  frame: number;
  depth: number;
  isEntry: boolean;
  /** The last frame entered so far. Frames are numbered in the order of entry. */
  reached: number;
}

export type Motion = 'in' | 'over' | 'out' | 'back' | 'continue' | 'reverse';

function stopsOf({ frames, culprit }: Trace): Stop[] {
  const stops: Stop[] = [];
  const path: number[] = [];
  const returnTo = (caller: number, reached: number): void => {
    while (path.length > 0 && path[path.length - 1] !== caller) {
      path.pop();
      if (path.length > 0) stops.push({ frame: path[path.length - 1], depth: path.length, isEntry: false, reached });
    }
  };
  for (const [frame, { caller }] of frames.entries()) {
    returnTo(caller, frame - 1);
    stops.push({ frame, depth: path.push(frame), isEntry: true, reached: frame });
    if (frame === culprit?.frame) return stops;
  }
  returnTo(-1, frames.length - 1);
  return stops;
}

/** A position in a finished derivation. All is known beforehand, so it moves backwards as easily as forwards. */
export class Walk {
  private readonly stops: Stop[];
  private at = 0;

  constructor(
    readonly trace: Trace,
    private readonly hasBreakpoint: (frame: TraceFrame) => boolean,
  ) {
    this.stops = stopsOf(trace);
  }

  get isAtCulprit(): boolean {
    return this.stops[this.at].frame === this.trace.culprit?.frame;
  }

  get isAtBreakpoint(): boolean {
    return this.breaksAt(this.stops[this.at]);
  }

  /** Innermost first. */
  get stack(): number[] {
    const chain: number[] = [];
    for (let frame = this.stops[this.at].frame; frame >= 0; frame = this.trace.frames[frame].caller) chain.push(frame);
    return chain;
  }

  /** Goes to the first breakpoint; failing that to the culprit; failing that, stays at the start. */
  start(): void {
    const first = this.stops.findIndex((stop) => this.breaksAt(stop));
    this.at = first >= 0 ? first : this.trace.culprit ? this.stops.length - 1 : 0;
  }

  /** Answers false if that leads past the end. No motion passes the culprit without a stop. */
  move(motion: Motion): boolean {
    const { stops } = this;
    const { depth } = stops[this.at];
    const arrives: Record<Motion, (stop: Stop) => boolean> = {
      in: () => true,
      back: () => true,
      over: (stop) => stop.depth <= depth,
      out: (stop) => stop.depth < depth,
      continue: () => false,
      reverse: () => false,
    };
    const direction = motion === 'back' || motion === 'reverse' ? -1 : 1;
    for (let next = this.at + direction; next < stops.length; next += direction) {
      this.at = Math.max(0, next);
      if (this.at === 0 || arrives[motion](stops[next]) || this.isAtBreakpoint || this.isAtCulprit) return true;
    }
    return false;
  }

  isEntered(frame: number): boolean {
    return frame <= this.stops[this.at].reached;
  }

  /** What a frame has written so far, with a placeholder for each part that is still to come. */
  output(frame: number): string {
    const words: string[] = [];
    const pending: (string | number)[] = [frame];
    for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
      if (typeof item === 'string') words.push(item);
      else if (!this.isEntered(item) || item === this.trace.culprit?.frame) words.push(`⟨${this.source(item)}⟩`);
      else for (const part of this.trace.frames[item].target.toReversed()) pending.push(part);
    }
    return words.join(' ');
  }

  /** `NP "the police"`. */
  source(frame: number): string {
    const { label = '', span } = this.trace.frames[frame];
    return `${label} "${this.trace.words.slice(...span).join(' ')}"`.trimStart();
  }

  /** Of the rules entered so far, from this frame down. */
  score(frame: number): number {
    const { frames } = this.trace;
    let sum = frames[frame].rule?.score ?? 0;
    for (let below = frame + 1; this.isEntered(below) && frames[below].caller >= frame; below++)
      sum += frames[below].rule?.score ?? 0;
    return sum;
  }

  private breaksAt({ frame, isEntry }: Stop): boolean {
    return isEntry && this.hasBreakpoint(this.trace.frames[frame]);
  }
}
