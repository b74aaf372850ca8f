import { BlockLostError } from '../shuffle/blocks.js';
import { ByteWriter } from '../values/codec/byte-writer.js';
import { describe } from '../values/describe.js';
import type { Runtime } from './runtime.js';
import type { TaskFailure } from './task.js';

const LONGEST_TEXT = 1000;

/** All that the driver needs to explain an error. */
export function failureOf(thrown: unknown, runtime: Runtime): TaskFailure {
  const error = (typeof thrown === 'object' && thrown !== null ? thrown : {}) as Partial<Error>;
  return {
    thrown: unlessItFails(() => {
      const out = new ByteWriter();
      runtime.workspace.encoder.encode(thrown, out);
      return out.written();
    }),
    name: String(error.name ?? 'Error'),
    message: typeof thrown === 'string' ? thrown : typeof error.message === 'string' ? error.message : describe(thrown),
    stack: String(error.stack ?? ''),
    input: unlessItFails(() => {
      const position = runtime.inputPosition();
      const text = position && runtime.reader?.currentLine().slice(0, LONGEST_TEXT);
      return position && { file: position.file, line: position.lineNumber(), text: text ?? '' };
    }),
    lostFile: thrown instanceof BlockLostError ? thrown.file : undefined,
  };
}

/** Trouble with the details must not hide the error itself. */
function unlessItFails<T>(detail: () => T): T | undefined {
  try {
    return detail();
  } catch {
    return undefined;
  }
}
