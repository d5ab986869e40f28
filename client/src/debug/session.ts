import {
  BreakpointEvent,
  DebugSession,
  Handles,
  InitializedEvent,
  OutputEvent,
  StoppedEvent,
  TerminatedEvent,
  type ErrorDestination,
} from '@vscode/debugadapter';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Trace, TraceFrame } from '../../../server/src/ide/protocol';
import { baseName } from '../connection/names';
import { scopesOf, type Scope } from './scopes';
import { Walk, type Motion } from './walk';

export interface SessionHost {
  /** The file that holds the input. */
  input: string;
  /** The path by which the debugger knows a file. It is the same for all spellings of one. */
  pathOf(file: string): string;
  /** Rejects with a message for the user. */
  trace(): Promise<Trace>;
  /** Shows the current rule and the part of the input that it covers, or that there is none any more. */
  highlight(frame: TraceFrame | undefined): void;
  /** Reports an exception of the adapter's own. */
  fail(error: unknown): void;
}

const THREAD = 1;
const NOT_USED = 'The derivation of this input uses no rule on this line.';

function isOn(host: SessionHost, { rule }: TraceFrame, file: string, line: number): boolean {
  if (rule?.file === undefined || rule.line === undefined) return false;
  return rule.line <= line && line <= (rule.lastLine ?? rule.line) && host.pathOf(rule.file) === host.pathOf(file);
}

/** The debug adapter: it plays back a derivation that the server has worked out. */
export class DerivationSession extends DebugSession {
  private walk: Walk | undefined;
  /** By file. */
  private readonly breakpoints = new Map<string, { id: number; line: number }[]>();
  private readonly scopes = new Handles<Scope>();
  private breakpointCount = 0;
  private isDisposed = false;
  private configured = (): void => undefined;
  private readonly configuration = new Promise<void>((resolve) => (this.configured = resolve));

  constructor(private readonly host: SessionHost) {
    super();
  }

  override dispose(): void {
    this.isDisposed = true;
    this.host.highlight(undefined);
  }

  /** The user has picked a frame of the call stack. */
  selectFrame(frameId: number): void {
    if (!this.isDisposed && this.walk?.stack.includes(frameId - 1))
      this.host.highlight(this.walk.trace.frames[frameId - 1]);
  }

  protected override initializeRequest(response: Dap.InitializeResponse): void {
    this.reply(response, {
      supportsConfigurationDoneRequest: true,
      supportsStepBack: true,
      supportsExceptionInfoRequest: true,
      supportsEvaluateForHovers: true,
    });
    this.sendEvent(new InitializedEvent());
  }

  protected override configurationDoneRequest(response: Dap.ConfigurationDoneResponse): void {
    this.sendResponse(response);
    this.configured();
  }

  protected override launchRequest(response: Dap.LaunchResponse, { noDebug }: Dap.LaunchRequestArguments): void {
    const hasBreakpoint = (frame: TraceFrame): boolean =>
      [...this.breakpoints].some(([file, points]) => points.some(({ line }) => isOn(this.host, frame, file, line)));
    Promise.all([this.host.trace(), this.configuration])
      .then(
        ([trace]) => {
          this.sendResponse(response);
          if (this.isDisposed) return;
          this.walk = new Walk(trace, hasBreakpoint);
          if (noDebug) return this.end(trace);
          for (const file of this.breakpoints.keys())
            for (const point of this.verified(file)) this.sendEvent(new BreakpointEvent('changed', point));
          this.walk.start();
          this.announce(this.walk, 'entry');
        },
        (error: Error) => this.sendErrorResponse(response, 1, '{reason}', { reason: error.message }),
      )
      .catch((error: unknown) => this.host.fail(error));
  }

  /** The library catches a handler's exception, and would send its stack to telemetry alone. */
  protected override sendErrorResponse(
    response: Dap.Response,
    code: number | Dap.Message,
    format?: string,
    variables?: Record<string, string | undefined>,
    destination?: ErrorDestination,
  ): void {
    if (variables?._stack !== undefined) this.host.fail(variables._stack);
    super.sendErrorResponse(response, code, format, variables, destination);
  }

  /** The library's own would end the process, which here is the extension host. */
  protected override disconnectRequest(response: Dap.DisconnectResponse): void {
    this.dispose();
    this.sendResponse(response);
  }

  protected override setBreakPointsRequest(
    response: Dap.SetBreakpointsResponse,
    { source, breakpoints = [] }: Dap.SetBreakpointsArguments,
  ): void {
    const file = source.path ?? '';
    this.breakpoints.set(
      file,
      breakpoints.map(({ line }) => ({ id: ++this.breakpointCount, line })),
    );
    this.reply(response, { breakpoints: this.verified(file) });
  }

  protected override threadsRequest(response: Dap.ThreadsResponse): void {
    this.reply(response, { threads: [{ id: THREAD, name: 'Derivation' }] });
  }

  protected override stackTraceRequest(
    response: Dap.StackTraceResponse,
    { startFrame = 0, levels }: Dap.StackTraceArguments,
  ): void {
    const { walk } = this;
    const all = walk?.stack.map((frame) => this.stackFrame(walk, frame)) ?? [];
    this.reply(response, {
      stackFrames: all.slice(startFrame, levels ? startFrame + levels : undefined),
      totalFrames: all.length,
    });
  }

  protected override sourceRequest(response: Dap.SourceResponse, { sourceReference }: Dap.SourceArguments): void {
    this.reply(response, { content: this.walk?.trace.frames[sourceReference - 1].rule?.text ?? '' });
  }

  protected override scopesRequest(response: Dap.ScopesResponse, { frameId }: Dap.ScopesArguments): void {
    const scopes = this.walk ? scopesOf(this.walk, frameId - 1) : [];
    this.reply(response, {
      scopes: scopes.map((scope) => ({
        name: scope.name,
        variablesReference: this.scopes.create(scope),
        expensive: false,
      })),
    });
  }

  protected override variablesRequest(
    response: Dap.VariablesResponse,
    { variablesReference }: Dap.VariablesArguments,
  ): void {
    const { variables } = this.scopes.get(variablesReference, { name: '', variables: [] });
    this.reply(response, { variables: variables.map((variable) => ({ ...variable, variablesReference: 0 })) });
  }

  protected override evaluateRequest(
    response: Dap.EvaluateResponse,
    { expression, frameId = 1 }: Dap.EvaluateArguments,
  ): void {
    const known = (this.walk ? scopesOf(this.walk, frameId - 1) : []).flatMap(({ variables }) => variables);
    const found = known.find(({ name }) => expression === name || expression.startsWith(`${name}:`));
    if (found) this.reply(response, { result: found.value, variablesReference: 0 });
    else this.sendResponse({ ...response, success: false, message: 'Name a variable or a feature of this rule.' });
  }

  protected override exceptionInfoRequest(response: Dap.ExceptionInfoResponse): void {
    const description = this.walk?.trace.culprit?.causes[0].message;
    this.reply(response, { exceptionId: 'No translation', description, breakMode: 'always' });
  }

  protected override stepInRequest(response: Dap.StepInResponse): void {
    this.go(response, 'in');
  }

  protected override nextRequest(response: Dap.NextResponse): void {
    this.go(response, 'over');
  }

  protected override stepOutRequest(response: Dap.StepOutResponse): void {
    this.go(response, 'out');
  }

  protected override stepBackRequest(response: Dap.StepBackResponse): void {
    this.go(response, 'back');
  }

  protected override continueRequest(response: Dap.ContinueResponse): void {
    this.go(response, 'continue');
  }

  protected override reverseContinueRequest(response: Dap.ReverseContinueResponse): void {
    this.go(response, 'reverse');
  }

  private reply<Response extends Dap.Response>(response: Response, body: Response['body']): void {
    this.sendResponse(Object.assign(response, { body }));
  }

  private go(response: Dap.Response, motion: Motion): void {
    const { walk } = this;
    this.reply(response, {});
    if (walk?.move(motion)) this.announce(walk, 'step');
    else if (walk) this.end(walk.trace);
  }

  private announce(walk: Walk, reason: string): void {
    this.scopes.reset();
    this.host.highlight(walk.trace.frames[walk.stack[0]]);
    this.sendEvent(
      new StoppedEvent(walk.isAtCulprit ? 'exception' : walk.isAtBreakpoint ? 'breakpoint' : reason, THREAD),
    );
  }

  private end(trace: Trace): void {
    const finished = new Walk(trace, () => false);
    finished.move('continue');
    const result = trace.culprit ? `No translation: ${trace.culprit.causes[0].message}` : finished.output(0);
    this.sendEvent(new OutputEvent(`${result.replace(/\p{Cc}/gu, ' ')}\n`, trace.culprit ? 'stderr' : 'stdout'));
    this.sendEvent(new TerminatedEvent());
  }

  private verified(file: string): Dap.Breakpoint[] {
    return (this.breakpoints.get(file) ?? []).map(({ id, line }) => {
      const verified = this.walk?.trace.frames.some((frame) => isOn(this.host, frame, file, line)) ?? true;
      return { id, line, verified, message: verified ? undefined : NOT_USED };
    });
  }

  /** A rule that is built in, or lies in a gzipped table, is shown by itself. With no rule, the place is the input's. */
  private stackFrame(walk: Walk, frame: number): Dap.StackFrame {
    const { rule, range } = walk.trace.frames[frame];
    const common = { id: frame + 1, name: walk.source(frame), column: 1 };
    const sourceAt = (path: string): Dap.Source => ({ name: baseName(path), path: this.host.pathOf(path) });
    if (!rule)
      return {
        ...common,
        source: sourceAt(this.host.input),
        line: range.start.line + 1,
        column: range.start.character + 1,
      };
    if (rule.file !== undefined && !rule.file.endsWith('.gz'))
      return { ...common, source: sourceAt(rule.file), line: rule.line ?? 1 };
    const name = rule.file === undefined ? 'built-in rule' : `${baseName(rule.file)}, line ${rule.line}`;
    return { ...common, source: { name, sourceReference: frame + 1 }, line: 1 };
  }
}
