// Whether Parquet files can be one table. DuckDB casts them to a common type, even if that changes values.
import { type DataType, isFloating, isIntegral, sameName, sameType } from '../types/data-type.js';
import { asDecimal } from '../types/widening.js';

/** The whole numbers that each floating type holds exactly. */
const EXACT: Record<string, string[]> = { float: ['tinyint', 'smallint'], double: ['tinyint', 'smallint', 'int'] };

/** Whether every value of `type` is also one of `common`. */
export function fitsIn(type: DataType, common: DataType): boolean {
  if (sameType(type, common)) return true;
  if (type.kind === 'array') return common.kind === 'array' && fitsIn(type.elementType, common.elementType);
  if (type.kind === 'map') {
    return common.kind === 'map' && fitsIn(type.keyType, common.keyType) && fitsIn(type.valueType, common.valueType);
  }
  if (type.kind === 'struct') {
    const others = common.kind === 'struct' ? common.fields : [];
    return type.fields.every(({ name, dataType }) =>
      others.some((other) => sameName(other.name, name) && fitsIn(dataType, other.dataType)),
    );
  }
  if (isFloating(common)) return type.kind === 'float' || EXACT[common.kind].includes(type.kind);
  if (![type, common].every((one) => isIntegral(one) || one.kind === 'decimal')) return false;
  const [from, to] = [asDecimal(type), asDecimal(common)];
  // A bigint has 19 digits, though Spark makes room for 20.
  const digits = type.kind === 'bigint' ? 19 : from.precision - from.scale;
  return from.scale <= to.scale && digits <= to.precision - to.scale;
}
