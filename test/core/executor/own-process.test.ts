import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { context, rejection, watch } from '../../fixtures/contexts.js';

afterEach(() => void vi.unstubAllEnvs());

describe.for(['inline', 'local[2]'])('on %s', (master) => {
  const sc = context(master);
  const four = sc.range(0, 4, 1, 4);

  test("a task sees the driver's arguments", async () => {
    expect(await four.map(() => process.argv).first()).toEqual(process.argv);
  });

  test('a task sees the environment as it was when the action started', async () => {
    vi.stubEnv('REGION', 'north');
    const seen = four.map(() => process.env.REGION).collect();
    const inChild = four.map(() => String(execFileSync('printenv', ['REGION'], { env: process.env }))).first();
    vi.stubEnv('REGION', 'south');
    expect([await seen, await inChild]).toEqual([Array(4).fill('north'), 'north\n']);
    expect(await four.map(() => process.env.REGION).first()).toBe('south');
  });

  test("what a task writes to process.env is a string, and is that task's alone", async () => {
    const marks = four.map((n) => {
      const before = process.env.MARK;
      process.env.MARK = n;
      return [before, process.env.MARK];
    });
    expect(await marks.collect()).toEqual(['0', '1', '2', '3'].map((mark) => [undefined, mark]));
    expect(process.env.MARK).toBeUndefined();
  });

  test('local time follows TZ from one action to the next', async () => {
    for (const [zone, hour] of [
      ['UTC', 0],
      ['Asia/Tokyo', 9],
      ['America/Lima', 19],
    ]) {
      vi.stubEnv('TZ', zone);
      expect(await four.map(() => new Date(0).getHours()).collect()).toEqual(Array(4).fill(hour));
    }
  });

  test('a program that a task starts sees what the task has set', async () => {
    const printed = four.map((n) => {
      process.env.SHARD = n;
      return Number(execFileSync('printenv', ['SHARD']));
    });
    expect([await printed.collect(), process.env.SHARD]).toEqual([[0, 1, 2, 3], undefined]);
  });

  test('a task cannot change the time zone, and is told so', async () => {
    vi.stubEnv('TZ', 'UTC');
    const hours = four.map(() => {
      process.env.TZ = 'Asia/Tokyo';
      return new Date(0).getHours();
    });
    const { result, warnings } = await watch(sc, () => hours.collect().then((all) => sleep(20, all)));
    expect([result, process.env.TZ, warnings]).toEqual([
      [0, 0, 0, 0],
      'UTC',
      [expect.stringContaining('on the driver')],
    ]);
  });

  test('a change of TZ during an action is told', async () => {
    vi.stubEnv('TZ', 'UTC');
    const { warnings } = await watch(sc, async () => {
      const counting = four.count();
      vi.stubEnv('TZ', 'Asia/Tokyo');
      await counting;
      await sleep(20);
    });
    expect(warnings).toEqual([expect.stringContaining('TZ was changed while an action ran')]);
  });

  test('a rejection that nothing awaits fails its own action, and not the next', async () => {
    const careless = four.foreach(() => void Promise.reject(new Error('not saved')));
    expect((await rejection(careless)).message).toMatch(/^not saved\n {2}Nothing awaited.*own-process.test.ts:\d+/s);
    expect(await four.count()).toBe(4);
  });

  test('a callback that throws fails the task that is waiting for it', async () => {
    const stuck = four.foreach(() => new Promise(() => setTimeout(() => JSON.parse('{'))));
    expect((await rejection(stuck)).cause).toBeInstanceOf(SyntaxError);
    expect(await four.keyBy(Number).groupByKey().count()).toBe(4);
  });

  test.for(['rejects', 'throws'])('what %s after its task has ended is a warning, whatever is running', async (how) => {
    const { result, warnings } = await watch(sc, async () => {
      await sc.range(0, 1, 1, 1).foreach(() => {
        const fail = () => {
          throw new Error(`late, ${how}`);
        };
        if (how === 'throws') setTimeout(fail, 100);
        else sleep(100).then(fail);
      });
      return sc
        .range(0, 2, 1, 2)
        .mapPartitions((records) => sleep(200, [...records]))
        .count();
    });
    expect([result, warnings]).toEqual([2, [expect.stringContaining(`had ended: late, ${how}`)]]);
  });
});
