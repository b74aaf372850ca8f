/** The results of `split` and `match`, as places in the read buffer. */

import { MOST_FIELDS, MOST_SPLITS } from '../bytes.js';
import { classPattern, tableFor } from './patterns.js';
import { bytesOfText } from './slices.js';
import type { Trace } from './trace.js';
import {
  constant,
  type Fields,
  type Scalar,
  type Slice,
  textOf,
  UNDEFINED,
  Unsupported,
  type Value,
} from './values.js';

/** The whole line, in the names of the generated loop. */
export function lineSlice(sample: string): Slice {
  return { kind: 'slice', sample, start: 'start', end: 'end' };
}

function found(trace: Trace, slice: Slice, sample: string[], call: string, args: string): Fields {
  const { base, count } = trace.once(`${call} ${slice.start} ${slice.end} ${args}`, () => {
    if (trace.splits === MOST_SPLITS) throw new Unsupported('too many splits of one line');
    const base = 2 * MOST_FIELDS * trace.splits++;
    const count = trace.hold(`rt.${call}(bytes, ${slice.start}, ${slice.end}, ${args}, edges, ${base})`);
    trace.assume(`${count} >= 0`);
    return { base, count };
  });
  const edges: Fields['edges'] = (index) => [`edges[${base} + 2 * ${index}]`, `edges[${base + 1} + 2 * ${index}]`];
  return { kind: 'fields', sample, count, edges, made: slice.made, perField: [] };
}

export function split(trace: Trace, slice: Slice, separator: Value): Fields {
  const by = trace.pin(separator);
  const text = textOf(constant(by));
  if (text) {
    const sample = slice.sample.split(text);
    const byte = text.length === 1 && text < '\x80' && text !== '\n' && text !== '\r' ? text.charCodeAt(0) : undefined;
    if (byte !== undefined && slice.start === 'start' && slice.end === 'end') {
      trace.shared.separator ??= byte;
      if (trace.shared.separator === byte) {
        const edges: Fields['edges'] = (index) => [`marks[first + ${index}] + 1`, `marks[first + ${index} + 1]`];
        return { kind: 'fields', sample, count: 'fieldCount', edges, made: false, perField: [] };
      }
    }
    return found(trace, slice, sample, 'splitAtText', bytesOfText(trace, text));
  }
  const pattern = by instanceof RegExp ? classPattern(trace, by) : undefined;
  if (pattern?.anchors !== '' || pattern.repeat === '*') throw new Unsupported('split at a complex pattern');
  const table = tableFor(trace, pattern, slice);
  if (!table) throw new Unsupported('split at a pattern that tells characters beyond ASCII apart');
  const args = `${trace.shared.nameOf(table)}, ${pattern.repeat === '+'}`;
  return found(trace, slice, slice.sample.split(by as RegExp), 'splitAtClass', args);
}

/** What `split` keeps when it is given a limit. */
export function limited(trace: Trace, fields: Fields, limit: Value): Fields {
  const most = trace.pin(limit);
  if (typeof most !== 'number' || most >>> 0 !== most || most === 0) throw new Unsupported('split with an odd limit');
  return { ...fields, sample: fields.sample.slice(0, most), count: trace.hold(`Math.min(${fields.count}, ${most})`) };
}

/** `text.match(/[class]+/g)`. */
export function matchRuns(trace: Trace, slice: Slice, argument: Value): Value {
  const regex = trace.pin(argument);
  const pattern = regex instanceof RegExp && regex.global ? classPattern(trace, regex) : undefined;
  if (pattern?.anchors !== '' || pattern.repeat !== '+') throw new Unsupported('match with a complex pattern');
  const table = tableFor(trace, pattern, slice);
  if (!table) throw new Unsupported('match with a pattern that tells characters beyond ASCII apart');
  const sample = [...(slice.sample.match(new RegExp(regex as RegExp)) ?? [])];
  const runs = found(trace, slice, sample, 'matchRuns', trace.shared.nameOf(table));
  return trace.branch(`${runs.count} > 0`, sample.length > 0) ? runs : constant(null);
}

/** The field at an index that is known to be in range. */
export function fieldAt(trace: Trace, fields: Fields, index: string, sample: string): Slice {
  const [start, end] = fields.edges(index);
  return { kind: 'slice', sample, start: trace.hold(start), end: trace.hold(end), made: fields.made };
}

export function fieldOrUndefined(trace: Trace, fields: Fields, index: Scalar): Value {
  const code = trace.code(index);
  const sample = fields.sample[index.sample as number];
  const whole = index.kind === 'constant' && Number.isInteger(index.sample) && (index.sample as number) >= 0;
  const inRange = `${whole ? '' : `${code} >>> 0 === ${code} && `}${code} < ${fields.count}`;
  return trace.branch(inRange, sample !== undefined) ? fieldAt(trace, fields, code, sample ?? '') : UNDEFINED;
}
