// Just enough of a Spark Connect server. It shares the client's message layouts, which ../live/ checks against Spark.
import * as grpc from '@grpc/grpc-js';
import { Table, tableToIPC, type Vector } from 'apache-arrow';
import { onTestFinished } from 'vitest';
import { parseAddress } from '../../../../engine/addons/cluster/connect/address.js';
import type { Patience } from '../../../../engine/addons/cluster/connect/channel.js';
import { type CallOptions, ConnectClient } from '../../../../engine/addons/cluster/connect/client.js';
import { decode, encode, type Message, pairsOf } from '../../../../engine/addons/cluster/connect/messages.js';

export type Request = Message & { sessionId: string; operationId?: string; lastResponseId?: string };
export type Stream = grpc.ServerWritableStream<Request, Message>;

export const HASTY: Patience = { connect: 10_000, retries: [1, 1, 1], courtesy: 10_000, reader: 60_000 };
export const COMPLETE: Message = { complete: {} };

const UNARY = ['Config', 'Interrupt', 'ReleaseExecute', 'ReleaseSession', 'FetchErrorDetails', 'AnalyzePlan'];
const STREAMS = ['ExecutePlan', 'ReattachExecute'];

export function batchOf(columns: Record<string, Vector>, firstRow = 0): { batch: Message & { data: Uint8Array } } {
  const table = new Table(columns);
  return { batch: { data: tableToIPC(table, 'stream'), rowCount: table.numRows, firstRow } };
}

export async function all(client: ConnectClient, options?: CallOptions): Promise<Record<string, unknown>[]> {
  const rows: Record<string, unknown>[] = [];
  for await (const row of client.query('select', options)) rows.push(row);
  return rows;
}

/** A failure in the form that Spark gives it. */
export function sparkFailure(message: string, facts: Record<string, string> = {}): Partial<grpc.StatusObject> {
  const value = encode('ErrorInfo', { metadata: pairsOf(facts) });
  const metadata = new grpc.Metadata();
  const details = [{ type: 'type.googleapis.com/google.rpc.ErrorInfo', value }];
  metadata.set('grpc-status-details-bin', encode('Status', { message, details }));
  return { code: grpc.status.INTERNAL, details: message, metadata };
}

function definitionOf(method: string): grpc.MethodDefinition<unknown, Message> {
  const responseStream = STREAMS.includes(method);
  return {
    path: `/spark.connect.SparkConnectService/${method}`,
    requestStream: method === 'AddArtifacts',
    responseStream,
    requestDeserialize: (bytes) => decode(`${method}Request`, bytes),
    responseSerialize: (reply) => encode(`${responseStream ? 'ExecutePlan' : method}Response`, reply),
    requestSerialize: () => Buffer.alloc(0),
    responseDeserialize: () => ({}),
  };
}

export class MockServer {
  port = 0;
  serverSessionId = 'first';
  readonly calls: { method: string; request: Request; headers: Record<string, unknown> }[] = [];
  /** Gives the reply to a call that has one, or throws its status. */
  readonly answers: Record<string, (request: Request) => Message> = {
    Interrupt: ({ operationId }) => ({ interrupted: [operationId] }),
    AddArtifacts: () => ({ artifacts: [{ intact: true }] }),
  };
  /** What every plan replies. */
  replies: Message[] = [COMPLETE];
  onStream = (stream: Stream): void => void this.send(stream).end();
  private readonly server: grpc.Server;

  private constructor(options: grpc.ServerOptions) {
    this.server = new grpc.Server(options);
    const methods = [...UNARY, ...STREAMS, 'AddArtifacts'];
    this.server.addService(
      Object.fromEntries(methods.map((method) => [method, definitionOf(method)])),
      Object.fromEntries(methods.map((method) => [method, this.handlerOf(method)])),
    );
  }

  /** Listens on loopback until the test ends. */
  static async start(options: grpc.ServerOptions = {}, credentials = grpc.ServerCredentials.createInsecure()) {
    const mock = new MockServer(options);
    mock.port = await new Promise((resolve, reject) => {
      mock.server.bindAsync('127.0.0.1:0', credentials, (error, port) => (error ? reject(error) : resolve(port)));
    });
    onTestFinished(() => mock.stop());
    return mock;
  }

  client(parameters = '', patience: Partial<Patience> = {}, host = '127.0.0.1'): ConnectClient {
    const address = parseAddress(`sc://${host}:${this.port}/${parameters}`);
    const client = new ConnectClient(address, undefined, { ...HASTY, ...patience });
    onTestFinished(() => client.close());
    return client;
  }

  /** Writes up to `count` of the replies that the client has not seen. The id of a reply is its position, from 1. */
  send(stream: Stream, count = Infinity): Stream {
    const { sessionId, lastResponseId = 0 } = stream.request;
    const { serverSessionId } = this;
    const numbered = this.replies.map((reply, i) => ({ ...reply, sessionId, serverSessionId, responseId: `${i + 1}` }));
    for (const reply of numbered.slice(Number(lastResponseId)).slice(0, count)) stream.write(reply);
    return stream;
  }

  requests(method: string): Request[] {
    return this.calls.filter((call) => call.method === method).map((call) => call.request);
  }

  stop(): void {
    this.server.forceShutdown();
  }

  private handlerOf(method: string): grpc.UntypedHandleCall {
    const note = (request: Request, headers: grpc.Metadata): Request => {
      this.calls.push({ method, request, headers: headers.getMap() });
      return request;
    };
    const answer = (request: Request, reply: grpc.sendUnaryData<Message>): void => {
      const ids = { sessionId: request.sessionId, serverSessionId: this.serverSessionId };
      try {
        reply(null, { ...ids, ...this.answers[method]?.(request) });
      } catch (status) {
        reply(status as grpc.StatusObject);
      }
    };
    if (STREAMS.includes(method)) {
      return (stream: Stream) => {
        note(stream.request, stream.metadata);
        this.onStream(stream);
      };
    }
    if (UNARY.includes(method)) {
      return (call: grpc.ServerUnaryCall<Request, Message>, reply: grpc.sendUnaryData<Message>) =>
        answer(note(call.request, call.metadata), reply);
    }
    return (call: grpc.ServerReadableStream<Request, Message>, reply: grpc.sendUnaryData<Message>) => {
      call.on('data', (request) => note(request, call.metadata));
      call.on('end', () => answer(this.requests(method)[0], reply));
    };
  }
}
