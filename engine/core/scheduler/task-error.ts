import { driverClasses } from '../../closure/classes.js';
import { mapStack } from '../../closure/locate.js';
import { InputError } from '../../io/input-error.js';
import { ByteReader } from '../../values/codec/byte-reader.js';
import { Decoder } from '../../values/codec/decoder.js';
import { TaskError, TaskNotSerializableError } from '../../values/errors.js';
import type { Task, TaskFailure } from '../executor/task.js';

/** The error with which an action rejects: the original message, then where it happened. */
export function errorOf(failure: TaskFailure, { partition, stageId, attempt }: Task): Error {
  if (failure.name === 'InputError') return new InputError(failure.message);
  const { name, message, input, thrown } = failure;
  const { stack, userFrame } = mapStack(failure.stack);
  const cause = thrown
    ? new Decoder(driverClasses).decode(new ByteReader(thrown))
    : Object.assign(new Error(message), { name });
  if (cause instanceof Error && stack) cause.stack = stack;

  const lines = [message];
  if (userFrame) lines.push(`thrown at ${userFrame}`);
  if (input) lines.push(`on ${input.file}:${input.line}: ${printable(input.text)}`);
  lines.push(`in partition ${partition} of stage ${stageId}${attempt > 0 ? `, on attempt ${attempt + 1}` : ''}`);
  const Kind = name === 'TaskNotSerializableError' ? TaskNotSerializableError : TaskError;
  return new Kind(lines.join('\n  '), { cause });
}

/** A line of a log must not be able to send commands to a terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** The failure of a task whose thread ended under it. */
export function threadFailure(error: unknown): TaskFailure {
  const { code, message = String(error), stack = '' } = (error ?? {}) as NodeJS.ErrnoException;
  const outOfHeap =
    'A worker thread ran out of heap. Use more partitions, hold less in each function call, or raise kindling.threadHeap.';
  return {
    name: 'Error',
    message: code === 'ERR_WORKER_OUT_OF_MEMORY' ? outOfHeap : `A worker thread ended during a task: ${message}`,
    stack,
    thrown: undefined,
    input: undefined,
    lostFile: undefined,
  };
}
