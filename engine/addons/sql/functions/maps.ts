// Maps and structs. DuckDB, like Spark, fails on a key that is null or repeated.
import { mapped, structFrom, typed, when } from '../duckdb/text.js';
import { SqlError } from '../errors.js';
import { commonType, unified } from '../translate/casts.js';
import { constantOf, ifKnown, Value } from '../translate/value.js';
import { ArrayOf, BOOLEAN, MapOf, STRING, structOf } from '../types/data-type.js';
import { custom, type Family, scalar } from './definition.js';
import { splitting } from './patterns.js';

const mapType = ([{ type }]: Value[]): MapOf => type as MapOf;

/** The arguments at even places, and those at odd ones. */
function alternating(args: Value[], name: string): Value[][] {
  if (args.length % 2 !== 0) throw new SqlError(`${name} needs its arguments in pairs, but has ${args.length}.`);
  return [0, 1].map((parity) => args.filter((_, i) => i % 2 === parity));
}

const struct = (names: string[], values: Value[]): Value =>
  new Value(structFrom(values), structOf(values.map(({ type }, i) => [names[i], type])));

export const maps: Family = {
  map: custom('any*', (args, { name, zone }) => {
    const [keys, values] = alternating(args, name).map((half) => unified(half, zone, name));
    const type = new MapOf(commonType(keys, name), commonType(values, name));
    return new Value(typed(`map([${keys.join(', ')}], [${values.join(', ')}])`, type), type);
  }),
  map_from_arrays: scalar(
    'array array',
    (args) => {
      const [key, value] = args.map(({ type }) => (type as ArrayOf).elementType);
      return new MapOf(key, value);
    },
    ([keys, values]) => `map(${keys}, ${values})`,
  ),
  map_keys: scalar(
    'map',
    (args) => new ArrayOf(mapType(args).keyType),
    ([map]) => `map_keys(${map})`,
  ),
  map_values: scalar(
    'map',
    (args) => new ArrayOf(mapType(args).valueType),
    ([map]) => `map_values(${map})`,
  ),
  map_entries: scalar(
    'map',
    (args) =>
      new ArrayOf(
        structOf([
          ['key', mapType(args).keyType],
          ['value', mapType(args).valueType],
        ]),
      ),
    ([map]) => entriesOf(map),
  ),
  map_contains_key: scalar('map any', BOOLEAN, ([map, key], { name, zone }) => {
    const [keys, sought] = unified(
      [
        new Value(`map_keys(${map})`, new ArrayOf(mapType([map]).keyType)),
        new Value(`[${key}]`, new ArrayOf(key.type)),
      ],
      zone,
      name,
    );
    return `list_contains(${keys}, ${sought}[1])`;
  }),
  str_to_map: scalar(
    'string string string',
    new MapOf(STRING, STRING),
    ([s, between, within]) => {
      const entry = (pair: string) =>
        splitting(pair, within, (source) => {
          const key = `regexp_split_to_array(${pair}, ${source})[1]`;
          const rest = `substr(${pair}, length(${key}) + length(regexp_extract(${pair}, ${source})) + 1)`;
          return `{key: ${key}, value: ${when(`regexp_matches(${pair}, ${source})`, rest)}}`;
        });
      return ifKnown(
        [s, between, within],
        splitting(
          s,
          between,
          (source) => `map_from_entries(${mapped(`regexp_split_to_array(${s}, ${source})`, entry)})`,
        ),
      );
    },
    { defaults: [',', ':'] },
  ),
  struct: custom('any any*', (args) =>
    struct(
      args.map(({ attribute, name }, i) => (attribute ? name : `col${i + 1}`)),
      args,
    ),
  ),
  named_struct: custom('any any any*', (args, { name }) => {
    const [names, values] = alternating(args, name);
    return struct(
      names.map((field) => String(constantOf(field, 'A field name'))),
      values,
    );
  }),
};

export function entriesOf(map: Value): string {
  return mapped(`map_entries(${map})`, (pair) => structFrom([`${pair}['key']`, `${pair}['value']`]));
}
