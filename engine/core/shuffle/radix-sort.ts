/**
 * An entry is a size followed by a sort key. Visiting entries out of order waits for main memory, so what is sorted is
 * an item for each: two words of its key, and then its offset.
 *
 * Each long loop has a function to itself. V8 optimises a loop while it first runs, and would fall back, call after
 * call, on reaching code behind it that had not run by then.
 */
const ITEM = 3;
/** How many words of scratch the sort needs for each entry. */
export const SCRATCH = 2 * ITEM;

const FEW = 24 * ITEM;
const WIDEST_DIGIT = 11;
const counts = new Int32Array(2 ** WIDEST_DIGIT + 1);
/** Where a search leaves its two answers. */
const found = new Int32Array(2);

/**
 * A stable sort of `order`, whose elements are the offsets of entries in `view`. It sorts by the first two words in
 * which the keys differ, then each run of ties by the next two, and so on.
 */
export function radixSort(view: DataView, order: Int32Array, scratch: Int32Array): void {
  const end = ITEM * order.length;
  giveOffsets(order, scratch);
  const pending = end > ITEM ? [0, end, 0] : [];
  while (pending.length > 0) {
    const depth = pending.pop() as number;
    const to = pending.pop() as number;
    const from = pending.pop() as number;
    const size = view.getInt32(scratch[from + 2], true);
    found[0] = size;
    found[1] = size + 4;
    if (depth < size) findDifferences(view, scratch, from, to, depth);
    if (found[0] === size) continue;
    const next = found[1] + 4;
    loadWords(view, scratch, from, to, found[0], found[1]);
    sortItems(scratch, from, to, end);
    noteTies(scratch, from, to, next, pending);
  }
  takeOffsets(order, scratch);
}

function giveOffsets(order: Int32Array, items: Int32Array): void {
  for (let i = 0; i < order.length; i++) items[ITEM * i + 2] = order[i];
}

function takeOffsets(order: Int32Array, items: Int32Array): void {
  for (let i = 0; i < order.length; i++) order[i] = items[ITEM * i + 2];
}

/** Lowers `found` to the first two places, from `depth` on, where a key differs from the first of them. */
function findDifferences(view: DataView, items: Int32Array, from: number, to: number, depth: number): void {
  const model = items[from + 2];
  const modelSize = view.getInt32(model, true);
  for (let i = from + ITEM; i < to && found[1] > depth + 4; i += ITEM) {
    const entry = items[i + 2];
    const size = Math.min(view.getInt32(entry, true), modelSize);
    for (let at = depth; at < found[1] && at < size; at += 4) {
      if (at === found[0] || view.getInt32(entry + 4 + at, true) === view.getInt32(model + 4 + at, true)) continue;
      found[1] = Math.max(found[0], at);
      found[0] = Math.min(found[0], at);
    }
  }
}

function loadWords(view: DataView, items: Int32Array, from: number, to: number, first: number, second: number): void {
  for (let i = from; i < to; i += ITEM) {
    const entry = items[i + 2];
    // With the top bit turned, signed words are in the order of their bytes.
    items[i] = view.getInt32(entry + 4 + first) ^ 0x80000000;
    items[i + 1] = second < view.getInt32(entry, true) ? view.getInt32(entry + 4 + second) ^ 0x80000000 : 0;
  }
}

function noteTies(items: Int32Array, from: number, to: number, depth: number, pending: number[]): void {
  for (let start = from, i = from + ITEM; i <= to; i += ITEM) {
    if (i < to && items[i] === items[start] && items[i + 1] === items[start + 1]) continue;
    if (i - start > ITEM) pending.push(start, i, depth);
    start = i;
  }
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
  found.fill(items[from + word]);
  findRange(items, from + word, to);
  const low = found[0];
  const range = (found[1] - low) | 0;
  if (range === 0) return 0;
  const width = Math.min(WIDEST_DIGIT, 31 - Math.clz32(to - from));
  const shift = Math.max(0, 32 - Math.clz32(range) - width);
  const digits = (range >>> shift) + 1;
  counts.fill(0, 0, digits + 1);
  counts[0] = from;
  countDigits(items, from + word, to, low, shift);
  for (let digit = 0; digit < digits; digit++) counts[digit + 1] += counts[digit];
  items.copyWithin(spare, from, to);
  scatter(items, spare, spare + to - from, word, low, shift);
  return digits;
}

function findRange(items: Int32Array, from: number, to: number): void {
  for (let i = from; i < to; i += ITEM) {
    if (items[i] < found[0]) found[0] = items[i];
    if (items[i] > found[1]) found[1] = items[i];
  }
}

function countDigits(items: Int32Array, from: number, to: number, low: number, shift: number): void {
  for (let i = from; i < to; i += ITEM) counts[((items[i] - low) >>> shift) + 1] += ITEM;
}

function scatter(items: Int32Array, from: number, to: number, word: number, low: number, shift: number): void {
  for (let i = from; i < to; i += ITEM) {
    const digit = (items[i + word] - low) >>> shift;
    const place = counts[digit];
    counts[digit] = place + ITEM;
    items[place] = items[i];
    items[place + 1] = items[i + 1];
    items[place + 2] = items[i + 2];
  }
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
