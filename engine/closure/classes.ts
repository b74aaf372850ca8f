import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { ClassTable } from '../values/classes.js';
import { ByteReader } from '../values/codec/byte-reader.js';
import { ByteWriter } from '../values/codec/byte-writer.js';
import { Decoder } from '../values/codec/decoder.js';
import { Encoder } from '../values/codec/encoder.js';
import { Unshippable } from '../values/errors.js';
import { watchForHiddenFields } from '../values/fields.js';
import { WeakValueMap } from './caches.js';
import type { Packed, PackedClass } from './format.js';
import { inspecting } from './inspect/session.js';
import { recordRefusal } from './packing/ancestry.js';
import { Packer } from './packing/packer.js';
import { constructorOf } from './reflect.js';
import { storesOf } from './stores.js';
import {
  type ClassRegistry,
  className,
  companions,
  copies,
  currentOrigin,
  knownToken,
  originals,
  originalToken,
  owners,
  parseToken,
  rebuilt,
  setToken,
} from './tokens.js';
import { Builder } from './unpacking/builder.js';
import { mayHideFields } from './unpacking/plainness.js';

/** A token is written with every record, so a class that carries itself in its token must be small. */
const LONGEST_TOKEN = 8192;

const refusals = new WeakMap<object, PackedClass['refusal']>();
const standIns = new WeakValueMap<object>(128);
let defineExpectedClasses: (() => void) | undefined;

/** The program's own classes. */
export const driverClasses: ClassTable = {
  tokenOf(prototype) {
    const refusal = inspecting(() => recordRefusal(prototype));
    if (refusal) throw refusal;
    return copies.has(prototype) ? (knownToken(prototype) as string) : originalToken(prototype);
  },
  storesOf,
  prototypeOf: (token) => find(token, originals, driverClasses) ?? standIn(token),
};

/** The copies that tasks use. They are apart from the driver's even when both are on one thread. */
export const taskClasses: ClassTable = {
  tokenOf(prototype) {
    const token = knownToken(prototype) ?? carryingToken(prototype);
    const refusal = refusals.get(prototype);
    if (refusal) throw new Unshippable(refusal.what, refusal.advice);
    // On the driver's thread, a class from npm may have its token from the driver rather than from a package.
    if (!copies.has(prototype) && originals.get(token) === prototype) rebuilt.add(token, prototype);
    return token;
  },
  storesOf,
  prototypeOf(token) {
    if (!rebuilt.get(token)) defineExpectedClasses?.();
    return find(token, rebuilt, taskClasses) ?? standIn(token);
  },
};

/** What to ship so that tasks know a token: its class, or its prototype if that names no class. */
export function classOfToken(token: string): object | undefined {
  const prototype = find(token, originals, driverClasses);
  return prototype && (constructorOf(prototype) ?? owners.get(prototype) ?? prototype);
}

/** Lets records be decoded between `unpack` and the first `instantiate`. */
export function expectClasses(define: (() => void) | undefined): void {
  defineExpectedClasses = define;
}

export function refuseInRecords(prototype: object, refusal: PackedClass['refusal']): void {
  refusals.set(prototype, refusal);
}

function find(token: string, registry: ClassRegistry, table: ClassTable): object | undefined {
  const known = registry.get(token);
  if (known) return known;
  const { name, detail, ours } = parseToken(token);
  // A token from another process may come from any file, so the code in it is never run.
  if (!ours) return registry.named(name);
  if (!detail.startsWith('~')) return undefined;
  const bytes = inflateRawSync(Buffer.from(detail.slice(1), 'base64'));
  const packed = new Decoder(table).decode(new ByteReader(bytes)) as Packed;
  if (packed.layouts.some(mayHideFields)) watchForHiddenFields(true);
  const builder = new Builder(packed, table);
  const prototype = builder.cell(0) as object;
  builder.finish();
  const { shell } = packed.layouts[packed.nodes[0]];
  if (shell.kind === 'object' || (shell.kind === 'class prototype' && shell.shipped)) copies.add(prototype);
  const named = packed.layouts.flatMap(({ shell }) => (shell.kind === 'known' ? table.prototypeOf(shell.token) : []));
  companions.set(prototype, named);
  registry.add(token, prototype);
  return prototype;
}

/**
 * Names a class that the driver never sent, such as one declared inside a task function, by packing it into its
 * token. Tasks that pack equal classes get equal tokens, so their instances meet as one class after a shuffle.
 */
function carryingToken(prototype: object): string {
  const name = className(prototype);
  const packed = inspecting(() => {
    const refusal = recordRefusal(prototype);
    if (refusal) throw refusal;
    const packer = new Packer({ replace: (instance) => instance, warn() {} }, () => undefined);
    return packer.pack([{ value: prototype, label: `a record as its class ${name}` }]);
  });
  // Not v8.serialize: its bytes depend on how V8 happens to store an array, which changes as code is optimised.
  const bytes = new ByteWriter();
  new Encoder(taskClasses).encode({ ...packed, id: '', origin: '' }, bytes);
  const body = deflateRawSync(bytes.written()).toString('base64');
  if (body.length > LONGEST_TOKEN) {
    throw new Unshippable(
      `an instance of ${name}, a class that only this task knows and that is too large to go with every record`,
      'Declare the class outside the function, or return plain data.',
    );
  }
  const token = `${name}#${currentOrigin()}~${body}`;
  setToken(prototype, token);
  return token;
}

/** An empty class that keeps the name and the token, so that its instances can travel on. */
function standIn(token: string): object {
  const known = standIns.get(token);
  if (known) return known;
  const { prototype } = Object.defineProperty(class {}, 'name', { value: parseToken(token).name });
  setToken(prototype, token);
  copies.add(prototype);
  return standIns.set(token, prototype);
}
