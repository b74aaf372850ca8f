import { SqlError } from '../errors.js';
import { DEEPEST_TYPE, MOST_REPEATED, tooDeep } from '../limits.js';

export type AtomicKind =
  'void' | 'boolean' | 'tinyint' | 'smallint' | 'int' | 'bigint' | 'float' | 'double' | 'string' | 'date' | 'timestamp';

export type DataType = Atomic | Decimal | ArrayOf | MapOf | Struct;

export interface Field {
  readonly name: string;
  readonly dataType: DataType;
  readonly nullable: boolean;
}

abstract class Printable {
  /** The type as SQL spells it, such as `array<int>`. */
  abstract simpleString(): string;

  toString(): string {
    return this.simpleString();
  }
}

export function partsOf(type: DataType): DataType[] {
  if (type.kind === 'array') return [type.elementType];
  if (type.kind === 'map') return [type.keyType, type.valueType];
  return type.kind === 'struct' ? type.fields.map(({ dataType }) => dataType) : [];
}

/** No type is made that is too much for the many functions that recurse on one. */
function checkNesting(type: DataType): void {
  let count = 0;
  for (let level = partsOf(type), depth = 1; level.length > 0; level = level.flatMap(partsOf), depth++) {
    count += level.length;
    if (depth > DEEPEST_TYPE) throw tooDeep('A type', DEEPEST_TYPE);
    if (count > MOST_REPEATED) throw new SqlError(`A type has more than ${MOST_REPEATED} parts, which is the limit.`);
  }
}

export class Atomic extends Printable {
  constructor(readonly kind: AtomicKind) {
    super();
  }

  simpleString(): string {
    return this.kind;
  }
}

export class Decimal extends Printable {
  readonly kind = 'decimal';

  constructor(
    readonly precision = 10,
    readonly scale = 0,
  ) {
    super();
    if (
      ![precision, scale].every(Number.isInteger) ||
      precision < 1 ||
      precision > 38 ||
      scale < 0 ||
      scale > precision
    ) {
      throw new SqlError(`${this} needs a precision from 1 to 38, and a scale from 0 to the precision.`);
    }
  }

  simpleString(): string {
    return `decimal(${this.precision},${this.scale})`;
  }
}

export class ArrayOf extends Printable {
  readonly kind = 'array';

  constructor(readonly elementType: DataType) {
    super();
    checkNesting(this);
  }

  simpleString(): string {
    return `array<${this.elementType}>`;
  }
}

export class MapOf extends Printable {
  readonly kind = 'map';

  constructor(
    readonly keyType: DataType,
    readonly valueType: DataType,
  ) {
    super();
    checkNesting(this);
  }

  simpleString(): string {
    return `map<${this.keyType},${this.valueType}>`;
  }
}

export class Struct extends Printable {
  readonly kind = 'struct';

  constructor(readonly fields: readonly Field[] = []) {
    super();
    checkNesting(this);
  }

  /** A new struct with one more field. */
  add(name: string, dataType: DataType, nullable = true): Struct {
    return new Struct([...this.fields, { name, dataType, nullable }]);
  }

  fieldNames(): string[] {
    return this.fields.map(({ name }) => name);
  }

  simpleString(): string {
    return `struct<${this.fields.map(({ name, dataType }) => `${name}:${dataType}`)}>`;
  }
}

export const VOID = new Atomic('void');
export const BOOLEAN = new Atomic('boolean');
export const TINYINT = new Atomic('tinyint');
export const SMALLINT = new Atomic('smallint');
export const INT = new Atomic('int');
export const BIGINT = new Atomic('bigint');
export const FLOAT = new Atomic('float');
export const DOUBLE = new Atomic('double');
export const STRING = new Atomic('string');
export const DATE = new Atomic('date');
export const TIMESTAMP = new Atomic('timestamp');

export const structOf = (fields: (readonly [name: string, type: DataType])[]): Struct =>
  new Struct(fields.map(([name, dataType]) => ({ name, dataType, nullable: true })));

export const isDataType = (value: unknown): value is DataType => value instanceof Printable;
export const sameType = (a: DataType, b: DataType): boolean => a === b || a.simpleString() === b.simpleString();
export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** The width of each whole-number type. */
export const BITS: Partial<Record<DataType['kind'], number>> = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };

export const isIntegral = ({ kind }: DataType): boolean => kind in BITS;
export const isFloating = ({ kind }: DataType): boolean => kind === 'float' || kind === 'double';
export const isNumeric = (type: DataType): boolean => isIntegral(type) || isFloating(type) || type.kind === 'decimal';
export const isTemporal = ({ kind }: DataType): boolean => kind === 'date' || kind === 'timestamp';
export const isNested = ({ kind }: DataType): boolean => kind === 'array' || kind === 'map' || kind === 'struct';
