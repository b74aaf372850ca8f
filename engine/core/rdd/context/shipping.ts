import { driverClasses } from '../../../closure/classes.js';
import type { PackOptions, Root } from '../../../closure/types.js';
import { ByteReader } from '../../../values/codec/byte-reader.js';
import { Decoder } from '../../../values/codec/decoder.js';
import { KindlingError, Unshippable } from '../../../values/errors.js';
import { AccumulatorV2 } from '../../executor/accumulator.js';
import { Broadcast, onDestroy, withValue } from '../../executor/broadcast.js';
import { provided } from '../../executor/provided.js';
import type { Code, Package } from '../../executor/work.js';
import { boundsNodes } from '../../lineage/by-key.js';
import { Ranges } from '../../lineage/ranges.js';
import { packageOf } from './package.js';

type AnyAccumulator = AccumulatorV2<unknown, unknown>;

/** Objects that mean something only on the driver have this method, which says why they cannot be shipped. */
export const DRIVER_ONLY = Symbol('driver only');

/** The accumulators and range partitioners that tasks send news of, by id. */
const recipients = new Map<number, WeakRef<AnyAccumulator | Ranges>>();
/** A reset copy of each accumulator. Unlike the original, it is cheap to copy for every task's update. */
const blanks = new WeakMap<AnyAccumulator, AnyAccumulator>();
const broadcastCodes = new WeakMap<Broadcast<unknown>, Code>();
const liveBroadcasts = new Set<string>();
const unreachable = new FinalizationRegistry<() => void>((forget) => forget());
let idCount = 0;

export function addRecipient(recipient: AnyAccumulator | Ranges): number {
  const id = idCount++;
  recipients.set(id, new WeakRef(recipient));
  unreachable.register(recipient, recipients.delete.bind(recipients, id));
  return id;
}

export function liveBroadcastIds(): string[] {
  return [...liveBroadcasts];
}

/** The value is packed now, so tasks see it as it is at this moment. */
export function createBroadcast<T>(value: T, warn: PackOptions['warn']): Broadcast<T> {
  const broadcast = withValue(new Broadcast<T>(idCount++), value);
  const roots = [broadcast.id, value].map((root) => ({ value: root, label: 'broadcast' }));
  const code = packCode(roots, [], warn);
  const forget = liveBroadcasts.delete.bind(liveBroadcasts, code.id);
  liveBroadcasts.add(code.id);
  broadcastCodes.set(broadcast, code);
  unreachable.register(broadcast, forget);
  onDestroy.set(broadcast, () => {
    broadcastCodes.delete(broadcast);
    forget();
  });
  return broadcast;
}

/** Packs closures, with a stand-in for each shared variable that they capture. */
export function packCode(roots: Root[], tokens: Iterable<string>, warn: PackOptions['warn']): Code {
  const broadcasts = new Map<string, Package>();
  const broadcastClasses: string[] = [];
  const replace = (instance: object): unknown => {
    if (DRIVER_ONLY in instance) throw (instance[DRIVER_ONLY] as () => Unshippable)();
    if (instance instanceof AccumulatorV2) return accumulatorForTasks(instance);
    if (instance instanceof Ranges) return instance.forTasks();
    if (!(instance instanceof Broadcast)) return instance;
    const code = broadcastCodes.get(instance);
    if (!code) throw new Unshippable(`broadcast ${instance.id}, which was destroyed`, 'Destroy it after its last use.');
    for (const { id, bytes } of [...code.broadcasts, code]) broadcasts.set(id, { id, bytes });
    broadcastClasses.push(...code.classes);
    return new Broadcast(instance.id);
  };
  const { id, bytes, classes } = packageOf(roots, tokens, { provided, replace, warn });
  return {
    id,
    bytes,
    classes: [...new Set([...classes, ...broadcastClasses])],
    broadcasts: [...broadcasts.values()],
    process: { argv: [...process.argv], env: { TZ: process.env.TZ, variables: JSON.stringify(process.env) } },
  };
}

function accumulatorForTasks(accumulator: AnyAccumulator): AnyAccumulator {
  const { registration } = accumulator;
  if (!registration) throw new Unshippable('an accumulator that is not registered', 'Pass it to sc.register first.');
  // A copy whose methods are arrow functions is met again, as their `this`.
  if (registration.inTask) return accumulator;
  const copy = accumulator.copy();
  if (copy === accumulator) throw new KindlingError("An accumulator's copy() must return a new accumulator.");
  copy.reset();
  if (!copy.isZero()) throw new KindlingError("An accumulator's isZero() must be true after reset().");
  blanks.set(accumulator, copy.copy());
  copy.registration = { ...registration, inTask: true };
  return copy;
}

/** Merges what tasks added into the original accumulators, and gives range partitioners their bounds. */
export function applyUpdates(updates: Uint8Array[]): void {
  for (const update of updates) {
    const [id, news] = new Decoder(driverClasses).decode(new ByteReader(update)) as [number, object];
    const recipient = recipients.get(id)?.deref();
    if (recipient instanceof Ranges) {
      recipient.bounds = news as unknown[];
      boundsNodes.delete(recipient);
    } else if (recipient) {
      const added = (blanks.get(recipient) as AnyAccumulator).copy();
      recipient.merge(Object.assign(added, news, { registration: undefined }));
    }
  }
}
