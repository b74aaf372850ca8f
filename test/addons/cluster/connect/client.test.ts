import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { crc32 } from 'node:zlib';
import * as grpc from '@grpc/grpc-js';
import { Binary, Bool, Int32, Int64, Utf8, vectorFromArray } from 'apache-arrow';
import { describe, expect, it, vi } from 'vitest';
import { all, batchOf, COMPLETE, MockServer, sparkFailure } from './mock-server.js';

const numbers = (count: number) => [
  ...Array.from({ length: count }, (_, n) => batchOf({ n: vectorFromArray([n], new Int32()) }, n)),
  COMPLETE,
];

const eventually = (check: () => void) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

describe('a result', () => {
  it('keeps every value, also a leading byte order mark, and is released', async () => {
    const server = await MockServer.start();
    const rows = [
      { s: '\ufeffa\0\u0001\\N日😀', b: Uint8Array.of(0, 255), l: 2n ** 62n, t: true },
      { s: null, b: null, l: null, t: null },
      { s: '', b: Uint8Array.of(), l: -1n, t: false },
    ];
    const types = Object.entries({ s: new Utf8(), b: new Binary(), l: new Int64(), t: new Bool() });
    const columns = types.map(([name, type]) => [
      name,
      vectorFromArray(
        rows.map((row) => Reflect.get(row, name)),
        type,
      ),
    ]);
    server.replies = [{ progress: { stages: [{ tasks: 2 }] } }, batchOf(Object.fromEntries(columns)), COMPLETE];
    const [client, onProgress] = [server.client(), vi.fn()];
    expect(await all(client, { onProgress })).toEqual(rows);
    expect(onProgress.mock.calls).toEqual([[[{ stageId: 0, tasks: 2, completed: 0, inputBytes: 0, done: false }]]]);
    await client.close();
    expect(server.calls.map(({ method }) => method)).toEqual(['ExecutePlan', 'ReleaseExecute', 'ReleaseSession']);
  });

  it('is put together from chunks, even if it is larger than a message may be', async () => {
    const server = await MockServer.start();
    const s = 'x'.repeat(5 << 20);
    const { batch } = batchOf({ s: vectorFromArray([s], new Utf8()) });
    const pieces = Array.from({ length: 6 }, (_, chunk) => ({
      batch: { ...batch, chunk, chunks: 6, data: batch.data.subarray(chunk << 20, (chunk + 1) << 20) },
    }));
    const client = server.client(';grpc_max_message_size=2000000');
    server.replies = [...pieces, COMPLETE];
    expect((await all(client))[0].s === s).toBe(true);
    await eventually(() => expect(server.requests('ReleaseExecute')[0].until).toEqual({ id: '4' }));
    server.replies = [{ batch }, COMPLETE];
    await expect(all(client)).rejects.toThrow('grpc_max_message_size');
    server.replies = [...pieces.slice(0, 2), COMPLETE];
    await expect(all(client)).rejects.toThrow('incomplete');
  });

  it('is refused if rows are missing', async () => {
    const server = await MockServer.start();
    server.replies = numbers(3).toSpliced(1, 1);
    await expect(all(server.client())).rejects.toThrow('out of order after row 1');
  });

  it('is fetched no faster than it is read', async () => {
    const server = await MockServer.start();
    const { batch } = batchOf({ b: vectorFromArray([new Uint8Array(1 << 18)], new Binary()) });
    let sent = 0;
    server.onStream = async (stream) => {
      while (sent < 1000) if (!stream.write({ batch: { ...batch, firstRow: sent++ } })) await once(stream, 'drain');
    };
    const client = server.client();
    await client.query('select').next();
    // Calls on the same connection give the stream every chance to run ahead.
    for (let i = 0; i < 60; i++) await client.configure({});
    expect(sent).toBeLessThan(60);
  });
});

describe('an execution', () => {
  it.each([
    ['ends early', undefined],
    ['breaks', { code: grpc.status.UNAVAILABLE }],
    ['is taken over', sparkFailure('[INVALID_CURSOR.DISCONNECTED] gone')],
  ])('goes on from the last reply when its stream %s', async (_, failure) => {
    const server = await MockServer.start();
    server.replies = numbers(9);
    server.onStream = (stream) =>
      void (failure ? server.send(stream, 2).emit('error', failure) : server.send(stream, 2).end());
    expect((await all(server.client())).map(({ n }) => n)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
    expect(server.requests('ExecutePlan')).toHaveLength(1);
  });

  it.each([
    [0, 2],
    [1, 1],
  ])('that the server does not know after %i replies is sent %i times', async (seen, times) => {
    const server = await MockServer.start();
    const client = server.client();
    await client.configure({});
    server.replies = numbers(2);
    const failures = [{ code: grpc.status.UNAVAILABLE }, sparkFailure('[INVALID_HANDLE.OPERATION_NOT_FOUND] no')];
    server.onStream = (stream) => {
      const count = failures.length === 2 ? seen : 0;
      if (failures.length > 0) server.send(stream, count).emit('error', failures.shift());
      else server.send(stream).end();
    };
    expect(await all(client).catch((error) => error.condition)).toEqual(
      seen === 0 ? [{ n: 0 }, { n: 1 }] : 'INVALID_HANDLE.OPERATION_NOT_FOUND',
    );
    expect(server.requests('ExecutePlan')).toHaveLength(times);
  });

  it('waits for a server that ends its first streams without a reply, if that is Spark', async () => {
    const server = await MockServer.start();
    server.replies = numbers(1);
    server.onStream = (stream) => void server.send(stream, server.requests('ReattachExecute').length % 2 && 2).end();
    expect(await all(server.client())).toEqual([{ n: 0 }]);
    server.onStream = (stream) => void stream.end();
    server.answers.Config = () => ({ sessionId: undefined });
    await expect(all(server.client())).rejects.toThrow('is not a Spark Connect server');
  });

  it('is put aside while its reader pauses, and then goes on', async () => {
    const server = await MockServer.start();
    server.replies = numbers(3);
    const cancelled = new Promise((resolve) => {
      server.onStream = (stream) => void server.send(stream, 2).on('cancelled', resolve);
    });
    const rows = server.client('', { reader: 1 }).query('select');
    const seen = [(await rows.next()).value.n];
    await cancelled;
    server.onStream = (stream) => void server.send(stream).end();
    for await (const { n } of rows) seen.push(n);
    expect(seen).toEqual([0, 1, 2]);
  });

  it.each(['signal', 'break', 'close'])('is interrupted and released by %s', async (way) => {
    const server = await MockServer.start();
    server.replies = numbers(1);
    server.onStream = (stream) => void server.send(stream, 1);
    const [client, controller] = [server.client(), new AbortController()];
    const rows = client.query('select', { signal: controller.signal });
    await rows.next();
    if (way === 'break') await rows.return(undefined);
    else if (way === 'close') await client.close();
    else controller.abort(new Error('enough'));
    const [{ operationId }] = server.requests('ExecutePlan');
    await eventually(() => expect(server.requests('ReleaseExecute')).toMatchObject([{ operationId, all: {} }]));
    expect(server.requests('Interrupt')).toMatchObject([{ operationId, type: 3 }]);
    if (way !== 'break') await expect(rows.next()).rejects.toThrow(way === 'close' ? 'has been closed' : 'enough');
  });

  it('is interrupted again if the first try came before the plan', async () => {
    const server = await MockServer.start();
    const controller = new AbortController();
    server.onStream = () => controller.abort();
    server.answers.Interrupt = () => ({ interrupted: server.requests('Interrupt').length > 1 ? ['it'] : [] });
    await expect(server.client().command('cache', { signal: controller.signal })).rejects.toThrow('aborted');
    expect(server.requests('Interrupt')).toHaveLength(2);
  });
});

describe('a file', () => {
  type Chunk = { data: Uint8Array; crc: number };

  it('goes in chunks with their checksums, so that it may be larger than a message', async () => {
    const server = await MockServer.start({ 'grpc.max_receive_message_length': 300_000 });
    const bytes = randomBytes(700_000);
    await server.client().addFile('a.js', bytes);
    const [{ begin }, ...rest] = server.requests('AddArtifacts');
    const chunks = [(begin as { first: Chunk }).first, ...rest.map(({ chunk }) => chunk as Chunk)];
    expect(begin).toMatchObject({ name: 'files/a.js', size: 700_000, chunks: chunks.length });
    expect(Buffer.concat(chunks.map(({ data }) => data)).equals(bytes)).toBe(true);
    expect(chunks.map(({ crc }) => crc)).toEqual(chunks.map(({ data }) => crc32(data)));
    await expect(server.client().command('x'.repeat(400_000))).rejects.toThrow('maxInboundMessageSize');
  });

  it('that arrives damaged is an error', async () => {
    const server = await MockServer.start();
    server.answers.AddArtifacts = () => ({ artifacts: [{ intact: false }] });
    await expect(server.client().addFile('a.js', Uint8Array.of(1))).rejects.toThrow('a.js was damaged');
  });
});
