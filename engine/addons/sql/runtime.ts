import type { RDD } from 'kindling-rdd';
import type { Row } from './api/row.js';
import type { Records } from './bridge/records.js';
import type { SaveMode } from './io/commit.js';
import type { OptionValue } from './io/options.js';
import type { Parameters } from './syntax/queries.js';
import type { Expression, Frame, Relation } from './syntax/tree.js';
import { Zone } from './translate/zone.js';
import type { Struct } from './types/data-type.js';

/** Calls `work` when it is first needed, and again only if that failed. */
export function once<T>(work: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => {
    result ??= work().catch((error) => {
      result = undefined;
      throw error;
    });
    return result;
  };
}

export interface Reading {
  format: 'csv' | 'json' | 'parquet' | 'text';
  paths: string[];
  options: ReadonlyMap<string, OptionValue>;
  schema?: Struct;
}

export interface Writing {
  format: 'csv' | 'json' | 'parquet';
  path: string;
  options: ReadonlyMap<string, OptionValue>;
  mode: SaveMode;
}

/** Rows with each value as the string that `show` prints, or null. */
export interface Cells {
  names: string[];
  rows: (readonly unknown[])[];
}

/** What the DataFrames of one session share, and what runs them: DuckDB (duckdb/runtime.ts) or Spark (cluster/). */
export abstract class Runtime {
  readonly views = new Map<string, Relation>();
  readonly settings = new Map<string, string>();
  private chosenZone: Zone | undefined;

  /** By default that of the process, as in Spark. */
  get zone(): Zone {
    this.chosenZone ??= Zone.local();
    return this.chosenZone;
  }

  set zone(zone: Zone) {
    this.chosenZone = zone;
  }

  // These describe, and run nothing. SQL text keeps the views that there are now.
  abstract query(text: string, parameters?: Parameters): Relation;
  abstract expression(text: string): Expression;
  abstract table(name: string): Relation;
  abstract records(records: Records, schema: () => Promise<Struct>): Relation;
  abstract read(reading: Reading): Relation;
  abstract toRdd(plan: Frame): RDD<Row>;
  abstract cache(frame: Frame): void;

  abstract schema(plan: Frame): Promise<Struct>;
  /** `plan` is a DataFrame, or one step above one. */
  abstract collect(plan: Relation): Promise<Row[]>;
  abstract iterate(plan: Frame): AsyncIterableIterator<Row>;
  /** At most `count` rows. */
  abstract cells(plan: Frame, count: number): Promise<Cells>;
  abstract write(plan: Frame, writing: Writing): Promise<void>;
  abstract uncache(frame: Frame): Promise<void>;
  /** Call it once the context has stopped. */
  abstract close(): Promise<void>;
}
