import type { Block } from '../../../core/shuffle/block.js';
import { readFrames } from '../../../core/shuffle/frames.js';
import type { Region } from '../../../core/shuffle/memory.js';
import { radixSort, SCRATCH } from '../../../core/shuffle/radix-sort.js';
import { copyWords, HEADER, rowEnd } from '../../../core/shuffle/rows.js';
import type { SortKeys } from '../../../core/shuffle/sort-key.js';
import { Lines } from '../../../io/part-file.js';
import type { ByteReader } from '../../../values/codec/byte-reader.js';
import { TextWriter } from '../generate/text.js';

/** Bytes that the sort itself needs for each line. */
const OVERHEAD = 4 + 4 * SCRATCH;
const BATCH = 64;
/** About how many bytes of lines go to the file at a time. */
export const TEXT_BATCH = 256 * 1024;

/** Adds the row's line to `text`, if it has one. False if that cannot be done ahead of the row's turn. */
export type WriteLine = (rows: ByteReader, row: number, text: TextWriter) => boolean;

/**
 * Sorts the lines that rows will be saved as, rather than the rows. Most of a sort's time goes to fetching entries from
 * all over its memory, and a line is smaller than its row and needs only to be copied. An entry is
 *
 *     key size (4) | sort key | line size (4) | line, padded to whole words
 */
export class LineSorter {
  private count = 0;
  private readonly entries = new TextWriter(0);

  constructor(private readonly region: Region) {
    this.entries.bytes = region.rows.bytes;
    this.entries.view = region.rows.view;
  }

  /** False if a row has no sort key or no line, or there is no room for them all. */
  tryBlocks(blocks: Block[], sortKeys: SortKeys, writeLine: WriteLine): boolean {
    for (const { input, start, end } of readFrames(blocks)) {
      if (!this.tryRows(input, start, end, sortKeys, writeLine)) return false;
    }
    return true;
  }

  /** The lines in order, in pieces that are each good until the next. */
  *sorted(): Generator<Lines> {
    const { count, region } = this;
    const { view } = region.rows;
    const top = this.entries.length / 4;
    const order = region.words.subarray(top, top + count);
    listEntries(view, order);
    radixSort(view, order, region.words.subarray(top + count));
    const text = new TextWriter();
    for (let from = 0; from < count; text.length = 0) {
      const first = from;
      while (from < count && text.length < TEXT_BATCH) from = this.copyLines(order, from, text);
      yield new Lines(text.written(), from - first);
    }
  }

  private tryRows(rows: ByteReader, start: number, end: number, sortKeys: SortKeys, writeLine: WriteLine): boolean {
    const { entries, region } = this;
    const { view } = entries;
    const { out } = sortKeys;
    for (let row = start; row < end; row = rowEnd(rows.view, row)) {
      if (!sortKeys.write(rows, row + HEADER)) return false;
      const entry = entries.length;
      const line = entry + 8 + out.length;
      const room = region.size - OVERHEAD * (this.count + 1);
      entries.length = line;
      // A writer that runs out of room moves to other memory.
      if (line > room || !writeLine(rows, row, entries) || entries.length > room || entries.view !== view) return false;
      if (entries.length === line) {
        entries.length = entry;
        continue;
      }
      view.setInt32(entry, out.length, true);
      copyWords(out.view, 0, out.length, view, entry + 4);
      view.setInt32(line - 4, entries.length - line, true);
      entries.length = (entries.length + 3) & ~3;
      this.count++;
    }
    return true;
  }

  /** Gives the place in `order` where it stopped. */
  private copyLines(order: Int32Array, from: number, text: TextWriter): number {
    const { view } = this.region.rows;
    const to = Math.min(from + BATCH, order.length);
    this.region.prefetch(order, from, to);
    let i = from;
    for (; i < to && text.length < TEXT_BATCH; i++) {
      const line = order[i] + 8 + view.getInt32(order[i], true);
      text.piece(view, line, view.getInt32(line - 4, true));
    }
    return i;
  }
}

function listEntries(view: DataView, order: Int32Array): void {
  for (let i = 0, at = 0; i < order.length; i++) {
    order[i] = at;
    at += 4 + view.getInt32(at, true);
    at += (4 + view.getInt32(at, true) + 3) & ~3;
  }
}
