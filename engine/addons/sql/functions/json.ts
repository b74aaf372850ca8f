import { bound, fail, fieldOf, mapped, quote, type Sql, when } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import { DEEPEST, tooDeep } from '../limits.js';
import { joined, textOf } from '../translate/to-string.js';
import { constantOf } from '../translate/value.js';
import type { Zone } from '../translate/zone.js';
import { ArrayOf, type DataType, DOUBLE, INT, isFloating, isNested, STRING } from '../types/data-type.js';
import { formatted } from './date-patterns.js';
import { type Family, scalar } from './definition.js';

const STEP = /\.([^.[\s][^.[]*)|\['([^'?]+)'\]|\[(\d+)\]/gy;

/** What DuckDB takes outside strings, and Spark does not: a comma before the end, NaN and infinity. */
const LAX = '^(?:[^"]|"(?:[^"\\\\]|\\\\.)*")*(?:,\\s*[\\]}]|(?i:nan|inf))';

/** Spark also reads single quotes, raw control characters, and a value with more text after it. DuckDB does not. */
function whenJson(s: Sql, sql: Sql): string {
  const isDoubtful = `regexp_matches(${s}, ${quote(`(?s)^\\s*[\\[{](?:.*['\\x00-\\x1f]|.*[\\]}]\\s*[^\\s,\\]}"])`)})`;
  return when(
    `json_valid(${s})`,
    when(`NOT regexp_matches(${s}, ${quote(LAX)})`, sql),
    isDoubtful,
    fail('JSON that is not quite standard is not supported.', s),
  );
}

/** What is at the end of these keys and indexes: a string as it is, and anything else as JSON. */
export function jsonAt(s: Sql, steps: (string | number)[], zone: Zone): string {
  if (steps.length > DEEPEST) throw tooDeep('A JSON path');
  const keyStep = (key: string) => {
    if (/["\\*]/.test(key)) throw unsupported(`The JSON key ${key}`);
    return `."${key}"`;
  };
  const path = quote(`$${steps.map((step) => (typeof step === 'number' ? `[${step}]` : keyStep(step))).join('')}`);
  const text = bound(`json_extract_string(${s}, ${path})`, (found) => {
    const isFraction = `regexp_matches(${found}, '^-?\\d+[.eE]') AND json_type(${s}, ${path}) = 'DOUBLE'`;
    return when(isFraction, textOf(`CAST(${found} AS DOUBLE)`, DOUBLE, zone), found);
  });
  // Spark gives a null element as text, and a null member as NULL.
  const nullElement = when(`json_type(${s}, ${path}) = 'NULL'`, "'null'");
  return whenJson(s, typeof steps.at(-1) === 'string' ? text : `coalesce(${text}, ${nullElement})`);
}

const quoted = (sql: Sql): string => `CAST(to_json(${sql}) AS VARCHAR)`;

/** A value as Spark writes it in JSON. Null gives null, and a struct leaves out its null fields. */
export function jsonOf(sql: Sql, type: DataType, zone: Zone): string {
  const orNull = (part: string, partType: DataType) => `coalesce(${jsonOf(part, partType, zone)}, 'null')`;
  switch (type.kind) {
    case 'array':
      return `('[' || ${joined(
        mapped(sql, (item) => orNull(item, type.elementType)),
        "','",
      )} || ']')`;
    case 'map': {
      if (!['string', 'int', 'bigint'].includes(type.keyType.kind))
        throw unsupported(`JSON for a map with ${type.keyType} keys`);
      const member = (pair: string) =>
        `${quoted(`CAST(${pair}['key'] AS VARCHAR)`)} || ':' || ${orNull(`${pair}['value']`, type.valueType)}`;
      return `('{' || ${joined(mapped(`map_entries(${sql})`, member), "','")} || '}')`;
    }
    case 'struct':
      return bound(sql, (all) => {
        const members = type.fields.map(
          ({ name, dataType }, i) =>
            `${quote(`${JSON.stringify(name)}:`)} || ${jsonOf(fieldOf(all, i), dataType, zone)}`,
        );
        return when(`${all} IS NOT NULL`, `'{' || concat_ws(',', ${members.join(', ')}) || '}'`);
      });
    case 'timestamp':
      return quoted(formatted(sql, "yyyy-MM-dd'T'HH:mm:ss.SSSXXX", zone));
    case 'string':
    case 'date':
      return quoted(sql);
    default: {
      const text = textOf(sql, type, zone);
      return isFloating(type) ? when(`isfinite(${sql})`, text, quoted(text)) : text;
    }
  }
}

export const json: Family = {
  get_json_object: scalar('string string', STRING, ([s, path], { zone }) => {
    const text = constantOf(path, 'A JSON path');
    if (!text?.startsWith('$')) return 'NULL';
    const steps = [...text.slice(1).matchAll(STEP)];
    if (text !== `$${steps.map(([step]) => step).join('')}`)
      throw unsupported(`The JSON path ${text}`, 'It may have keys and indexes.');
    return jsonAt(
      s,
      steps.map(([, key, quotedKey, index]) => key ?? quotedKey ?? Number(index)),
      zone,
    );
  }),
  json_array_length: scalar('string', INT, ([s]) =>
    whenJson(s, when(`json_type(${s}) = 'ARRAY'`, `json_array_length(${s})`)),
  ),
  json_object_keys: scalar('string', new ArrayOf(STRING), ([s]) =>
    whenJson(s, when(`json_type(${s}) = 'OBJECT'`, `json_keys(${s})`)),
  ),
  to_json: scalar('any', STRING, ([value], { zone }) => {
    if (!isNested(value.type))
      throw new SqlError(`to_json needs a struct, map or array, but ${value.name} is ${value.type}.`);
    return jsonOf(value, value.type, zone);
  }),
};
