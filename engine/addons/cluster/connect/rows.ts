// The rows in Spark's Arrow batches.
import type { Data, DataType, Decimal } from 'apache-arrow';
import { SparkError } from './errors.js';
import { library } from './libraries.js';
import type { Batch } from './messages.js';

/**
 * A bigint column has bigints, and a decimal its digits as text. A date or a timestamp is milliseconds since 1970.
 * A struct is an array of its fields, and a map an array of pairs.
 */
export interface Rows {
  names: string[];
  rows: unknown[][];
}

type Reader = (row: number) => unknown;

const DAY_MS = 86_400_000;

function decimalText(words: Uint32Array, row: number, scale: number): string {
  let bits = 0n;
  for (let word = 3; word >= 0; word--) bits = (bits << 32n) | BigInt(words[4 * row + word]);
  return `${BigInt.asIntN(128, bits)}${scale === 0 ? '' : `e-${scale}`}`;
}

/** Reads the buffers itself: Arrow's own getters drop the byte order mark that a string starts with. */
function valueReader(data: Data): Reader {
  const { Type } = library('apache-arrow');
  const { values, valueOffsets, children } = data;
  const start = (row: number) => Number(valueOffsets[row]);
  switch ((data.type as DataType).typeId) {
    case Type.Null:
      return () => null;
    case Type.Bool:
      return (row) => (values[row >> 3] & (1 << (row & 7))) !== 0;
    case Type.Int:
    case Type.Float:
      return (row) => values[row];
    case Type.Utf8:
    case Type.LargeUtf8: {
      const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
      return (row) => bytes.toString('utf8', start(row), start(row + 1));
    }
    case Type.Binary:
    case Type.LargeBinary:
      return (row) => new Uint8Array(values.buffer, values.byteOffset + start(row), start(row + 1) - start(row));
    case Type.Decimal:
      return (row) => decimalText(values, row, (data.type as Decimal).scale);
    case Type.Date:
      return (row) => values[row] * DAY_MS;
    case Type.Timestamp:
      // Microseconds, rounded down also before 1970.
      return (row) => Number(values[row] / 1000n) - (values[row] % 1000n < 0n ? 1 : 0);
    case Type.List:
    case Type.Map: {
      const item = readerOf(children[0]);
      return (row) => Array.from({ length: start(row + 1) - start(row) }, (_, i) => item(start(row) + i));
    }
    case Type.Struct: {
      const fields = children.map(readerOf);
      return (row) => fields.map((field) => field(row));
    }
    default:
      throw new SparkError(`A result has a column of Arrow's type ${data.type}, which cannot be read. Cast it.`);
  }
}

function readerOf(data: Data): Reader {
  const read = valueReader(data);
  return data.nullCount === 0 ? read : (row) => (data.getValid(row) ? read(row) : null);
}

/** Puts the chunks of each batch together, and checks that no row is lost or repeated. */
export class BatchReader {
  private chunks: Uint8Array[] = [];
  private rowCount = 0;

  /** Undefined until the last chunk of a batch. */
  add({ data = new Uint8Array(), rowCount = 0, firstRow, chunk = 0, chunks = 1 }: Batch): Rows | undefined {
    if (chunk !== this.chunks.length || (firstRow ?? this.rowCount) !== this.rowCount) throw this.damaged();
    if (this.chunks.push(data) < chunks) return undefined;
    const bytes = this.chunks.length === 1 ? data : Buffer.concat(this.chunks);
    this.chunks = [];
    const result: Rows = { names: [], rows: [] };
    for (const batch of library('apache-arrow').RecordBatchReader.from(bytes)) {
      result.names = batch.schema.fields.map(({ name }) => name);
      if (batch.numRows === 0) continue;
      const columns = batch.data.children.map(readerOf);
      for (let row = 0; row < batch.numRows; row++) result.rows.push(columns.map((column) => column(row)));
    }
    // Arrow counts rows by their columns.
    if (result.names.length === 0) result.rows = Array.from({ length: rowCount }, () => []);
    if (result.rows.length !== rowCount) throw this.damaged();
    this.rowCount += rowCount;
    return result;
  }

  finish(): void {
    if (this.chunks.length > 0) throw this.damaged();
  }

  private damaged(): SparkError {
    return new SparkError(`Spark's result is incomplete or out of order after row ${this.rowCount}. Run it again.`);
  }
}
