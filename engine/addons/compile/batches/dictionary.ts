/**
 * The strings of one place in a shape. A record holds a string's number, and a frame brings the strings that are new in
 * it: how many earlier ones still count (4), the size of the new ones (4), and each as the codec writes it, in whole words.
 */
import { isAscii } from 'node:buffer';
import { MULTIPLIER } from '../../../core/shuffle/rows.js';
import type { ByteReader } from '../../../values/codec/byte-reader.js';
import { ByteWriter } from '../../../values/codec/byte-writer.js';
import { UTF8 } from '../../../values/codec/tags.js';

const FIRST_SLOTS = 64;
/** A slot is a hash, where the string starts plus one, and its number. */
const SLOT = 3;
/** What a string takes beside its text, in the writer's slots or on a reader's heap. */
const OVERHEAD = 48;
const TRIAL_STRINGS = 1 << 16;
/** A longer part of a string is a view, which would keep the whole alive. */
const LONGEST_COPIED = 12;
const LONGEST_QUEUE = 128;
const MOST_QUEUED_BYTES = 4096;
/** A dictionary with fewer strings stays in the processor's cache. */
export const CACHED_STRINGS = 4096;
const touched = new Int32Array(3 * LONGEST_QUEUE);

export class DictionaryWriter {
  private text = new ByteWriter(256);
  private slots = new Int32Array(SLOT * FIRST_SLOTS);
  private mask = FIRST_SLOTS - 1;
  private count = 0;
  private repeats = 0;
  /** Off once strings have proved not to repeat. Each frame then has all its own. */
  private searching = true;
  private sent = { count: 0, bytes: 0 };
  /** The strings that wait for their numbers. Each has three entries: where its number goes, its end, and its hash. */
  private readonly queued = new ByteWriter(256);
  private readonly queue = new Int32Array(3 * LONGEST_QUEUE);
  private queueEnd = 0;

  constructor(
    /** The frame that is being made. */
    private readonly out: ByteWriter,
    /** The bytes that its dictionaries will add to it. */
    private readonly unsent: { bytes: number },
  ) {}

  get memory(): number {
    return 2 * this.text.length + OVERHEAD * this.count;
  }

  /** The string's number will be at this place in the frame by the time that it is sent. */
  add(string: string, place: number): void {
    const start = this.queued.length;
    this.queued.string(string);
    this.enqueue(start, place);
  }

  addUtf8(source: DataView, from: number, to: number, place: number): void {
    const { queued } = this;
    const start = queued.length;
    queued.byte(UTF8);
    queued.count(to - from);
    queued.range(source, from, to);
    this.enqueue(start, place);
  }

  private enqueue(start: number, place: number): void {
    const { queued, queue, queueEnd } = this;
    const { view } = queued;
    view.setInt32(queued.length, 0, true);
    const end = (queued.length + 3) & ~3;
    let hash = 0;
    for (let at = start; at < end; at += 4) {
      hash = Math.imul(hash ^ view.getInt32(at, true), MULTIPLIER);
      hash ^= hash >>> 15;
    }
    queue[queueEnd] = place;
    queue[queueEnd + 1] = queued.length = end;
    queue[queueEnd + 2] = hash;
    this.queueEnd += 3;
    if (this.queueEnd === queue.length || end > MOST_QUEUED_BYTES) this.settle();
  }

  /** The frame has been cut back to `length`. */
  takeBack(length: number): void {
    while (this.queueEnd > 0 && this.queue[this.queueEnd - 3] >= length) this.queueEnd -= 3;
    this.queued.length = this.queueEnd > 0 ? this.queue[this.queueEnd - 2] : 0;
  }

  /** Adds to the frame what is new since the last. */
  send(): void {
    this.settle();
    const { out, text, sent, count } = this;
    out.int32(sent.count);
    out.int32(text.length - sent.bytes);
    out.raw(text.bytes.subarray(sent.bytes, text.length));
    this.sent = { count, bytes: text.length };
    if (!this.searching || (count > TRIAL_STRINGS && this.repeats < count / 16)) this.clear();
  }

  /** Only between frames. */
  clear(): void {
    if (this.searching) {
      this.searching = this.repeats >= this.count / 16;
      this.text = new ByteWriter(256);
      this.slots = new Int32Array(SLOT * FIRST_SLOTS);
      this.mask = FIRST_SLOTS - 1;
    }
    this.text.length = this.count = this.repeats = 0;
    this.sent = { count: 0, bytes: 0 };
  }

  private settle(): void {
    const { queue, queueEnd, slots, mask } = this;
    if (this.searching && this.count > CACHED_STRINGS) {
      // A search waits twice for main memory. Here no read waits for another, so the waits overlap.
      const { bytes } = this.text;
      for (let i = 0; i < queueEnd; i += 3) touched[i] = slots[SLOT * (queue[i + 2] & mask) + 1];
      for (let i = 0; i < queueEnd; i += 3) touched[i] = bytes[touched[i]];
    }
    const { view } = this.out;
    for (let i = 0, start = 0; i < queueEnd; start = queue[i + 1], i += 3) {
      const end = queue[i + 1];
      view.setInt32(queue[i], this.searching ? this.search(start, end, queue[i + 2]) : this.keep(start, end), true);
    }
    this.queueEnd = this.queued.length = 0;
  }

  private search(start: number, end: number, hash: number): number {
    const { slots, mask } = this;
    const own = this.text.view;
    const { view } = this.queued;
    let slot = hash & mask;
    for (; slots[SLOT * slot + 1] !== 0; slot = (slot + 1) & mask) {
      if (slots[SLOT * slot] !== hash) continue;
      // A string starts with its size, so the first words tell apart two of different sizes.
      let other = slots[SLOT * slot + 1] - 1;
      let at = start;
      for (; at < end && view.getInt32(at, true) === own.getInt32(other, true); at += 4) other += 4;
      if (at < end) continue;
      this.repeats++;
      return slots[SLOT * slot + 2];
    }
    slots[SLOT * slot] = hash;
    slots[SLOT * slot + 1] = this.text.length + 1;
    slots[SLOT * slot + 2] = this.count;
    if (2 * this.count >= mask) this.grow();
    return this.keep(start, end);
  }

  private keep(start: number, end: number): number {
    this.text.range(this.queued.view, start, end);
    this.unsent.bytes += end - start;
    return this.count++;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = 2 * this.mask + 1;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[SLOT * slot + 1] !== 0) slot = (slot + 1) & mask;
      for (let i = 0; i < SLOT; i++) slots[SLOT * slot + i] = old[from + i];
    }
    this.slots = slots;
    this.mask = mask;
  }
}

export class DictionaryReader {
  strings: string[] = [];
  /** For each string, a number that the reader may keep with it. It starts as 0. */
  notes = new Int32Array(0);

  /** Takes in what `send` wrote, or only passes over it. */
  receive(input: ByteReader, wanted: boolean): void {
    const kept = input.int32();
    const size = input.int32();
    const start = input.position;
    input.position += size;
    if (!wanted) return;
    if (kept === 0) {
      this.strings = [];
      this.notes.fill(0);
    }
    this.decode(input, start, start + size);
    input.position = start + size;
    if (this.notes.length >= this.strings.length) return;
    const notes = new Int32Array(2 * this.strings.length);
    notes.set(this.notes);
    this.notes = notes;
  }

  private decode(input: ByteReader, start: number, end: number): void {
    const { strings } = this;
    const { bytes } = input;
    // Cutting one long string is several times as quick as a call into Node for each.
    const all = isAscii(bytes.subarray(start, end)) ? bytes.toString('latin1', start, end) : undefined;
    for (let at = 0; start + at < end; at = (at + 3) & ~3) {
      const size = bytes[start + at + 1];
      if (all !== undefined && size <= LONGEST_COPIED) {
        strings.push(all.slice(at + 2, at + 2 + size));
        at += 2 + size;
      } else {
        input.position = start + at;
        strings.push(input.string());
        at = input.position - start;
      }
    }
  }
}
