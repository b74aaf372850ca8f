import { isDeepStrictEqual } from 'node:util';
import { KindlingError } from 'kindling-rdd';

/** One record. Tasks get this class with the functions that use it, so it may import only what they have. */
export class GenericRow {
  constructor(
    readonly values: readonly unknown[],
    /** Missing from a row that was made by `Row(...)`. */
    readonly names?: readonly string[],
  ) {}

  get length(): number {
    return this.values.length;
  }

  fieldIndex(name: string): number {
    const names = this.names ?? [];
    const exact = names.indexOf(name);
    const index = exact >= 0 ? exact : names.findIndex((known) => known.toLowerCase() === name.toLowerCase());
    if (index >= 0) return index;
    throw new KindlingError(
      `The row has no field ${name}. ${this.names ? `It has ${names.join(', ')}.` : 'Its fields have only positions.'}`,
    );
  }

  /** By position, from 0, or by name. */
  get(field: number | string): unknown {
    const value = this.values[typeof field === 'string' ? this.fieldIndex(field) : field];
    if (value !== undefined || typeof field === 'string' || field in this.values) return value ?? null;
    throw new KindlingError(`The row has ${this.values.length} fields, so it has no field ${field}.`);
  }

  /** Like `get`. The type is taken on trust. */
  getAs<T>(field: number | string): T {
    return this.get(field) as T;
  }

  isNullAt(field: number | string): boolean {
    return this.get(field) === null;
  }

  getString(field: number | string): string | null {
    const value = this.get(field);
    if (value === null || typeof value === 'string') return value;
    throw this.mismatch(field, 'a string');
  }

  getInt(field: number | string): number {
    const value = this.get(field);
    if (typeof value === 'number' && (value | 0) === value) return value;
    throw this.mismatch(field, 'an int');
  }

  /** A number while that is exact, and a bigint past 2^53. */
  getLong(field: number | string): number | bigint {
    const value = this.get(field);
    if (typeof value === 'bigint' || Number.isSafeInteger(value)) return value as number | bigint;
    throw this.mismatch(field, 'a whole number');
  }

  getDouble(field: number | string): number {
    const value = this.get(field);
    if (typeof value === 'number') return value;
    throw this.mismatch(field, 'a number');
  }

  getBoolean(field: number | string): boolean {
    const value = this.get(field);
    if (typeof value === 'boolean') return value;
    throw this.mismatch(field, 'a boolean');
  }

  toArray(): unknown[] {
    return [...this.values];
  }

  /** The fields by name. */
  toObject(): Record<string, unknown> {
    return Object.fromEntries(this.values.map((value, i) => [this.names?.[i] ?? `_${i + 1}`, value]));
  }

  /** As in Spark, rows with the same values are equal whatever their names. */
  equals(other: unknown): boolean {
    const comparable = (value: unknown): unknown =>
      value instanceof GenericRow
        ? value.values.map(comparable)
        : Array.isArray(value)
          ? value.map(comparable)
          : (value ?? null);
    return other instanceof GenericRow && isDeepStrictEqual(comparable(this), comparable(other));
  }

  hashCode(): string {
    return this.toString();
  }

  toString(): string {
    return `[${this.values.map((value) => (value instanceof Date ? value.toISOString() : String(value ?? null)))}]`;
  }

  private mismatch(field: number | string, wanted: string): KindlingError {
    const value = this.get(field);
    const found = value === null ? 'null. Test it with isNullAt first' : `the ${typeof value} ${value}, not ${wanted}`;
    return new KindlingError(`Field ${field} of the row is ${found}.`);
  }
}

export type Row = GenericRow;

/** A row of these values, for `createDataFrame`. */
export function Row(...values: unknown[]): Row {
  return new GenericRow(values);
}

Row.prototype = GenericRow.prototype;
