import { compareSortKeys } from './sort-key.js';

const FEW = 20;
const counts = new Int32Array(257);

/**
 * A stable sort of `order`, whose elements are offsets in `view`, each of a size followed by a sort key. It sorts by
 * the first four bytes of the keys, then each run of ties by the next four, and so on.
 * `scratch` is three times as long as `order`.
 */
export function radixSort(view: DataView, order: Int32Array, scratch: Int32Array): void {
  const { length } = order;
  const words = scratch.subarray(0, length);
  const spareWords = scratch.subarray(length, 2 * length);
  const spareOrder = scratch.subarray(2 * length, 3 * length);
  const pending = [0, length, 0];
  while (pending.length > 0) {
    const depth = pending.pop() as number;
    const to = pending.pop() as number;
    const from = pending.pop() as number;
    if (to - from < 2 || depth >= view.getInt32(order[from], true)) continue;
    if (to - from <= FEW) {
      insertionSort(view, order, from, to, depth);
      continue;
    }
    let differing = 0;
    for (let i = from; i < to; i++) {
      words[i] = view.getInt32(order[i] + 4 + depth);
      differing |= words[i] ^ words[from];
    }
    for (let shift = 0; shift < 32; shift += 8) {
      if (((differing >>> shift) & 255) === 0) continue;
      distribute(words, order, spareWords, spareOrder, from, to, shift);
      words.set(spareWords.subarray(from, to), from);
      order.set(spareOrder.subarray(from, to), from);
    }
    for (let start = from, i = from + 1; i <= to; i++) {
      if (i < to && words[i] === words[start]) continue;
      if (i - start > FEW) pending.push(start, i, depth + 4);
      else insertionSort(view, order, start, i, depth + 4);
      start = i;
    }
  }
}

/** One counting pass over the byte at `shift`. */
function distribute(
  words: Int32Array,
  order: Int32Array,
  toWords: Int32Array,
  toOrder: Int32Array,
  from: number,
  to: number,
  shift: number,
): void {
  counts.fill(0);
  counts[0] = from;
  for (let i = from; i < to; i++) counts[((words[i] >>> shift) & 255) + 1]++;
  for (let byte = 0; byte < 256; byte++) counts[byte + 1] += counts[byte];
  for (let i = from; i < to; i++) {
    const place = counts[(words[i] >>> shift) & 255]++;
    toWords[place] = words[i];
    toOrder[place] = order[i];
  }
}

function insertionSort(view: DataView, order: Int32Array, from: number, to: number, depth: number): void {
  for (let i = from + 1; i < to; i++) {
    const entry = order[i];
    const size = view.getInt32(entry, true) - depth;
    let at = i;
    for (; at > from && compareSortKeys(view, entry + 4 + depth, view, order[at - 1] + 4 + depth, size) < 0; at--) {
      order[at] = order[at - 1];
    }
    order[at] = entry;
  }
}
