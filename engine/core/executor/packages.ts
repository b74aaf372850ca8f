import { deserialize } from 'node:v8';
import { type Unpacked, unpack } from '../../closure/unpack.js';
import { AccumulatorV2 } from './accumulator.js';
import { Broadcast, withValue } from './broadcast.js';
import { provided } from './provided.js';
import type { Task } from './task.js';
import type { Package, RootIndex } from './work.js';

export type AnyAccumulator = AccumulatorV2<unknown, unknown>;

const KEPT_PACKAGES = 4;
const recent = new Map<string, Unpacked>();
/** This thread's copy of each broadcast value, by the id of its package. */
const broadcasts = new Map<string, { id: number; value: unknown }>();

/** The task's own copies of the functions that it needs, and the accumulators that they capture. */
export async function loadRoots(
  task: Task,
): Promise<{ roots: Map<RootIndex, unknown>; accumulators: AnyAccumulator[] }> {
  const live = new Set([...task.liveBroadcasts, ...task.code.broadcasts.map(({ id }) => id)]);
  for (const id of broadcasts.keys()) if (!live.has(id)) broadcasts.delete(id);
  for (const broadcast of task.code.broadcasts) {
    if (broadcasts.has(broadcast.id)) continue;
    const [id, value] = (await open(broadcast)).instantiate([0, 1], fillBroadcast);
    broadcasts.set(broadcast.id, { id: id as number, value });
  }

  const code = recent.get(task.code.id) ?? (await open(task.code));
  recent.delete(task.code.id);
  recent.set(task.code.id, code);
  if (recent.size > KEPT_PACKAGES) recent.delete(recent.keys().next().value as string);

  const accumulators: AnyAccumulator[] = [];
  const indexes = rootsOf(task);
  const values = code.instantiate(indexes, (instance) => {
    if (instance instanceof AccumulatorV2 && instance.registration) accumulators.push(instance);
    fillBroadcast(instance);
  });
  return { roots: new Map(indexes.map((index, i) => [index, values[i]])), accumulators };
}

function open({ bytes }: Package): Promise<Unpacked> {
  // Typed arrays would be views of the bytes that they are read from, which other threads are reading too.
  return unpack(deserialize(Buffer.from(new Uint8Array(bytes))), provided);
}

function fillBroadcast(instance: object): void {
  if (!(instance instanceof Broadcast)) return;
  for (const { id, value } of broadcasts.values()) if (id === instance.id) withValue(instance, value);
}

function rootsOf({ lineage, sink }: Task): RootIndex[] {
  const indexes = new Set<RootIndex | undefined>();
  for (const { work } of lineage) {
    if (work.kind === 'steps') for (const { fn } of work.steps) indexes.add(fn);
    else if ('fns' in work) for (const fn of Object.values(work.fns)) indexes.add(fn);
  }
  if (sink.kind === 'shuffle')
    for (const fn of [sink.partitioner, ...Object.values(sink.aggregator ?? {})]) indexes.add(fn);
  return [...indexes].filter((index) => index !== undefined);
}
