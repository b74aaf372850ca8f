import type { Columns } from './columns.js';
import { type Form, formOf } from './forms.js';

const LONGEST_NAME = 80;

/** `Up (bytes)`, `# up` and `UP` are all `up`. */
function plainName(name: string): string {
  if (name.length > LONGEST_NAME) return '';
  const bare = name.toLowerCase().replace(/(?<=.)[([（].*[)\]）]$/, '');
  // Unicode's classes take milliseconds to compile.
  return /^[ -~]*$/.test(bare) ? bare.replace(/[^a-z\d]/g, '') : bare.normalize('NFKC').replace(/[\p{P}\p{Z}]/gu, '');
}

/** What a line would say as a header. */
export interface Naming {
  /** The columns that it names. */
  form: Form;
  /** The keys of those that it does not. */
  missing: string[];
  /** The fields that name no column, not even an ignored one. */
  unknown: number[];
  /** The key of a column that several fields might be. */
  contested?: string;
}

export type Namer = (fields: string[]) => Naming;

export function namerOf(columns: Columns): Namer {
  const keys = Object.keys(columns).map(plainName);
  // One column's key is not another's alias.
  const accepted = Object.values(columns).map(({ names }, i) =>
    [keys[i], ...names.map(plainName).filter((name) => !keys.includes(name))].filter((name) => name !== ''),
  );
  const known = new Set(accepted.flat());
  const { slots } = formOf(columns);
  return (fields) => {
    const names = fields.slice(0, fields.findLastIndex((field) => field !== '') + 1);
    const plain = names.map(plainName);
    const unknown = [...plain.keys()].filter((index) => !known.has(plain[index]));
    const naming: Naming = { form: { names, slots: [] }, missing: [], unknown };
    for (const slot of slots) {
      const places = accepted[slot.index]
        .flatMap((name) => [...plain.keys()].filter((index) => plain[index] === name))
        .filter((index) => !naming.form.slots.some((taken) => taken.index === index));
      const isUsual = names.length === keys.length && places.includes(slot.index);
      const index = isUsual ? slot.index : places[0];
      if (index === undefined) naming.missing.push(slot.key);
      else naming.form.slots.push({ ...slot, index });
      const isExact = plain.filter((name) => name === keys[slot.index]).length === 1;
      if (places.length > 1 && !isUsual && !isExact) naming.contested ??= slot.key;
    }
    return naming;
  };
}

/** Puts each column that is not named where it usually is, or in the only place that is left. */
export function completed({ form, missing, unknown }: Naming, usual: Form): Form | undefined {
  if (form.names.length !== usual.names.length) return undefined;
  const slots = usual.slots.map((slot) => {
    if (!missing.includes(slot.key)) return form.slots.find(({ key }) => key === slot.key);
    if (unknown.includes(slot.index)) return slot;
    return missing.length === 1 && unknown.length === 1 ? { ...slot, index: unknown[0] } : undefined;
  });
  return slots.every((slot) => slot !== undefined) ? { names: form.names, slots } : undefined;
}

/** Whether a line names every column. `prose`, such as a comment, may merely mention them. */
export function isHeader({ missing, unknown, form }: Naming, prose: boolean, width: number): boolean {
  return missing.length === 0 && (!prose || unknown.length === 0 || form.names.length === width);
}
