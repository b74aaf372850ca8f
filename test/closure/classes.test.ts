import { Socket } from 'node:net';
import { Option } from 'commander';
import { expect, test } from 'vitest';
import { classOfToken, driverClasses, taskClasses } from '../../engine/closure/classes.js';
import { THIS_ORIGIN } from '../../engine/closure/tokens.js';
import { unpack } from '../../engine/closure/unpack.js';
import type { ClassTable } from '../../engine/values/classes.js';
import { Unshippable } from '../../engine/values/errors.js';
import { packed, ship } from './ship.js';

const tokenIn = (table: ClassTable, record: object): string => table.tokenOf(Object.getPrototypeOf(record));

/** What the codec does to a record. */
function send<T extends object>(record: T, from: ClassTable, to: ClassTable): T {
  return Object.assign(Object.create(to.prototypeOf(tokenIn(from, record))), record);
}

class Point {
  constructor(readonly x: number) {}
  double(): number {
    return 2 * this.x;
  }
}

test("a record has the task's class in a task and the driver's class on the driver", async () => {
  const Copy = await ship(Point);
  expect(send(new Point(1), driverClasses, taskClasses)).toBeInstanceOf(Copy);
  expect(send(new Copy(1), taskClasses, driverClasses)).toBeInstanceOf(Point);
});

test('a class that only records have is known once it is a root, even one that is never instantiated', async () => {
  class Row {
    label(): string {
      return 'row';
    }
  }
  const token = tokenIn(driverClasses, new Row());
  expect(classOfToken(token)).toBe(Row);
  await unpack(packed([classOfToken(token)]), {});
  expect(send(new Row(), driverClasses, taskClasses).label()).toBe('row');
});

test('two classes of one name stay apart', () => {
  const make = () => new (class Twin {})();
  expect(tokenIn(driverClasses, make())).not.toBe(tokenIn(driverClasses, make()));
});

test('a class declared in a task keeps its methods, its variables and its superclass', async () => {
  const task = await ship((extra: number) => {
    class Local extends Point {
      total(): number {
        return this.double() + extra;
      }
    }
    return new Local(2);
  });
  const collected = send(send(task(1), taskClasses, taskClasses), taskClasses, driverClasses);
  expect(collected.total()).toBe(5);
  expect(collected).toBeInstanceOf(Point);
  expect(tokenIn(taskClasses, task(1))).toBe(tokenIn(driverClasses, collected));
  expect(send(task(10), taskClasses, driverClasses).total()).toBe(14);
  const names = packed([collected]).classes.map(({ token }) => token.split('#')[0]);
  expect(names).toEqual(['Point']);
});

test('a class declared in a task is refused if it would bloat every record', async () => {
  const task = await ship(() => {
    const table = Array.from({ length: 5000 }, (_, i) => Math.sin(i));
    return new (class Heavy {
      table = () => table;
    })();
  });
  expect(() => tokenIn(taskClasses, task())).toThrow(/Declare the class outside the function/);
});

test('an instance of a class from npm returns as that class', async () => {
  const task = await ship(() => new Option('--all'));
  expect(send(task(), taskClasses, driverClasses)).toBeInstanceOf(Option);
});

test('instances with hidden state are refused on both sides', async () => {
  class Secret {
    #value = 1;
    reveal = () => this.#value;
  }
  expect(() => tokenIn(driverClasses, new Secret())).toThrow(/#private/);
  const Copy = await ship(Secret);
  expect(() => tokenIn(taskClasses, new Copy())).toThrow(/#private/);
  for (const table of [driverClasses, taskClasses]) {
    expect(() => tokenIn(table, new Socket())).toThrow(Unshippable);
    expect(() => tokenIn(table, Promise.resolve())).toThrow(/a promise/);
  }
});

test("another process's token resolves by name", () => {
  const foreign = tokenIn(driverClasses, new Point(1)).replace(THIS_ORIGIN, '0'.repeat(THIS_ORIGIN.length));
  expect(driverClasses.prototypeOf(foreign)).toBe(Point.prototype);
});

test("code in another process's token is not run: it gives a stand-in that keeps name and token", async () => {
  const task = await ship(
    () =>
      new (class Stored {
        run(): void {}
      })(),
  );
  const foreign = tokenIn(taskClasses, task()).replace(THIS_ORIGIN, '0'.repeat(THIS_ORIGIN.length));
  for (const table of [driverClasses, taskClasses]) {
    const standIn = table.prototypeOf(foreign);
    expect([standIn.constructor.name, 'run' in standIn, table.tokenOf(standIn)]).toEqual(['Stored', false, foreign]);
  }
  expect(classOfToken(foreign)).toBeUndefined();
});
