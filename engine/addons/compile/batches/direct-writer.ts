import type { ByteWriter } from '../../../values/codec/byte-writer.js';
import type { DictionaryWriter } from './dictionary.js';
import { nodesOf, type Shape } from './shape.js';
import { TYPED } from './write-code.js';

/** What a traced record is known to be. */
export type Outline =
  | { kind: 'number' | 'string' | 'boolean' | 'null' | 'undefined' }
  | { kind: 'tuple'; parts: Outline[] }
  | { kind: 'object'; prototype: object; names: string[]; parts: Outline[] };

/** Takes a record of one shape part by part, from the loop over a text, so that neither it nor its strings are made. */
export class DirectWriter {
  /** For each number of the shape in turn, whether it has to be an integer. */
  private readonly ints: boolean[];
  private readonly verdicts = new Map<Outline, boolean>();
  private last: Outline | undefined;
  private start = 0;
  private fits = true;

  constructor(
    private readonly shape: Shape,
    private readonly out: ByteWriter,
    private readonly dictionaries: DictionaryWriter[],
    private readonly prototypes: Map<string, object>,
    /** Is told where the record started, and whether it is to stay. */
    private readonly done: (start: number, fits: boolean) => void,
  ) {
    this.ints = nodesOf(shape).flatMap(({ kind }) => (kind === 'int' || kind === 'number' ? kind === 'int' : []));
  }

  /** If it agrees, the caller gives the parts in order, and then calls `end`. */
  begin(outline: Outline): boolean {
    if (outline !== this.last) {
      if (!this.verdicts.has(outline)) this.verdicts.set(outline, this.matches(outline, this.shape));
      if (!this.verdicts.get(outline)) return false;
      this.last = outline;
    }
    this.start = this.out.length;
    this.fits = true;
    this.out.byte(TYPED);
    return true;
  }

  number(nth: number, value: number): void {
    if (!this.ints[nth]) this.out.float64(value);
    else if (Object.is(value | 0, value)) this.out.int32(value);
    else this.fits = false;
  }

  boolean(value: boolean): void {
    this.out.byte(value ? 1 : 0);
  }

  string(nth: number, value: string): void {
    this.out.int32(0);
    this.dictionaries[nth].add(value, this.out.length - 4);
  }

  utf8(nth: number, view: DataView, start: number, end: number): void {
    this.out.int32(0);
    this.dictionaries[nth].addUtf8(view, start, end, this.out.length - 4);
  }

  /** Whether the record was taken. */
  end(): boolean {
    this.done(this.start, this.fits);
    return this.fits;
  }

  private matches(outline: Outline, shape: Shape): boolean {
    if (outline.kind !== (shape.kind === 'int' ? 'number' : shape.kind)) return false;
    if (outline.kind === 'object' && shape.kind === 'object') {
      if (outline.prototype !== this.prototypes.get(shape.token)) return false;
      if (outline.names.some((name, i) => name !== shape.names[i])) return false;
    }
    if (!('parts' in outline && 'parts' in shape)) return true;
    const { parts } = outline;
    return parts.length === shape.parts.length && parts.every((part, i) => this.matches(part, shape.parts[i]));
  }
}
