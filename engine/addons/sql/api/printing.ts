// The text of `show` and `printSchema`.
import type { Cells } from '../runtime.js';
import type { DataType, Struct } from '../types/data-type.js';

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;
const LONG_NAMES: Record<string, string> = { tinyint: 'byte', smallint: 'short', int: 'integer', bigint: 'long' };

const widthOf = (text: string): number => text.length + (text.match(WIDE)?.length ?? 0);

/** Data must not move the cursor or drive the terminal. */
const harmless = (text: string): string =>
  text.replace(/\p{Cc}/gu, (control) =>
    control < ' ' ? JSON.stringify(control).slice(1, -1) : `\\u00${control.charCodeAt(0).toString(16)}`,
  );

export function tableText({ names, rows }: Cells, count: number, longest: number): string {
  const cut = (text: string) =>
    longest <= 0 || text.length <= longest
      ? text
      : longest < 4
        ? text.slice(0, longest)
        : `${text.slice(0, longest - 3)}...`;
  const body = rows.slice(0, count).map((values) => values.map((value) => cut(harmless(String(value ?? 'NULL')))));
  const header = names.map(harmless);
  const widths = header.map((name, i) =>
    body.reduce((most, cells) => Math.max(most, widthOf(cells[i])), Math.max(3, widthOf(name))),
  );
  const padded = (cell: string, i: number) =>
    cell[longest > 0 ? 'padStart' : 'padEnd'](widths[i] - widthOf(cell) + cell.length);
  const line = (cells: string[]) => `|${cells.map(padded).join('|')}|`;
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+`;
  const note = rows.length > count ? [`only showing top ${count} ${count === 1 ? 'row' : 'rows'}`] : [];
  return [rule, line(header), rule, ...body.map(line), rule, ...note].join('\n');
}

function branches(name: string, type: DataType, note: string, indent: string): string[] {
  const title = type.kind === 'decimal' ? String(type) : (LONG_NAMES[type.kind] ?? type.kind);
  const [line, inner] = [`${indent}-- ${harmless(name)}: ${title}${note}`, `${indent}    |`];
  if (type.kind === 'array') return [line, ...branches('element', type.elementType, ' (containsNull = true)', inner)];
  if (type.kind === 'struct') return [line, ...fieldBranches(type, inner)];
  if (type.kind !== 'map') return [line];
  return [
    line,
    ...branches('key', type.keyType, '', inner),
    ...branches('value', type.valueType, ' (valueContainsNull = true)', inner),
  ];
}

const fieldBranches = ({ fields }: Struct, indent: string): string[] =>
  fields.flatMap(({ name, dataType, nullable }) => branches(name, dataType, ` (nullable = ${nullable})`, indent));

export const schemaText = (schema: Struct): string => ['root', ...fieldBranches(schema, ' |')].join('\n');
