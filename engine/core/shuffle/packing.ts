import type { ClassTable } from '../../values/classes.js';
import { PLAIN_TOKEN } from '../../values/codec/tags.js';
import { hiddenKeys, isBareArray, isProxy } from '../../values/fields.js';
import type { Layout } from './block.js';

const WIDEST = 32;

type Fields = Record<string, unknown>;

/** Stores values of one layout as bare doubles, which cost no heap and can be updated in place. */
export class Packing {
  readonly id: string;
  readonly size: number;
  readonly prototype: object;

  constructor(
    readonly layout: Layout,
    classes: ClassTable,
  ) {
    this.id = JSON.stringify(layout);
    this.size = 8 * layout.width;
    if (layout.kind !== 'record') this.prototype = Array.prototype;
    else this.prototype = layout.token === PLAIN_TOKEN ? Object.prototype : classes.prototypeOf(layout.token);
  }

  /** The packing for values like this one, if it is all numbers. */
  static of(value: unknown, classes: ClassTable): Packing | undefined {
    const layout = layoutOf(value, classes);
    const packing = layout && new Packing(layout, classes);
    return packing?.fits(value) ? packing : undefined;
  }

  fits(value: unknown): boolean {
    const { layout } = this;
    if (layout.kind === 'number') return typeof value === 'number';
    if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== this.prototype) return false;
    if (layout.kind === 'tuple') {
      const tuple = value as unknown[];
      if (tuple.length !== layout.width) return false;
      for (let i = 0; i < tuple.length; i++) if (typeof tuple[i] !== 'number') return false;
      return isBareArray(tuple);
    }
    let count = 0;
    for (const name in value) {
      if (name !== layout.names[count++] || typeof (value as Fields)[name] !== 'number') return false;
    }
    return count === layout.width && !isProxy(value) && hiddenKeys(value, layout.names).length === 0;
  }

  write(value: unknown, view: DataView, at: number): void {
    const { layout } = this;
    for (let i = 0; i < layout.width; i++) {
      const number =
        layout.kind === 'number' ? value : (value as Fields)[layout.kind === 'tuple' ? i : layout.names[i]];
      view.setFloat64(at + 8 * i, number as number, true);
    }
  }

  read(view: DataView, at: number): unknown {
    const { layout } = this;
    if (layout.kind === 'number') return view.getFloat64(at, true);
    if (layout.kind === 'tuple') {
      const tuple: number[] = [];
      for (let i = 0; i < layout.width; i++) tuple.push(view.getFloat64(at + 8 * i, true));
      return tuple;
    }
    const record: Fields = this.prototype === Object.prototype ? {} : Object.create(this.prototype);
    for (let i = 0; i < layout.width; i++) record[layout.names[i]] = view.getFloat64(at + 8 * i, true);
    return record;
  }
}

function layoutOf(value: unknown, classes: ClassTable): Layout | undefined {
  if (typeof value === 'number') return { kind: 'number', width: 1 };
  if (Array.isArray(value)) {
    return value.length > 0 && value.length <= WIDEST ? { kind: 'tuple', width: value.length } : undefined;
  }
  if (Object.prototype.toString.call(value) !== '[object Object]') return undefined;
  const prototype: object | null = Object.getPrototypeOf(value);
  const names = Object.keys(value as object);
  if (!prototype || names.length === 0 || names.length > WIDEST) return undefined;
  if (names.some((name) => name in prototype || typeof (value as Fields)[name] !== 'number')) return undefined;
  try {
    const token = prototype === Object.prototype ? PLAIN_TOKEN : classes.tokenOf(prototype);
    if (classes.storesOf(prototype).length > 0) return undefined;
    return { kind: 'record', width: names.length, token, names };
  } catch {
    // Such a value can still be held. If it ever has to be stored, the codec says why it cannot be.
    return undefined;
  }
}
