import { merged, type Shape, typeOf, UNKNOWN } from '../bridge/inference.js';
import { stored } from '../bridge/records.js';
import type { Workplace } from '../duckdb/database.js';
import { unsupported } from '../errors.js';
import type { Loaded } from '../syntax/tree.js';
import { cast } from '../translate/casts.js';
import { Value } from '../translate/value.js';
import { ArrayOf, type DataType, isTemporal, MapOf, STRING, type Struct, structOf } from '../types/data-type.js';
import type { Input } from './files.js';
import { rowsOfLine, shapeOfLine, widen } from './json-records.js';
import type { Options } from './options.js';

/** Fields in the order of their names, a string where only nulls were seen, and no struct without fields. */
function settled({ kind, parts }: Shape): Shape | undefined {
  if (!parts) return { kind: kind === 'void' ? 'string' : kind };
  const kept = [...parts.keys()].sort().flatMap((name) => {
    const part = settled(parts.get(name) as Shape);
    return part ? [[name, part] as const] : [];
  });
  return kept.length > 0 ? { kind, parts: new Map(kept) } : undefined;
}

/** The type in which tasks hand a value over. */
function handedAs(type: DataType): DataType {
  if (type.kind === 'array') return new ArrayOf(handedAs(type.elementType));
  if (type.kind === 'struct') return structOf(type.fields.map(({ name, dataType }) => [name, handedAs(dataType)]));
  if (type.kind !== 'map') return isTemporal(type) || type.kind === 'decimal' ? STRING : type;
  if (type.keyType.kind !== 'string') throw unsupported(`Reading JSON as ${type}`, 'The keys must be strings.');
  return new MapOf(STRING, handedAs(type.valueType));
}

export async function readJson(
  { files, linesOf }: Input,
  { mode }: Options,
  given: Struct | undefined,
  { database, zone }: Workplace,
): Promise<Loaded> {
  if (given && mode !== 'PERMISSIVE' && String(handedAs(given)) !== String(given)) {
    throw unsupported(
      `The mode ${mode} for JSON with dates, timestamps or decimals`,
      'Read them as strings, and cast.',
    );
  }
  const lines = linesOf(files).filter((line) => line.trim() !== '');
  const merge = (a: Shape, b: Shape) => merged(a, b, widen);
  const shape = given
    ? undefined
    : settled(await lines.aggregate(UNKNOWN, (sum, line) => merge(sum, shapeOfLine(line, mode)), merge));
  const schema = given ?? (shape?.parts ? (typeOf(shape) as Struct) : structOf([]));
  const { fields } = schema;
  const handed = handedAs(schema) as Struct;
  const { sql } = await stored(
    lines.flatMap((line) => rowsOfLine(line, fields, mode)),
    handed,
    database,
  );
  const values = handed.fields.map(
    ({ dataType }, i) => `${cast(new Value(`f${i}`, dataType), fields[i].dataType, zone, true)} AS f${i}`,
  );
  return { sql: values.length > 0 ? `SELECT ${values.join(', ')} ${sql}` : sql, schema };
}
