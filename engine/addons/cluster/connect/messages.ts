// Messages to bytes and back, and the shapes of those that are read. fields.ts has the layouts.
import type { Root } from 'protobufjs';
import { KindlingError } from '../../../values/errors.js';
import { type Fields, MESSAGES } from './fields.js';
import { library } from './libraries.js';

/** A message to send, with the field names of fields.ts. */
export type Message = { readonly [field: string]: unknown };

/** A field that has its type's default value may be absent. */
export interface Reply {
  sessionId?: string;
  serverSessionId?: string;
}

export interface StageProgress {
  stageId: number;
  tasks: number;
  completed: number;
  inputBytes: number;
  done: boolean;
}

/** Some rows as an Arrow stream, or one chunk of such a stream. */
export interface Batch {
  rowCount?: number;
  data?: Uint8Array;
  firstRow?: number;
  chunk?: number;
  chunks?: number;
}

export interface ExecuteReply extends Reply {
  responseId?: string;
  batch?: Batch;
  schema?: SparkType;
  complete?: object;
  progress?: { stages: Partial<StageProgress>[] };
  checkpoint?: { relation: { id: string } };
}

/** Has one field, which is named for the type, or none if fields.ts does not know the type. */
export interface SparkType {
  binary?: object;
  decimal?: { precision?: number; scale?: number };
  array?: { element: SparkType };
  map?: { key: SparkType; value: SparkType };
  struct?: { fields: { name?: string; type: SparkType }[] };
}

/** The default of spark.connect.grpc.marshallerRecursionLimit. Each step of a DataFrame nests two messages. */
const DEEPEST = 1024;

let root: Root | undefined;

function described(fields: Fields): object {
  const entries = Object.entries(fields).map(([name, layout]) => {
    const [id, type] = layout.split(' ');
    return [name, { id: Number(id), type: type.replace('[]', ''), rule: type.endsWith('[]') ? 'repeated' : undefined }];
  });
  // In proto2 a field that is set is sent even if it is 0, false or empty, as the members of a oneof must be.
  return { edition: 'proto2', fields: Object.fromEntries(entries) };
}

function typeNamed(name: string) {
  root ??= library('protobufjs').Root.fromJSON({
    nested: Object.fromEntries(Object.entries(MESSAGES).map(([message, fields]) => [message, described(fields)])),
  });
  return root.lookupType(name);
}

export function encode(name: string, message: Message): Buffer {
  const { util } = library('protobufjs');
  const { recursionLimit } = util;
  // The limit is global, so it is put back for the program's own use of the library.
  util.recursionLimit = DEEPEST;
  try {
    return typeNamed(name).encode(message).finish() as Buffer;
  } catch (cause) {
    if (!/max depth/.test(String(cause))) throw cause;
    throw new KindlingError('The query has too many nested steps for Spark Connect. Do more in each step.', { cause });
  } finally {
    util.recursionLimit = recursionLimit;
  }
}

export function decode<T>(name: string, bytes: Uint8Array): T {
  const type = typeNamed(name);
  return type.toObject(type.decode(bytes), { longs: Number, arrays: true }) as T;
}

export const pairsOf = (record: Record<string, string>): Message[] =>
  Object.entries(record).map(([key, value]) => ({ key, value }));
