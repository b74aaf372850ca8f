import type { ByteReader } from '../../values/codec/byte-reader.js';
import type { Decoder } from '../../values/codec/decoder.js';
import type { Comparator } from '../../values/order.js';
import type { Block } from './block.js';
import { type Frame, readFrames } from './frames.js';
import { decodeAt, HEADER, rowEnd } from './rows.js';
import { compareSortKeys, type SortKeys } from './sort-key.js';

/** Keys are compared as sort keys, or decoded and given to a comparator. */
type KeyOrder = { newSortKeys: () => SortKeys } | { order: Comparator<unknown> };

/** The current row of a sorted run. */
class RunCursor {
  rows!: ByteReader;
  row = 0;
  private end = 0;
  private key: unknown;
  private readonly frames: Iterator<Frame>;
  private readonly sortKeys: SortKeys | undefined;
  private readonly order: Comparator<unknown> | undefined;

  constructor(
    run: Block,
    private readonly rank: number,
    keyOrder: KeyOrder,
    private readonly decoder: Decoder,
  ) {
    this.frames = readFrames([run]);
    if ('order' in keyOrder) this.order = keyOrder.order;
    else this.sortKeys = keyOrder.newSortKeys();
  }

  advance(): boolean {
    if (this.row < this.end) this.row = rowEnd(this.rows.view, this.row);
    if (this.row === this.end) {
      const next = this.frames.next();
      if (next.done) return false;
      ({ input: this.rows, start: this.row, end: this.end } = next.value);
    }
    if (this.sortKeys) this.sortKeys.write(this.rows, this.row + HEADER);
    else this.key = decodeAt(this.rows, this.row + HEADER, this.decoder);
    return true;
  }

  precedes(other: RunCursor): boolean {
    const mine = this.sortKeys?.out;
    const theirs = other.sortKeys?.out;
    const order =
      mine && theirs ? compareSortKeys(mine.view, 0, theirs.view, 0, mine.length) : this.order?.(this.key, other.key);
    return (order || this.rank - other.rank) < 0;
  }
}

/** The rows of sorted runs, in order. Among equal keys, those of an earlier run come first. */
export function* mergeRuns(runs: Block[], keyOrder: KeyOrder, decoder: Decoder): Generator<RunCursor> {
  const heap = runs.map((run, rank) => new RunCursor(run, rank, keyOrder, decoder)).filter((run) => run.advance());
  for (let at = heap.length >> 1; at >= 0; at--) siftDown(heap, at);
  while (heap.length > 0) {
    yield heap[0];
    if (!heap[0].advance()) {
      heap[0] = heap[heap.length - 1];
      heap.pop();
    }
    siftDown(heap, 0);
  }
}

function siftDown(heap: RunCursor[], from: number): void {
  for (let at = from, child = 2 * at + 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1].precedes(heap[child])) child++;
    if (!heap[child].precedes(heap[at])) return;
    const parent = heap[at];
    heap[at] = heap[child];
    heap[child] = parent;
  }
}
