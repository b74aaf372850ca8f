import { quote, typed } from '../duckdb/text.js';
import type { Literal } from '../syntax/tree.js';
import { isFloating, isTemporal, STRING } from '../types/data-type.js';
import { cast } from './casts.js';
import { textValue, Value } from './value.js';
import type { Zone } from './zone.js';

/** As Java prints a double. */
function doubleName(number: number): string {
  if (!Number.isFinite(number)) return String(number);
  const isPlain = number === 0 || (Math.abs(number) >= 1e-3 && Math.abs(number) < 1e7);
  const [digits, exponent] = isPlain ? [String(number)] : number.toExponential().split('e');
  return `${digits}${digits.includes('.') ? '' : '.0'}${isPlain ? '' : `E${Number(exponent)}`}`;
}

function timeName(text: string, kind: string): string {
  const [, day, clock = '00:00:00', fraction = ''] =
    /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d:\d\d)(\.\d*[1-9])?[.0]*)?$/.exec(text) ?? [];
  return !day ? text : kind === 'date' ? day : `${day} ${clock}${fraction}`;
}

export function literalValue({ type, text }: Literal, zone: Zone): Value {
  if (text === null) return new Value(typed('NULL', type), type, 'NULL', null);
  if (isTemporal(type)) {
    return new Value(
      cast(textValue(text, STRING), type, zone).sql,
      type,
      `${type.kind.toUpperCase()} '${timeName(text, type.kind)}'`,
    );
  }
  return new Value(typed(quote(text), type), type, isFloating(type) ? doubleName(Number(text)) : text, text);
}
