import { bound, fail, mapped, quote, type Sql, when } from '../duckdb/text.js';
import { unsupported } from '../errors.js';
import { cast, unified } from '../translate/casts.js';
import { concatenated, joined } from '../translate/to-string.js';
import { constantOf, ifKnown, namesOf, Value } from '../translate/value.js';
import { ArrayOf, BOOLEAN, INT, STRING } from '../types/data-type.js';
import { coerced, custom, type Definition, type Family, scalar } from './definition.js';

const LARGEST_INT = 2 ** 31 - 1;

/** Capitals that are more than one letter. DuckDB maps each letter to one. */
const EXPANDING = 'ßŉǰΐΰևẖẗẘẙẚﬀﬁﬂﬃﬄﬅﬆ';
const UNMAPPED = '[\\x{1f50}-\\x{1f56}\\x{1f80}-\\x{1ffc}\\x{fb13}-\\x{fb17}]';
const isAscii = (s: Sql): string => `strlen(${s}) = length(${s})`;

function upper(s: Sql): string {
  const expanded = [...EXPANDING].reduce(
    (sql, letter) => `replace(${sql}, '${letter}', '${letter.toUpperCase()}')`,
    `${s}`,
  );
  const refusal = fail('The capitals of polytonic Greek and of Armenian ligatures are not supported.', s);
  return when(isAscii(s), `upper(${s})`, `regexp_matches(${s}, '${UNMAPPED}')`, refusal, `upper(${expanded})`);
}

export function lower(s: Sql): string {
  const finalSigma = `regexp_replace(replace(${s}, 'İ', 'i\u0307'), '([\\p{Lu}\\p{Ll}])Σ([^\\p{Lu}\\p{Ll}]|$)', '\\1ς\\2', 'g')`;
  return when(isAscii(s), `lower(${s})`, `lower(${finalSigma})`);
}

/** Of a letter whose capital is two, such as ß, only the first stays a capital. */
function titleCase(letter: Sql): string {
  const capitals = bound(upper(letter), (all) => `left(${all}, 1) || lower(substr(${all}, 2))`);
  return when(
    `${letter} IN ('ǆ', 'ǉ', 'ǌ', 'ǳ')`,
    `chr(unicode(${letter}) - 1)`,
    `regexp_matches(${letter}, '\\p{Georgian}')`,
    letter,
    capitals,
  );
}

/** Spark counts from 1, takes 0 as 1, and counts a negative start from the end even if that is before the beginning. */
function substring(s: Sql, from: Value | number, count: Sql): string {
  const known = typeof from === 'number' ? from : Number(from.constant ?? Number.NaN);
  const length = when(`${count} < 0`, '0', `CAST(${count} AS BIGINT)`);
  if (known >= 0) return `substr(${s}, ${Math.max(1, known)}, ${length})`;
  const start = when(`${from} > 0`, `${from} - 1`, `${from} < 0`, `length(${s}) + ${from}`, `${from}`);
  return `substr(left(${s}, ${when(`${start} + ${length} < 0`, '0', `${start} + ${length}`)}), greatest(${start}, 0) + 1)`;
}

const trimming = (fn: string, side: string): Definition =>
  scalar(
    'string string?',
    STRING,
    ([first, second]) => (second ? `${fn}(${second}, ${first})` : `${fn}(${first}, ' ')`),
    {
      label: ([first, second]) => (second ? `TRIM(${side} ${first.name} FROM ${second.name})` : `${fn}(${first.name})`),
    },
  );

const splitAt = (s: Sql, separator: Sql): string =>
  when(`${separator} = ''`, `[${s}]`, `string_split(${s}, ${separator})`);

function outerParts(s: Value, separator: Value, n: Value): string {
  const text = constantOf(separator, 'A separator of substring_index') ?? '';
  const parts = `string_split(${s}, ${separator})`;
  const chosen = when(
    `${n} > 0`,
    `list_slice(${parts}, 1, ${n})`,
    `list_slice(${parts}, greatest(len(${parts}) + ${n}, 0) + 1, -1)`,
  );
  // Spark counts separators that overlap, as in ':::' for '::', and splitting does not find those.
  const overlaps = text
    .split('')
    .flatMap((_, i) =>
      i > 0 && text.startsWith(text.slice(i)) ? `contains(${s}, ${quote(text.slice(0, i) + text)})` : [],
    );
  const refusal =
    overlaps.length > 0
      ? [overlaps.join(' OR '), fail('substring_index over separators that overlap is not supported.', s)]
      : [];
  return ifKnown([s, separator, n], when(`${n} = 0 OR ${separator} = ''`, "''", ...refusal, joined(chosen, separator)));
}

export const strings: Family = {
  'length char_length character_length len': scalar('string', INT, ([s]) => `length(${s})`),
  octet_length: scalar('string', INT, ([s]) => `strlen(${s})`),
  bit_length: scalar('string', INT, ([s]) => `strlen(${s}) * 8`),
  'upper ucase': scalar('string', STRING, ([s]) => upper(s)),
  'lower lcase': scalar('string', STRING, ([s]) => lower(s)),
  initcap: scalar('string', STRING, ([s]) =>
    joined(
      mapped(`string_split(${lower(s)}, ' ')`, (word) => `${titleCase(`left(${word}, 1)`)} || substr(${word}, 2)`),
      "' '",
    ),
  ),
  trim: trimming('trim', 'BOTH'),
  ltrim: trimming('ltrim', 'LEADING'),
  rtrim: trimming('rtrim', 'TRAILING'),
  btrim: scalar('string string?', STRING, ([s, characters]) => `trim(${s}, ${characters ?? "' '"})`),
  'substring substr': scalar('string int int', STRING, ([s, from, count]) => substring(s, from, count), {
    defaults: [LARGEST_INT],
  }),
  'left right': scalar('string int', STRING, ([s, n], { name }) => `${name}(${s}, ${when(`${n} < 0`, '0', n)})`),
  overlay: scalar(
    'string string int int',
    STRING,
    ([s, piece, at, count]) => {
      const resume = new Value(`(${at} + ${when(`${count} < 0`, `length(${piece})`, count)})`, INT);
      return `${substring(s, 1, `(${at} - 1)`)} || ${piece} || ${substring(s, resume, String(LARGEST_INT))}`;
    },
    { defaults: [-1] },
  ),
  reverse: custom('any', ([value], { name, zone }) => {
    if (value.type.kind === 'array') return new Value(ifKnown([value], `list_reverse(${value})`), value.type);
    // DuckDB's own reverse keeps a letter and its accent together.
    return new Value(joined(`list_reverse(string_split(${coerced(value, 'string', name, zone)}, ''))`, "''"), STRING);
  }),
  concat: custom('any any*', (args, { name, zone }) => {
    if (!args.some(({ type }) => type.kind === 'array')) {
      return new Value(concatenated(args.map((arg) => coerced(arg, 'string', name, zone).sql)), STRING);
    }
    const lists = unified(args, zone, name);
    return new Value(ifKnown(lists, `list_concat(${lists.join(', ')})`), lists[0].type);
  }),
  concat_ws: scalar('string any*', STRING, ([separator, ...parts], { name, zone }) => {
    if (parts.length > 0 && parts.every(({ type }) => type.kind !== 'array')) {
      return `concat_ws(${separator}, ${parts.map((part) => coerced(part, 'string', name, zone)).join(', ')})`;
    }
    const lists = parts.map((part) =>
      part.type.kind === 'array' ? cast(part, new ArrayOf(STRING), zone) : `[${coerced(part, 'string', name, zone)}]`,
    );
    return joined(`list_concat(${['CAST([] AS VARCHAR[])', ...lists].join(', ')})`, separator);
  }),
  'lpad rpad': scalar(
    'string int string',
    STRING,
    ([s, n, pad], { name }) =>
      when(`${pad} = ''`, `left(${s}, ${when(`${n} < 0`, '0', n)})`, `${name}(${s}, ${n}, ${pad})`),
    { defaults: [' '] },
  ),
  repeat: scalar('string int', STRING, ([s, n]) => `repeat(${s}, ${n})`),
  space: scalar('int', STRING, ([n]) => `repeat(' ', ${n})`),
  'chr char': scalar('bigint', STRING, ([n]) => when(`${n} < 0`, "''", `chr(CAST(${n} % 256 AS INT))`)),
  ascii: scalar('string', INT, ([s]) => when(`${s} = ''`, '0', `unicode(${s})`)),
  instr: scalar('string string', INT, ([s, sought]) => `strpos(${s}, ${sought})`),
  'locate position': scalar(
    'string string int',
    INT,
    ([sought, s, from]) => {
      const found = bound(`strpos(substr(${s}, ${from}), ${sought})`, (at) =>
        when(`${at} = 0`, '0', `${at} + ${from} - 1`),
      );
      return when(`${from} IS NULL`, '0', ifKnown([sought, s], when(`${from} < 1`, '0', `${sought} = ''`, '1', found)));
    },
    { defaults: [1] },
  ),
  replace: scalar('string string string', STRING, (args) => `replace(${args.join(', ')})`, { defaults: [''] }),
  translate: scalar('string string string', STRING, (args) => `translate(${args.join(', ')})`),
  contains: scalar('string string', BOOLEAN, ([s, part]) => `contains(${s}, ${part})`),
  startswith: scalar('string string', BOOLEAN, ([s, part]) => `starts_with(${s}, ${part})`),
  endswith: scalar('string string', BOOLEAN, ([s, part]) => `ends_with(${s}, ${part})`),
  substring_index: scalar('string string int', STRING, ([s, separator, n]) => outerParts(s, separator, n)),
  split_part: scalar('string string int', STRING, (args) => {
    const [s, separator, n] = args;
    return ifKnown(
      args,
      when(
        `${n} = 0`,
        fail('split_part counts from 1, and has no part 0.'),
        `coalesce(list_extract(${splitAt(s, separator)}, ${n}), '')`,
      ),
    );
  }),
  find_in_set: scalar('string string', INT, ([sought, s]) =>
    ifKnown([sought, s], `coalesce(list_position(string_split(${s}, ','), ${sought}), 0)`),
  ),
  elt: scalar('int string string*', STRING, ([n, ...choices]) =>
    when(
      `${n} NOT BETWEEN 1 AND ${choices.length}`,
      fail(`elt has only ${choices.length} choices.`, n),
      `list_extract([${choices.join(', ')}], ${n})`,
    ),
  ),
  md5: scalar('string', STRING, ([s]) => `md5(${s})`),
  'sha1 sha': scalar('string', STRING, ([s]) => `sha1(${s})`),
  sha2: scalar('string int', STRING, (args) => {
    if (!['0', '256'].includes(`${args[1].constant}`))
      throw unsupported(`sha2(${namesOf(args)})`, 'Only 256 bits are.');
    return `sha256(${args[0]})`;
  }),
  base64: scalar(
    'string',
    STRING,
    ([s]) => `rtrim(regexp_replace(base64(encode(${s})), '(.{76})', '\\1\r\n', 'g'), '\r\n')`,
  ),
  hex: scalar(
    'any',
    STRING,
    ([value], { name, zone }) =>
      `hex(${coerced(value, value.type.kind === 'string' ? 'string' : 'bigint', name, zone)})`,
  ),
  bin: scalar('bigint', STRING, ([n]) => `bin(${n})`),
};
