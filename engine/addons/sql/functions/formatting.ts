import { bound, quote, type Sql, when } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import { cast } from '../translate/casts.js';
import { textOf } from '../translate/to-string.js';
import { constantOf, ifKnown, Value } from '../translate/value.js';
import type { Zone } from '../translate/zone.js';
import { Decimal, isFloating, isIntegral, isNested, isTemporal, STRING } from '../types/data-type.js';
import { type Family, scalar } from './definition.js';

const MOST_PLACES = 15;

/** Java rounds the digits that a double prints as. */
function fixed(x: Value, places: number, zone: Zone): string {
  const digits = `CAST(${cast(new Value(`abs(${x})`, x.type, x.name), new Decimal(38, places), zone)} AS VARCHAR)`;
  return when(`isfinite(${x})`, `${when(`signbit(${x})`, "'-'", "''")} || ${digits}`, textOf(x, x.type, zone));
}

function padded(text: Sql, flag: string, width: number): string {
  const fill = `repeat('${flag === '0' ? 0 : ' '}', ${width} - length(${text}))`;
  if (flag === '0')
    return when(`starts_with(${text}, '-')`, `'-' || ${fill} || substr(${text}, 2)`, `${fill} || ${text}`);
  return flag === '-' ? `${text} || ${fill}` : `${fill} || ${text}`;
}

function conversion(specifier: string, value: Value | undefined, zone: Zone): string {
  const [, flag, width, places, letter] = /^%([-0]?)([1-9]\d{0,3})?(?:\.(\d))?([sdf])$/.exec(specifier) ?? [];
  if (!value) throw new SqlError(`The format has no argument for ${specifier}.`);
  const { type } = value;
  const suits = { s: !isNested(type) && !isTemporal(type) && flag !== '0', d: isIntegral(type), f: isFloating(type) }[
    letter
  ];
  if (!suits || (places && letter !== 'f') || (flag && !width)) {
    throw unsupported(
      `The format ${specifier} for ${type}`,
      'There are %s, %d and %f, with a width and the flag - or 0.',
    );
  }
  const text = letter === 'f' ? fixed(value, Number(places ?? 6), zone) : textOf(value, type, zone);
  const missing = 'null'.slice(0, Number(places ?? 4))[flag === '-' ? 'padEnd' : 'padStart'](Number(width ?? 0));
  return `coalesce(${width ? bound(text, (all) => padded(all, flag, Number(width))) : text}, '${missing}')`;
}

export const formatting: Family = {
  'format_string printf': scalar('string any*', STRING, ([format, ...values], { zone }) => {
    const pieces = constantOf(format, 'A format')?.split(/(%[^a-zA-Z%]*.?)/);
    const rest = [...values];
    const fragment = (piece: string, i: number) =>
      i % 2 === 0 ? quote(piece) : piece === '%%' ? "'%'" : conversion(piece, rest.shift(), zone);
    return pieces?.map(fragment).join(' || ') ?? 'NULL';
  }),
  format_number: scalar('number any', STRING, ([x, places]) => {
    const count = Number(constantOf(places, 'A number of places'));
    if (!isIntegral(places.type) || count > MOST_PLACES || x.type.kind === 'decimal') {
      throw unsupported(
        `format_number of ${x.type} with ${places.name}`,
        `Give a double or a whole number, and up to ${MOST_PLACES} places.`,
      );
    }
    if (count < 0) return 'NULL';
    if (isIntegral(x.type)) return `format('{:,}', ${x}) || '${count > 0 ? '.' : ''}${'0'.repeat(count)}'`;
    const finite = bound(
      `printf('%.${count}f', abs(${x}))`,
      (text) => `format('{:,}', CAST(split_part(${text}, '.', 1) AS HUGEINT)) || regexp_extract(${text}, '\\..*')`,
    );
    return ifKnown(
      [x],
      when(`isnan(${x})`, "'NaN'", `${when(`signbit(${x})`, "'-'", "''")} || ${when(`isinf(${x})`, "'∞'", finite)}`),
    );
  }),
};
