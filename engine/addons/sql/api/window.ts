import { SqlError } from '../errors.js';
import type { WindowSpec as Spec } from '../syntax/tree.js';
import { type ColumnOrName, nodeOf, sortKeyOf } from './column.js';

/** The rows that a function sees when it is given to `Column.over`. */
export class WindowSpec {
  readonly unboundedPreceding = Number.NEGATIVE_INFINITY;
  readonly unboundedFollowing = Number.POSITIVE_INFINITY;
  readonly currentRow = 0;

  constructor(readonly spec: Spec) {}

  partitionBy(...columns: ColumnOrName[]): WindowSpec {
    return new WindowSpec({ ...this.spec, partitionBy: columns.map(nodeOf) });
  }

  orderBy(...columns: ColumnOrName[]): WindowSpec {
    return new WindowSpec({ ...this.spec, orderBy: columns.map(sortKeyOf) });
  }

  rowsBetween(start: number, end: number): WindowSpec {
    return this.framed('ROWS', start, end);
  }

  rangeBetween(start: number, end: number): WindowSpec {
    return this.framed('RANGE', start, end);
  }

  private framed(unit: 'ROWS' | 'RANGE', start: number, end: number): WindowSpec {
    if (![start, end].every((offset) => Math.trunc(offset) === offset)) {
      throw new SqlError(`A window frame needs whole numbers, but has ${start} and ${end}.`);
    }
    return new WindowSpec({ ...this.spec, frame: { unit, start, end } });
  }
}

export const Window = new WindowSpec({ partitionBy: [], orderBy: [] });
