import { heapSize } from '../../values/size.js';

const SAMPLE = 8;

/** Values that live on the heap, with a running estimate of their size. */
export class HeldValues {
  values: unknown[] = [];
  bytes = 0;
  private untilEstimate = 1;

  /** Notes that `value` was added or changed. The estimate is renewed more often as `room` runs out. */
  touched(value: unknown, room: number): void {
    if (--this.untilEstimate > 0) return;
    const { values } = this;
    const step = Math.ceil(values.length / SAMPLE);
    let sampled = 0;
    for (let i = 0; i < values.length; i += step) sampled += heapSize(values[i]);
    const mean = sampled / Math.ceil(values.length / step);
    // A sample would miss the one value of a hot key, which is the likeliest to have been touched.
    this.bytes = Math.round(Math.max(mean * values.length, heapSize(value)));
    this.untilEstimate = Math.min(1024, 4 + values.length * 16, Math.max(8, (room - this.bytes) / (8 * mean))) | 0;
  }

  clear(): void {
    this.values = [];
    this.bytes = 0;
    this.untilEstimate = 1;
  }
}
