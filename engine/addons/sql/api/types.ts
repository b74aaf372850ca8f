// Spark's names for the types.
import { SqlError } from '../errors.js';
import * as types from '../types/data-type.js';

export type DataType = types.DataType;
export type StructField = types.Field;
export type StructType = types.Struct;

/** Works with `new`, as in Java, and without, as in Scala. */
interface Maker<Arguments extends unknown[], Made> {
  (...args: Arguments): Made;
  new (...args: Arguments): Made;
}

function maker<Arguments extends unknown[], Made extends object>(
  make: (...args: Arguments) => Made,
): Maker<Arguments, Made> {
  function construct(...args: Arguments): Made {
    return make(...args);
  }
  return construct as Maker<Arguments, Made>;
}

function checked(type: DataType): DataType {
  if (types.isDataType(type)) return type;
  throw new SqlError(`Expected a type such as StringType, but got ${typeof type === 'string' ? type : typeof type}.`);
}

export const StringType: DataType = types.STRING;
export const BooleanType: DataType = types.BOOLEAN;
export const ByteType: DataType = types.TINYINT;
export const ShortType: DataType = types.SMALLINT;
export const IntegerType: DataType = types.INT;
export const LongType: DataType = types.BIGINT;
export const FloatType: DataType = types.FLOAT;
export const DoubleType: DataType = types.DOUBLE;
export const DateType: DataType = types.DATE;
export const TimestampType: DataType = types.TIMESTAMP;
export const DecimalType = maker((precision?: number, scale?: number): DataType => new types.Decimal(precision, scale));
export const ArrayType = maker((element: DataType): DataType => new types.ArrayOf(checked(element)));
export const MapType = maker(
  (key: DataType, value: DataType): DataType => new types.MapOf(checked(key), checked(value)),
);
export const StructField = maker(
  (name: string, type: DataType, nullable: boolean = true): StructField => ({
    name,
    dataType: checked(type),
    nullable,
  }),
);
export const StructType = maker((fields: readonly StructField[] = []): StructType => new types.Struct([...fields]));
