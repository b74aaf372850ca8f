import { driverClasses } from '../../../closure/classes.js';
import type { Files } from '../../../io/files.js';
import type { Listing, Paths } from '../../../io/find-files.js';
import { shareFiles, splitFiles } from '../../../io/splits.js';
import type { TextRequest } from '../../../io/text-files.js';
import { ByteWriter } from '../../../values/codec/byte-writer.js';
import { Encoder } from '../../../values/codec/encoder.js';
import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import type { FromSource, Source } from '../../lineage/compute.js';
import { sourceNode } from '../../lineage/narrow.js';
import { RddNode } from '../../lineage/rdd-node.js';
import type { Block } from '../../shuffle/block.js';
import type { Engine } from '../context/engine.js';
import { flatMap } from './narrow.js';

/** Files are listed when they are first needed, but relative to the directory that was current at the call. */
export function listingOf(paths: Paths, { settings, temp, listings }: Engine, cwd = process.cwd()): Listing {
  const places = { localDirectory: settings.localDirectory, contextDirectory: temp.path };
  const listing = { paths: Array.isArray(paths) ? [...paths] : paths, cwd, ...places };
  listings?.push(listing);
  return listing;
}

function fileNode(label: string, format: FromSource['format'], { paths }: Listing, find: () => Source): RddNode {
  const node = sourceNode(label, format, find);
  node.name = String(paths);
  return node;
}

export function textFile(files: Files, request: TextRequest, minPartitions: number): RddNode {
  return fileNode('textFile', 'text', request, () => ({
    partitions: files.textSplits(request, minPartitions),
  }));
}

export function wholeTextFiles(files: Files, request: TextRequest, minPartitions: number): RddNode {
  return fileNode('wholeTextFiles', 'wholeText', request, () => {
    const found = files.list(request).map((file) => ({ ...file, encoding: request.encoding }));
    return { partitions: shareFiles(found, minPartitions) };
  });
}

export function binaryFiles(files: Files, listing: Listing, minPartitions: number): RddNode {
  return fileNode('binaryFiles', 'binary', listing, () => ({
    partitions: shareFiles(files.list(listing), minPartitions),
  }));
}

export function binaryRecords(files: Files, listing: Listing, recordLength: number, threads: number): RddNode {
  return fileNode('binaryRecords', 'fixedLength', listing, () => ({
    partitions: splitFiles(files.list(listing), 1, threads).map((splits) =>
      splits.map((split) => ({ ...split, recordLength })),
    ),
  }));
}

export function objectFile(
  files: Files,
  listing: Listing,
  classes: readonly { prototype: object }[],
  saved: Set<string>,
): RddNode {
  const tokens = classes.map(({ prototype }) => driverClasses.tokenOf(prototype));
  return fileNode('objectFile', 'objects', listing, () => ({
    partitions: files.list(listing).map((file) => [file]),
    classes: [...saved, ...tokens],
  }));
}

export function emptyRDD(): RddNode {
  return sourceNode('emptyRDD', 'block', () => ({ partitions: [] }));
}

/** The records are encoded once, by the first action, into memory that every thread can read. */
export function parallelize(data: Iterable<unknown>, count: number, label = 'parallelize'): RddNode {
  if (typeof data?.[Symbol.iterator] !== 'function') {
    throw new KindlingError(`${label} needs an array or another iterable, but got ${describe(data)}.`);
  }
  let records = Array.from(data);
  let encoded: Source | undefined;
  const source = (): Source => {
    encoded ??= encodeSlices(records, count);
    records = [];
    return encoded;
  };
  return new RddNode(label, [], { kind: 'source', format: 'block', source }, () => ({ numPartitions: count }));
}

function encodeSlices(records: unknown[], count: number): Source {
  const encoder = new Encoder(driverClasses);
  const out = new ByteWriter();
  const frames = slices(records.length, count).map(([start, end]) => {
    const offset = out.length;
    for (let i = start; i < end; i++) encoder.encode(records[i], out);
    return [offset, out.length - offset, 0];
  });
  const memory = new SharedArrayBuffer(out.length);
  new Uint8Array(memory).set(out.written());
  const partitions = frames.map((frame): Block => ({ memory, size: frame[1], frames: frame }));
  return { partitions, classes: [...encoder.shapes.tokens] };
}

function slices(length: number, count: number): [start: number, end: number][] {
  const edge = (slice: number): number => Number((BigInt(slice) * BigInt(length)) / BigInt(count));
  return Array.from({ length: count }, (_, slice) => [edge(slice), edge(slice + 1)]);
}

export function range(start: number, end: number, step: number, count: number): RddNode {
  if (![start, end, step].every(Number.isFinite) || step === 0) {
    throw new KindlingError(
      `range needs finite numbers and a step other than 0, but got ${describe([start, end, step])}.`,
    );
  }
  const length = Math.max(0, Math.ceil((end - start) / step));
  const stretches = slices(length, count).map(([from, to]): Stretch => [start, step, from, to]);
  return flatMap('range', parallelize(stretches, count, 'slices'), numbersOf);
}

type Stretch = [start: number, step: number, from: number, to: number];

/** It captures nothing, so packing it again for each action costs next to nothing. */
function* numbersOf([start, step, from, to]: Stretch): Generator<number> {
  for (let i = from; i < to; i++) yield start + i * step;
}
