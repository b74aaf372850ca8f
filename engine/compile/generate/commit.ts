import { PACKED } from '../../shuffle/rows.js';
import type { ShuffleWriter } from '../../shuffle/writer.js';
import type { Trace } from '../trace/trace.js';
import { typeOf, Unsupported, type Value } from '../trace/values.js';
import { mergeCode, packedParts } from './merge.js';
import { materialise } from './records.js';
import { RowCode } from './rows.js';

/** What became of the function that merges values: `undefined` if it is inlined. */
export type MergeNote = (refusal: string | undefined) => void;

/** The lines that put a traced pair into the shuffle. They may end early with `continue`. */
export function commitCode(trace: Trace, pair: Value, writer: ShuffleWriter, note: MergeNote): string[] {
  if (pair.kind !== 'tuple' || pair.items.length !== 2) throw new Unsupported('a record that is no pair');
  const [key, value] = pair.items;
  const { combiner } = writer;
  const row = new RowCode(writer);
  const { lines } = row;
  row.key(key);
  if (!combiner) {
    row.value(value);
    trace.assume(row.fits);
    return [...lines, 'rt.callApart(state.addRow);'];
  }
  trace.assume(row.fits);

  const { packing, aggregator } = combiner;
  if (packing && isAllNumbers(value)) {
    try {
      const merge = mergeCode(trace.shared, aggregator.mergeValue, packing, () => fresh(value), 'continue;');
      lines.push('const found = combiner.diverted === undefined ? table.find(builder.rows, 0) : -1;', ...merge);
      note(undefined);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      note(error.message);
    }
  }
  const parts = packing && !aggregator.create ? packedParts(value, packing) : undefined;
  if (!parts) {
    const real = materialise(trace, value, (code) => lines.push(code));
    return [...lines, `rt.callApart(state.addValue, ${real});`];
  }
  return [
    ...lines,
    `row.setInt32(8, ${8 * parts.length + PACKED}, true);`,
    ...parts.map((part, i) => `row.setFloat64(valueAt + ${8 * i}, ${trace.code(part)}, true);`),
    'rt.callApart(state.addRow);',
  ];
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
