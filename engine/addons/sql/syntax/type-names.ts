import { unsupported } from '../errors.js';
import * as types from '../types/data-type.js';
import { Cursor } from './cursor.js';

const ATOMIC: Record<string, types.DataType> = {
  VOID: types.VOID,
  BOOLEAN: types.BOOLEAN,
  TINYINT: types.TINYINT,
  BYTE: types.TINYINT,
  SMALLINT: types.SMALLINT,
  SHORT: types.SMALLINT,
  INT: types.INT,
  INTEGER: types.INT,
  BIGINT: types.BIGINT,
  LONG: types.BIGINT,
  FLOAT: types.FLOAT,
  REAL: types.FLOAT,
  DOUBLE: types.DOUBLE,
  STRING: types.STRING,
  DATE: types.DATE,
  TIMESTAMP: types.TIMESTAMP,
};

export function readType(cursor: Cursor): types.DataType {
  const name = cursor.name().toUpperCase();
  if (name in ATOMIC) return ATOMIC[name];
  if (['DECIMAL', 'DEC', 'NUMERIC'].includes(name)) {
    const sizes = cursor.sees('(') ? cursor.parenthesised(() => cursor.list(() => Number(cursor.next().text))) : [];
    return new types.Decimal(sizes[0], sizes[1]);
  }
  if (!['ARRAY', 'MAP', 'STRUCT'].includes(name)) throw unsupported(`The type ${name}`);
  cursor.expect('<');
  const type = cursor.nested(() => (name === 'STRUCT' ? readFields(cursor) : readCollection(cursor, name)));
  cursor.expect('>');
  return type;
}

function readCollection(cursor: Cursor, name: string): types.DataType {
  const first = readType(cursor);
  if (name === 'ARRAY') return new types.ArrayOf(first);
  cursor.expect(',');
  return new types.MapOf(first, readType(cursor));
}

function readFields(cursor: Cursor): types.Struct {
  return new types.Struct(
    cursor.list(() => {
      const name = cursor.name();
      cursor.takes(':');
      return { name, dataType: readType(cursor), nullable: !cursor.takes('NOT', 'NULL') };
    }),
  );
}

/** Such as `array<int>`. */
export function parseType(text: string): types.DataType {
  const cursor = new Cursor(text);
  return cursor.finish(readType(cursor));
}

/** Such as `ip string, bytes bigint`. */
export function parseSchema(text: string): types.Struct {
  const cursor = new Cursor(text);
  return cursor.finish(cursor.sees('STRUCT', '<') ? (readType(cursor) as types.Struct) : readFields(cursor));
}
