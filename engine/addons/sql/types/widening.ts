// The type in which two values meet, by the rules of Spark's ANSI mode.
import {
  ArrayOf,
  BIGINT,
  BITS,
  type DataType,
  Decimal,
  DOUBLE,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  isTemporal,
  MapOf,
  type Struct,
  sameName,
  sameType,
  structOf,
  TIMESTAMP,
} from './data-type.js';

const DIGITS: Record<string, number> = { tinyint: 3, smallint: 5, int: 10, bigint: 20 };

/** The decimal that holds every value of a whole-number type. */
export const asDecimal = (type: DataType): Decimal => (type.kind === 'decimal' ? type : new Decimal(DIGITS[type.kind]));

/** Past 38 digits the fraction gives way, but not below `leastScale`. */
export function fitted(precision: number, scale: number, leastScale = 6): Decimal {
  if (precision <= 38) return new Decimal(precision, scale);
  return new Decimal(38, Math.max(38 - (precision - scale), Math.min(scale, leastScale)));
}

export function wider(a: DataType, b: DataType): DataType | undefined {
  if (sameType(a, b) || b.kind === 'void') return a;
  if (a.kind === 'void') return b;
  if (a.kind === 'string' || b.kind === 'string') return forString(a.kind === 'string' ? b : a);
  if (isNumeric(a) && isNumeric(b)) return widerNumber(a, b);
  if (isTemporal(a) && isTemporal(b)) return TIMESTAMP;
  if (a.kind === 'array' && b.kind === 'array') {
    const element = wider(a.elementType, b.elementType);
    return element && new ArrayOf(element);
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const [key, value] = [wider(a.keyType, b.keyType), wider(a.valueType, b.valueType)];
    return key && value && new MapOf(key, value);
  }
  return a.kind === 'struct' && b.kind === 'struct' ? widerStruct(a, b) : undefined;
}

function forString(other: DataType): DataType | undefined {
  if (isNumeric(other)) return isIntegral(other) ? BIGINT : DOUBLE;
  return isNested(other) ? undefined : other;
}

function widerNumber(a: DataType, b: DataType): DataType {
  if (isFloating(a) || isFloating(b)) return DOUBLE;
  if (isIntegral(a) && isIntegral(b)) return Number(BITS[a.kind]) > Number(BITS[b.kind]) ? a : b;
  const [x, y] = [asDecimal(a), asDecimal(b)];
  const scale = Math.max(x.scale, y.scale);
  return fitted(Math.max(x.precision - x.scale, y.precision - y.scale) + scale, scale, 0);
}

function widerStruct(a: Struct, b: Struct): Struct | undefined {
  if (a.fields.length !== b.fields.length) return undefined;
  const fields: [string, DataType][] = [];
  for (const [i, { name, dataType }] of a.fields.entries()) {
    const type = sameName(name, b.fields[i].name) ? wider(dataType, b.fields[i].dataType) : undefined;
    if (!type) return undefined;
    fields.push([name, type]);
  }
  return structOf(fields);
}
