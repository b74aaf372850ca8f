const SAMPLE = 8;
const DEEPEST = 6;

/** Roughly how many bytes of heap a value holds. Large collections are judged by a few of their members. */
export function heapSize(value: unknown, depth = 0): number {
  if (typeof value === 'string') return 32 + value.length * 1.25;
  if (typeof value !== 'object' || value === null) return typeof value === 'number' && (value | 0) !== value ? 24 : 8;
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return 200 + value.byteLength;
  if (depth === DEEPEST) return 64;
  if (Array.isArray(value)) {
    // An array that has been pushed to has room for 17 more.
    const step = Math.ceil(value.length / SAMPLE);
    let size = 0;
    for (let i = 0; i < value.length; i += step)
      size += heapSize(value[i], depth + 1) * Math.min(step, value.length - i);
    return 128 + size + value.length * 4;
  }
  if (value instanceof Set) return 200 + value.size * (28 + meanSize(value, depth));
  if (value instanceof Map)
    return 200 + value.size * (32 + meanSize(value.keys(), depth) + meanSize(value.values(), depth));
  const fields = Object.values(value);
  return 32 + fields.length * (meanSize(fields, depth, 4 * SAMPLE) + (fields.length > 32 ? 64 : 0));
}

function meanSize(members: Iterable<unknown>, depth: number, most = SAMPLE): number {
  let size = 0;
  let count = 0;
  for (const member of members) {
    size += heapSize(member, depth + 1);
    if (++count === most) break;
  }
  return size / Math.max(1, count);
}
