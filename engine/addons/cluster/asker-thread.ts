/** The other end of an Asker. */

import { workerData } from 'node:worker_threads';
import type { Answer, AskerData, Question, Rows } from './asker.js';
import { ConnectClient } from './connect/client.js';
import type { SparkError } from './connect/errors.js';

const { address, sessionId, settings, port, answered } = workerData as AskerData;
let connected: ConnectClient | undefined;

async function connect(): Promise<ConnectClient> {
  const client = new ConnectClient(address, sessionId);
  await client.configure(settings);
  return client;
}

async function rowsFor({ views = [], sql }: Question): Promise<Rows> {
  connected ??= await connect();
  const client = connected;
  const rows: Rows = [];
  try {
    await Promise.all(
      views.map(({ name, format, paths, options, select }) => client.readView(name, format, paths, options, select)),
    );
    for await (const row of client.query(sql)) rows.push(row);
    return rows;
  } finally {
    for (const { name } of views) client.dropView(name).catch(() => {});
  }
}

function wake(value: number): void {
  Atomics.store(answered, 0, value);
  Atomics.notify(answered, 0);
}

process.on('exit', () => wake(2));
port.on('message', async (question: Question) => {
  const answer = await rowsFor(question).then(
    (rows): Answer => ({ rows }),
    ({ message, condition }: SparkError): Answer => ({ message, condition }),
  );
  port.postMessage(answer);
  wake(1);
});
