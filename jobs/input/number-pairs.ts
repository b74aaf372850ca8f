import { isNumber, splitFields } from './fields.js';
import type { Skip } from './input.js';
import { badNumber, wrongFieldCount } from './reasons.js';

export function parseNumberPair(line: string, skip: Skip): [number, number] | undefined {
  const fields = splitFields(line);
  if (fields.length !== 2) return skip(line, wrongFieldCount('2 numbers', fields.length));
  const first = fields[0].trim();
  const second = fields[1].trim();
  if (!isNumber(first)) return skip(line, badNumber('the first field', first));
  if (!isNumber(second)) return skip(line, badNumber('the second field', second));
  return [Number(first), Number(second)];
}
