import { createHash } from 'node:crypto';
import { EventEmitter } from 'node:events';
import fs from 'node:fs';
import { readFile } from 'node:fs/promises';
import * as path from 'node:path';
import { format, promisify } from 'node:util';
import { gunzipSync, gzipSync } from 'node:zlib';
import * as acorn from 'acorn';
import { Option } from 'commander';
import { escapePath } from 'tinyglobby';
import * as geometry from './geometry.js';
import origin, { Axis, norm, Point, UNITS } from './geometry.js';

const LIMIT = 10;
const isEven = (n: number): boolean => n === 0 || isOdd(n - 1);
const isOdd = (n: number): boolean => n !== 0 && isEven(n - 1);

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

class Shape {
  static made = 0;
  static readonly UNIT = 'cm';
  tags = ['shape'];
  constructor(readonly side: number) {
    Shape.made++;
  }
  get area(): number {
    return this.side ** 2;
  }
  describe(): string {
    return `${this.area} ${Shape.UNIT}`;
  }
  static of(side: number): Shape {
    return new Cube(side);
  }
}

class Cube extends Shape {
  override get area(): number {
    return 6 * super.area;
  }
  override describe(): string {
    return `cube of ${super.describe()}`;
  }
  *[Symbol.iterator](): Generator<number> {
    yield* [this.side, LIMIT];
  }
}

class Job {
  static connection = new Promise(() => {});
  static rate = 2;
  readonly context = new WeakMap();
  readonly factor = 3;
  readonly scale = (x: number): number => x * this.factor;
  shift(x: number): number {
    return this.scale(x) + Job.rate;
  }
  task(): () => number {
    return () => this.shift(this.factor);
  }
}

function counter(): { next(): number; peek(): number } {
  let count = 0;
  return { next: () => ++count, peek: () => count };
}

/** Each makes a function that must give the same result on another thread as it does where it was made. */
export const cases: Record<string, () => () => unknown> = {
  'locals and module constants'() {
    const [name, big, nothing, zero] = ['a', 2n ** 70n, undefined, -0];
    return () => ({ name, big, nothing, zero, LIMIT, nan: Number.NaN });
  },
  'the variable of one turn of a loop'() {
    const functions = [];
    for (let i = 0; i < 3; i++) functions.push(() => i);
    return functions[1];
  },
  'a variable that shadows a global'() {
    const process = (x: number): number => x + 1;
    return () => process(1);
  },
  'imported functions, classes and enums': () => () => [norm(3, 4), UNITS.mile, origin().length, Axis[Axis.Y]],
  'members of a namespace import': () => () => new geometry.Point(geometry.UNITS.metre, 0) instanceof Point,
  recursion: () => () => factorial(10),
  'mutual recursion': () => () => [isEven(10), isOdd(10)],
  'a memoised recursive function'() {
    const memo = new Map<number, number>();
    const fib = (n: number): number => {
      if (!memo.has(n)) memo.set(n, n < 2 ? n : fib(n - 1) + fib(n - 2));
      return memo.get(n) as number;
    };
    return () => fib(70);
  },
  'cycles and shared objects'() {
    const ring: { self?: object; list: object[] } = { list: [] };
    ring.self = ring;
    const list = ring.list;
    list.push(ring);
    return () => [ring.self === ring, list === ring.list, list[0] === ring];
  },
  'a long linked list'() {
    type Link = { next?: Link };
    let head: Link = {};
    for (let i = 0; i < 20_000; i++) head = { next: head };
    return () => {
      let length = 0;
      for (let link: Link | undefined = head; link; link = link.next) length++;
      return length;
    };
  },
  'built-in data'() {
    const bytes = new Uint16Array([1, 2, 3, 4]);
    const sparse = Object.assign([1], { 3: 4, note: 'x' });
    const all = [new Map([[{}, new Set([1])]]), new Date(5), bytes.subarray(1), sparse, Object('boxed'), /a/giu];
    const [buffer, url, bare] = [Buffer.from('hi'), new URL('https://a.example/b?c=d'), Object.create(null)];
    return () => [all, buffer.toString('hex'), url.searchParams.get('c'), Object.getPrototypeOf(bare)];
  },
  'frozen objects and accessors'() {
    const frozen = Object.freeze({
      a: 1,
      get twice() {
        return this.a * 2;
      },
    });
    return () => [Object.isFrozen(frozen), frozen.twice];
  },
  'regular expressions'() {
    const pattern = /(?<word>\p{L}+)-(\d+)/gu;
    return () => [...'é-1 b-22'.matchAll(pattern)].map((match) => match.groups?.word);
  },
  'Intl formatters'() {
    const hours = new Intl.DateTimeFormat('en-GB', { hour: '2-digit', hourCycle: 'h23', timeZone: 'Asia/Shanghai' });
    const money = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'EUR' });
    const collator = new Intl.Collator('sv');
    return () => [hours.format(16 * 3600_000), money.format(1.5), collator.compare('ä', 'z')];
  },
  symbols() {
    const [unique, shared] = [Symbol('unique'), Symbol.for('shared')];
    const holder = { [unique]: () => 1, [shared]: 2 };
    return () => [holder[unique](), holder[shared], unique.description];
  },
  'inheritance, statics and getters'() {
    const cube = new Cube(2);
    return () => [cube.describe(), [...cube], Shape.of(1).tags, Shape.of(1) instanceof Cube, Cube.name, Shape.made];
  },
  'subclasses of Error, Map and EventEmitter'() {
    class BadLine extends RangeError {
      override name = 'BadLine';
    }
    class Tally extends Map<string, number> {
      bump = (key: string): this => this.set(key, (this.get(key) ?? 0) + 1);
    }
    class Bell extends EventEmitter {}
    const [error, tally, bell] = [new BadLine('no'), new Tally([['a', 1]]), new Bell()];
    return () => [String(error), error instanceof RangeError, [...tally.bump('a')], bell.on('x', () => {}).emit('x')];
  },
  'a class with private members whose instances are made in the task'() {
    class Account {
      static #fee = 1;
      #balance = LIMIT;
      static raise(): void {
        Account.#fee++;
      }
      pay(): number {
        return this.#balance - Account.#fee;
      }
    }
    Account.raise();
    return () => new Account().pay();
  },
  'mixins and computed method names'() {
    const name = 'shout';
    const loud = (Base: typeof Shape) =>
      class extends Base {
        [name](): string {
          return this.describe().toUpperCase();
        }
      };
    const Loud = loud(Cube);
    return () => new Loud(1).shout();
  },
  'constructor functions and Object.create'() {
    function Old(this: { n: number }, n: number) {
      this.n = n;
    }
    Old.prototype.twice = function (this: { n: number }) {
      return this.n * 2;
    };
    const [old, child] = [Reflect.construct(Old, [2]), Object.create({ inherited: LIMIT })];
    return () => [old.twice(), Reflect.construct(Old, [3]).twice(), old instanceof Old, child.inherited];
  },
  'methods of object literals, with super'() {
    const base = { greet: () => 'hello' };
    const polite = {
      __proto__: base,
      name: 'you',
      greet(): string {
        return `${super.greet()} ${this.name}`;
      },
    };
    return () => polite.greet();
  },
  'this in an arrow, beside fields that cannot be shipped': () => new Job().task(),
  'bound functions'() {
    const job = new Job();
    const [shift, atLeast] = [job.shift.bind(job), Math.max.bind(null, LIMIT)];
    return () => [shift(1), atLeast(3)];
  },
  'destructuring and defaults'() {
    const options = { columns: { first: 0 }, open: new Promise(() => {}) };
    return ({ step = LIMIT } = {}, ...rest: number[]) => {
      const { columns } = options;
      return [step, rest, columns.first];
    };
  },
  'generators and async functions'() {
    function* upTo(n: number): Generator<number> {
      for (let i = 0; i < n; i++) yield i;
    }
    async function* later(): AsyncGenerator<number> {
      yield* upTo(LIMIT);
    }
    return async () => {
      let sum = 0;
      for await (const n of later()) sum += n;
      return sum;
    };
  },
  'variables that functions share and assign'() {
    const [one, two] = [counter(), counter()];
    return () => [one.next(), one.next(), one.peek(), two.peek(), two.next()];
  },
  'named functions declared inside': () => () => {
    const inner = (): number => 1;
    function other(): void {}
    return [inner.name, other.name];
  },
  'bare built-in functions'() {
    const functions: ((text: string) => unknown)[] = [Number, JSON.parse, parseInt, String, BigInt, Buffer.byteLength];
    const { log } = console;
    return () => [functions.map((fn) => fn('12')), log === console.log];
  },
  'Node built-ins': () => async () => [
    createHash('md5').update('a').digest('hex'),
    path.posix.join('a', 'b'),
    path.sep,
    fs.existsSync('.'),
    format('%d', 1),
    gunzipSync(gzipSync('z')).toString(),
    await readFile('no such file').catch((error) => error.code),
  ],
  'a whole built-in namespace'() {
    const name = 'basename';
    return () => [path.sep, Reflect.get(path, name)('a/b')];
  },
  'a promisified built-in'() {
    const stat = promisify(fs.stat);
    return async () => (await stat('.')).isDirectory();
  },
  'npm packages': () => () => [
    acorn.parse('1', { ecmaVersion: 2020 }).type,
    escapePath('a*'),
    new Option('-x, --extra').attributeName(),
  ],
  'an instance of a class from npm'() {
    const option = new Option('--dry-run');
    return () => [option instanceof Option, option.attributeName()];
  },
  'import() inside the function': () => async () => [
    (await import('node:os')).EOL,
    (await import('tinyglobby')).escapePath('*'),
  ],
  'strict mode': () => () => {
    try {
      (Object.freeze({ a: 1 }) as { a: number }).a = 2;
      return 'sloppy';
    } catch {
      return 'strict';
    }
  },
};
