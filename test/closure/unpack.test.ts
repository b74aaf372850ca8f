import { expect, test } from 'vitest';
import { isNameHelper, unpack, viewOf } from '../../engine/closure/unpack.js';
import { packed, ship } from './ship.js';

type Task = () => unknown;

test('each task gets data of its own, and the driver keeps its own', async () => {
  const state = { calls: 0 };
  let turns = 0;
  class Counter {
    static made = 0;
    next = () => [++state.calls, ++turns, ++Counter.made];
  }
  const unpacked = await unpack(packed([() => new Counter().next()]), {});
  for (let i = 0; i < 2; i++) {
    const [task] = unpacked.instantiate([0]) as Task[];
    expect([task(), task()]).toEqual([
      [1, 1, 1],
      [2, 2, 2],
    ]);
  }
  expect([state.calls, turns, Counter.made]).toEqual([0, 0, 0]);
});

test('roots share their objects', async () => {
  const list: number[] = [];
  const unpacked = await unpack(packed([() => list.push(1), () => list.length, list, 7]), {});
  const [push, length, copy, seven] = unpacked.instantiate([0, 1, 2, 3]) as [Task, Task, number[], number];
  push();
  expect([length(), copy, seven]).toEqual([1, [1], 7]);
});

test('revived is told of the complete instances that the chosen roots reach', async () => {
  class Tag {
    constructor(readonly name: string) {}
  }
  const [a, b] = [new Tag('a'), new Tag('b')];
  const names: string[] = [];
  (await unpack(packed([() => [a, a, {}], () => b]), {})).instantiate([0], (tag) => names.push((tag as Tag).name));
  expect(names).toEqual(['a']);
});

test('a class stays one class across packages, and sees the variables of the latest', async () => {
  let rate = 1;
  class Price {
    total = () => rate;
  }
  const first = await ship(Price);
  rate = 2;
  const second = await ship(Price);
  expect(second).toBe(first);
  expect(second).not.toBe(Price);
  expect(new second().total()).toBe(2);
});

test('a frozen class with instances of itself as statics can be shipped again and again', async () => {
  class Colour {
    static RED = new Colour();
    hue = 0;
  }
  Object.freeze(Colour);
  const red = Colour.RED;
  for (let i = 0; i < 2; i++) expect((await ship(() => red === Colour.RED))()).toBe(true);
});

test('a view gives the source and the captured variables', async () => {
  const factor = 3;
  let calls = 0;
  const view = viewOf(await ship((x: number) => Math.abs(x * factor) + calls++));
  expect(new Function('factor', 'calls', `return ${view?.source}`)(2, 1)(-5)).toBe(11);
  expect(['factor', 'calls', 'Math'].map((name) => view?.captured(name))).toEqual([
    { value: 3, assigned: false },
    { value: 0, assigned: true },
    undefined,
  ]);
});

test('classes, methods and arrows that use this have views; built-ins and originals have none', async () => {
  const offset = 1;
  class Key {
    n = 2;
    compareTo(): number {
      return offset;
    }
    reader(): Task {
      return () => this.n;
    }
  }
  const [Copy, reader] = await ship([Key, new Key().reader()] as const);
  expect(viewOf(Copy)?.source).toMatch(/^\(class Key/);
  expect(viewOf(Copy.prototype.compareTo)?.source).toMatch(/^\(\{compareTo\(\)/);
  expect(viewOf(Copy.prototype.compareTo)?.captured('offset')?.value).toBe(1);
  expect(viewOf(reader)?.source).toContain('this.n');
  expect(viewOf(reader)?.captured('this')?.value).toEqual({ n: 2 });
  expect([viewOf(await ship(Number)), viewOf(Key)]).toEqual([undefined, undefined]);
});

test("tsx's name helper is recognised", async () => {
  const helper = new Function('__defProp', 'return (target,value)=>__defProp(target,"name",{value,configurable:true})');
  expect((await ship([helper(Object.defineProperty), () => 1])).map(isNameHelper)).toEqual([true, false]);
});
