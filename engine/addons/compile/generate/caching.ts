import type { Outline } from '../batches/direct-writer.js';
import type { Trace } from '../trace/trace.js';
import { isPrimitive, typeOf, type Value } from '../trace/values.js';
import { indented } from './tree.js';

/** The lines that put a traced record into a cache and `continue`. They fall through if it is of another shape. */
export function cacheCode(trace: Trace, record: Value): string[] {
  const lines: string[] = [];
  const seen = new Set<Value>();
  let numbers = 0;
  let strings = 0;
  const outlineOf = (value: Value): Outline | undefined => {
    if (value.kind === 'slice') {
      lines.push(`direct.utf8(${strings++}, view, ${value.start}, ${value.end});`);
      return { kind: 'string' };
    }
    if (isPrimitive(value)) {
      const kind = value.sample === null ? 'null' : typeOf(value);
      if (kind === 'number') lines.push(`direct.number(${numbers++}, ${trace.code(value)});`);
      if (kind === 'string') lines.push(`direct.string(${strings++}, ${trace.code(value)});`);
      if (kind === 'boolean') lines.push(`direct.boolean(${trace.code(value)});`);
      return { kind } as Outline;
    }
    if ((value.kind !== 'tuple' && value.kind !== 'struct') || seen.has(value)) return undefined;
    seen.add(value);
    const parts = (value.kind === 'tuple' ? value.items : [...value.fields.values()]).map(outlineOf);
    if (!parts.every((part) => part !== undefined)) return undefined;
    if (value.kind === 'tuple') return { kind: 'tuple', parts };
    return { kind: 'object', prototype: value.prototype, names: [...value.fields.keys()], parts };
  };
  const outline = outlineOf(record);
  if (!outline) return [];
  const { shared } = trace;
  const key = JSON.stringify(outline, (name, part) => (name === 'prototype' ? shared.nameOf(part) : part));
  return [
    'const { direct } = state.cache;',
    `if (direct?.begin(${shared.nameOf(shared.once(key, () => outline))})) {`,
    ...indented([...lines, 'if (direct.end()) continue;']),
    '}',
  ];
}
