/**
 * An entry is a size followed by a sort key. Visiting entries out of order waits for main memory, so what is sorted is
 * an item for each: two words of its key, and then its offset.
 */
const ITEM = 3;
/** How many words of scratch the sort needs for each entry. */
export const SCRATCH = 2 * ITEM;

const FEW = 24 * ITEM;
const WIDEST_DIGIT = 11;
const counts = new Int32Array(2 ** WIDEST_DIGIT + 1);

/**
 * A stable sort of `order`, whose elements are the offsets of entries in `view`. It sorts by the first two words in
 * which the keys differ, then each run of ties by the next two, and so on.
 */
export function radixSort(view: DataView, order: Int32Array, scratch: Int32Array): void {
  const end = ITEM * order.length;
  for (let i = 0; i < order.length; i++) scratch[ITEM * i + 2] = order[i];
  const pending = end > ITEM ? [0, end, 0] : [];
  while (pending.length > 0) {
    const depth = pending.pop() as number;
    const to = pending.pop() as number;
    const from = pending.pop() as number;
    const next = loadWords(view, scratch, from, to, depth);
    if (next < 0) continue;
    sortItems(scratch, from, to, end);
    for (let start = from, i = from + ITEM; i <= to; i += ITEM) {
      if (i < to && scratch[i] === scratch[start] && scratch[i + 1] === scratch[start + 1]) continue;
      if (i - start > ITEM) pending.push(start, i, next);
      start = i;
    }
  }
  for (let i = 0; i < order.length; i++) order[i] = scratch[ITEM * i + 2];
}

/** For keys that are equal before `depth`. Gives the depth after the words that it took, or -1 if the keys are equal. */
function loadWords(view: DataView, items: Int32Array, from: number, to: number, depth: number): number {
  const model = items[from + 2];
  const modelSize = view.getInt32(model, true);
  let first = modelSize;
  let second = modelSize + 4;
  for (let i = from + ITEM; i < to && depth < modelSize && second > depth + 4; i += ITEM) {
    const entry = items[i + 2];
    const size = Math.min(view.getInt32(entry, true), modelSize);
    for (let at = depth; at < second && at < size; at += 4) {
      if (at === first || view.getInt32(entry + 4 + at, true) === view.getInt32(model + 4 + at, true)) continue;
      second = Math.max(first, at);
      first = Math.min(first, at);
    }
  }
  if (first === modelSize) return -1;
  for (let i = from; i < to; i += ITEM) {
    const entry = items[i + 2];
    // With the top bit turned, signed words are in the order of their bytes.
    items[i] = view.getInt32(entry + 4 + first) ^ 0x80000000;
    items[i + 1] = second < view.getInt32(entry, true) ? view.getInt32(entry + 4 + second) ^ 0x80000000 : 0;
  }
  return second + 4;
}

/** Sorts by both words, the highest digit first. From `spare` on there is room for a copy of the items. */
function sortItems(items: Int32Array, start: number, end: number, spare: number): void {
  if (end - start <= FEW) {
    insertionSort(items, start, end);
    return;
  }
  const pending = [start, end, 0];
  while (pending.length > 0) {
    const word = pending.pop() as number;
    const to = pending.pop() as number;
    const from = pending.pop() as number;
    const digits = distribute(items, from, to, word, spare);
    if (digits === 0 && word === 0) pending.push(from, to, 1);
    for (let digit = 0, at = from; digit < digits; at = counts[digit++]) {
      if (counts[digit] - at > FEW) pending.push(at, counts[digit], word);
      else insertionSort(items, at, counts[digit]);
    }
  }
}

/**
 * One counting pass, over a digit that spans the range of a word. It leaves the end of each digit's items in `counts`,
 * and gives the number of digits, which is 0 if the words are equal.
 */
function distribute(items: Int32Array, from: number, to: number, word: number, spare: number): number {
  let low = items[from + word];
  let high = low;
  for (let i = from + word; i < to; i += ITEM) {
    low = Math.min(low, items[i]);
    high = Math.max(high, items[i]);
  }
  if (low === high) return 0;
  const width = Math.min(WIDEST_DIGIT, 31 - Math.clz32(to - from));
  const shift = Math.max(0, 32 - Math.clz32(high - low) - width);
  const digits = ((high - low) >>> shift) + 1;
  counts.fill(0, 0, digits + 1);
  counts[0] = from;
  for (let i = from + word; i < to; i += ITEM) counts[((items[i] - low) >>> shift) + 1] += ITEM;
  for (let digit = 0; digit < digits; digit++) counts[digit + 1] += counts[digit];
  items.copyWithin(spare, from, to);
  for (let i = spare; i < spare + to - from; i += ITEM) {
    const digit = (items[i + word] - low) >>> shift;
    const place = counts[digit];
    counts[digit] = place + ITEM;
    items[place] = items[i];
    items[place + 1] = items[i + 1];
    items[place + 2] = items[i + 2];
  }
  return digits;
}

function insertionSort(items: Int32Array, from: number, to: number): void {
  for (let i = from + ITEM; i < to; i += ITEM) {
    const first = items[i];
    const second = items[i + 1];
    const entry = items[i + 2];
    let at = i;
    for (; at > from && (items[at - 3] > first || (items[at - 3] === first && items[at - 2] > second)); at -= ITEM) {
      items[at] = items[at - 3];
      items[at + 1] = items[at - 2];
      items[at + 2] = items[at - 1];
    }
    items[at] = first;
    items[at + 1] = second;
    items[at + 2] = entry;
  }
}
