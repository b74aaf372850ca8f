import type { Provided } from '../../closure/types.js';
import { InputPosition } from '../../io/input-position.js';
import { copy } from '../../values/copy.js';
import { describe } from '../../values/describe.js';
import { equals } from '../../values/equality.js';
import { KindlingError, TaskNotSerializableError } from '../../values/errors.js';
import { fingerprint, hashCode } from '../../values/hash.js';
import { keyMap, keyMapMethods } from '../../values/key-map.js';
import { compare, comparesBoth, ordering } from '../../values/order.js';
import { asPair } from '../../values/pair.js';
import { XorShiftRandom } from '../../values/random.js';
import { iterableFrom, settled } from '../../values/returned.js';
import { keepLargest, smallest } from '../../values/smallest.js';
import { HashPartitioner, Partitioner } from '../lineage/partitioner.js';
import { boundsOf, Ranges, weightedSample } from '../lineage/ranges.js';
import { Accumulator, AccumulatorV2, CollectionAccumulator, NumberAccumulator } from './accumulator.js';
import { Broadcast } from './broadcast.js';
import { pipeThrough } from './pipe.js';
import { TaskContext } from './task-context.js';

/** The parts of the engine that closures capture. Every thread has them already, so they travel by name. */
export const provided: Provided = {
  Accumulator,
  AccumulatorV2,
  Broadcast,
  CollectionAccumulator,
  HashPartitioner,
  InputPosition,
  KindlingError,
  NumberAccumulator,
  Partitioner,
  Ranges,
  TaskContext,
  TaskNotSerializableError,
  XorShiftRandom,
  asPair,
  boundsOf,
  compare,
  comparesBoth,
  copy,
  describe,
  equals,
  fingerprint,
  hashCode,
  iterableFrom,
  keepLargest,
  keyMap,
  ordering,
  pipeThrough,
  settled,
  smallest,
  weightedSample,
  ...Object.fromEntries(Object.entries(keyMapMethods).map(([name, method]) => [`keyMap.${name}`, method])),
};
