/** Generates the function that writes a record of one shape, with no tag or name, or finds that it does not fit. */

import { types } from 'node:util';
import type { ByteWriter } from '../../../values/codec/byte-writer.js';
import { hiddenKeys, isBareArray, isProxy } from '../../../values/fields.js';
import { keptCode } from '../fuse/kept-code.js';
import type { DictionaryWriter } from './dictionary.js';
import { familyOf, nodesOf, type Shape } from './shape.js';

/** The byte before each record of a frame. */
export const GENERAL = 0;
export const TYPED = 1;

/** After `false`, the caller has to take back what was written. */
export type Write = (record: unknown) => boolean;

const FEW_OBJECTS = 16;

/** The objects of one record. One that is met twice needs the general codec, which keeps it one object. */
class Met {
  private readonly few: unknown[] = [];
  private count = 0;
  private many: Set<unknown> | undefined;

  clear(): void {
    this.count = 0;
    this.many = undefined;
  }

  again(value: unknown): boolean {
    if (this.count < FEW_OBJECTS) {
      for (let i = 0; i < this.count; i++) if (this.few[i] === value) return true;
      this.few[this.count++] = value;
      return false;
    }
    this.many ??= new Set(this.few);
    return this.many.size === this.many.add(value).size;
  }
}

const CHECKS = { isBareArray, isProxy, hiddenKeys, isDate: types.isDate, Met };

export function writerOf(
  shape: Shape,
  out: ByteWriter,
  dictionaries: DictionaryWriter[],
  prototypes: Map<string, object>,
): Write {
  const make = keptCode<(...args: unknown[]) => Write>(`write ${JSON.stringify(shape)}`, () =>
    new WriteCode(shape).source(),
  );
  return make(out, dictionaries, prototypes, CHECKS);
}

class WriteCode {
  private readonly constants: string[] = [];
  private readonly families: string[];
  private readonly reserve: string;
  private variables = 0;
  private strings = 0;

  constructor(private readonly shape: Shape) {
    const nodes = nodesOf(shape);
    this.families = nodes.map(familyOf);
    // This is enough for all that is written before the next element of any list.
    const room = 8 * nodes.length + 1;
    this.reserve = `out.length = at; out.reserve(${room}); view = out.view;`;
  }

  source(): string {
    const body = this.value(this.shape, 'record', false);
    return `function writer(out, dictionaries, prototypes, { isBareArray, isProxy, hiddenKeys, isDate, Met }) {
      const met = new Met();
      ${this.constants.join('\n')}
      return function write(record) {
        let at = out.length, view;
        ${this.reserve}
        ${body.includes('met.again') ? 'met.clear();' : ''}
        view.setUint8(at++, ${TYPED});
        ${body}
        out.length = at;
        return true;
      };
    }`;
  }

  private value(shape: Shape, value: string, repeated: boolean): string {
    const options = shape.kind === 'union' ? shape.parts : [shape];
    const keys = `keys${this.variables++}`;
    const branches = options.map((option, i) => {
      const choice = shape.kind === 'union' ? `view.setUint8(at++, ${i});\n` : '';
      return `if (${this.test(option, value, keys)}) {\n${choice}${this.content(option, value, keys, repeated)}\n}`;
    });
    return `let ${keys};\n${branches.join(' else ')} else return false;`;
  }

  /** Whether the value is of the shape's family. Nothing that it asks could reach the handler of a proxy. */
  private test(shape: Shape, value: string, keys: string): string {
    const object = `typeof ${value} === 'object' && ${value} !== null && !isProxy(${value})`;
    // From `in` V8 learns the object's layout, and with it the prototype, for which it would otherwise call its runtime.
    const madeBy = (prototype: string, member = 'constructor'): string =>
      `${object} && ${JSON.stringify(member)} in ${value} && Object.getPrototypeOf(${value}) === ${prototype}`;
    switch (shape.kind) {
      case 'int':
        return `typeof ${value} === 'number' && (${value} | 0) === ${value} && !Object.is(${value}, -0)`;
      case 'null':
        return `${value} === null`;
      case 'date':
        return `${madeBy('Date.prototype')} && isDate(${value}) && (${keys} = Object.keys(${value})).length === 0`;
      case 'tuple':
      case 'list':
        return `${madeBy('Array.prototype', 'length')} && Array.isArray(${value})`;
      case 'object': {
        const prototype = this.constant(`prototypes.get(${JSON.stringify(shape.token)})`);
        const names = shape.names.map((name, i) => `${keys}[${i}] === ${JSON.stringify(name)}`);
        return [
          madeBy(prototype, shape.names[0]),
          `(${keys} = Object.keys(${value})).length === ${names.length}`,
          ...names,
        ].join(' && ');
      }
      default:
        return `typeof ${value} === '${shape.kind}'`;
    }
  }

  private content(shape: Shape, value: string, keys: string, repeated: boolean): string {
    const int = (code: string): string => `view.setInt32(at, ${code}, true); at += 4;`;
    const float = (code: string): string => `view.setFloat64(at, ${code}, true); at += 8;`;
    const mayRecur = repeated || this.families.filter((family) => family === familyOf(shape)).length > 1;
    const unless = (flaw: string): string => `if (${flaw}${mayRecur ? ` || met.again(${value})` : ''}) return false;`;
    const hides = `hiddenKeys(${value}, ${keys}).length > 0`;
    const part = (inner: Shape, key: string, inList = repeated): string => {
      const name = `v${this.variables++}`;
      return `const ${name} = ${value}[${key}];\n${this.value(inner, name, inList)}`;
    };
    switch (shape.kind) {
      case 'int':
        return int(value);
      case 'number':
        return float(value);
      case 'boolean':
        return `view.setUint8(at++, ${value} ? 1 : 0);`;
      case 'string':
        return `${this.constant(`dictionaries[${this.strings++}]`)}.add(${value}, at); at += 4;`;
      case 'date':
        return `${unless(hides)}\n${float(`${value}.getTime()`)}`;
      case 'object':
        return [unless(hides), ...shape.parts.map((inner, i) => part(inner, JSON.stringify(shape.names[i])))].join(
          '\n',
        );
      case 'tuple': {
        const flaw = `${value}.length !== ${shape.parts.length} || !isBareArray(${value})`;
        return [unless(flaw), ...shape.parts.map((inner, i) => part(inner, String(i)))].join('\n');
      }
      case 'list': {
        const i = `i${this.variables++}`;
        return `${unless(`!isBareArray(${value})`)}
          const ${i}s = ${value}.length;
          ${int(`${i}s`)}
          for (let ${i} = 0; ${i} < ${i}s; ${i}++) {\n${this.reserve}\n${part(shape.parts[0], i, true)}\n}`;
      }
      default:
        return '';
    }
  }

  private constant(code: string): string {
    const name = `k${this.constants.length}`;
    this.constants.push(`const ${name} = ${code};`);
    return name;
  }
}
