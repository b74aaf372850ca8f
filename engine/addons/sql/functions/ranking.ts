// Functions that exist only over a window.
import { SqlError } from '../errors.js';
import { cast } from '../translate/casts.js';
import { constantOf, namesOf, type Value } from '../translate/value.js';
import { type DataType, DOUBLE, INT } from '../types/data-type.js';
import { type Definition, type Family, LIKE_FIRST, windowed } from './definition.js';

const SO_FAR = 'BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW';

const position = (type: DataType, shownAs?: string, unit = 'ROWS'): Definition =>
  windowed('', type, (_, { name, summarise }) => summarise(name), { shownAs, frame: () => `${unit} ${SO_FAR}` });

function positive(value: Value, name: string): Value {
  if (Number(constantOf(value, `The number of ${name}`)) > 0) return value;
  throw new SqlError(`${name} needs a number above 0, but has ${value.name}.`);
}

const neighbour = (sign: number): Definition =>
  windowed(
    'any int any',
    LIKE_FIRST,
    ([value, offset, fallback], { name, zone, summarise, ignoreNulls }) => {
      const otherwise = cast(fallback, value.type, zone);
      return summarise(
        name,
        value,
        String(constantOf(offset, `The offset of ${name}`)),
        `${otherwise}${ignoreNulls ? ' IGNORE NULLS' : ''}`,
      );
    },
    {
      defaults: [1, null],
      canIgnoreNulls: true,
      frame: ([, offset]) =>
        `ROWS BETWEEN ${sign * Number(offset.constant)} FOLLOWING AND ${sign * Number(offset.constant)} FOLLOWING`,
    },
  );

export const ranking: Family = {
  row_number: position(INT),
  rank: position(INT, 'RANK'),
  dense_rank: position(INT, 'DENSE_RANK'),
  percent_rank: position(DOUBLE, 'PERCENT_RANK'),
  cume_dist: position(DOUBLE, undefined, 'RANGE'),
  ntile: windowed('int', INT, ([count], { name, summarise }) => summarise(name, positive(count, name)), {
    frame: () => `ROWS ${SO_FAR}`,
  }),
  lag: neighbour(-1),
  lead: neighbour(1),
  nth_value: windowed(
    'any int',
    LIKE_FIRST,
    ([value, n], { name, summarise, ignoreNulls }) =>
      summarise(name, value, `${positive(n, name)}${ignoreNulls ? ' IGNORE NULLS' : ''}`),
    {
      canIgnoreNulls: true,
      label: (args, name, ignoreNulls) => `${name}(${namesOf(args)})${ignoreNulls ? ' ignore nulls' : ''}`,
    },
  ),
};
