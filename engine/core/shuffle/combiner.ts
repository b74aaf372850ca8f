import type { ByteReader } from '../../values/codec/byte-reader.js';
import { settled } from '../../values/returned.js';
import type { Aggregator } from '../lineage/aggregator.js';
import { type Block, blockOf } from './block.js';
import { Buckets, DEEPEST_SPILL, SPILL_WAYS, spillWay } from './buckets.js';
import { type Frame, readFrames } from './frames.js';
import { HeldValues } from './held.js';
import { KeyTable } from './key-table.js';
import { Packing } from './packing.js';
import {
  copyWords,
  decodeAt,
  ENCODED,
  HEADER,
  HELD,
  PACKED,
  RowBuilder,
  rowEnd,
  UNCOMBINED,
  VALUE_INFO,
  valueForm,
  valueStart,
} from './rows.js';
import type { Workspace } from './workspace.js';

/** Merges those rows of a frame that it can, from `row` on, and gives the first that it cannot. */
export type FastMerge = (combiner: Combiner, input: ByteReader, row: number, end: number) => number;

/** With this many keys and few repeats, a map task's table only costs cache misses, and rows go straight on. */
const TRIAL_KEYS = 1 << 15;

/**
 * Keeps one combiner for each key. When the table is full, its rows and all later input are split by hash into
 * files, and each part is combined afterwards, so a key still gets exactly one combiner.
 */
export class Combiner {
  readonly table: KeyTable;
  readonly builder: RowBuilder;
  packing: Packing | undefined;
  /** Where input goes once the table is no longer in use. */
  diverted: Buckets | undefined;
  /** How many values have met their key in the table. */
  hits = 0;
  fastMerge: ((packing: Packing) => FastMerge | undefined) | undefined;
  private readonly held = new HeldValues();

  constructor(
    private readonly workspace: Workspace,
    readonly aggregator: Aggregator,
    /** A shuffle's output, if partial results may be passed on to it instead of being spilled. */
    private readonly onward?: Buckets,
    private readonly depth = 0,
  ) {
    this.table = new KeyTable(workspace);
    this.builder = new RowBuilder(workspace.encoder);
  }

  add(key: unknown, value: unknown): void {
    this.builder.groupingKey(key);
    this.addValue(value);
  }

  /** Adds a value under the key that is in the builder. */
  addValue(value: unknown): void {
    const { create, mergeValue } = this.aggregator;
    if (this.diverted) {
      if (create) this.builder.value(value, UNCOMBINED);
      else this.buildValue(value);
      this.diverted.add(this.builder.rows, 0);
      return;
    }
    const found = this.table.find(this.builder.rows, 0);
    if (found >= 0) this.update(found, mergeValue(this.valueAt(this.table.rows, found), value));
    else this.insert(create ? create(value) : value);
  }

  /** Adds a row that holds a combiner. If that is packed, it is in this combiner's own packing. */
  addRow(rows: ByteReader, row: number): void {
    if (this.diverted) {
      this.diverted.add(rows, row);
      return;
    }
    const { table } = this;
    const found = table.find(rows, row);
    if (found >= 0) {
      this.update(found, this.aggregator.mergeCombiners(this.valueAt(table.rows, found), this.valueAt(rows, row)));
      return;
    }
    const start = valueStart(rows.view, row);
    const end = rowEnd(rows.view, row);
    const at = table.insert(rows.view, row, end - start, valueForm(rows.view, row));
    copyWords(rows.view, start, end, table.rows.view, at + start - row);
    this.checkRoom(end - row);
  }

  addBlocks(blocks: Iterable<Block>): void {
    let layout: Block['layout'];
    let packing: Packing | undefined;
    let fast: FastMerge | undefined;
    for (const frame of readFrames(blocks)) {
      if (frame.block.layout !== layout) {
        layout = frame.block.layout;
        packing = layout && new Packing(layout, this.workspace.classes);
        this.packing ??= packing;
        if (packing?.id === this.packing?.id) packing = this.packing;
        fast = packing && packing === this.packing ? this.fastMerge?.(packing) : undefined;
      }
      this.addFrame(frame, packing, fast);
    }
  }

  *records(): Generator<[unknown, unknown]> {
    for (const part of this.parts()) {
      const { table } = part;
      for (let row = 0; row < table.top; row = table.next(row)) {
        yield [decodeAt(table.rows, row + HEADER, this.workspace.decoder), part.valueAt(table.rows, row)];
      }
      part.clear();
    }
  }

  finishInto(output: Buckets): void {
    for (const part of this.parts()) part.emptyInto(output);
  }

  private addFrame({ input, start, end }: Frame, packing: Packing | undefined, fast: FastMerge | undefined): void {
    const { view } = input;
    for (let row = start; row < end; ) {
      const batchEnd = this.table.prefetch(view, row, end);
      while (row < batchEnd) {
        if (fast && !this.diverted) row = fast(this, input, row, batchEnd);
        if (row >= batchEnd) break;
        this.addStored(input, row, packing);
        row = rowEnd(view, row);
      }
    }
  }

  /** Adds a row of any form, from a block whose packing may be another than this combiner's. */
  private addStored(input: ByteReader, row: number, packing: Packing | undefined): void {
    const { view } = input;
    const form = valueForm(view, row);
    if (form === UNCOMBINED) {
      this.builder.copyKey(view, row);
      this.addValue(this.valueAt(input, row));
    } else if (form === PACKED && packing && packing !== this.packing) {
      this.builder.copyKey(view, row);
      this.buildValue(packing.read(view, valueStart(view, row)));
      this.addRow(this.builder.rows, 0);
    } else {
      this.addRow(input, row);
    }
  }

  /** This combiner, or if it has spilled, one combiner after another for the parts of its input. */
  private *parts(): Generator<Combiner> {
    if (!this.diverted || this.diverted === this.onward) {
      yield this;
      return;
    }
    const spill = { ...this.diverted.finish(), layout: this.packing?.layout };
    this.workspace.spilled += spill.size;
    for (let way = 0; way < SPILL_WAYS; way++) {
      const block = blockOf(spill, way);
      if (block.frames.length === 0) continue;
      const part = new Combiner(this.workspace, this.aggregator, undefined, this.depth + 1);
      part.packing = this.packing;
      part.fastMerge = this.fastMerge;
      part.addBlocks([block]);
      yield* part.parts();
    }
    this.workspace.removeFile(spill.file);
  }

  valueAt(rows: ByteReader, row: number): unknown {
    const at = valueStart(rows.view, row);
    const form = valueForm(rows.view, row);
    if (form === PACKED) return (this.packing as Packing).read(rows.view, at);
    return form === HELD ? this.held.values[rows.view.getInt32(at, true)] : decodeAt(rows, at, this.workspace.decoder);
  }

  private buildValue(value: unknown): void {
    if (this.packing?.fits(value)) {
      const at = this.builder.blankValue(this.packing.size, PACKED);
      this.packing.write(value, this.builder.out.view, at);
    } else {
      this.builder.value(value, ENCODED);
    }
  }

  private insert(combiner: unknown): void {
    const { table } = this;
    if (table.count === 0 && this.depth === 0) this.packing ??= Packing.of(combiner, this.workspace.classes);
    const packing = this.packing?.fits(combiner) ? this.packing : undefined;
    const row = table.insert(this.builder.out.view, 0, packing?.size ?? 4, packing ? PACKED : ENCODED);
    if (packing) packing.write(combiner, table.rows.view, valueStart(table.rows.view, row));
    else this.hold(row, combiner);
    this.checkRoom(table.top - row);
  }

  update(row: number, combiner: unknown): void {
    const { view } = this.table.rows;
    this.hits++;
    if (valueForm(view, row) === PACKED && this.packing?.fits(combiner)) {
      this.packing.write(combiner, view, valueStart(view, row));
      return;
    }
    this.hold(row, combiner);
    this.checkRoom(0);
  }

  private hold(row: number, combiner: unknown): void {
    const { view } = this.table.rows;
    const at = valueStart(view, row);
    if (valueForm(view, row) !== HELD) {
      view.setInt32(row + VALUE_INFO, (view.getInt32(row + VALUE_INFO, true) & ~3) | HELD, true);
      view.setInt32(at, this.held.values.length, true);
    }
    this.held.values[view.getInt32(at, true)] = settled(combiner);
    this.held.touched(combiner, this.table.room);
  }

  /** Acts while there is still room for a row like the last, so that the table seldom has to outgrow its region. */
  private checkRoom(lastRow: number): void {
    const { table, onward, depth } = this;
    const futile = onward !== undefined && table.count === TRIAL_KEYS && this.hits < TRIAL_KEYS / 16;
    if (!futile && table.room - this.held.bytes > 2 * lastRow) return;
    if (onward) {
      if (this.hits < table.count / 16) this.diverted = onward;
      this.emptyInto(onward);
    } else if (table.count > 1 && depth < DEEPEST_SPILL) {
      this.diverted = new Buckets(this.workspace, SPILL_WAYS, (rows, row) => spillWay(rows.view, row, depth));
      this.emptyInto(this.diverted);
    }
  }

  private emptyInto(output: Buckets): void {
    const { table, builder } = this;
    for (let row = 0; row < table.top; row = table.next(row)) {
      if (valueForm(table.rows.view, row) === HELD) {
        builder.copyKey(table.rows.view, row);
        this.buildValue(this.valueAt(table.rows, row));
        output.add(builder.rows, 0);
      } else {
        output.add(table.rows, row);
      }
    }
    this.clear();
  }

  private clear(): void {
    this.table.clear();
    this.held.clear();
    this.hits = 0;
  }
}
