/** Where `persist` keeps partitions. */
export interface StorageLevel {
  readonly name: string;
  readonly useMemory: boolean;
  readonly useDisk: boolean;
}

function level(name: string, useMemory: boolean, useDisk: boolean): StorageLevel {
  return Object.freeze({ name, useMemory, useDisk });
}

/** Spark's levels. Partitions are always kept serialised and once, so the _SER and _2 forms act like the plain ones. */
export const StorageLevel = Object.freeze({
  NONE: level('NONE', false, false),
  DISK_ONLY: level('DISK_ONLY', false, true),
  DISK_ONLY_2: level('DISK_ONLY_2', false, true),
  DISK_ONLY_3: level('DISK_ONLY_3', false, true),
  MEMORY_ONLY: level('MEMORY_ONLY', true, false),
  MEMORY_ONLY_2: level('MEMORY_ONLY_2', true, false),
  MEMORY_ONLY_SER: level('MEMORY_ONLY_SER', true, false),
  MEMORY_ONLY_SER_2: level('MEMORY_ONLY_SER_2', true, false),
  MEMORY_AND_DISK: level('MEMORY_AND_DISK', true, true),
  MEMORY_AND_DISK_2: level('MEMORY_AND_DISK_2', true, true),
  MEMORY_AND_DISK_SER: level('MEMORY_AND_DISK_SER', true, true),
  MEMORY_AND_DISK_SER_2: level('MEMORY_AND_DISK_SER_2', true, true),
  OFF_HEAP: level('OFF_HEAP', true, true),
});
