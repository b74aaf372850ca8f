/** Regular expressions that are one character class, which a table of bytes can stand for. */

import { digitsOf } from './numbers.js';
import { isAscii, sizeOf } from './slices.js';
import type { Trace } from './trace.js';
import type { Slice, Value } from './values.js';

export interface ClassPattern {
  /** 1 for each ASCII character of the class. */
  table: Uint8Array;
  /** Matches one character of the class. */
  member: RegExp;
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
    return { table, member: test, repeat, anchors: start + end } as ClassPattern;
  });
}

const WIDE_SPACE = /[^\S\0-\x7f]/;
let wideCharacters: string | undefined;
const wideMembers = new Map<string, 0 | 1 | undefined>();

/** 1 if the class has all characters beyond ASCII, and 0 if it has none. White space is left out of the question. */
function wideMembership(member: RegExp): 0 | 1 | undefined {
  if (member.unicode) return undefined;
  if (!wideMembers.has(String(member))) {
    wideCharacters ??= Buffer.from(Uint16Array.from({ length: 0xff80 }, (_, i) => 0x80 + i).buffer)
      .toString('utf16le')
      .replace(/\s/g, '');
    const others = wideCharacters.replace(new RegExp(member, `${member.flags}g`), '').length;
    wideMembers.set(String(member), others === 0 ? 1 : others === wideCharacters.length ? 0 : undefined);
  }
  return wideMembers.get(String(member));
}

/** A table that is right for every byte of the slice on this path, if there is one. */
export function tableFor(trace: Trace, { table, member, repeat }: ClassPattern, slice: Slice): Uint8Array | undefined {
  if (isAscii(trace, slice)) return table;
  const wide = wideMembership(member);
  // A character of several bytes would count as several, which only a run of them hides.
  if (wide === undefined || (wide === 1 && repeat === '') || WIDE_SPACE.test(slice.sample)) return undefined;
  trace.assume(`!rt.hasWideSpace(bytes, ${slice.start}, ${slice.end})`);
  return trace.shared.once(`wide ${member}`, () => table.slice().fill(wide, 128));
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
