// What a failed gRPC call means, in words for the user.
import type { ServiceError } from '@grpc/grpc-js';
import { SparkError } from './errors.js';
import { library } from './libraries.js';
import { decode } from './messages.js';

/** What Spark attaches to a failure. */
interface Report {
  /** Cut to 2048 characters. */
  message: string;
  condition?: string;
  /** Fetches the whole message. */
  errorId?: string;
  retryable: boolean;
}

export interface ErrorDetails {
  root?: number;
  errors: { message?: string; cause?: number; throwable?: { condition?: string } }[];
}

const SESSION_LOST = /^INVALID_HANDLE\.SESSION_(?:CHANGED|CLOSED|NOT_FOUND)$/;

export const isCallFailure = (error: unknown): error is ServiceError =>
  error instanceof Error && 'code' in error && 'details' in error;

/** Undefined if it was not Spark that failed the call, but the network or something in between. */
export function reportOf({ metadata }: ServiceError): Report | undefined {
  const [bytes] = metadata?.get('grpc-status-details-bin') ?? [];
  if (!Buffer.isBuffer(bytes)) return undefined;
  const status = decode<{ message?: string; details: { type?: string; value?: Uint8Array }[] }>('Status', bytes);
  const { message = '', details } = status;
  const info = details.find(({ type }) => type?.endsWith('/google.rpc.ErrorInfo'))?.value ?? new Uint8Array();
  const facts = decode<{ metadata: { key: string; value: string }[] }>('ErrorInfo', info).metadata;
  const fact = (name: string) => facts.find(({ key }) => key === name)?.value;
  return {
    message,
    condition: fact('errorClass') ?? /^\[([A-Z][A-Z\d_.]+)\]/.exec(message)?.[1],
    errorId: fact('errorId'),
    retryable: details.some(({ type }) => type?.endsWith('/google.rpc.RetryInfo')),
  };
}

/** Whether the same call may work in a moment. */
export function isPassing(error: ServiceError): boolean {
  const { status } = library('@grpc/grpc-js');
  const report = reportOf(error);
  if (report) return report.retryable || report.condition === 'INVALID_CURSOR.DISCONNECTED';
  // A proxy resets a stream that has been open for too long.
  return error.code === status.UNAVAILABLE || /^Received RST_STREAM/.test(error.details);
}

export function sessionLost(server: string, condition: string): SparkError {
  return new SparkError(
    `The session on ${server} has ended: the server was restarted, or the session was closed or idle for too long. ` +
      `Its files, views and caches are gone. Create a new context. [${condition}]`,
    condition,
  );
}

export function notSpark(server: string, sign: string): SparkError {
  return new SparkError(`${server} is not a Spark Connect server (${sign}). Spark Connect's usual port is 15002.`);
}

export function unreachable(server: string, reason: string): SparkError {
  return new SparkError(
    `Cannot reach Spark Connect at ${server} (${reason}). Check that the server is running, that this is its ` +
      'Connect port (usually 15002), and that use_ssl fits it.',
  );
}

export function reported(server: string, report: Report, details?: ErrorDetails): SparkError {
  const { errors = [], root = 0 } = details ?? {};
  const condition = errors[root]?.throwable?.condition ?? report.condition;
  if (condition && SESSION_LOST.test(condition)) return sessionLost(server, condition);
  const causes: string[] = [];
  for (let at = errors[root]?.cause; at !== undefined && causes.length < errors.length; at = errors[at]?.cause) {
    causes.push(errors[at]?.message ?? '');
  }
  let message = errors[root]?.message ?? report.message;
  for (const cause of causes) if (!message.includes(cause)) message += `\nCaused by: ${cause}`;
  return new SparkError(message, condition, causes);
}

/** For a failure that has no report. `wasReached` tells whether the server has ever answered. */
export function unreported(server: string, { code, details }: ServiceError, wasReached: boolean): SparkError {
  const { status } = library('@grpc/grpc-js');
  const reason = details.replace(/^No connection established\. Last error: (?:Error: )?|\.? ?Resolution note:.*/gs, '');
  switch (code) {
    case status.UNAVAILABLE:
      if (!wasReached) return unreachable(server, reason.trim());
      return new SparkError(`The connection to ${server} was lost, and did not come back (${reason.trim()}).`);
    case status.UNAUTHENTICATED:
    case status.PERMISSION_DENIED:
      return new SparkError(`${server} refused access (${reason}). Check the token in the master: /;token=...`);
    case status.RESOURCE_EXHAUSTED:
      return new SparkError(
        `A message to or from ${server} is too large, or the server is overloaded (${reason}). The limits are ` +
          'grpc_max_message_size in the master, and spark.connect.grpc.maxInboundMessageSize on the server.',
      );
    default:
      if (!wasReached) return notSpark(server, `${status[code]}: ${reason}`);
      return new SparkError(`A call to ${server} failed (${status[code]}: ${reason}).`);
  }
}
