import { userInfo } from 'node:os';
import { Readable, type Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client, ClientReadableStream, Metadata, ServiceError } from '@grpc/grpc-js';
import { type Address, isLoopback } from './address.js';
import { SparkError } from './errors.js';
import * as failures from './failures.js';
import { library } from './libraries.js';
import { decode, type ExecuteReply, encode, type Message, type Reply } from './messages.js';

/** How long to wait, in milliseconds. */
export interface Patience {
  /** For a connection to open. */
  connect: number;
  /** Before each further try of a call whose connection broke. */
  retries: readonly number[];
  /** For a call that only tidies up, or that fetches the details of an error. */
  courtesy: number;
  /** For the reader of a result to ask for more, before its stream is put aside. */
  reader: number;
}

export const PATIENCE: Patience = {
  connect: 10_000,
  retries: [50, 200, 800, 2000, 4000, 4000, 4000],
  courtesy: 10_000,
  reader: 5000,
};

const SERVICE = '/spark.connect.SparkConnectService';
const asIs = (bytes: Buffer): Buffer => bytes;

function userName(): string {
  try {
    return process.env.SPARK_USER || userInfo().username;
  } catch {
    // A container's user may have no name.
    return 'kindling';
  }
}

/** The gRPC calls of one session. The connection keeps the process alive only while a call is open. */
export class Channel {
  /** The server as messages name it, without any secret. */
  readonly server: string;
  /** Hidden from `console.log`, since it has the token. */
  readonly #address: Address;
  readonly #client: Client;
  private readonly userId: string;
  private wasReached = false;
  /** Changes if the server has lost our session and made an empty one under the same id. */
  private serverSessionId: string | undefined;

  constructor(
    address: Address,
    private readonly sessionId: string,
    readonly patience: Patience,
  ) {
    const { Client, credentials } = library('@grpc/grpc-js');
    const { host, port, tls, largestMessage, keepalive } = address;
    this.#address = address;
    this.server = `sc://${host}:${port}`;
    this.userId = address.userId ?? userName();
    // Without the scheme, a host named `unix` would be taken for one.
    this.#client = new Client(`dns:${host}:${port}`, tls ? credentials.createSsl() : credentials.createInsecure(), {
      'grpc.max_send_message_length': largestMessage,
      'grpc.max_receive_message_length': largestMessage,
      // Through a proxy from the environment, a token for loopback would leave the machine in clear.
      'grpc.enable_http_proxy': isLoopback(host) ? 0 : 1,
      'grpc.service_config_disable_resolution': 1,
      'grpc.use_local_subchannel_pool': 1,
      'grpc.enable_retries': 0,
      'grpc.enable_channelz': 0,
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': 2000,
      ...(keepalive && { 'grpc.keepalive_time_ms': keepalive.time, 'grpc.keepalive_timeout_ms': keepalive.timeout }),
    });
  }

  /** A call that is safe to repeat, and is repeated if the connection breaks. */
  call<T>(method: string, request: Message, signal?: AbortSignal): Promise<T> {
    return this.persevere(() => this.unary<T>(method, request, signal), signal);
  }

  /** A call whose failure does no harm: it is tried once, briefly, and gives undefined if it fails. */
  courtesy<T>(method: string, request: Message): Promise<T | undefined> {
    return this.unary<T>(method, request, undefined, Date.now() + this.patience.courtesy).catch(() => undefined);
  }

  /** A call with a stream of requests, which are made as fast as they can be sent. */
  upload<T>(method: string, requests: () => Iterable<Message>): Promise<T> {
    return this.persevere(async () => {
      await this.connected();
      const bytes = await new Promise<Buffer | undefined>((resolve, reject) => {
        const source = Readable.from(requests(), { highWaterMark: 1 });
        const write = (request: Message) => this.encoded(method, request);
        const path = `${SERVICE}/${method}`;
        const call = this.#client.makeClientStreamRequest(path, write, asIs, this.headers(), (error, reply) => {
          source.destroy();
          if (error) reject(error);
          else resolve(reply);
        });
        source.pipe<Writable>(call.on('error', reject));
      });
      return this.accepted<T>(`${method}Response`, bytes);
    });
  }

  /** Starts a call with a stream of replies. Pass each to `replyOf`. */
  stream(method: string, request: Message): ClientReadableStream<Buffer> {
    const bytes = this.encoded(method, request);
    const call = this.#client.makeServerStreamRequest(`${SERVICE}/${method}`, asIs, asIs, bytes, this.headers());
    // Cancelling a call fails it, perhaps when nothing reads it any more.
    return call.on('error', () => {});
  }

  replyOf(bytes: Buffer): ExecuteReply {
    return this.accepted('ExecutePlanResponse', bytes);
  }

  /** Waits until a call would either start or fail at once. gRPC itself waits for ever on a host that is silent. */
  async connected(signal?: AbortSignal): Promise<void> {
    const { READY, TRANSIENT_FAILURE, SHUTDOWN } = library('@grpc/grpc-js').connectivityState;
    const channel = this.#client.getChannel();
    const deadline = Date.now() + this.patience.connect;
    while (![READY, TRANSIENT_FAILURE, SHUTDOWN].includes(channel.getConnectivityState(true))) {
      signal?.throwIfAborted();
      if (Date.now() > deadline) throw failures.unreachable(this.server, 'it does not answer');
      await sleep(2);
    }
    signal?.throwIfAborted();
  }

  /** Waits if a call that has failed `count` times in a row should be tried again. If not, throws its failure. */
  async backOff(error: unknown, count: number, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    if (!failures.isCallFailure(error)) throw error;
    const delay = this.patience.retries[count - 1];
    // A server that was never there is a mistake in the address, and waiting would only hide that.
    if (delay === undefined || !this.wasReached || !failures.isPassing(error)) throw await this.explained(error);
    await sleep(delay, undefined, { signal }).catch(() => signal?.throwIfAborted());
  }

  get hasSession(): boolean {
    return this.wasReached;
  }

  close(): void {
    this.#client.close();
  }

  private async persevere<T>(attempt: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    for (let count = 1; ; count++) {
      try {
        return await attempt();
      } catch (error) {
        await this.backOff(error, count, signal);
      }
    }
  }

  private async unary<T>(method: string, request: Message, signal?: AbortSignal, deadline = Infinity): Promise<T> {
    await this.connected(signal);
    const bytes = await new Promise<Buffer | undefined>((resolve, reject) => {
      const [path, body] = [`${SERVICE}/${method}`, this.encoded(method, request)];
      const cancel = () => call.cancel();
      const call = this.#client.makeUnaryRequest(
        path,
        asIs,
        asIs,
        body,
        this.headers(),
        { deadline },
        (error, reply) => {
          signal?.removeEventListener('abort', cancel);
          if (error) reject(error);
          else resolve(reply);
        },
      );
      signal?.addEventListener('abort', cancel);
    });
    return this.accepted<T>(`${method}Response`, bytes);
  }

  private encoded(method: string, request: Message): Buffer {
    return encode(`${method}Request`, {
      ...request,
      sessionId: this.sessionId,
      observedSessionId: this.serverSessionId,
      user: { id: this.userId },
      clientType: this.#address.userAgent,
    });
  }

  private headers(): Metadata {
    const { headers, token } = this.#address;
    const metadata = new (library('@grpc/grpc-js').Metadata)();
    for (const [name, value] of Object.entries(headers)) metadata.set(name, value);
    if (token !== undefined) metadata.set('authorization', `Bearer ${token}`);
    return metadata;
  }

  private accepted<T>(type: string, bytes: Uint8Array = new Uint8Array()): T {
    let reply: T & Reply;
    try {
      reply = decode(type, bytes);
    } catch (error) {
      throw failures.notSpark(this.server, `its reply cannot be read: ${(error as Error).message}`);
    }
    // Some replies, such as those that tell of progress, name no session.
    if (reply.sessionId && reply.sessionId !== this.sessionId) {
      throw failures.notSpark(this.server, 'its reply is for another session');
    }
    this.wasReached = true;
    this.serverSessionId ||= reply.serverSessionId || undefined;
    if (reply.serverSessionId && reply.serverSessionId !== this.serverSessionId) {
      throw failures.sessionLost(this.server, 'INVALID_HANDLE.SESSION_CHANGED');
    }
    return reply;
  }

  private async explained(error: ServiceError): Promise<SparkError> {
    const report = failures.reportOf(error);
    if (!report) return this.withoutToken(failures.unreported(this.server, error, this.wasReached));
    this.wasReached = true;
    const { errorId } = report;
    const details = errorId ? await this.courtesy<failures.ErrorDetails>('FetchErrorDetails', { errorId }) : undefined;
    return this.withoutToken(failures.reported(this.server, report, details));
  }

  /** A gateway may quote the token that it refuses. */
  private withoutToken(error: SparkError): SparkError {
    const { token } = this.#address;
    if (token === undefined || !error.message.includes(token)) return error;
    const hidden = (text: string) => text.replaceAll(token, '***');
    return new SparkError(hidden(error.message), error.condition, error.causes.map(hidden));
  }
}
