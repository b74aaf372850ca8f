import { bound, fail, fieldOf, filtered, mapped, type Sql, structFrom, typed, when } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import { lookUp } from '../translate/access.js';
import { cast, commonType, orderable, unified } from '../translate/casts.js';
import { condition } from '../translate/operators.js';
import { joined } from '../translate/to-string.js';
import { ifKnown, Value } from '../translate/value.js';
import { ArrayOf, BIGINT, BOOLEAN, type DataType, INT, isIntegral, isNested, STRING } from '../types/data-type.js';
import { coerced, custom, type Definition, type Family, type Invocation, LIKE_FIRST, scalar } from './definition.js';

const elementOf = ([{ type }]: Value[]): DataType => (type as ArrayOf).elementType;
const hasNull = (list: Sql): string => `list_count(${list}) < len(${list})`;
const known = (list: Sql): string => filtered(list, (item) => `${item} IS NOT NULL`);
/** Unlike list_contains, list_position finds a null. */
const holds = (list: Sql, item: Sql): string => `list_position(${list}, ${item}) IS NOT NULL`;
const distinct = (list: Sql): string =>
  bound(list, (all) => filtered(all, (item, i) => `list_position(${all}, ${item}) = ${i}`));

function sorted(list: Sql, element: DataType, order: string, nulls: string): string {
  if (!isNested(element)) return `list_sort(${list}, '${order}', 'NULLS ${nulls}')`;
  const keyed = mapped(list, (item) => when(`${item} IS NOT NULL`, structFrom([orderable(item, element), item])));
  return mapped(`list_sort(${keyed}, '${order}', 'NULLS ${nulls}')`, (pair) => fieldOf(pair, 1));
}

/** A function of two arrays, or of an array and an element, which are first given one element type. */
function onElements(
  second: 'array' | 'any',
  returns: DataType | undefined,
  sql: (a: Value, b: Value, call: Invocation) => string,
): Definition {
  return custom(`array ${second}`, ([list, other], call) => {
    const types = [elementOf([list]), second === 'array' ? elementOf([other]) : other.type];
    const element = commonType(
      types.map((type) => ({ type })),
      call.name,
    );
    if (types.some(({ kind }) => kind === 'string') && element.kind !== 'string')
      throw new SqlError(`${call.name} mixes ${types.join(' and ')}.`);
    const array = new ArrayOf(element);
    const result = sql(
      cast(list, array, call.zone),
      cast(other, second === 'array' ? array : element, call.zone),
      call,
    );
    return new Value(typed(result, returns ?? array), returns ?? array);
  });
}

const elementAt = custom('any any', ([container, key], { name, zone }) => {
  if (container.type.kind === 'map') return lookUp(container, key, zone);
  const [list, i] = [coerced(container, 'array', name, zone), coerced(key, 'int', name, zone)];
  const outside =
    name === 'element_at'
      ? fail(`The index is outside ${list.name}. To get NULL instead, use try_element_at.`, i)
      : 'NULL';
  const zero = ifKnown([list], fail(`${name} counts from 1, and has no element 0.`));
  return new Value(
    when(`${i} = 0`, zero, `abs(${i}) > len(${list})`, outside, `list_extract(${list}, ${i})`),
    elementOf([list]),
  );
});

/** The lambda of `call` on an element and its index. */
const applied = (args: Value[], { apply }: Invocation, item: string, index: string): Value =>
  apply([item, elementOf(args)], [`CAST(${index} - 1 AS INT)`, INT]);

/** `decisive` is the outcome that one element settles. Short of that, a null leaves the answer open. */
const quantifier = (decisive: boolean): Definition =>
  scalar(
    'array',
    BOOLEAN,
    (args, call) => {
      const outcomes = mapped(args[0], (item) => condition(call.apply([item, elementOf(args)]), call.name));
      return bound(outcomes, (all) =>
        when(`list_contains(${all}, ${decisive})`, `${decisive}`, `NOT (${hasNull(all)})`, `${!decisive}`),
      );
    },
    { takesLambda: true },
  );

export const arrays: Family = {
  array: custom('any*', (args, { name, zone }) => {
    const type = new ArrayOf(commonType(args, name));
    return new Value(typed(`[${unified(args, zone, name).join(', ')}]`, type), type);
  }),
  'size cardinality': scalar('any', INT, ([value], { name, zone }) =>
    value.type.kind === 'map' ? `cardinality(${value})` : `len(${coerced(value, 'array', name, zone)})`,
  ),
  array_size: scalar('array', INT, ([list]) => `len(${list})`),
  'element_at try_element_at': elementAt,
  get: scalar('array int', elementOf, ([list, i]) =>
    when(`${i} >= 0`, `list_extract(${list}, CAST(${i} AS BIGINT) + 1)`),
  ),
  slice: scalar('array int int', LIKE_FIRST, (args) => {
    const [list, from, count] = args;
    const start = when(`${from} < 0`, `len(${list}) + ${from} + 1`, `CAST(${from} AS BIGINT)`);
    const invalid = fail('slice needs a start other than 0, and a length of at least 0.');
    return ifKnown(
      args,
      when(
        `${from} = 0 OR ${count} < 0`,
        invalid,
        `${start} < 1 OR ${count} = 0`,
        '[]',
        `list_slice(${list}, ${start}, ${start} + ${count} - 1)`,
      ),
    );
  }),
  array_contains: onElements('any', BOOLEAN, (list, item) => {
    if (item.constant === null)
      throw new SqlError('array_contains cannot look for NULL. Use exists(array, x -> x IS NULL).');
    return ifKnown([item], when(`list_contains(${list}, ${item})`, 'true', `NOT (${hasNull(list)})`, 'false'));
  }),
  array_position: onElements('any', BIGINT, (list, item) =>
    ifKnown([list, item], `coalesce(list_position(${list}, ${item}), 0)`),
  ),
  array_remove: onElements('any', undefined, (list, item) =>
    ifKnown(
      [item],
      filtered(list, (x) => `${x} IS DISTINCT FROM ${item}`),
    ),
  ),
  array_append: onElements('any', undefined, (list, item) => ifKnown([list], `list_append(${list}, ${item})`)),
  array_prepend: onElements('any', undefined, (list, item) => ifKnown([list], `list_prepend(${item}, ${list})`)),
  array_union: onElements('array', undefined, (a, b) => ifKnown([a, b], distinct(`list_concat(${a}, ${b})`))),
  array_intersect: onElements('array', undefined, (a, b) => ifKnown([b], distinct(filtered(a, (x) => holds(b, x))))),
  array_except: onElements('array', undefined, (a, b) =>
    ifKnown([b], distinct(filtered(a, (x) => `NOT ${holds(b, x)}`))),
  ),
  arrays_overlap: onElements('array', BOOLEAN, (a, b) =>
    ifKnown(
      [a, b],
      when(
        `list_has_any(${a}, ${b})`,
        'true',
        `len(${a}) = 0 OR len(${b}) = 0 OR NOT (${hasNull(a)} OR ${hasNull(b)})`,
        'false',
      ),
    ),
  ),
  array_distinct: scalar('array', LIKE_FIRST, ([list]) => distinct(list)),
  array_compact: scalar('array', LIKE_FIRST, ([list]) => known(list)),
  sort_array: scalar(
    'array boolean',
    LIKE_FIRST,
    (args) => {
      const [list, ascending] = args;
      return when(
        ascending,
        sorted(list, elementOf(args), 'ASC', 'FIRST'),
        `NOT ${ascending}`,
        sorted(list, elementOf(args), 'DESC', 'LAST'),
      );
    },
    { defaults: [true] },
  ),
  array_sort: scalar('array', LIKE_FIRST, (args) => sorted(args[0], elementOf(args), 'ASC', 'LAST'), {
    label: ([list]) => {
      const x = 'namedlambdavariable()';
      const order = `(IF((${x} < ${x}), -1, (IF((${x} > ${x}), 1, 0))))`;
      const body = `(IF(((${x} IS NULL) AND (${x} IS NULL)), 0, (IF((${x} IS NULL), 1, (IF((${x} IS NULL), -1, ${order}))))))`;
      return `array_sort(${list.name}, lambdafunction(${body}, ${x}, ${x}))`;
    },
  }),
  'array_max array_min': scalar(
    'array',
    elementOf,
    (args, { name }) => `${sorted(args[0], elementOf(args), name === 'array_max' ? 'DESC' : 'ASC', 'LAST')}[1]`,
  ),
  array_join: scalar('array string string?', STRING, ([list, separator, missing], { zone }) => {
    const texts = cast(list, new ArrayOf(STRING), zone);
    return missing
      ? ifKnown(
          [missing],
          joined(
            mapped(texts, (item) => `coalesce(${item}, ${missing})`),
            separator,
          ),
        )
      : joined(texts, separator);
  }),
  flatten: scalar('array', elementOf, (args) => {
    if (elementOf(args).kind !== 'array')
      throw new SqlError(`flatten needs an array of arrays, but ${args[0].name} is ${args[0].type}.`);
    return when(`NOT (${hasNull(args[0])})`, `flatten(${args[0]})`);
  }),
  array_repeat: scalar(
    'any int',
    ([item]) => new ArrayOf(item.type),
    ([item, count]) => mapped(`range(${count})`, () => item),
  ),
  sequence: custom('any any any?', (args, { name, zone }) => {
    const [from, to, given] = unified(args, zone, name);
    if (!isIntegral(from.type))
      throw unsupported(`A sequence of ${from.type}`, 'Use whole numbers, and date_add on them.');
    const step = given ?? when(`${from} <= ${to}`, '1', '-1');
    const isEndless = `${from} <> ${to} AND sign(${step}) <> sign(${to} - ${from})`;
    const type = new ArrayOf(from.type);
    const sql = when(
      isEndless,
      fail('The step of sequence leads away from its end.'),
      `${from} = ${to} AND ${step} = 0`,
      `[${from}]`,
      `generate_series(${from}, ${to}, ${step})`,
    );
    return new Value(typed(sql, type), type);
  }),
  transform: custom(
    'array',
    (args, call) => {
      // The body is translated once, or else each lambda inside another would double the work.
      let type = elementOf(args);
      const sql = mapped(args[0], (item, index) => {
        const body = applied(args, call, item, index);
        type = body.type;
        return body;
      });
      return new Value(sql, new ArrayOf(type));
    },
    { takesLambda: true },
  ),
  filter: scalar(
    'array',
    LIKE_FIRST,
    (args, call) => filtered(args[0], (item, index) => condition(applied(args, call, item, index), 'filter')),
    { takesLambda: true },
  ),
  exists: quantifier(true),
  forall: quantifier(false),
};
