import { isName, isNumber, splitFields } from './fields.js';
import type { Skip } from './input.js';
import { badName, badNumber, wrongFieldCount } from './reasons.js';

export function parseScore(line: string, skip: Skip): [group: string, score: number] | undefined {
  const fields = splitFields(line);
  if (fields.length !== 2) return skip(line, wrongFieldCount('2 fields (group, score)', fields.length));
  const group = fields[0].trim();
  const score = fields[1].trim();
  if (!isName(group)) return skip(line, badName('group', group));
  if (!isNumber(score)) return skip(line, badNumber('score', score));
  return [group, Number(score)];
}
