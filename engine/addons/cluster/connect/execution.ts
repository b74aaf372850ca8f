import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Channel } from './channel.js';
import { SparkError } from './errors.js';
import { isCallFailure, notSpark, reportOf } from './failures.js';
import type { ExecuteReply, Message, Reply } from './messages.js';

/** gRPC buffers 16 replies. Together they must fit in the 10 MB that the server keeps for a client that reattaches. */
const CHUNK_BYTES = 1 << 19;
const RELEASE_EVERY_BYTES = 1 << 22;
const INTERRUPT_BY_ID = 3;
/** Before each try to interrupt an operation that the server may not have registered yet. */
const INTERRUPT_DELAYS = [0, 100, 400];
const NEVER_ARRIVED = /^INVALID_HANDLE\.(?:OPERATION|SESSION)_NOT_FOUND$/;

/**
 * One plan running on the server. It outlives any one stream of replies: Spark ends a stream after two minutes or a
 * gigabyte, and a connection may break. The next stream then starts after the last reply that was seen.
 */
export class Execution {
  private readonly operationId = randomUUID();
  private lastResponseId: string | undefined;
  private unreleasedBytes = 0;
  private wasSent = false;
  private isComplete = false;
  private ending: Promise<void> | undefined;

  constructor(
    private readonly channel: Channel,
    private readonly plan: Message,
    private readonly signal: AbortSignal,
  ) {}

  /** Each reply exactly once, and no faster than they are asked for. Call `end` afterwards, whatever happened. */
  async *replies(): AsyncGenerator<ExecuteReply> {
    const { channel, signal } = this;
    let failures = 0;
    for (let isNew = true; !this.isComplete; ) {
      try {
        await channel.connected(signal);
        const before = this.lastResponseId;
        const stream = this.stream(isNew);
        isNew = false;
        for await (const reply of stream) {
          failures = 0;
          yield reply;
        }
        // Spark may end a stream before it has anything to say, but so may a server that agrees to everything.
        if (!channel.hasSession) await this.checkIsSpark();
        // A server that ends every stream at once must not be asked in a tight loop.
        if (!this.isComplete && this.lastResponseId === before) await sleep(50);
      } catch (error) {
        signal.throwIfAborted();
        if (this.isComplete) return;
        const condition = isCallFailure(error) ? reportOf(error)?.condition : undefined;
        // If the plan never reached the server, sending it again cannot run it twice.
        isNew = NEVER_ARRIVED.test(condition ?? '') && this.lastResponseId === undefined && ++failures < 5;
        if (!isNew) await channel.backOff(error, ++failures, signal);
      }
    }
  }

  /** Stops the operation if it is still running, and lets the server drop what it holds for it. Never rejects. */
  end(failure?: unknown): Promise<void> {
    this.ending ??= this.release(failure instanceof SparkError && !this.signal.aborted);
    return this.ending;
  }

  get succeeded(): boolean {
    return this.isComplete;
  }

  private async checkIsSpark(): Promise<void> {
    const reply = await this.channel.call<Reply>('Config', { operation: { set: {} } }, this.signal);
    if (!reply.sessionId) throw notSpark(this.channel.server, 'its replies are empty');
  }

  private async release(hasFailed: boolean): Promise<void> {
    const { channel, operationId } = this;
    if (!this.wasSent || (hasFailed && !channel.hasSession)) return;
    for (const delay of this.isComplete || hasFailed ? [] : INTERRUPT_DELAYS) {
      if (delay > 0) await sleep(delay);
      const request = { operationId, type: INTERRUPT_BY_ID };
      const reply = await channel.courtesy<{ interrupted: string[] }>('Interrupt', request);
      if (!reply || reply.interrupted.length > 0 || this.lastResponseId !== undefined) break;
    }
    await channel.courtesy('ReleaseExecute', { operationId, all: {} });
  }

  private async *stream(isNew: boolean): AsyncGenerator<ExecuteReply> {
    const { channel, signal, operationId, plan, lastResponseId } = this;
    const options = [{ reattach: { enabled: true } }, { chunking: { enabled: true, size: CHUNK_BYTES } }];
    const call = isNew
      ? channel.stream('ExecutePlan', { operationId, plan, options })
      : channel.stream('ReattachExecute', { operationId, lastResponseId });
    this.wasSent = true;
    const cancel = () => call.cancel();
    let isPutAside = false;
    // An open call keeps the process alive, and its reader may never come back. If it does, it reattaches.
    const putAside = () => {
      isPutAside = true;
      cancel();
    };
    signal.addEventListener('abort', cancel);
    try {
      for await (const bytes of call as AsyncIterable<Buffer>) {
        signal.throwIfAborted();
        const reply = channel.replyOf(bytes);
        this.note(reply, bytes.length);
        const waiting = setTimeout(putAside, channel.patience.reader).unref();
        try {
          yield reply;
        } finally {
          clearTimeout(waiting);
        }
      }
    } catch (error) {
      if (!isPutAside || !isCallFailure(error)) throw error;
    } finally {
      signal.removeEventListener('abort', cancel);
      cancel();
    }
  }

  private note({ responseId, complete }: ExecuteReply, size: number): void {
    this.lastResponseId = responseId ?? this.lastResponseId;
    this.isComplete ||= complete !== undefined;
    this.unreleasedBytes += size;
    if (this.unreleasedBytes < RELEASE_EVERY_BYTES || !responseId) return;
    this.unreleasedBytes = 0;
    void this.channel.courtesy('ReleaseExecute', { operationId: this.operationId, until: { id: responseId } });
  }
}
