import type { ByteReader } from '../../values/codec/byte-reader.js';
import type { Decoder } from '../../values/codec/decoder.js';
import { ARRAY, INT32, UTF8 } from '../../values/codec/tags.js';
import { avalanche, elementHash, hashCode, mix, tupleSeed } from '../../values/hash.js';
import { checkedPartition, HashPartitioner, type Partitioner, partitionOfHash } from '../lineage/partitioner.js';
import type { BucketOf } from './buckets.js';
import { COMPARE_BY_VALUE, decodeAt, HEADER } from './rows.js';

/** The partitioner's answer for a row. Hashing the usual keys needs only their bytes. */
export function rowPartitioner(partitioner: Partitioner, decoder: Decoder): BucketOf {
  const byHash = partitioner.getPartition === HashPartitioner.prototype.getPartition;
  const { numPartitions } = partitioner;
  return (rows, row) => {
    if (!byHash || rows.view.getInt32(row, true) & COMPARE_BY_VALUE) {
      return checkedPartition(partitioner, decodeAt(rows, row + HEADER, decoder));
    }
    rows.position = row + HEADER;
    return partitionOfHash(hashCodeOfNext(rows, decoder), numPartitions);
  };
}

function hashCodeOfNext(input: ByteReader, decoder: Decoder, hashOf = hashCode): number {
  const start = input.position;
  const tag = input.byte();
  if (tag === INT32) return input.int32();
  if (tag === ARRAY) {
    const length = input.count();
    let hash = tupleSeed(length);
    for (let i = 0; i < length; i++) hash = mix(hash, hashCodeOfNext(input, decoder, elementHash));
    return avalanche(hash ^ length);
  }
  if (tag === UTF8) {
    const size = input.count();
    const { view, position } = input;
    const end = position + size;
    let hash = 0;
    let seen = 0;
    let at = position;
    // Java's 31 * hash + character, four characters at a time.
    for (; at + 4 <= end; at += 4) {
      const word = view.getInt32(at, true);
      seen |= word;
      const four = (word & 255) * 29791 + ((word >> 8) & 255) * 961 + ((word >> 16) & 255) * 31 + (word >>> 24);
      hash = (Math.imul(hash, 923521) + four) | 0;
    }
    for (; at < end; at++) {
      seen |= view.getUint8(at);
      hash = (Math.imul(hash, 31) + view.getUint8(at)) | 0;
    }
    input.position = end;
    if ((seen & 0x80808080) === 0) return hash;
  }
  return hashOf(decodeAt(input, start, decoder));
}
