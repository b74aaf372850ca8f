import type { ByteReader } from '../../values/codec/byte-reader.js';
import { type Comparator, ordering } from '../../values/order.js';
import { type Block, blockOf } from './block.js';
import { Buckets } from './buckets.js';
import { readFrames } from './frames.js';
import { HeldValues } from './held.js';
import type { Region } from './memory.js';
import { mergeRuns } from './merge.js';
import { radixSort, SCRATCH } from './radix-sort.js';
import { copyWords, decodeAt, decodePair, HEADER, rowEnd } from './rows.js';
import { NaturalKeys, type SortKeys } from './sort-key.js';
import type { Workspace } from './workspace.js';

/** Bytes that the sort itself needs for each row. */
const OVERHEAD = 4 + 4 * SCRATCH;
/** How many runs are merged at once. Each needs a frame in memory. */
const FAN_IN = 32;
const BATCH = 64;

/** Some rows in order, by their offsets. They are good until the next stretch is asked for. */
export interface Stretch {
  rows: ByteReader;
  offsets: Int32Array;
}

/**
 * A stable sort of rows by key. Rows collect in a region, each after its sort key. A full region is sorted and
 * written out as a run, and the runs are merged at the end.
 */
export class Sorter {
  private readonly order: Comparator<unknown>;
  /** Undefined once the keys are known to need the comparator. */
  private sortKeys: SortKeys | undefined;
  private newSortKeys = (): SortKeys => new NaturalKeys(this.ascending);
  private readonly keys = new HeldValues();
  private readonly granted: Region;
  private region: Region;
  private top = 0;
  private count = 0;
  private runs: Block[] = [];

  constructor(
    private readonly workspace: Workspace,
    comparator: Comparator<unknown> | undefined,
    private readonly ascending: boolean,
  ) {
    this.order = ordering(comparator, ascending);
    this.sortKeys = comparator ? undefined : this.newSortKeys();
    this.region = this.granted = workspace.memory.take();
  }

  addBlocks(blocks: Block[]): void {
    for (const { input, start, end } of readFrames(blocks)) {
      for (let row = start; row < end; row = rowEnd(input.view, row)) {
        if (this.sortKeys && !this.sortKeys.write(input, row + HEADER)) {
          this.spill();
          this.sortKeys = undefined;
        }
        this.addRow(input, row);
      }
    }
  }

  /**
   * In place of `addBlocks`, for a caller who has sort keys for the comparator's order. If a key has none, the answer is
   * false and the sorter is left empty: such a key may make the comparator contradict itself, or throw.
   */
  tryBlocks(blocks: Block[], newSortKeys: () => SortKeys): boolean {
    const before = { sortKeys: this.sortKeys, spilled: this.workspace.spilled, newSortKeys: this.newSortKeys };
    const sortKeys = newSortKeys();
    this.sortKeys = sortKeys;
    this.newSortKeys = newSortKeys;
    for (const { input, start, end } of readFrames(blocks)) {
      let row = start;
      for (; row < end && sortKeys.write(input, row + HEADER); row = rowEnd(input.view, row)) this.addRow(input, row);
      if (row === end) continue;
      for (const run of this.runs.splice(0)) this.workspace.removeFile(run.file);
      ({ sortKeys: this.sortKeys, spilled: this.workspace.spilled, newSortKeys: this.newSortKeys } = before);
      this.region = this.granted;
      this.top = this.count = 0;
      return false;
    }
    return true;
  }

  *records(): Generator<[unknown, unknown]> {
    const { decoder } = this.workspace;
    for (const { rows, offsets } of this.stretches()) {
      for (let i = 0; i < offsets.length; i++) yield decodePair(rows, offsets[i], decoder);
    }
  }

  *stretches(): Generator<Stretch> {
    const { memory } = this.workspace;
    if (this.runs.length === 0) {
      yield* this.inRegion();
      memory.release(this.granted);
      return;
    }
    this.spill();
    memory.release(this.granted);
    while (this.runs.length > FAN_IN) this.mergeNeighbours();
    const offsets = new Int32Array(1);
    for (const { rows, row } of this.merged(this.runs)) {
      offsets[0] = row;
      yield { rows, offsets };
    }
    for (const run of this.runs) this.workspace.removeFile(run.file);
  }

  /** The row's sort key, if there is to be one, has just been written. */
  private addRow(rows: ByteReader, row: number): void {
    const sortKey = this.sortKeys?.out;
    const keySize = sortKey?.length ?? 0;
    const end = rowEnd(rows.view, row);
    const size = 4 + keySize + end - row;
    const room = this.granted.size - this.top - OVERHEAD * (this.count + 1);
    if (size > room - this.keys.bytes) {
      this.spill();
      if (size + OVERHEAD > this.region.size) this.region = this.region.enlarged(size + OVERHEAD, 0);
    }
    const { view } = this.region.rows;
    view.setInt32(this.top, keySize, true);
    if (sortKey) {
      copyWords(sortKey.view, 0, keySize, view, this.top + 4);
    } else {
      const key = decodeAt(rows, row + HEADER, this.workspace.decoder);
      this.keys.values.push(key);
      this.keys.touched(key, room);
    }
    copyWords(rows.view, row, end, view, this.top + 4 + keySize);
    this.top += size;
    this.count++;
  }

  private rowOf(entry: number): number {
    return entry + 4 + this.region.rows.view.getInt32(entry, true);
  }

  /** The entries in the region, in the order of their keys. */
  private sorted(): Int32Array {
    const { count, top, order } = this;
    const { words, rows } = this.region;
    const entries = words.subarray(top / 4, top / 4 + count);
    for (let i = 0, at = 0; i < count; i++, at = rowEnd(rows.view, this.rowOf(at))) entries[i] = at;
    if (this.sortKeys) {
      radixSort(rows.view, entries, words.subarray(top / 4 + count));
    } else {
      const keys = this.keys.values;
      const places = Array.from(keys.keys()).sort((a, b) => order(keys[a], keys[b]));
      entries.set(places.map((place) => entries[place]));
      this.keys.clear();
    }
    return entries;
  }

  private *inRegion(): Generator<Stretch> {
    const order = this.sorted();
    for (let from = 0; from < order.length; from += BATCH) {
      const offsets = order.subarray(from, from + BATCH);
      this.region.prefetch(offsets, 0, BATCH);
      for (let i = 0; i < offsets.length; i++) offsets[i] = this.rowOf(offsets[i]);
      yield { rows: this.region.rows, offsets };
    }
  }

  private spill(): void {
    if (this.count === 0) return;
    const run = new Buckets(this.workspace, 1, () => 0);
    for (const { rows, offsets } of this.inRegion()) for (let i = 0; i < offsets.length; i++) run.add(rows, offsets[i]);
    this.runs.push(this.finished(run));
    this.top = this.count = 0;
  }

  /** Only neighbours are merged, which keeps equal keys in their order of arrival. */
  private mergeNeighbours(): void {
    const longer: Block[] = [];
    for (let first = 0; first < this.runs.length; first += FAN_IN) {
      const neighbours = this.runs.slice(first, first + FAN_IN);
      const run = new Buckets(this.workspace, 1, () => 0);
      for (const { rows, row } of this.merged(neighbours)) run.add(rows, row);
      longer.push(this.finished(run));
      for (const { file } of neighbours) this.workspace.removeFile(file);
    }
    this.runs = longer;
  }

  private merged(runs: Block[]): ReturnType<typeof mergeRuns> {
    return mergeRuns(
      runs,
      this.sortKeys ? { newSortKeys: this.newSortKeys } : { order: this.order },
      this.workspace.decoder,
    );
  }

  private finished(run: Buckets): Block {
    const block = blockOf(run.finish(), 0);
    this.workspace.spilled += block.size;
    return block;
  }
}
