import { quote, typed, when } from '../duckdb/text.js';
import { unsupported } from '../errors.js';
import { parseType } from '../syntax/type-names.js';
import { cast, unified } from '../translate/casts.js';
import { comparison, condition } from '../translate/operators.js';
import { namesOf, Value } from '../translate/value.js';
import { BOOLEAN, DOUBLE, FLOAT, INT, isNested, STRING } from '../types/data-type.js';
import { custom, type Definition, type Family, LIKE_FIRST, scalar } from './definition.js';

const ZERO = new Value('0', INT, '0', '0');
const CASTS = 'boolean tinyint smallint int bigint float double decimal string date timestamp';

const firstKnown: Definition['build'] = (args, { name, zone }) => {
  const values = unified(args, zone, name);
  return new Value(`coalesce(${values.join(', ')})`, values[0].type);
};

const choice =
  (test: (value: Value) => string): Definition['build'] =>
  ([subject, ...branches], { name, zone }) => {
    const [yes, no] = unified(branches, zone, name);
    return new Value(when(test(subject), yes, no), yes.type);
  };

export const conditionals: Family = {
  coalesce: custom('any any*', firstKnown, { lazy: true }),
  'nvl ifnull': custom('any any', firstKnown, { lazy: true }),
  zeroifnull: custom('any', ([value], call) => firstKnown([value, ZERO], call)),
  if: custom(
    'any any any',
    choice((test) => condition(test, 'if').sql),
    { lazy: true, label: (args) => `(IF(${namesOf(args)}))` },
  ),
  nvl2: custom(
    'any any any',
    choice((value) => `${value} IS NOT NULL`),
    { lazy: true },
  ),
  nullif: scalar('any any', LIKE_FIRST, ([a, b], { zone }) => when(comparison('=', a, b, zone), 'NULL', a)),
  nullifzero: scalar('any', LIKE_FIRST, ([a], { zone }) => when(comparison('=', a, ZERO, zone), 'NULL', a)),
  isnull: scalar('any', BOOLEAN, ([a]) => `${a} IS NULL`, { label: ([a]) => `(${a.name} IS NULL)` }),
  isnotnull: scalar('any', BOOLEAN, ([a]) => `${a} IS NOT NULL`, { label: ([a]) => `(${a.name} IS NOT NULL)` }),
  equal_null: scalar('any any', BOOLEAN, ([a, b], { zone }) => comparison('<=>', a, b, zone)),
  isnan: scalar('double', BOOLEAN, ([a]) => `coalesce(isnan(${a}), false)`),
  nanvl: scalar(
    'number number',
    (args) => (args.every(({ type }) => type === FLOAT) ? FLOAT : DOUBLE),
    ([a, b]) => when(`isnan(${typed(a, DOUBLE)})`, typed(b, DOUBLE), typed(a, DOUBLE)),
  ),
  'greatest least': custom('any any any*', (args, { name, zone }) => {
    const kinds = new Set(args.map(({ type }) => type.kind).filter((kind) => kind !== 'void'));
    if (args.some(({ type }) => isNested(type)) || (kinds.has('string') && kinds.size > 1)) {
      throw unsupported(`${name} of ${[...kinds].join(' and ')}`, 'Cast the arguments to one simple type.');
    }
    const values = unified(args, zone, name);
    return new Value(`${name}(${values.join(', ')})`, values[0].type);
  }),
  typeof: scalar('any', STRING, ([a]) => quote(a.type.simpleString())),
  [CASTS]: custom('any', ([a], { name, zone }) => cast(a, parseType(name), zone).named(a.name), {
    label: ([a]) => a.name,
  }),
};
