import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer as createWebServer } from 'node:http';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect, promisify } from 'node:util';
import * as grpc from '@grpc/grpc-js';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { parseAddress } from '../../../../engine/addons/cluster/connect/address.js';
import { ConnectClient } from '../../../../engine/addons/cluster/connect/client.js';
import { SparkError } from '../../../../engine/addons/cluster/connect/errors.js';
import { selfSigned } from './certificate.js';
import { all, HASTY, MockServer, sparkFailure } from './mock-server.js';

const failureOf = (call: Promise<unknown>) => call.then(() => expect.unreachable()).catch((error: SparkError) => error);

async function listening(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

const clientAt = (port: number, connect = HASTY.connect) =>
  new ConnectClient(parseAddress(`sc://127.0.0.1:${port}`), undefined, { ...HASTY, connect });

afterEach(() => vi.unstubAllEnvs());

describe('a failure', () => {
  it("has Spark's condition, its whole message and its causes", async () => {
    const server = await MockServer.start();
    const message = `Job aborted: ${'x'.repeat(9000)}`;
    server.onStream = (stream) => void stream.emit('error', sparkFailure('Job aborted: x...', { errorId: 'e' }));
    const errors = [{ message, cause: 1, throwable: { condition: 'BROKEN' } }, { message: 'the disk is full' }];
    server.answers.FetchErrorDetails = ({ errorId }) => (errorId === 'e' ? { errors } : {});
    const error = await failureOf(all(server.client()));
    expect(error).toBeInstanceOf(SparkError);
    expect([error.condition, error.message]).toEqual(['BROKEN', `${message}\nCaused by: the disk is full`]);
    server.answers.FetchErrorDetails = () => expect.unreachable();
    await expect(all(server.client())).rejects.toThrow('Job aborted: x...');
  });

  it('tells of a session that has expired, or of a server that has restarted or gone', async () => {
    const server = await MockServer.start();
    const client = server.client();
    await client.configure({});
    server.serverSessionId = 'second';
    await expect(client.command('select')).rejects.toThrow('the server was restarted');
    expect(server.requests('ExecutePlan')[0].observedSessionId).toBe('first');
    server.onStream = (stream) => void stream.emit('error', sparkFailure('[INVALID_HANDLE.SESSION_CLOSED] closed'));
    await expect(client.command('select')).rejects.toThrow('idle for too long');
    server.stop();
    await expect(client.command('select')).rejects.toThrow('was lost');
  });

  it('tells of a port that is closed, silent, a web server or another gRPC service', async () => {
    const stopped = await MockServer.start();
    stopped.stop();
    await expect(all(clientAt(stopped.port))).rejects.toThrow(/^Cannot reach Spark Connect at sc:.*ECONNREFUSED/);
    const silent = clientAt(await listening(createServer((socket) => socket.resume())), 20);
    await expect(silent.configure({})).rejects.toThrow('it does not answer');
    await silent.close();
    await expect(clientAt(await listening(createWebServer())).configure({})).rejects.toThrow('its Connect port');
    const other = await MockServer.start();
    other.onStream = (stream) => void stream.emit('error', { code: grpc.status.UNIMPLEMENTED });
    await expect(all(other.client())).rejects.toThrow('is not a Spark Connect server');
  });
});

describe('a session', () => {
  it('is known by the user, the agent, the token and the headers, which no proxy sees', async () => {
    const [server, proxy] = [await MockServer.start(), createServer((socket) => socket.destroy())];
    vi.stubEnv('grpc_proxy', `http://127.0.0.1:${await listening(proxy)}`);
    for (const name of ['no_proxy', 'no_grpc_proxy']) vi.stubEnv(name, undefined);
    await server.client(';token=SECRET;user_id=ann;user_agent=app;x-team=ops').configure({ a: '' });
    expect(server.calls).toMatchObject([
      {
        headers: { authorization: 'Bearer SECRET', 'x-team': 'ops' },
        request: { user: { id: 'ann' }, clientType: 'app', operation: { set: { pairs: [{ key: 'a', value: '' }] } } },
      },
    ]);
  });

  it('keeps its token out of errors and of what is printed of it', async () => {
    const server = await MockServer.start();
    server.onStream = (stream) =>
      void stream.emit('error', { code: grpc.status.UNAUTHENTICATED, details: 'bad SECRET' });
    const client = server.client(';token=SECRET');
    const error = await failureOf(all(client));
    expect(error.message).toContain('refused access (bad ***)');
    expect(inspect([error, client], { depth: 8 })).not.toContain('SECRET');
  });

  it('that the master names is joined, and left open for its owner', async () => {
    const [server, sessionId] = [await MockServer.start(), randomUUID()];
    const client = server.client(`;session_id=${sessionId}`);
    await client.configure({});
    await client.close();
    expect(server.calls).toMatchObject([{ method: 'Config', request: { sessionId } }]);
  });

  it('uses TLS with a server that it trusts and no other, and does not keep its process alive', async () => {
    const { certificate, key } = selfSigned();
    const credentials = grpc.ServerCredentials.createSsl(null, [{ cert_chain: certificate, private_key: key }]);
    const server = await MockServer.start({}, credentials);
    const parameters = ';use_ssl=true;token=SECRET';
    await expect(server.client(parameters, {}, 'localhost').configure({})).rejects.toThrow('Cannot reach');
    expect(server.calls).toEqual([]);

    const folder = mkdtempSync(join(tmpdir(), 'kindling-tls-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'ca.pem'), certificate);
    const program = `
      import { parseAddress } from './engine/addons/cluster/connect/address.ts';
      import { ConnectClient } from './engine/addons/cluster/connect/client.ts';
      await new ConnectClient(parseAddress('sc://localhost:${server.port}/${parameters}')).command('select');`;
    const env = { ...process.env, GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: join(folder, 'ca.pem') };
    await promisify(execFile)(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', program], { env });
    expect(server.calls[0].headers.authorization).toBe('Bearer SECRET');
  });
});
