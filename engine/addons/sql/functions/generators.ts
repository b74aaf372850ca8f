import { fieldOf, mapped, structFrom } from '../duckdb/text.js';
import { SqlError } from '../errors.js';
import { constantOf, type Value } from '../translate/value.js';
import type { Zone } from '../translate/zone.js';
import { type DataType, INT, STRING } from '../types/data-type.js';
import { jsonAt } from './json.js';
import { entriesOf } from './maps.js';

/** `list` has a struct for each row to make. */
type Generator = (
  args: Value[],
  name: string,
  zone: Zone,
) => { list: string; fields: [name: string, type: DataType][] };

const explode: Generator = (args, name) => {
  const [value] = args;
  const type = args.length === 1 ? value.type : undefined;
  if (type?.kind !== 'array' && type?.kind !== 'map') throw new SqlError(`${name} needs one array or map.`);
  const fields: [string, DataType][] =
    type.kind === 'array'
      ? [['col', type.elementType]]
      : [
          ['key', type.keyType],
          ['value', type.valueType],
        ];
  const numbered = name.startsWith('pos');
  const list = mapped(type.kind === 'array' ? value : entriesOf(value), (item, index) =>
    structFrom([
      ...(numbered ? [`CAST(${index} - 1 AS INT)`] : []),
      ...(type.kind === 'array' ? [item] : [fieldOf(item, 0), fieldOf(item, 1)]),
    ]),
  );
  return { list, fields: numbered ? [['pos', INT], ...fields] : fields };
};

const jsonTuple: Generator = ([document, ...keys], name, zone) => {
  if (keys.length === 0 || [document, ...keys].some(({ type }) => type.kind !== 'string')) {
    throw new SqlError(`${name} needs a string of JSON and at least one key.`);
  }
  const values = keys.map((key) => jsonAt(document, [String(constantOf(key, 'A key of json_tuple'))], zone));
  return { list: `[${structFrom(values)}]`, fields: keys.map((_, i) => [`c${i}`, STRING]) };
};

export const generators: ReadonlyMap<string, Generator> = new Map([
  ['explode', explode],
  ['explode_outer', explode],
  ['posexplode', explode],
  ['posexplode_outer', explode],
  ['json_tuple', jsonTuple],
]);
