import { driverClasses } from '../../closure/classes.js';
import { ByteReader } from '../../values/codec/byte-reader.js';
import { Decoder } from '../../values/codec/decoder.js';
import { resultTooLarge } from '../../values/errors.js';
import type { Collected } from '../executor/task.js';

/** What a job's tasks have sent to the driver. It stays as bytes until all are in. */
export class Results {
  private readonly byPartition = new Map<number, Collected | undefined>();
  private readonly decoder = new Decoder(driverClasses);
  private size = 0;

  constructor(private readonly largest: number) {}

  set(partition: number, result: Collected | undefined): void {
    this.size += (result?.size ?? 0) - (this.byPartition.get(partition)?.size ?? 0);
    this.byPartition.set(partition, result);
    if (this.size > this.largest) throw resultTooLarge(this.largest);
  }

  decode(partition: number): unknown[] {
    const records: unknown[] = [];
    for (const frame of this.byPartition.get(partition)?.frames ?? []) {
      const input = new ByteReader(frame);
      while (input.position < frame.length) records.push(this.decoder.decode(input));
    }
    return records;
  }
}
