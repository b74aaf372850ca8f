import { deserialize } from 'node:v8';
import { KindlingError } from '../../values/errors.js';
import { NO_TASK, type Report, STORE } from './order.js';

const LENGTH_BYTES = 6;

export function reportsQuery(from: string): string {
  return `SELECT part, data FROM ${from} WHERE store IN ('${STORE.report}', '${STORE.failure}')`;
}

/** Each task's place in its order, and its report, as soon as all the rows of that have come. */
export async function* reportsIn(rows: AsyncIterable<Record<string, unknown>>): AsyncGenerator<[number, Report]> {
  let chunks: Buffer[] = [];
  let missing = 0;
  for await (const { part, data } of rows) {
    const chunk = Buffer.from((data as string).slice(1), 'base64');
    if (part === NO_TASK) throw new KindlingError(chunk.toString());
    if (chunks.length === 0) missing = LENGTH_BYTES + chunk.readUIntLE(0, LENGTH_BYTES);
    chunks.push(chunk);
    missing -= chunk.length;
    if (missing > 0) continue;
    const report = deserialize(Buffer.concat(chunks).subarray(LENGTH_BYTES)) as Report;
    chunks = [];
    yield [part as number, report];
  }
}
