import type { Primitive, Property, Shell } from '../format.js';
import { isObject } from '../reflect.js';
import { type Usage, WHOLE } from '../source/usage.js';
import { Tape } from './tape.js';
import type { Edge, Step } from './trail.js';

export type Descriptors = [key: PropertyKey, descriptor: PropertyDescriptor][];

/** All that is written of one node. */
export interface Description {
  shell: Shell;
  /** Undefined for the one that the shell comes with. */
  prototype?: object | null;
  contents?: ArrayLike<unknown>;
  properties?: Descriptors;
  extensible?: boolean;
}

const NOTHING: never[] = [];

export function descriptorsOf(value: object, keys: PropertyKey[]): Descriptors {
  return keys.map((key) => {
    // From Node 22 on, an error's stack is behind a native accessor.
    if (key === 'stack' && value instanceof Error)
      return [key, { value: value.stack, writable: true, configurable: true }];
    return [key, Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor];
  });
}

function propertyOf([key, descriptor]: Descriptors[number]): Property {
  return {
    key: typeof key === 'symbol' ? undefined : String(key),
    accessor: !('value' in descriptor),
    writable: descriptor.writable === true,
    enumerable: descriptor.enumerable === true,
    configurable: descriptor.configurable === true,
  };
}

/** Numbers the values that are needed, queues them for a visit, and writes them down. */
export class Graph {
  readonly tape = new Tape();
  private readonly nodes = new Map<unknown, number>();
  private readonly whole: boolean[] = [];
  private readonly finished: boolean[] = [];
  private readonly queue: Step[] = [];
  private visited = 0;

  /** Asks for as much of a value as `usage` says. Gives its node, or undefined for a primitive. */
  need(value: unknown, usage: Usage, from: Step | undefined, edge: Edge): number | undefined {
    if (!isObject(value) && typeof value !== 'symbol') return undefined;
    const node = this.nodes.get(value) ?? this.add(value);
    if (!this.whole[node]) {
      this.whole[node] = usage.whole;
      this.queue.push({ value, node, usage, from, edge, isUserCode: false });
    }
    return node;
  }

  /** Gives a node to a value that will not be visited, because the caller writes it. */
  add(value: unknown): number {
    const node = this.tape.reserve();
    this.nodes.set(value, node);
    this.whole.push(false);
    this.finished.push(false);
    return node;
  }

  /** Says that all of a value has been dealt with, however little was asked for. */
  finish(node: number): void {
    this.whole[node] = true;
    this.finished[node] = true;
  }

  isFinished(node: number): boolean {
    return this.finished[node];
  }

  isWhole(node: number): boolean {
    return this.whole[node];
  }

  /** Breadth first, so that an error shows the shortest path. */
  next(): Step | undefined {
    while (this.visited < this.queue.length) {
      const step = this.queue[this.visited++];
      if (!this.finished[step.node]) return step;
    }
    return undefined;
  }

  /** Asks for all of a property, without writing it yet. */
  needProperty(step: Step, [key, { value, get, set }]: Descriptors[number]): void {
    for (const part of [key, value, get, set]) this.need(part, WHOLE, step, key);
  }

  /** With a step, asks for all of what the node mentions. Without one, that must have been asked for already. */
  write(node: number, description: Description, step?: Step): void {
    const { shell, prototype, contents = NOTHING, properties = NOTHING, extensible = true } = description;
    this.tape.begin(node, { shell, properties: properties.map(propertyOf), extensible }, contents.length);
    this.put(prototype, step, undefined);
    for (let i = 0; i < contents.length; i++) this.put(contents[i], step, i);
    for (const [key, descriptor] of properties) {
      if (typeof key === 'symbol') this.put(key, step, key);
      if ('value' in descriptor) {
        this.put(descriptor.value, step, key);
      } else {
        this.put(descriptor.get, step, key);
        this.put(descriptor.set, step, key);
      }
    }
  }

  private put(value: unknown, from: Step | undefined, edge: Edge): void {
    if (!isObject(value) && typeof value !== 'symbol') this.tape.primitive(value as Primitive);
    else this.tape.link((from ? this.need(value, WHOLE, from, edge) : this.nodes.get(value)) as number);
  }

  writeRoot(value: unknown, label: string): void {
    this.need(value, WHOLE, undefined, { root: label });
    this.put(value, undefined, undefined);
  }
}
