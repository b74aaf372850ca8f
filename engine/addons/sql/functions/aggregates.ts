import { fail, filtered, structFrom, typed, when } from '../duckdb/text.js';
import { SqlError } from '../errors.js';
import { quotient, unscaled } from '../translate/arithmetic.js';
import { cast, orderable } from '../translate/casts.js';
import { constantOf, ifKnown, namesOf, Value } from '../translate/value.js';
import {
  ArrayOf,
  BIGINT,
  BOOLEAN,
  type DataType,
  Decimal,
  DOUBLE,
  isIntegral,
  isNested,
  isNumeric,
} from '../types/data-type.js';
import { aggregate, custom, type Definition, type Family, type Invocation, LIKE_FIRST } from './definition.js';

const sumType = ([{ type }]: Value[]): DataType =>
  type.kind === 'decimal'
    ? new Decimal(Math.min(38, type.precision + 10), type.scale)
    : isIntegral(type)
      ? BIGINT
      : DOUBLE;
const meanType = ([{ type }]: Value[]): DataType =>
  type.kind === 'decimal' ? new Decimal(Math.min(38, type.precision + 4), Math.min(38, type.scale + 4)) : DOUBLE;
const listType = ([{ type }]: Value[]): DataType => new ArrayOf(type);

const direct = (takes: string, returns: DataType | typeof LIKE_FIRST, fn?: string): Definition =>
  aggregate(takes, returns, (args, { name, summarise }) => summarise(fn ?? name, ...args));

const collected = (value: Value, { summarise }: Invocation): string =>
  `coalesce(${filtered(summarise('list', value), (item) => `${item} IS NOT NULL`)}, [])`;

const extreme = (fn: string, value: Value, key: Value, { summarise }: Invocation): string =>
  summarise(`arg_${fn}_null`, value, orderable(key, key.type));

const edge = (end: 'first' | 'last'): Definition =>
  aggregate(
    'any boolean?',
    LIKE_FIRST,
    ([value, flag], call) => {
      const skips = call.ignoreNulls || (flag !== undefined && constantOf(flag, `The flag of ${call.name}`) === 'true');
      if (call.isWindow) return call.summarise(`${end}_value`, `${value}${skips ? ' IGNORE NULLS' : ''}`);
      if (!skips) return call.summarise(end, value);
      return end === 'first' ? call.summarise('any_value', value) : `${collected(value, call)}[-1]`;
    },
    {
      canIgnoreNulls: true,
      label: ([value], name, ignoreNulls) => `${ignoreNulls && name !== 'any_value' ? end : name}(${value.name})`,
    },
  );

/** `fn` is quantile_cont or quantile_disc. `share` is one number, or an array of them. */
function quantiles(fn: string, value: Value, share: Value, { name, zone, summarise }: Invocation): Value {
  const isList = share.type.kind === 'array';
  if (!isNumeric(share.type.kind === 'array' ? share.type.elementType : share.type))
    throw new SqlError(`${name} needs shares from 0 to 1.`);
  const shares = cast(share, isList ? new ArrayOf(DOUBLE) : DOUBLE, zone);
  const type = isList ? new ArrayOf(value.type) : value.type;
  const sql = summarise(fn, value, shares);
  // DuckDB takes a negative share as one from the other end.
  const least = isList ? `list_min(${shares})` : shares;
  return new Value(typed(when(`${least} < 0`, fail(`${name} needs shares from 0 to 1.`), sql), type), type);
}

export const aggregates: Family = {
  count: aggregate('any any*', BIGINT, (args, { summarise }) =>
    summarise('count', args.length === 1 ? args[0] : ifKnown(args, structFrom(args))),
  ),
  count_if: aggregate('boolean', BIGINT, ([test], { summarise }) => summarise('count', when(test, '1'))),
  sum: aggregate('number', sumType, ([x], { summarise }) => summarise('sum', x)),
  'avg mean': aggregate('number', meanType, (args, { summarise }) => {
    const [[x], type] = [args, meanType(args)];
    if (x.type.kind !== 'decimal' || type.kind !== 'decimal') return summarise('avg', x);
    return quotient(
      unscaled(summarise('sum', x), x.type.scale),
      `CAST(${summarise('count', x)} AS HUGEINT)`,
      type.scale - x.type.scale,
      type,
    );
  }),
  'min max': aggregate('any', LIKE_FIRST, ([x], call) =>
    isNested(x.type) ? extreme(call.name, x, x, call) : call.summarise(call.name, x),
  ),
  'min_by max_by': aggregate('any any', LIKE_FIRST, ([value, key], call) =>
    extreme(call.name.slice(0, 3), value, key, call),
  ),
  'first first_value any_value': edge('first'),
  'last last_value': edge('last'),
  'stddev stddev_samp std': direct('double', DOUBLE, 'stddev_samp'),
  'variance var_samp': direct('double', DOUBLE, 'var_samp'),
  'stddev_pop var_pop': direct('double', DOUBLE),
  'covar_pop covar_samp': direct('double double', DOUBLE),
  corr: aggregate('double double', DOUBLE, ([x, y], { summarise }) => {
    const correlation = summarise('corr', x, y);
    const isFlat = `isnan(${correlation}) AND NOT isnan(${summarise('covar_pop', x, y)})`;
    return when(`${summarise('regr_count', x, y)} > 1 AND NOT (${isFlat})`, correlation);
  }),
  median: aggregate('double', DOUBLE, ([x], { summarise }) => summarise('quantile_cont', x, '0.5')),
  percentile: custom(
    'double any',
    ([x, share], call) => quantiles('quantile_cont', x, share, call),
    { label: (args) => `percentile(${namesOf(args)}, 1)` },
    'aggregate',
  ),
  // The exact answer is within any accuracy that was asked for.
  'percentile_approx approx_percentile': custom(
    'number any int',
    ([x, share], call) => quantiles('quantile_disc', x, share, call),
    { defaults: [10_000] },
    'aggregate',
  ),
  'bool_and every': direct('boolean', BOOLEAN, 'bool_and'),
  'bool_or some any': direct('boolean', BOOLEAN, 'bool_or'),
  'bit_and bit_or bit_xor': direct('whole', LIKE_FIRST),
  'collect_list array_agg': aggregate('any', listType, ([x], call) => collected(x, call), { shownAs: 'collect_list' }),
  collect_set: aggregate('any', listType, ([x], call) => `list_distinct(${collected(x, call)})`),
};
