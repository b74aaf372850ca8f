/** Generates the lines that make a new record from what `write-code.ts` wrote at `at` in `view`. */

import { PLAIN_TOKEN } from '../../../values/codec/tags.js';
import type { Shape } from './shape.js';

export class ReadCode {
  /** These come before the loop, and need `frame`, a `TypedFrame`. */
  readonly constants: string[] = [];
  /** These leave the record in `r0`. */
  readonly lines: string[] = [];
  /** The strings that every record has: the variables for each and for its number, and which dictionary it is from. */
  readonly strings: { text: string; number: string; dictionary: number; offset: number }[] = [];
  /** The bytes of a record, with the one before it, or NaN if they vary. So it is with a string's offset. */
  size = 1;
  private variables = 0;
  private dictionaries = 0;

  /** `wanted` says for each dictionary whether anyone can see its strings. */
  constructor(
    shape: Shape,
    private readonly wanted: boolean[],
  ) {
    const record = this.value(shape, true);
    this.lines.push(`const r0 = ${record};`);
  }

  private value(shape: Shape, always: boolean): string {
    switch (shape.kind) {
      case 'int':
        return this.take('Int32', 4);
      case 'number':
        return this.take('Float64', 8);
      case 'boolean':
        return `${this.take('Uint8', 1)} === 1`;
      case 'date':
        return `new Date(${this.take('Float64', 8)})`;
      case 'string':
        return this.string(always);
      case 'tuple':
        return `[${shape.parts.map((part) => this.value(part, always)).join(', ')}]`;
      case 'object':
        return this.object(shape, always);
      case 'list': {
        this.size = Number.NaN;
        const length = this.take('Int32', 4);
        const list = this.declare(`new Array(${length})`);
        this.lines.push(`for (let ${list}i = 0; ${list}i < ${length}; ${list}i++) {`);
        const element = this.value(shape.parts[0], false);
        this.lines.push(`${list}[${list}i] = ${element};`, '}');
        return list;
      }
      case 'union': {
        this.size = Number.NaN;
        const choice = this.take('Uint8', 1);
        this.lines.push(`let ${choice}v;`);
        for (const [i, option] of shape.parts.entries()) {
          this.lines.push(`${i > 0 ? 'else ' : ''}if (${choice} === ${i}) {`);
          const value = this.value(option, false);
          this.lines.push(`${choice}v = ${value};`, '}');
        }
        return `${choice}v`;
      }
      default:
        return shape.kind === 'null' ? 'null' : 'undefined';
    }
  }

  private string(always: boolean): string {
    const dictionary = this.dictionaries++;
    const offset = this.size;
    const number = this.take('Int32', 4);
    if (!this.wanted[dictionary]) return "''";
    this.constants.push(`const strings${dictionary} = frame.dictionaries[${dictionary}].strings;`);
    const text = this.declare(`strings${dictionary}[${number}]`);
    if (always) this.strings.push({ text, number, dictionary, offset });
    return text;
  }

  private object({ token, names, parts }: Shape & { kind: 'object' }, always: boolean): string {
    const fields = parts.map((part, i) => [JSON.stringify(names[i]), this.value(part, always)]);
    if (token === PLAIN_TOKEN) return `{ ${fields.map(([name, value]) => `${name}: ${value}`).join(', ')} }`;
    const blank = `Blank${this.variables++}`;
    this.constants.push(`const ${blank} = frame.blankOf(${JSON.stringify(token)});`);
    const object = this.declare(`new ${blank}()`);
    for (const [name, value] of fields) this.lines.push(`${object}[${name}] = ${value};`);
    return object;
  }

  private take(type: string, size: number): string {
    const name = this.declare(`view.get${type}(at${size > 1 ? ', true' : ''})`);
    this.lines.push(`at += ${size};`);
    this.size += size;
    return name;
  }

  private declare(code: string): string {
    const name = `v${this.variables++}`;
    this.lines.push(`const ${name} = ${code};`);
    return name;
  }
}
