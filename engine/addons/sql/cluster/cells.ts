// The cells that `show` prints. Spark turns each plain value into text, and nested ones are put together here,
// since a cast would spell the nulls inside them in lower case.
import type { Message, SparkType } from './connect.js';

/** The type with the same nesting, and strings for its values. */
function textType({ array, map, struct, binary }: SparkType): string {
  if (array) return `array<${textType(array.element)}>`;
  if (map) return `map<${textType(map.key)}, ${textType(map.value)}>`;
  if (struct) return `struct< ${struct.fields.map(({ type }, i) => `f${i}: ${textType(type)}`).join(', ')} >`;
  return binary ? 'binary' : 'string';
}

/** `input` has the columns f0, f1 and so on. */
export function asTexts(input: Message, { struct }: SparkType): Message {
  const cast = (type: SparkType, i: number) => ({ operand: { column: { name: `f${i}` } }, type: textType(type) });
  return { project: { input, expressions: struct?.fields.map(({ type }, i) => ({ cast: cast(type, i) })) } };
}

function cellOf(value: unknown, { array, map, struct }: SparkType): string {
  if (value === null) return 'NULL';
  if (value instanceof Uint8Array)
    return `[${Buffer.from(value).toString('hex').toUpperCase().replace(/..\B/g, '$& ')}]`;
  const parts = value as unknown[][];
  if (array) return `[${parts.map((item) => cellOf(item, array.element)).join(', ')}]`;
  if (map) return `{${parts.map(([key, item]) => `${cellOf(key, map.key)} -> ${cellOf(item, map.value)}`).join(', ')}}`;
  return struct ? `{${cellsOf(parts, { struct }).join(', ')}}` : String(value);
}

export const cellsOf = (values: unknown[], { struct }: SparkType): string[] =>
  struct?.fields.map(({ type }, i) => cellOf(values[i], type)) ?? [];
