import type { Combiner } from '../../../core/shuffle/combiner.js';
import { PACKED } from '../../../core/shuffle/rows.js';
import type { ShuffleWriter } from '../../../core/shuffle/writer.js';
import { CACHED_STRINGS, type DictionaryReader } from '../batches/dictionary.js';
import type { ReadCode } from '../batches/read-code.js';

const SMALL_NUMBERS = 4096;
const touched = new Int32Array(256);

/**
 * Remembers which row of a combiner's table a key has, so that the key is not encoded, hashed and looked up again.
 * It does so for small numbers, and for the strings of a cached block, which are numbered. A note is a row's place plus one.
 */
export class KnownKeys {
  readonly numbers = new Int32Array(SMALL_NUMBERS);
  dictionaries: DictionaryReader[] = [];
  private hasNotes = false;
  /** Those of the last new key. */
  private lastNotes: Int32Array | undefined;

  constructor(
    private readonly writer: ShuffleWriter,
    readonly combiner: Combiner,
  ) {}

  /** Adds a pair the usual way. If there are `notes`, the key's row goes there. */
  add(key: unknown, value: unknown, notes: Int32Array | undefined, place: number): void {
    const { combiner } = this;
    const { table } = combiner;
    const { count, top } = table;
    this.writer.add([key, value]);
    if (!this.rowsStand() || !notes) return;
    notes[place] = (table.count > count ? top : table.find(combiner.builder.rows, 0)) + 1;
    this.hasNotes = true;
    this.lastNotes = notes;
  }

  update(row: number, merged: unknown): void {
    this.combiner.update(row, merged);
    this.rowsStand();
  }

  /**
   * Brings what the next records will need into the processor's cache, if this dictionary gives the keys. No read here
   * waits for another, so the waits overlap. After a record of another size the numbers are nonsense, which does no harm.
   */
  prefetch(dictionary: number, view: DataView, first: number, stride: number, stop: number): void {
    const { notes } = this.dictionaries[dictionary];
    const { table } = this.combiner;
    if (notes !== this.lastNotes || table.count < CACHED_STRINGS) return;
    const { bytes } = table.rows;
    let count = 0;
    for (let at = first; at + 4 <= stop && count < touched.length; at += stride) {
      const number = view.getInt32(at, true);
      if (number >= 0 && number < notes.length) touched[count++] = notes[number];
    }
    let seen = 0;
    for (let i = 0; i < count; i++) seen ^= bytes[touched[i]] ^ bytes[touched[i] + 24];
    // Keeping what was read stops V8 from dropping the reads.
    touched[0] = seen;
  }

  /** A row keeps its place until the table is emptied. */
  private rowsStand(): boolean {
    if (this.combiner.table.count > 0) return true;
    if (this.hasNotes)
      for (const notes of [this.numbers, ...this.dictionaries.map(({ notes }) => notes)]) notes.fill(0);
    this.hasNotes = false;
    return false;
  }
}

/** The lines that merge `pair` into `known`, a KnownKeys, with the function `end`. */
export function combineCode(pair: string, strings: ReadCode['strings']): string {
  // Unlike `===` and `typeof`, `Object.is` need not fetch a string from memory to see that it is itself.
  const byString = strings.map(
    ({ text, number, dictionary }) =>
      `if (Object.is(key, ${text})) { notes = notes${dictionary}; place = ${number}; } else `,
  );
  return `const key = ${pair}[0], value = ${pair}[1];
    let notes, place = 0;
    ${byString.join('')}if (typeof key === 'number' && (key & ${SMALL_NUMBERS - 1}) === key) {
      notes = known.numbers;
      place = key & ${SMALL_NUMBERS - 1};
    }
    const row = notes === undefined ? -1 : notes[place] - 1;
    if (row < 0) {
      known.add(key, value, notes, place);
    } else {
      const { combiner } = known, { rows } = combiner.table, own = rows.view;
      if ((own.getInt32(row + 8, true) & 3) === ${PACKED} && combiner.packing.layout.kind === 'number') {
        const valueAt = row + 12 + own.getInt32(row + 4, true);
        const merged = end(own.getFloat64(valueAt, true), value);
        if (typeof merged === 'number') { own.setFloat64(valueAt, merged, true); combiner.hits++; }
        else known.update(row, merged);
      } else {
        known.update(row, end(combiner.valueAt(rows, row), value));
      }
    }`;
}
