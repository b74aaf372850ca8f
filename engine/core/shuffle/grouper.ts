import type { ByteReader } from '../../values/codec/byte-reader.js';
import { type Block, blockOf } from './block.js';
import { Buckets, DEEPEST_SPILL, SPILL_WAYS, spillWay } from './buckets.js';
import { readFrames } from './frames.js';
import { KeyTable } from './key-table.js';
import { type Group, largeGroups } from './large-groups.js';
import { copyWords, decodeAt, ENCODED, HEADER, RowBuilder, rowEnd, valueStart } from './rows.js';
import type { Workspace } from './workspace.js';

const NONE = -1;
const PREFETCHED_CELLS = 32;
const cells = new Int32Array(64);

/**
 * Gathers the values of each key, from one or more sides. Values stay as bytes until their group is read: a key's
 * row holds the newest cell of each side and their number, and each cell points to the one before. When the table is
 * full, its rows and all later input are split by hash into files, and each part is grouped afterwards.
 */
export class Grouper {
  private readonly table: KeyTable;
  private readonly builder: RowBuilder;
  private chain = new Int32Array(16);
  private spill: Buckets | undefined;
  /** For each way of the spill: the hash of its keys while they all have the same, and then NaN. */
  private readonly soleHash: number[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly sides: number,
    /** Whether a group that is too large for memory may be handed out as a stream. */
    private readonly streams: boolean,
    private readonly depth = 0,
  ) {
    this.table = new KeyTable(workspace);
    this.builder = new RowBuilder(workspace.encoder);
  }

  add(side: number, key: unknown, value: unknown): void {
    this.builder.groupingKey(key);
    this.builder.value(value);
    this.addRow(side, this.builder.rows, 0);
  }

  addBlocks(side: number, blocks: Iterable<Block>): void {
    for (const { input, start, end } of readFrames(blocks)) {
      for (let row = start, fetched = start; row < end; row = rowEnd(input.view, row)) {
        if (row >= fetched) fetched = this.table.prefetch(input.view, row, end);
        this.addRow(side, input, row);
      }
    }
  }

  *groups(): Generator<Group> {
    if (this.spill) {
      yield* this.spilledGroups(this.spill);
      return;
    }
    const { table, sides } = this;
    const { rows } = table;
    const { decoder } = this.workspace;
    for (let row = 0, fetched = 0; row < table.top; row = table.next(row)) {
      if (row === fetched) fetched = this.prefetchGroups(row);
      const group = new Array<unknown[]>(sides);
      for (let side = 0; side < sides; side++) {
        const count = this.cellsOf(row, side);
        const values: unknown[] = [];
        for (let i = 0; i < count; i++) values.push(decodeAt(rows, this.chain[i] + HEADER, decoder));
        group[side] = values;
      }
      yield [decodeAt(rows, row + HEADER, decoder), group];
    }
    table.clear();
  }

  /** Walks the start of several keys' chains side by side, which is quicker than one by one. Gives the next key. */
  private prefetchGroups(first: number): number {
    const { table } = this;
    const { view } = table.rows;
    let count = 0;
    let row = first;
    for (; row < table.top && count < cells.length; row = table.next(row)) {
      for (let side = 0; side < this.sides && count < cells.length; side++) cells[count++] = this.newestCell(row, side);
    }
    for (let depth = 0; count > 0 && depth < PREFETCHED_CELLS; depth++) {
      const chains = count;
      count = 0;
      for (let i = 0; i < chains; i++) if (cells[i] !== NONE) cells[count++] = cells[i];
      for (let i = 0; i < count; i++) cells[i] = view.getInt32(cells[i], true);
    }
    return row;
  }

  /** Puts the cells of one side into `chain`, the oldest first, and gives their number. */
  private cellsOf(row: number, side: number): number {
    const { view } = this.table.rows;
    const count = view.getInt32(valueStart(view, row) + 8 * side + 4, true);
    if (count > this.chain.length) this.chain = new Int32Array(2 * count);
    for (let i = count - 1, cell = this.newestCell(row, side); i >= 0; i--, cell = view.getInt32(cell, true))
      this.chain[i] = cell;
    return count;
  }

  private newestCell(row: number, side: number): number {
    const { view } = this.table.rows;
    return view.getInt32(valueStart(view, row) + 8 * side, true);
  }

  private addRow(side: number, rows: ByteReader, row: number): void {
    const { table } = this;
    const start = valueStart(rows.view, row);
    const end = rowEnd(rows.view, row);
    if (!this.spill && table.room < end - row + HEADER + 8 * this.sides) this.startSpill();
    if (this.spill) {
      this.spillRow(this.spill, side, rows, row);
      return;
    }
    let found = table.find(rows, row);
    if (found < 0) {
      found = table.insert(rows.view, row, 8 * this.sides, ENCODED);
      for (let at = found + start - row; at < table.top; at += 8) {
        table.rows.view.setInt32(at, NONE, true);
        table.rows.view.setInt32(at + 4, 0, true);
      }
    }
    const cell = table.insertCell(end - start);
    const { view } = table.rows;
    copyWords(rows.view, start, end, view, cell + HEADER);
    const head = valueStart(view, found) + 8 * side;
    view.setInt32(cell, view.getInt32(head, true), true);
    view.setInt32(head, cell, true);
    view.setInt32(head + 4, view.getInt32(head + 4, true) + 1, true);
  }

  private startSpill(): void {
    const { table } = this;
    // The row that did not fit may be in this grouper's own builder.
    const builder = new RowBuilder(this.workspace.encoder);
    const { view } = table.rows;
    this.spill = new Buckets(this.workspace, SPILL_WAYS * this.sides, () => 0);
    for (let row = 0; row < table.top; row = table.next(row)) {
      builder.copyKey(view, row);
      for (let side = 0; side < this.sides; side++) {
        const count = this.cellsOf(row, side);
        for (const cell of this.chain.subarray(0, count)) {
          const end = rowEnd(view, cell);
          const at = builder.blankValue(end - cell - HEADER, ENCODED);
          copyWords(view, cell + HEADER, end, builder.out.view, at);
          this.spillRow(this.spill, side, builder.rows, 0);
        }
      }
    }
    table.clear();
  }

  private spillRow(spill: Buckets, side: number, rows: ByteReader, row: number): void {
    const way = spillWay(rows.view, row, this.depth);
    const hash = rows.view.getInt32(row, true);
    this.soleHash[way] = (this.soleHash[way] ?? hash) === hash ? hash : Number.NaN;
    spill.addTo(way * this.sides + side, rows, row);
  }

  private *spilledGroups(buckets: Buckets): Generator<Group> {
    const { workspace, sides, streams } = this;
    const spill = buckets.finish();
    workspace.spilled += spill.size;
    for (let way = 0; way < SPILL_WAYS; way++) {
      if (this.soleHash[way] === undefined) continue;
      const blocks = Array.from({ length: sides }, (_, side) => blockOf(spill, way * sides + side));
      if (!Number.isNaN(this.soleHash[way]) || this.depth + 1 === DEEPEST_SPILL) {
        yield* largeGroups(blocks, workspace, streams);
        continue;
      }
      const part = new Grouper(workspace, sides, streams, this.depth + 1);
      for (const [side, block] of blocks.entries()) part.addBlocks(side, [block]);
      yield* part.groups();
    }
    workspace.removeFile(spill.file);
  }
}
