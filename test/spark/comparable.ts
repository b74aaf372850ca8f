import type { Answer, Defined, Pair } from './program.js';
import { byText, text } from './values.js';

/** An answer with all that Spark leaves undefined taken out, so that two right answers are deeply equal. */
export function comparable({ result, partitions, partitioned }: Answer, { layout, order }: Defined): Answer {
  if (layout === 'loose') return { result: rounded(result), partitions: [settled(partitions.flat(), order)] };
  const kept = layout === 'padded' ? partitions.findLastIndex((records) => records.length > 0) + 1 : partitions.length;
  return {
    result: rounded(result),
    partitions: partitions.slice(0, kept).map((records) => settled(records, order)),
    partitioned,
  };
}

function settled(records: Pair[], order: Defined['order']): Pair[] {
  if (order === 'total') return records;
  if (order === 'none') return records.toSorted(byText);
  const runs: Pair[][] = [];
  records.forEach((record, i) => {
    if (i === 0 || text(record[0]) !== text(records[i - 1][0])) runs.push([]);
    runs[runs.length - 1].push(record);
  });
  return runs.flatMap((run) => run.toSorted(byText));
}

/**
 * Spark merges partitions' statistics in the order that tasks finish, so their last digits vary. The nudge keeps a
 * value that lies exactly between two roundings from going either way. JSON has no NaN.
 */
function rounded(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(rounded);
  if (typeof value !== 'number' || Number.isInteger(value)) return value;
  return Number.isFinite(value) ? Number((value * (1 + 1e-13)).toPrecision(11)) : String(value);
}
