// Values as Spark prints them.

import { bound, fieldOf, mapped, type Sql, when } from '../duckdb/text.js';
import { balanced } from '../syntax/chains.js';
import type { DataType } from '../types/data-type.js';
import type { Zone } from './zone.js';

/** DuckDB would nest `a || b || c` as deep as it is long. */
export const concatenated = (texts: string[]): string => balanced(texts, (a, b) => `(${a} || ${b})`);

/** Java turns to exponents outside 0.001 to 10 million. DuckDB finds the digits. */
function floatingText(sql: Sql): string {
  const scientific = bound(`CAST(abs(${sql}) AS VARCHAR)`, (text) => {
    const exponent = when(
      `contains(${text}, 'e')`,
      `CAST(split_part(${text}, 'e', 2) AS INT)`,
      `starts_with(${text}, '0.')`,
      `length(ltrim(${text}, '0.')) - length(${text}) + 1`,
      `strpos(${text}, '.') - 2`,
    );
    return bound(
      `trim(replace(split_part(${text}, 'e', 1), '.', ''), '0')`,
      (digits) => `left(${digits}, 1) || '.' || coalesce(nullif(substr(${digits}, 2), ''), '0') || 'E' || ${exponent}`,
    );
  });
  const sign = when(`${sql} < 0`, "'-'", "''");
  return when(
    `${sql} = 0 OR abs(${sql}) >= 0.001 AND abs(${sql}) < 1e7`,
    `CAST(${sql} AS VARCHAR)`,
    `isnan(${sql})`,
    "'NaN'",
    `${sign} || ${when(`isinf(${sql})`, "'Infinity'", scientific)}`,
  );
}

/** `missing` is what stands for a null inside an array, map or struct. */
export function textOf(sql: Sql, type: DataType, zone: Zone, missing = 'null'): string {
  const inner = (part: string, partType: DataType) =>
    `coalesce(${textOf(part, partType, zone, missing)}, '${missing}')`;
  switch (type.kind) {
    case 'string':
      return String(sql);
    case 'float':
    case 'double':
      return floatingText(sql);
    case 'decimal':
      // DuckDB leaves out the zero before the point where the type has no room for it.
      return type.precision > type.scale
        ? `CAST(${sql} AS VARCHAR)`
        : `regexp_replace(CAST(${sql} AS VARCHAR), '^(-?)\\.', '\\10.')`;
    case 'date':
    case 'timestamp': {
      const text = `CAST(${type.kind === 'date' ? sql : zone.toLocal(sql)} AS VARCHAR)`;
      return bound(text, (time) => when(`${time}[5] = '-'`, time, `'+' || ${time}`));
    }
    case 'array':
      return `('[' || ${joined(
        mapped(sql, (item) => inner(item, type.elementType)),
        "', '",
      )} || ']')`;
    case 'map': {
      const entry = (pair: string) =>
        `${inner(`${pair}['key']`, type.keyType)} || ' -> ' || ${inner(`${pair}['value']`, type.valueType)}`;
      return `('{' || ${joined(mapped(`map_entries(${sql})`, entry), "', '")} || '}')`;
    }
    case 'struct': {
      const fields = type.fields.map(({ dataType }, i) => inner(fieldOf(sql, i), dataType));
      return when(`${sql} IS NOT NULL`, `'{' || concat_ws(', ', ${fields.join(', ')}) || '}'`);
    }
    default:
      return `CAST(${sql} AS VARCHAR)`;
  }
}

/** The strings of a list that are not null, with a separator between them. */
export function joined(list: Sql, separator: Sql): string {
  const glued = (items: string, glue: Sql) => `coalesce(list_aggregate(${items}, 'string_agg', ${glue}), '')`;
  if (typeof separator === 'string') return bound(list, (all) => when(`${all} IS NOT NULL`, glued(all, separator)));
  // string_agg takes only a constant, so any other separator goes before each item, and the first is cut off.
  const prefixed = (all: string) =>
    glued(
      mapped(all, (item) => `${separator} || ${item}`),
      "''",
    );
  return bound(list, (all) => when(`${all} IS NOT NULL`, `substr(${prefixed(all)}, length(${separator}) + 1)`));
}
