import { Socket } from 'node:net';
import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { TaskNotSerializableError, Unshippable } from '../../engine/values/errors.js';
import { keyMap } from '../../engine/values/key-map.js';
import { packed, ship } from './ship.js';

function refusalOf(value: unknown): string {
  try {
    packed([value]);
  } catch (error) {
    expect(error).toBeInstanceOf(TaskNotSerializableError);
    return (error as Error).message;
  }
  return 'shipped';
}

test('any data arrives equal', async () => {
  const kinds = { withBigInt: true, withDate: true, withMap: true, withSet: true, withTypedArray: true };
  const data = fc.anything({ ...kinds, withBoxedValues: true, withNullPrototype: true, withSparseArray: true });
  await fc.assert(fc.asyncProperty(data, async (value) => void expect((await ship(() => value))()).toEqual(value)));
});

test('variables are read when packing, not when the function is made or first packed', async () => {
  let limit = 1;
  const read = () => limit;
  const before = await ship(read);
  limit = 2;
  expect([before(), (await ship(read))()]).toEqual([1, 2]);
});

test('a map that finds keys by value still does', async () => {
  const counts = keyMap([[['a', 1], 5]]);
  expect((await ship(() => counts.get(['a', 1])))()).toBe(5);
});

test('provided values travel by name, even those that could not be copied', async () => {
  const socket = new Socket();
  expect((await ship(() => socket, { provided: { socket } }))()).toBe(socket);
});

test('replace sees each instance once, and its substitute takes every place', async () => {
  class Handle {
    constructor(readonly payload: unknown) {}
  }
  const handle = new Handle(new Socket());
  const holder = { handle };
  const replace = vi.fn(() => new Handle('light'));
  const [payload, same] = (await ship(() => [handle.payload, holder.handle === handle], { replace }))();
  expect([payload, same, replace.mock.calls.length]).toEqual(['light', true, 1]);
});

describe('a refusal', () => {
  test('names the operator, the line, the path and the way out', () => {
    const config = { db: { socket: new Socket() } };
    const message = refusalOf((line: string) => config.db.socket.write(line));
    expect(message).toMatch(/the function given to map \(.*pack\.test\.ts:\d+\) needs a socket/);
    expect(message).toContain('fn -> config -> db.socket\n');
    expect(message).toContain('mapPartitions');
  });

  test('follows helpers, arrays and maps', () => {
    const pool = new Map([['main', [Promise.resolve()]]]);
    const lookUp = () => pool;
    expect(refusalOf(() => lookUp())).toContain("fn -> lookUp -> pool -> get('main')[0]\n");
  });

  class Secret {
    #value = 1;
    reveal(): number {
      return this.#value;
    }
  }

  test.each([
    ['a promise', Promise.resolve()],
    ['a stream', new PassThrough()],
    ['a WeakMap', new WeakMap()],
    ['a generator or iterator', [1].values()],
    ['a generator or iterator', (function* () {})()],
    ['a Proxy', new Proxy({}, {})],
    ['an instance of Secret, which has #private fields', new Secret()],
    ['the native function', new Intl.Collator().compare],
  ])('is given for %s', (what, value) => {
    expect(refusalOf(() => value)).toContain(`needs ${what}`);
  });

  test('from replace gets its path too', () => {
    class Context {}
    const job = { context: new Context() };
    const replace = () => {
      throw new Unshippable('the context', 'Leave it on the driver.');
    };
    expect(() => packed([() => job], { replace })).toThrow(/fn -> job -> context\n {2}Leave it on the driver\./);
  });

  test('waits, for what only an unmentioned method needs, until that method runs', async () => {
    const socket = new Socket();
    class Row {
      size = () => 1;
      upload(): void {
        socket.write('row');
      }
    }
    const row = await ship(new Row());
    expect(row.size()).toBe(1);
    expect(() => row.upload()).toThrow(/needs a socket/);
    expect(refusalOf(() => new Row().upload())).toContain('fn -> Row -> socket');
  });
});

test("a method that nothing calls does not bring the engine's code along", () => {
  class Job {
    factor = 2;
    run(): unknown {
      return keyMap();
    }
  }
  const { layouts } = packed([new Job()]);
  expect(layouts.filter(({ shell }) => shell.kind === 'code')).toHaveLength(1);
});

describe('the warning of a lost update', () => {
  function warningsOf(...values: unknown[]): string[] {
    const warnings: string[] = [];
    for (const value of values) packed([value], { warn: (message) => warnings.push(message) });
    return warnings;
  }

  test('is given once for an assignment, and points to accumulators', () => {
    let total = 0;
    const add = (x: number) => {
      total += x;
    };
    expect(warningsOf(add, add)).toEqual([
      expect.stringMatching(/assigns to the captured variable 'total'.*accumulator/),
    ]);
    expect(total).toBe(0);
  });

  test('is given for a collection that is filled and never read', () => {
    const seen: number[] = [];
    expect(warningsOf((x: number) => seen.push(x))).toEqual([
      expect.stringContaining("changes the captured variable 'seen'"),
    ]);
  });

  test('is not given for a cache, nor for a local variable', () => {
    const cache = new Map<number, number>();
    const cached = (x: number) => {
      let square = cache.get(x);
      square ??= x * x;
      cache.set(x, square);
      return square;
    };
    expect(warningsOf(cached)).toEqual([]);
  });
});
