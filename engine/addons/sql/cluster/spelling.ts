// Names, strings and types as Spark's SQL spells them, so that a user's text is never read as SQL.
import type { DataType, Struct } from '../types/data-type.js';

export const identifier = (name: string): string => `\`${name.toWellFormed().replaceAll('`', '``')}\``;

export const stringLiteral = (text: string): string => `'${text.toWellFormed().replace(/['\\]/g, '\\$&')}'`;

export function typeName(type: DataType): string {
  if (type.kind === 'array') return `array<${typeName(type.elementType)}>`;
  if (type.kind === 'map') return `map<${typeName(type.keyType)}, ${typeName(type.valueType)}>`;
  if (type.kind !== 'struct') return type.simpleString();
  return `struct< ${columnList(type, ': ')} >`;
}

export const columnList = ({ fields }: Struct, separator: string): string =>
  fields.map(({ name, dataType }) => identifier(name) + separator + typeName(dataType)).join(', ');

/** The names that the columns of a relation are given where their own might repeat. */
export const positions = (count: number): string[] => Array.from({ length: count }, (_, i) => `f${i}`);
