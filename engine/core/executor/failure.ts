import { ByteWriter } from '../../values/codec/byte-writer.js';
import { describe } from '../../values/describe.js';
import { BlockLostError } from '../shuffle/frames.js';
import type { Runtime } from './runtime.js';
import type { TaskFailure } from './task.js';

const LONGEST_TEXT = 1000;

/** All that the driver needs to explain an error. */
export function failureOf(thrown: unknown, runtime: Runtime): TaskFailure {
  const error = (typeof thrown === 'object' && thrown !== null ? thrown : {}) as Partial<Error>;
  const encoded = (value: unknown): Uint8Array | undefined =>
    unlessItFails(() => {
      const out = new ByteWriter();
      runtime.workspace.encoder.encode(value, out);
      return out.written();
    });
  return {
    thrown: encoded(thrown) ?? (thrown instanceof Error ? encoded(withFieldsThat(encoded, thrown)) : undefined),
    name: String(error.name ?? 'Error'),
    message: typeof thrown === 'string' ? thrown : typeof error.message === 'string' ? error.message : describe(thrown),
    stack: String(error.stack ?? ''),
    input: unlessItFails(() => {
      const position = runtime.inputPosition();
      const text = position && runtime.reader?.currentLine().slice(0, LONGEST_TEXT);
      return position && { file: position.file, line: position.lineFromBase(), base: position.base, text: text ?? '' };
    }),
    lostFile: thrown instanceof BlockLostError ? thrown.file : undefined,
  };
}

/** A library's error often holds a socket or a function, which must not cost it its class and its other fields. */
function withFieldsThat(travel: (value: unknown) => unknown, error: Error): Error {
  const fields = Object.entries(Object.getOwnPropertyDescriptors(error));
  const kept = fields.filter(([, field]) => 'value' in field && travel(field.value));
  return Object.setPrototypeOf(
    Object.defineProperties(new Error(), Object.fromEntries(kept)),
    Object.getPrototypeOf(error),
  );
}

/** Trouble with the details must not hide the error itself. */
function unlessItFails<T>(detail: () => T): T | undefined {
  try {
    return detail();
  } catch {
    return undefined;
  }
}
