import { bound, fail, mapped, quote, type Sql, when } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import { constantOf, ifKnown, namesOf, textValue, Value } from '../translate/value.js';
import { ArrayOf, BOOLEAN, type DataType, INT, STRING } from '../types/data-type.js';
import { type Definition, type Family, scalar, type Traits } from './definition.js';
import { javaRegex, javaReplacement, LINE_BREAK, type Regex } from './java-regex.js';
import { lower } from './strings.js';

const STRINGS = new ArrayOf(STRING);

/** Applies `sql` where the two engines agree about `$`. */
function withRegex(subject: Sql, pattern: Value, sql: (regex: Regex, source: string) => Sql): string {
  const text = constantOf(pattern, 'A regular expression');
  if (text === null) return 'NULL';
  const regex = javaRegex(text);
  const result = String(sql(regex, quote(regex.source)));
  const refusal = fail(`The $ of ${text} is not supported on a string that ends in a line break.`, subject);
  return regex.hasDollar ? when(`regexp_matches(right(${subject}, 1), '${LINE_BREAK}')`, refusal, result) : result;
}

/** For functions that go on after a match. */
function everyMatch(subject: Sql, pattern: Value, sql: (regex: Regex, source: string) => Sql): string {
  return withRegex(subject, pattern, (regex, source) => {
    if (regex.canBeEmpty)
      throw unsupported(`Finding every match of ${pattern.name}, which can be empty,`, 'Use + in place of *.');
    return sql(regex, source);
  });
}

/** DuckDB starts afresh after each separator, so it would find ^ there again. */
export function splitting(subject: Sql, pattern: Value, sql: (source: string) => Sql): string {
  return everyMatch(subject, pattern, ({ looksBack }, source) => {
    if (looksBack) throw unsupported(`Splitting at ${pattern.name}, which has an anchor or a word boundary,`);
    return sql(source);
  });
}

function groupIndex(index: Value, { groups }: Regex): string {
  const text = constantOf(index, 'A group number');
  if (text !== null && Number(text) >= 0 && Number(text) <= groups) return text;
  throw new SqlError(`The regular expression has ${groups} groups, so there is no group ${text}.`);
}

/** regexp_extract takes a number only up to 9, and names for any count. */
function group(s: Value, source: string, index: string): string {
  if (Number(index) <= 9) return `regexp_extract(${s}, ${source}, ${index})`;
  const names = Array.from({ length: Number(index) }, (_, i) => `'g${i + 1}'`);
  return `regexp_extract(${s}, ${source}, [${names}])['g${index}']`;
}

function split([s, pattern, limit]: Value[]): string {
  const most = constantOf(limit, 'A limit of split');
  if (most === null) return 'NULL';
  if (pattern.constant === '' && Number(most) <= 0) return `string_split(${s}, '')`;
  const [, plain, special] = /^(?:([^\\^$.|?*+()[\]{}]+)|\\([^\w\s]))$/.exec(pattern.constant ?? '') ?? [];
  const separator = plain ?? special;
  return splitting(s, pattern, (source) => {
    const parts = separator ? `string_split(${s}, ${quote(separator)})` : `regexp_split_to_array(${s}, ${source})`;
    if (Number(most) <= 0) return parts;
    const kept = Number(most) - 1;
    return bound(parts, (all) => {
      const passed = `list_concat(list_slice(${all}, 1, ${kept}), list_slice(regexp_extract_all(${s}, ${source}), 1, ${kept}))`;
      const rest = `substr(${s}, CAST(coalesce(list_sum(${mapped(passed, (part) => `length(${part})`)}), 0) AS BIGINT) + 1)`;
      return when(`len(${all}) > ${most}`, `list_append(list_slice(${all}, 1, ${kept}), ${rest})`, all);
    });
  });
}

function like([s, pattern, marker]: Value[]): string {
  const character = marker ? constantOf(marker, 'An ESCAPE') : '\\';
  if (character?.length !== 1) throw new SqlError('ESCAPE needs one character.');
  const code = `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const complaint = `In a LIKE pattern, ${character} must come before %, _ or itself.`;
  const escaping = `${s} LIKE ${pattern} ESCAPE ${quote(character)}`;
  if (pattern.constant === undefined) {
    const valid = `(?:[^${code}]|${code}[%_${code}])*`.replaceAll(code, `\\x{${code.slice(2)}}`);
    return when(`NOT regexp_full_match(${pattern}, '${valid}')`, fail(complaint, pattern), escaping);
  }
  if (!new RegExp(`^(?:[^${code}]|${code}[%_${code}])*$`).test(pattern.constant ?? '')) throw new SqlError(complaint);
  return pattern.constant?.includes(character) ? escaping : `${s} LIKE ${pattern}`;
}

const lowered = (value: Value): Value =>
  typeof value.constant === 'string'
    ? textValue(value.constant.toLowerCase(), STRING)
    : new Value(lower(value), STRING);

const extracting = (
  type: DataType,
  sql: (s: Value, pattern: Value, index: Value) => string,
  traits: Traits,
): Definition =>
  scalar(
    'string string int',
    type,
    ([s, pattern, index]) => (index.constant === null ? 'NULL' : sql(s, pattern, index)),
    traits,
  );

export const patterns: Family = {
  like: scalar('string string string?', BOOLEAN, like, {
    label: ([s, pattern, marker]) =>
      `${s.name} LIKE ${pattern.name}${marker && marker.name !== '\\' ? ` ESCAPE '${marker.name}'` : ''}`,
  }),
  ilike: scalar(
    'string string string?',
    BOOLEAN,
    (args) => like([...args.slice(0, 2).map(lowered), ...args.slice(2)]),
    {
      label: (args) => `ilike(${namesOf(args.slice(0, 2))})`,
    },
  ),
  'rlike regexp regexp_like': scalar(
    'string string',
    BOOLEAN,
    ([s, pattern]) => {
      const text = constantOf(pattern, 'A regular expression');
      return text === null ? 'NULL' : `regexp_matches(${s}, ${quote(javaRegex(text).test)})`;
    },
    { label: (args, name) => `${name.toUpperCase()}(${namesOf(args)})` },
  ),
  regexp_extract: extracting(
    STRING,
    (s, pattern, index) => withRegex(s, pattern, (regex, source) => group(s, source, groupIndex(index, regex))),
    { defaults: [1] },
  ),
  regexp_extract_all: extracting(
    STRINGS,
    (s, pattern, index) =>
      everyMatch(s, pattern, (regex, source) =>
        mapped(`regexp_extract_all(${s}, ${source}, ${groupIndex(index, regex)})`, (found) => `coalesce(${found}, '')`),
      ),
    { defaults: [1] },
  ),
  regexp_substr: scalar('string string', STRING, ([s, pattern]) =>
    withRegex(s, pattern, (_, source) => `nullif(regexp_extract(${s}, ${source}), '')`),
  ),
  regexp_count: scalar('string string', INT, ([s, pattern]) =>
    everyMatch(s, pattern, (_, source) => `len(regexp_extract_all(${s}, ${source}))`),
  ),
  regexp_replace: scalar(
    'string string string',
    STRING,
    ([s, pattern, replacement]) =>
      everyMatch(s, pattern, (regex, source) => {
        const text = constantOf(replacement, 'A replacement');
        return text === null ? 'NULL' : `regexp_replace(${s}, ${source}, ${quote(javaReplacement(text, regex))}, 'g')`;
      }),
    { label: (args) => `regexp_replace(${namesOf(args)}, 1)` },
  ),
  split: scalar('string string int', STRINGS, (args) => ifKnown([args[0]], split(args)), { defaults: [-1] }),
};
