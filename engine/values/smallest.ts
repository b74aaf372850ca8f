import type { Comparator } from './order.js';

/** The `n` first items under `order`, in that order, as a stable sort would give them. Holds at most `2n` or so. */
export function smallest<T>(items: Iterable<T>, n: number, order: Comparator<T>): T[] {
  if (n === 0) return [];
  const kept: T[] = [];
  const capacity = Math.max(2 * n, 64);
  let full = false;
  for (const item of items) {
    // Once n items are known, most others are turned away by this one comparison.
    if (full && order(item, kept[n - 1]) >= 0) continue;
    kept.push(item);
    if (kept.length < capacity) continue;
    sortAll(kept, order).length = n;
    full = true;
  }
  return sortAll(kept, order).slice(0, n);
}

/** Array's own sort would move `undefined` to the end without asking `order`, which may have to refuse it. */
function sortAll<T>(items: T[], order: Comparator<T>): T[] {
  if (!items.includes(undefined as T)) return items.sort(order);
  const boxes = items.map((item) => ({ item })).sort((a, b) => order(a.item, b.item));
  for (const [i, box] of boxes.entries()) items[i] = box.item;
  return items;
}

/** Adds `item` to a binary heap of the `n` largest so far, whose root is the least of them. */
export function keepLargest<T>(heap: T[], item: T, n: number, order: Comparator<T>): T[] {
  let at = heap.length;
  if (at < n) {
    for (; at > 0 && order(item, heap[(at - 1) >> 1]) < 0; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
  } else if (n > 0 && order(item, heap[0]) > 0) {
    at = 0;
    for (let child = 1; child < n; child = 2 * at + 1) {
      if (child + 1 < n && order(heap[child + 1], heap[child]) < 0) child++;
      if (order(heap[child], item) >= 0) break;
      heap[at] = heap[child];
      at = child;
    }
  } else {
    return heap;
  }
  heap[at] = item;
  return heap;
}
