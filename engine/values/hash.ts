import { bytesOf, contentOf, type Fields, isBuffer, isSelfEquating } from './equality.js';
import { fieldNames, hiddenKeys, isBareArray } from './fields.js';

/**
 * The hash that chooses a key's partition. It is the JVM's for the key that Spark would use in its place:
 * Integer, Long, Double, String, Boolean, null, or a Scala tuple.
 */
export function hashCode(key: unknown): number {
  switch (typeof key) {
    case 'string':
      return stringHash(key);
    case 'number':
      return numberHash(key);
    case 'bigint':
      return Number(BigInt.asIntN(32, key ^ (key >> 32n)));
    case 'boolean':
      return key ? 1231 : 1237;
    case 'object':
      if (key === null) return 0;
      if (isSelfEquating(key)) return hashCode(key.hashCode());
      return Array.isArray(key) ? tupleHash(key) : structureHash(key, hashCode);
    default:
      return 0;
  }
}

/** A well-mixed hash that also agrees with key equality. Different seeds give independent hashes. */
export function fingerprint(key: unknown, seed = 0): number {
  let hash = seed;
  if (typeof key === 'string') {
    for (let i = 0; i < key.length; i++) hash = mix(hash, key.charCodeAt(i));
  } else if (typeof key === 'number') {
    setBits(key);
    hash = mix(mix(hash + 1, bits.getInt32(0)), bits.getInt32(4));
  } else if (typeof key !== 'object' || key === null) {
    hash = fingerprint(String(key), seed + 2);
  } else if (isSelfEquating(key)) {
    hash = fingerprint(key.hashCode(), seed);
  } else if (Array.isArray(key)) {
    for (let i = 0; i < key.length; i++) hash = mix(hash, fingerprint(key[i], seed));
    if (!isBareArray(key)) hash = (hash + fieldsHash(key, fieldNames(key), (part) => fingerprint(part, seed))) | 0;
  } else {
    hash = structureHash(key, (part) => fingerprint(part, seed));
  }
  return avalanche(hash);
}

/** One round of MurmurHash3. */
export function mix(hash: number, word: number): number {
  const spread = Math.imul(word, 0xcc9e2d51);
  const joined = hash ^ Math.imul((spread << 15) | (spread >>> 17), 0x1b873593);
  return (Math.imul((joined << 13) | (joined >>> 19), 5) + 0xe6546b64) | 0;
}

/** MurmurHash3's last step, after which every bit of the input affects every bit of the result. */
export function avalanche(hash: number): number {
  const once = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

const bits = new DataView(new ArrayBuffer(8));

/** Equal keys get equal bits: there is one zero and one NaN. */
function setBits(value: number): void {
  if (Number.isNaN(value)) bits.setBigUint64(0, 0x7ff8000000000000n);
  else bits.setFloat64(0, value + 0);
}

function numberHash(key: number): number {
  if ((key | 0) === key) return key | 0;
  if (Number.isSafeInteger(key)) return key ^ Math.floor(key / 2 ** 32);
  setBits(key);
  return bits.getInt32(0) ^ bits.getInt32(4);
}

function stringHash(key: string): number {
  let hash = 0;
  for (let i = 0; i < key.length; i++) hash = (Math.imul(hash, 31) + key.charCodeAt(i)) | 0;
  return hash;
}

const SCALA_PRODUCT_SEED = 0xcafebabe | 0;
const tupleSeeds: number[] = [];

export function tupleSeed(length: number): number {
  const arity = Math.min(length, 23);
  tupleSeeds[arity] ??= mix(SCALA_PRODUCT_SEED, stringHash(`Tuple${arity}`));
  return tupleSeeds[arity];
}

function tupleHash(key: unknown[]): number {
  let hash = tupleSeed(key.length);
  for (let i = 0; i < key.length; i++) hash = mix(hash, elementHash(key[i]));
  return avalanche(hash ^ key.length);
}

/** Inside a tuple, Scala hashes a fraction that a Float holds exactly, such as 0.5, as that Float. */
export function elementHash(element: unknown): number {
  if (typeof element !== 'number' || Number.isInteger(element) || Math.fround(element) !== element) {
    return hashCode(element);
  }
  bits.setFloat32(0, element);
  return bits.getInt32(0);
}

/** The prototypes of keys that have turned out to be nothing but fields. */
const withoutContent = new WeakSet<object>();

/** Members and fields are summed, so that their order does not matter. */
function structureHash(key: object, hashOf: (part: unknown) => number): number {
  const prototype: object = Object.getPrototypeOf(key) ?? Object.prototype;
  if (withoutContent.has(prototype)) return fieldsHash(key, Object.keys(key), hashOf);
  let hash = 0;
  if (ArrayBuffer.isView(key) || isBuffer(key)) {
    for (const byte of bytesOf(key)) hash = mix(hash, byte);
  } else if (key instanceof Set || key instanceof Map) {
    for (const member of key) hash = (hash + hashOf(member)) | 0;
  } else {
    const content = contentOf(key);
    if (content !== undefined) hash = hashOf(content);
    else withoutContent.add(prototype);
  }
  return (hash + fieldsHash(key, fieldNames(key), hashOf)) | 0;
}

function fieldsHash(key: object, names: string[], hashOf: (part: unknown) => number): number {
  let hash = 0;
  for (const name of names) hash = (hash + avalanche(mix(stringHash(name), hashOf((key as Fields)[name])))) | 0;
  for (const name of hiddenKeys(key)) hash = (hash + avalanche(hashOf((key as Fields)[name]))) | 0;
  return hash;
}
