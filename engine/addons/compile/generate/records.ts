import { literals } from '../trace/expressions.js';
import type { Trace } from '../trace/trace.js';
import { Unsupported, type Value } from '../trace/values.js';

/** Code that makes the real value, for when it leaves the generated code. `emit` takes the statements that it needs. */
export function materialise(trace: Trace, root: Value, emit: (code: string) => void): string {
  const made = new Map<Value, string | undefined>();
  const make = (value: Value): string => {
    if (value.kind === 'slice') return `state.text(${value.start}, ${value.end})`;
    if (value.kind === 'dynamic' || (value.kind === 'constant' && !literals.has(value.sample as object)))
      return trace.code(value);
    if (value.kind !== 'tuple' && value.kind !== 'struct')
      throw new Unsupported('a record that holds a function, a pattern or all the fields');
    const earlier = made.get(value);
    if (earlier) return earlier;
    if (made.has(value)) throw new Unsupported('a record that holds itself');
    made.set(value, undefined);
    const name = trace.variable();
    if (value.kind === 'tuple') {
      emit(`const ${name} = [${value.items.map(make).join(', ')}];`);
    } else {
      const fields = Array.from(value.fields, ([field, part]) => [JSON.stringify(field), make(part)]);
      if (value.prototype === Object.prototype) {
        emit(`const ${name} = { ${fields.map(([field, part]) => `${field}: ${part}`).join(', ')} };`);
      } else {
        emit(`const ${name} = Object.create(${trace.shared.nameOf(value.prototype)});`);
        for (const [field, part] of fields) emit(`${name}[${field}] = ${part};`);
      }
    }
    made.set(value, name);
    return name;
  };
  return make(root);
}
