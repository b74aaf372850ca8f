import { compileFunction } from 'node:vm';

/**
 * A call into Node takes about 150 ns to make a string of any length. `String.fromCharCode` with a fixed number of
 * arguments takes 25 ns for six characters and 70 for 32, so short ASCII has a function for each length.
 */
const LONGEST = 48;

/** Undefined unless the bytes are all ASCII. */
type Reader = (bytes: Uint8Array, start: number) => string | undefined;

const readers = new Array<Reader | undefined>(LONGEST + 1).fill(undefined);
/** A small job would spend longer on making the functions than they save. */
let untilWorthwhile = 2000;

function readerFor(length: number): Reader {
  const names = Array.from({ length }, (_, i) => `c${i}`);
  const reads = names.map((name, i) => `const ${name} = bytes[start + ${i}];`).join('');
  const body = `${reads} return (${[0, ...names].join(' | ')}) < 128 ? String.fromCharCode(${names}) : undefined;`;
  readers[length] = compileFunction(body, ['bytes', 'start']) as Reader;
  return readers[length];
}

export function utf8At(bytes: Buffer, start: number, end: number): string {
  const length = end - start;
  const read =
    length > LONGEST ? undefined : (readers[length] ?? (--untilWorthwhile < 0 ? readerFor(length) : undefined));
  return read?.(bytes, start) ?? bytes.toString(undefined, start, end);
}
