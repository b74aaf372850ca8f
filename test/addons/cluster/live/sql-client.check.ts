// The Spark Connect client against the real server that KINDLING_MASTER names. test/connect has the rest, on a mock.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { afterAll, expect, it } from 'vitest';
import { parseAddress } from '../../../../engine/addons/cluster/connect/address.js';
import { PATIENCE } from '../../../../engine/addons/cluster/connect/channel.js';
import { ConnectClient } from '../../../../engine/addons/cluster/connect/client.js';

const address = parseAddress(process.env.KINDLING_MASTER ?? '');
const client = new ConnectClient(address, undefined, { ...PATIENCE, reader: 50 });
afterAll(() => client.close());

it('uploads files of any size intact', async () => {
  const bytes = randomBytes(700_000);
  await Promise.all([client.addFile('large.bin', bytes), client.addFile('empty.bin', new Uint8Array())]);
  const rows = client.query(
    "SELECT TRANSFORM(id) USING 'cat */empty.bin */large.bin | cksum' AS (sum) FROM range(0, 1, 1, 1)",
  );
  expect((await rows.next()).value.sum).toBe(execFileSync('cksum', { input: bytes, encoding: 'utf8' }).trim());
  await rows.return(undefined);
});

it('reattaches in the middle of a chunked result, and loses no row', async () => {
  const seen: unknown[] = [];
  for await (const { id, text } of client.query("SELECT id, repeat('x', 3000000) AS text FROM range(0, 12, 1, 2)")) {
    seen.push([id, (text as string).length]);
    // Long enough for the client to put the stream aside.
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  expect(seen).toEqual(Array.from({ length: 12 }, (_, id) => [BigInt(id), 3_000_000]));
});

it('has the whole of a long message', async () => {
  await expect(client.query("SELECT raise_error(repeat('x', 9000) || 'end')").next()).rejects.toMatchObject({
    condition: 'USER_RAISED_EXCEPTION',
    message: expect.stringMatching(/x{9000}end/),
  });
});

it('releases its session', async () => {
  const first = new ConnectClient(address);
  await first.configure({});
  await first.close();
  await expect(new ConnectClient(address, first.sessionId).configure({})).rejects.toThrow('has ended');
});
