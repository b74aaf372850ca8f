// Functions of instants, and of their text.
import { fail, quote, type Sql, typed, when } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import { cast, wholeSeconds } from '../translate/casts.js';
import { MONTHS, plusMonths, plusSeconds, SECONDS } from '../translate/intervals.js';
import { constantOf, ifKnown, namesOf, textValue, Value } from '../translate/value.js';
import { Zone } from '../translate/zone.js';
import { BIGINT, DATE, isTemporal, STRING, TIMESTAMP } from '../types/data-type.js';
import { formatted, parsedWith } from './date-patterns.js';
import { CALENDAR_UNITS } from './dates.js';
import { coerced, type Family, type Invocation, scalar } from './definition.js';

const USUAL = 'yyyy-MM-dd HH:mm:ss';
const NOW = "timezone('UTC', now())";
const DAY_UNITS: Record<string, string> = { ...CALENDAR_UNITS, DAY: 'day', DD: 'day' };
const CLOCK_UNITS = ['HOUR', 'MINUTE', 'SECOND', 'MILLISECOND', 'MICROSECOND'];

function instantOf(value: Value, pattern: Value | undefined, { name, zone }: Invocation): Value {
  const lenient = name.startsWith('try_');
  if (!pattern || isTemporal(value.type)) return cast(value, TIMESTAMP, zone, lenient);
  const text = constantOf(pattern, 'A date pattern');
  if (text === null) return new Value(typed('NULL', TIMESTAMP), TIMESTAMP);
  const s = coerced(value, 'string', name, zone);
  const complaint = fail(
    `${value.name} does not match the date pattern ${text}. To get NULL for it, use try_to_timestamp.`,
    s,
  );
  const sql = parsedWith(s, text, zone);
  return new Value(lenient ? sql : `coalesce(${sql}, ${ifKnown([s], complaint)})`, TIMESTAMP);
}

function shown(instant: Sql, pattern: Value, zone: Zone): string {
  const text = constantOf(pattern, 'A date pattern');
  return text === null ? 'NULL' : formatted(instant, text, zone);
}

function unitOf(unit: Value, name: string, allowed: Record<string, number>): string {
  const text = String(unit.constant).toUpperCase();
  if (!(text in allowed)) throw unsupported(`The unit ${unit.name} of ${name}`);
  return text;
}

export const timestamps: Family = {
  'current_timestamp now': scalar('', TIMESTAMP, () => NOW),
  current_date: scalar('', DATE, (_, { zone }) => zone.toLocal(NOW)),
  current_timezone: scalar('', STRING, (_, { zone }) => quote(zone.id)),
  'to_timestamp try_to_timestamp': scalar('any string?', TIMESTAMP, ([value, pattern], call) =>
    instantOf(value, pattern, call),
  ),
  to_date: scalar('any string?', DATE, ([value, pattern], call) =>
    cast(pattern ? instantOf(value, pattern, call) : value, DATE, call.zone),
  ),
  'unix_timestamp to_unix_timestamp': scalar(
    'any? string?',
    BIGINT,
    ([value, pattern], call) => {
      if (!value && call.name !== 'unix_timestamp') throw new SqlError(`${call.name} needs an argument.`);
      return `epoch_us(${value ? instantOf(value, pattern ?? textValue(USUAL, STRING), call) : NOW}) // 1000000`;
    },
    {
      label: ([value, pattern], name) => `${name}(${value?.name ?? 'current_timestamp()'}, ${pattern?.name ?? USUAL})`,
    },
  ),
  from_unixtime: scalar(
    'bigint string',
    STRING,
    ([seconds, pattern], { zone }) => shown(cast(seconds, TIMESTAMP, zone), pattern, zone),
    { defaults: [USUAL] },
  ),
  date_format: scalar('timestamp string', STRING, ([time, pattern], { zone }) => shown(time, pattern, zone)),
  unix_seconds: scalar('timestamp', BIGINT, ([time]) => wholeSeconds(time)),
  unix_millis: scalar(
    'timestamp',
    BIGINT,
    ([time]) => `(epoch_us(${time}) - (epoch_us(${time}) % 1000 + 1000) % 1000) // 1000`,
  ),
  unix_micros: scalar('timestamp', BIGINT, ([time]) => `epoch_us(${time})`),
  timestamp_seconds: scalar('number!', TIMESTAMP, ([seconds], { zone }) => cast(seconds, TIMESTAMP, zone)),
  timestamp_millis: scalar('whole!', TIMESTAMP, ([millis]) => `make_timestamp(${typed(millis, BIGINT)} * 1000)`),
  timestamp_micros: scalar('whole!', TIMESTAMP, ([micros]) => `make_timestamp(${typed(micros, BIGINT)})`),
  make_timestamp: scalar('int int int int int decimal(16,6)', TIMESTAMP, (args, { zone }) => {
    const [year, month, day, hour, minute, second] = args;
    const isValid = `${hour} BETWEEN 0 AND 23 AND ${minute} BETWEEN 0 AND 59 AND ${second} BETWEEN 0 AND 60`;
    const micros = `CAST((${hour} * 3600 + ${minute} * 60 + ${second}) * 1000000 AS BIGINT)`;
    const local = `(make_date(${year}, ${month}, ${day}) + to_microseconds(${micros}))`;
    return ifKnown(
      args,
      when(isValid, zone.toInstant(local), fail(`make_timestamp(${namesOf(args)}) has no such time of day.`)),
    );
  }),
  date_trunc: scalar('string timestamp', TIMESTAMP, ([unit, time], { zone }) => {
    const text = String(constantOf(unit, 'A unit')).toUpperCase();
    if (CLOCK_UNITS.includes(text)) return zone.adjusted(time, (local) => `date_trunc('${text}', ${local})`);
    return text in DAY_UNITS
      ? zone.toInstant(typed(`date_trunc('${DAY_UNITS[text]}', ${zone.toLocal(time)})`, TIMESTAMP))
      : 'NULL';
  }),
  'from_utc_timestamp to_utc_timestamp': scalar('timestamp string', TIMESTAMP, ([time, place], { name }) => {
    const id = constantOf(place, 'A time zone');
    return id === null ? 'NULL' : new Zone(id)[name.startsWith('from') ? 'toLocal' : 'toInstant'](time);
  }),
  timestampadd: scalar('string bigint timestamp', TIMESTAMP, ([unit, amount, time], { name, zone }) => {
    const text = unitOf(unit, name, { ...MONTHS, ...SECONDS });
    if (SECONDS[text] < SECONDS.DAY) return `${time} + to_seconds(${amount} * ${SECONDS[text]})`;
    return text in MONTHS
      ? plusMonths(time, `${amount} * ${MONTHS[text]}`, zone)
      : plusSeconds(time, `${amount} * ${SECONDS[text]}`, zone);
  }),
  timestampdiff: scalar(
    'string timestamp timestamp',
    BIGINT,
    ([unit, start, end], { name, zone }) =>
      `(epoch_us(${zone.toLocal(end)}) - epoch_us(${zone.toLocal(start)})) // ${SECONDS[unitOf(unit, name, SECONDS)] * 1e6}`,
  ),
};
