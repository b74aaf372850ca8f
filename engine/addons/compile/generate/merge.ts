/** Code that merges a value into a packed combiner where it lies, with no object made for either. */

import type { Packing } from '../../../core/shuffle/packing.js';
import { PACKED } from '../../../core/shuffle/rows.js';
import { Interpreter } from '../trace/interpreter.js';
import { type Shared, Trace } from '../trace/trace.js';
import { constant, type Scalar, typeOf, Unsupported, type Value } from '../trace/values.js';
import { indented, TraceTree } from './tree.js';

const MOST_PATHS = 16;

/** The numbers of a traced value in the packing's order, if it has that layout. */
export function packedParts(value: Value, { layout, prototype }: Packing): Scalar[] | undefined {
  let parts: Value[] = [];
  if (layout.kind === 'number') parts = [value];
  else if (layout.kind === 'tuple' && value.kind === 'tuple') parts = value.items;
  else if (layout.kind === 'record' && value.kind === 'struct' && value.prototype === prototype) {
    if ([...value.fields.keys()].every((name, i) => name === layout.names[i])) parts = [...value.fields.values()];
  }
  return parts.length === layout.width && parts.every((part) => typeOf(part) === 'number')
    ? (parts as Scalar[])
    : undefined;
}

/** A packed value as a traced one. */
export function unpacked(trace: Trace, { layout, prototype }: Packing, view: string, at: string): Value {
  const parts = Array.from({ length: layout.width }, (_, i) =>
    trace.dynamic(`${view}.getFloat64(${at} + ${8 * i}, true)`, 1),
  );
  if (layout.kind === 'number') return parts[0];
  if (layout.kind === 'tuple') return { kind: 'tuple', items: parts };
  return { kind: 'struct', prototype, fields: new Map(layout.names.map((name, i) => [name, parts[i]])) };
}

/**
 * Lines that merge `other` into the row `found` of `table`, whose value is `valueAt` bytes in, and then do `after`.
 * If they cannot, they change nothing and fall through. There are no sample combiners, so each branch is tried both ways.
 */
export function mergeCode(
  shared: Shared,
  merge: unknown,
  packing: Packing,
  other: (trace: Trace) => Value,
  after: string,
): string[] {
  const tree = new TraceTree();
  const pending: boolean[][] = [[]];
  let refusal: Unsupported | undefined;
  for (let tried = 0; tried < pending.length && tried < MOST_PATHS; tried++) {
    const trace = new Trace(shared, 'm', pending[tried]);
    try {
      const args = [unpacked(trace, packing, 'own', 'found + valueAt'), other(trace)];
      const parts = packedParts(new Interpreter(trace).call(constant(merge), undefined, args), packing);
      if (!parts || trace.effects.length > 0) throw new Unsupported('a result of another shape, or an accumulator');
      const stores = parts.map((part, i) => `own.setFloat64(found + valueAt + ${8 * i}, ${trace.code(part)}, true);`);
      trace.emit([...stores, 'combiner.hits++;', after].join('\n'));
      tree.add(trace.statements);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      refusal ??= error;
    }
    const { decisions } = trace;
    for (let i = pending[tried].length; i < decisions.length; i++)
      pending.push([...decisions.slice(0, i), !decisions[i]]);
  }
  if (tree.paths === 0) throw refusal;
  return [
    'const own = table.rows.view;',
    `merge: if (found >= 0 && (own.getInt32(found + 8, true) & 3) === ${PACKED}) {`,
    ...indented(tree.print('break merge;')),
    '}',
  ];
}
