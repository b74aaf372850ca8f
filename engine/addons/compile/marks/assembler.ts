/** Just enough of WebAssembly's binary format to write one function as nested expressions, with no toolchain. */

export type Code = number[];

export const I32 = 0x7f;
export const I64 = 0x7e;

/** LEB128 of a number that is not negative, in a form that reads the same signed and unsigned. */
function leb(value: number): Code {
  return value < 64 ? [value] : [(value & 127) | 128, ...leb(value >>> 7)];
}

function operator(...opcode: number[]): (...operands: Code[]) => Code {
  return (...operands) => [...operands.flat(), ...opcode];
}

export const get = (local: number): Code => [0x20, local];
export const set = (local: number, value: Code): Code => [...value, 0x21, local];

export const i32 = {
  constant: (value: number): Code => [0x41, ...leb(value)],
  store: (offset: number, address: Code, value: Code): Code => [...address, ...value, 0x36, 2, ...leb(offset)],
  atLeast: operator(0x4f),
  add: operator(0x6a),
  shiftLeft: operator(0x74),
  fromI64: operator(0xa7),
};

export const i64 = {
  constant: (value: number): Code => [0x42, ...leb(value)],
  isZero: operator(0x50),
  trailingZeros: operator(0x7a),
  subtract: operator(0x7d),
  and: operator(0x83),
  or: operator(0x84),
  shiftLeft: operator(0x86),
  shiftRight: operator(0x88),
  fromI32: operator(0xad),
};

/** Operations on sixteen bytes at once. */
export const bytes16 = {
  load: (offset: number, address: Code): Code => [...address, 0xfd, 0x00, 0, ...leb(offset)],
  repeat: operator(0xfd, 0x0f),
  equal: operator(0xfd, 0x23),
  bitmask: operator(0xfd, 0x64),
};

export function until(condition: Code, ...body: Code[]): Code {
  const [block, loop, noResult, branch, branchIf, end] = [0x02, 0x03, 0x40, 0x0c, 0x0d, 0x0b];
  return [block, noResult, loop, noResult, ...condition, branchIf, 1, ...body.flat(), branch, 0, end, end];
}

const sized = (content: Code): Code => [...leb(content.length), ...content];
const name = (text: string): Code => sized([...Buffer.from(text)]);

/** A module that exports `memory`, and `run`, which takes and returns 32-bit integers. */
export function assemble(pages: number, parameters: number, locals: number[], ...body: Code[]): Uint8Array {
  const section = (id: number, ...entries: Code[]): Code => [id, ...sized([entries.length, ...entries.flat()])];
  return Uint8Array.from([
    ...Buffer.from('\0asm\x01\0\0\0'),
    ...section(1, [0x60, ...sized(Array(parameters).fill(I32)), ...sized([I32])]),
    ...section(3, [0]),
    ...section(5, [0, ...leb(pages)]),
    ...section(7, [...name('memory'), 2, 0], [...name('run'), 0, 0]),
    ...section(10, sized([locals.length, ...locals.flatMap((type) => [1, type]), ...body.flat(), 0x0b])),
  ]);
}
