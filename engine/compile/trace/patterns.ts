/** Regular expressions that are one character class, which a table of bytes can stand for. */

import { digitsOf } from './numbers.js';
import { isAscii, sizeOf } from './slices.js';
import type { Trace } from './trace.js';
import type { Slice, Value } from './values.js';

export interface ClassPattern {
  /** 1 for each ASCII character of the class. */
  table: Uint8Array;
  repeat: '' | '+' | '*';
  anchors: '' | '^' | '$' | '^$';
}

const ONE_CLASS = /^(\^?)(\[(?:[^\\\]]|\\.)+\]|\\[dDsSwWt]|\\[^\w\s]|[^\\^$.*+?()[\]{}|])([+*]?)(\$?)$/;

export function classPattern(trace: Trace, { source, flags }: RegExp): ClassPattern | undefined {
  return trace.shared.once(`class /${source}/${flags}`, () => {
    const [, start, member, repeat, end] = ONE_CLASS.exec(source) ?? [];
    if (member === undefined || /[^giu]/.test(flags)) return undefined;
    const test = new RegExp(member, flags.replace('g', ''));
    const table = Uint8Array.from({ length: 256 }, (_, byte) =>
      Number(byte < 128 && test.test(String.fromCharCode(byte))),
    );
    return { table, repeat, anchors: start + end } as ClassPattern;
  });
}

/** `regex.test(slice)` on bytes, or undefined if it needs a real string. */
export function testSlice(trace: Trace, regex: RegExp, slice: Slice): Value | undefined {
  const pattern = classPattern(trace, regex);
  if (!pattern) return undefined;
  const { table, repeat, anchors } = pattern;
  const { start, end } = slice;
  const sample = regex.test(slice.sample);
  const whole = anchors === '^$' && repeat !== '';
  if (whole && table.subarray(48, 58).every(Boolean) && /^[-+.\d[\]\\deE^$*]+$/.test(regex.source)) {
    // A number is usually parsed next, and then the digits have been read already.
    if (trace.branch(`${digitsOf(trace, slice)} >= 0`, /^\d{1,15}$/.test(slice.sample)))
      return { kind: 'constant', sample: true };
  }
  if ((!whole && (repeat === '*' || anchors.endsWith('$'))) || !isAscii(trace, slice)) return undefined;

  const name = trace.shared.nameOf(table);
  if (anchors === '^') return trace.dynamic(`${sizeOf(slice)} > 0 && ${name}[bytes[${start}]] === 1`, sample);
  const member = Number(whole);
  // No line holds a line ending. If few other characters end the run, one search of the chunk can rule them all out.
  const stoppers = [...table.subarray(0, 128).keys()].filter(
    (byte) => table[byte] !== member && byte !== 10 && byte !== 13,
  );
  const shortcut = stoppers.length <= 3 && !slice.made ? `${trace.shared.lacks(stoppers)} || ` : '';
  const unbroken = `(${shortcut}rt.skip(bytes, ${start}, ${end}, ${name}, ${member}) === ${end})`;
  return trace.dynamic(
    whole ? `${repeat === '+' ? `${sizeOf(slice)} > 0 && ` : ''}${unbroken}` : `!${unbroken}`,
    sample,
  );
}
