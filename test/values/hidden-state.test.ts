import { deepStrictEqual } from 'node:assert';
import { EventEmitter } from 'node:events';
import { runInThisContext } from 'node:vm';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { mayHideFields } from '../../engine/closure/unpacking/plainness.js';
import { AccumulatorV2 } from '../../engine/index.js';
import { equals } from '../../engine/values/equality.js';
import { packed } from '../closure/ship.js';
import { context, rejection } from '../fixtures/contexts.js';

type Make = (id: number) => object;

const sc = context('inline');
const TAG = Symbol('tag');
const secrets = new WeakMap<object, { id?: number }>();

function secretsOf(owner: object): { id?: number } {
  if (!secrets.has(owner)) secrets.set(owner, {});
  return secrets.get(owner) ?? {};
}

class Direct {
  constructor(id: number) {
    secrets.set(this, { id });
  }
}

class ThroughHelper {
  constructor(id: number) {
    secretsOf(this).id = id;
  }
}

class Heir extends Direct {}

class Annotator {
  constructor(readonly id: number) {}

  annotate(other: object): void {
    secrets.set(other, { id: this.id });
  }

  get [Symbol.toStringTag](): string {
    return 'Annotator';
  }
}

class Emitter extends EventEmitter {
  constructor(readonly id: number) {
    super();
  }
}

function lowered(minify: boolean): Make {
  const source = 'class Sealed { #id; constructor(id) { this.#id = id; } } return (id) => new Sealed(id);';
  const { code } = transformSync(`export function maker() { ${source} }`, { target: 'es2020', minify, format: 'cjs' });
  const module = { exports: {} as { maker(): Make } };
  runInThisContext(`(module) => { ${code} }`, '/lowered.js')(module);
  return module.exports.maker();
}

/** Each takes a value made from an id along one route, and gives what arrives. */
const ROUTES: Record<string, (make: Make) => Promise<unknown>> = {
  parallelize: (make) => sc.parallelize([make(2)]).first(),
  cache: (make) => sc.parallelize([2], 1).map(make).cache().first(),
  key: (make) => sc.parallelize([2], 1).map(make).distinct().first(),
  merge: (make) =>
    sc
      .parallelizePairs<number, object>(
        [1, 1].map((key) => [key, { n: 1 }]),
        1,
      )
      .reduceByKey(() => make(2))
      .values()
      .first(),
  zero: (make) =>
    sc.parallelize([1], 1).aggregate(
      make(2),
      (zero) => zero,
      (_, zero) => zero,
    ),
  capture(make) {
    const value = make(2);
    return sc
      .parallelize([1], 1)
      .map(() => value)
      .first();
  },
  broadcast(make) {
    const shared = sc.broadcast(make(2));
    return sc
      .parallelize([1], 1)
      .map(() => shared.value)
      .first();
  },
};

test.for<[string, Make, RegExp]>([
  ['a symbol', (id) => ({ n: 1, [TAG]: id }), /\[Symbol\(tag\)\] is named by a symbol/],
  ['a symbol on an array', (id) => Object.assign([1], { [TAG]: id }), /named by a symbol/],
  ['a symbol on an error', (id) => Object.assign(new Error(), { [TAG]: id }), /named by a symbol/],
  ['a hidden field', (id) => Object.defineProperty({ n: 1 }, 'id', { value: id }), /'id' is not enumerable/],
  ['a hidden getter', (id) => Object.defineProperty([1], 'id', { get: () => id }), /'id' is not enumerable/],
  ['a WeakMap', (id) => new Direct(id), /WeakMap/],
  ['a WeakMap behind a helper', (id) => new ThroughHelper(id), /WeakMap/],
  ["a parent's WeakMap", (id) => new Heir(id), /WeakMap/],
  ['lowered #private', lowered(false), /#private/],
  ['lowered and minified #private', lowered(true), /WeakMap/],
  ['a proxy', (id) => new Proxy({ n: 1 }, { has: () => id > 0 }), /a Proxy/],
  ['a native object', (id) => new Headers({ id: `${id}` }), /Headers/],
])('state in %s is refused on every route', async ([, make, reason]) => {
  for (const [route, take] of Object.entries(ROUTES)) {
    expect((await rejection((async () => take(make))())).message, route).toMatch(reason);
  }
});

describe.for<[string, Make]>([
  ['a match', (id) => Object.assign(/a/.exec(`${' '.repeat(id)}a`) ?? [], { input: '' })],
  ['a Map with a field', (id) => Object.assign(new Map([[1, 2]]), { id })],
  ['a short typed array with a field', (id) => Object.assign(new Float64Array(2), { id })],
  ['a long Buffer with a field', (id) => Object.assign(Buffer.alloc(100), { id })],
  ['a long array with a field', (id) => Object.assign(new Array(10_001).fill(0), { id })],
  ['a boxed string with a field', (id) => Object.assign(Object('text'), { id })],
  ['a pattern under way', (id) => Object.assign(/a/g, { lastIndex: id })],
  ['an error with a cause', (id) => new Error('failed', { cause: id })],
  ['a DOMException', (id) => new DOMException(`failed ${id}`)],
  ["a class that keeps notes on others' objects", (id) => new Annotator(id)],
])('%s', ([, make]) => {
  test('arrives whole, and differs as a key', async () => {
    for (const take of Object.values(ROUTES)) deepStrictEqual(await take(make), make(2));
    expect([equals(make(1), make(1)), equals(make(1), make(2))]).toEqual([true, false]);
    expect(await sc.parallelize([1, 2, 2, 3], 2).map(make).distinct().count()).toBe(3);
  });
});

test("Node's own symbols on an emitter are no hidden state", async () => {
  expect((await sc.parallelize([new Emitter(4)]).first()).id).toBe(4);
});

test('one record with hidden state among many without is found, and the error has its path', async () => {
  const records = sc.range(0, 3000).map((id) => ({ owners: [id === 2500 ? { id, [TAG]: 1 } : { id }] }));
  expect((await rejection(records.collect())).message).toMatch(/ordinary fields.*Path: record\.owners\[0\]/s);
});

test('lookup tells keys apart by fields that are never stored', async () => {
  const pairs = sc.parallelize([1, 2]).mapToPair((id) => [{ [TAG]: id }, id]);
  expect(await pairs.lookup({ [TAG]: 2 })).toEqual([2]);
});

test("an accumulator's hidden field is refused, and not left behind", async () => {
  class Tally extends AccumulatorV2<number, number> {
    declare [TAG]: number;
    constructor() {
      super();
      this[TAG] = 0;
    }
    isZero(): boolean {
      return this[TAG] === 0;
    }
    copy(): Tally {
      return new Tally();
    }
    reset(): void {
      this[TAG] = 0;
    }
    add(n: number): void {
      this[TAG] += n;
    }
    merge(other: Tally): void {
      this.add(other[TAG]);
    }
    get value(): number {
      return this[TAG];
    }
  }
  const tally = new Tally();
  sc.register(tally);
  expect((await rejection(sc.range(0, 3).foreach((n) => tally.add(n)))).message).toMatch(/named by a symbol/);
});

test('a thread looks for hidden fields once it is sent code that could make them', async () => {
  const marked = Object.defineProperty({}, 'id', { value: 1 });
  const { defineProperty: define } = Object;
  const mayHide = (fn: unknown): boolean => packed([fn]).layouts.some(mayHideFields);
  expect(
    [() => TAG, () => marked, () => define, () => Symbol.for('a'), () => Object.create({}, {})].map(mayHide),
  ).not.toContain(false);
  expect([(row: object) => Object.keys(row), (id: number) => [Math.abs(id), { id }]].map(mayHide)).not.toContain(true);

  const ids = context('local').parallelize([1, 2, 3]);
  expect(
    await ids
      .map((id) => Object.assign([1], { id }))
      .distinct()
      .count(),
  ).toBe(3);
  expect(
    (
      await rejection(
        ids
          .map((id) => ({ [TAG]: id }))
          .distinct()
          .count(),
      )
    ).message,
  ).toMatch(/named by a symbol/);
});
