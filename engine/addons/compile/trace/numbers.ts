import type { Trace } from './trace.js';
import type { Dynamic, Slice } from './values.js';

/**
 * A variable with the value of a slice of 1 to 15 digits, or -1 for any other. It reads four digits at a time, which
 * takes a third of the time of a loop over bytes, and is written out in place so that no double is ever boxed.
 */
export function digitsOf(trace: Trace, { start, end }: Slice): string {
  return trace.once(`digits ${start} ${end}`, () => {
    const name = trace.variable();
    trace.emit(
      [
        `let ${name} = -1;`,
        `if ((${end} - ${start} - 1) >>> 0 < 15) {`,
        `  const padding = ((${start} - ${end}) & 3) << 3;`,
        `  let word = (view.getInt32(${start}, true) << padding) | (0x30303030 & ~(-1 << padding));`,
        `  for (let next = ${start} + 4 - (padding >> 3), sum = 0; ; word = view.getInt32(next, true), next += 4) {`,
        '    word ^= 0x30303030;',
        '    if ((word | (word + 0x06060606)) & 0xf0f0f0f0) break;',
        '    word = (Math.imul(word, 10) + (word >> 8)) & 0x00ff00ff;',
        '    sum = sum * 10000 + ((word & 255) * 100 + (word >> 16));',
        `    if (next === ${end}) { ${name} = sum; break; }`,
        '  }',
        '}',
      ].join('\n'),
    );
    return name;
  });
}

/** Number, parseFloat or parseInt of a slice. They agree on plain digits, and each has its own way with the rest. */
export function parsed(trace: Trace, slice: Slice, how: 'toNumber' | 'toFloat' | 'toInteger', radix = 0): Dynamic {
  const { sample, start, end } = slice;
  const digits = digitsOf(trace, slice);
  const other = `rt.${how}(bytes, ${start}, ${end}${how === 'toInteger' ? `, ${radix}` : ''})`;
  const value =
    how === 'toNumber'
      ? Number(sample)
      : how === 'toFloat'
        ? Number.parseFloat(sample)
        : Number.parseInt(sample, radix);
  return trace.dynamic(`${digits} >= 0 ? ${digits} : ${other}`, value);
}
