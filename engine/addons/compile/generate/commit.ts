import { HashPartitioner } from '../../../core/lineage/partitioner.js';
import { PACKED } from '../../../core/shuffle/rows.js';
import type { ShuffleWriter } from '../../../core/shuffle/writer.js';
import type { Trace } from '../trace/trace.js';
import { typeOf, Unsupported, type Value } from '../trace/values.js';
import { mergeCode, packedParts } from './merge.js';
import { materialise } from './records.js';
import { RowCode } from './rows.js';
import { indented } from './tree.js';

const ADD_ROW = ['rt.callApart(state.addRow);', 'continue;'];

/** What became of the function that merges values: `undefined` if it is inlined. */
export type MergeNote = (refusal: string | undefined) => void;

export interface Sink {
  writer: ShuffleWriter;
  note: MergeNote;
}

/**
 * The lines that put a traced pair into the shuffle, and then `continue`. If `quietly`, they call no function of the
 * user's, and fall through where the pair needs one.
 */
export function commitCode(trace: Trace, pair: Value, { writer, note }: Sink, quietly: boolean): string[] {
  if (pair.kind !== 'tuple' || pair.items.length !== 2) throw new Unsupported('a record that is no pair');
  if (quietly && writer.partitioner.getPartition !== HashPartitioner.prototype.getPartition) {
    throw new Unsupported('a partitioner that could act while a flatMap is under way');
  }
  const [key, value] = pair.items;
  const { combiner } = writer;
  const row = new RowCode(writer);
  const { lines } = row;
  row.key(key);
  if (!combiner) {
    row.value(value);
    trace.assume(row.fits);
    return [...lines, ...ADD_ROW];
  }
  trace.assume(row.fits);

  const { packing, aggregator } = combiner;
  let inlined = false;
  if (packing && isAllNumbers(value)) {
    try {
      const merge = mergeCode(trace.shared, aggregator.mergeValue, packing, () => fresh(value), 'continue;');
      lines.push('const found = combiner.diverted === undefined ? table.find(builder.rows, 0) : -1;', ...merge);
      note(undefined);
      inlined = true;
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      note(error.message);
    }
  }
  if (quietly && !inlined) throw new Unsupported('a merge function that could act while a flatMap is under way');
  const parts = packing && !aggregator.create ? packedParts(value, packing) : undefined;
  if (!parts) {
    if (quietly) return lines;
    const real = materialise(trace, value, (code) => lines.push(code));
    return [...lines, `rt.callApart(state.addValue, ${real});`, 'continue;'];
  }
  const insert = [
    `row.setInt32(8, ${8 * parts.length + PACKED}, true);`,
    ...parts.map((part, i) => `row.setFloat64(valueAt + ${8 * i}, ${trace.code(part)}, true);`),
    ...ADD_ROW,
  ];
  return [...lines, ...(quietly ? ['if (found < 0) {', ...indented(insert), '}'] : insert)];
}

function isAllNumbers(value: Value): boolean {
  const parts = value.kind === 'tuple' ? value.items : value.kind === 'struct' ? [...value.fields.values()] : [value];
  return parts.every((part) => typeOf(part) === 'number');
}

/** The merge function may change its argument, and it is traced more than once. */
function fresh(value: Value): Value {
  if (value.kind === 'tuple') return { ...value, items: [...value.items] };
  return value.kind === 'struct' ? { ...value, fields: new Map(value.fields) } : value;
}
