// The rows of a query, as they arrive from Spark.
import type { Row } from '../api/row.js';
import { rowDecoder } from '../bridge/decoding.js';
import { tooLargeToCollect } from '../errors.js';
import type { Message, SparkType } from './connect.js';
import type { Action } from './planner.js';
import { schemaOf } from './schema.js';
import type { Settings } from './server-state.js';

export interface Query<T> {
  relation: Message;
  settings: Settings;
  /** Is called before the first row, and throws if rows of that type cannot be had. */
  decoderFor(type: SparkType): (values: unknown[]) => T;
}

export type Batches<T> = AsyncGenerator<{ rows: T[]; bytes: number }, void>;

export const asRows = (type: SparkType): ((values: unknown[]) => Row) => rowDecoder(schemaOf(type));

export async function* batchesOf<T>({ relation, settings, decoderFor }: Query<T>, action: Action): Batches<T> {
  const { server, signal } = action;
  let onSchema: (type: SparkType) => void;
  const schema = new Promise<SparkType>((resolve) => {
    onSchema = resolve;
  });
  let decode: (values: unknown[]) => T;
  const prepare = (type: SparkType): void => {
    decode = decoderFor(type);
    onSchema(type);
  };
  const batches = server.client.batches(relation, { signal, onSchema: prepare });
  try {
    // Spark sends the schema when it has analysed the query, after which the settings are free to change.
    const [first] = await server.under(settings, async () => {
      const next = batches.next();
      await Promise.race([next, schema]);
      return [next];
    });
    for (let batch = await first; !batch.done; batch = await batches.next()) {
      yield { rows: batch.value.rows.map((values) => decode(values)), bytes: batch.value.bytes };
    }
  } finally {
    await batches.return(undefined);
  }
}

export async function gathered<T>(batches: Batches<T>, largest: number): Promise<T[]> {
  const all: T[] = [];
  let size = 0;
  for await (const { rows, bytes } of batches) {
    size += bytes;
    if (size > largest) throw tooLargeToCollect();
    for (const row of rows) all.push(row);
  }
  return all;
}
