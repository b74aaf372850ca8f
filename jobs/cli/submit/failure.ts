import { fileURLToPath } from 'node:url';
import { inspect, types } from 'node:util';
import { KindlingError } from 'kindling-rdd';
import type { Terminal } from '../terminal.js';
import { tell } from '../terminal.js';

const FRAME = /^\s+at (?:async )?(?:(.*?) \()?((?:file:|\/|[A-Za-z]:\\).*?)(?:\?[^:]*)?(:\d+:\d+)\)?$/;
const DEEPEST_CAUSE = 4;

/** The folder that holds engine/ and jobs/: dist/, or a checkout. */
const kindling = fileURLToPath(new URL('..', import.meta.resolve('kindling-rdd')));
const isUsers = (path: string): boolean =>
  !/[\\/]node_modules[\\/]/.test(path) &&
  !(path.startsWith(kindling) && /^(engine|jobs[\\/](cli|kindling))\b/.test(path.slice(kindling.length)));

/** The frames of a stack that lie in the user's own files. */
function usersFrames(stack: string): string[] {
  return stack.split('\n').flatMap((line) => {
    const [, name, file, position] = FRAME.exec(line) ?? [];
    const path = file?.startsWith('file:') ? fileURLToPath(file) : file;
    if (!path || !isUsers(path)) return [];
    return name && !name.includes('<anonymous>') ? `  at ${name} (${path}${position})` : `  at ${path}${position}`;
  });
}

function linesOf(error: unknown, depth: number): string[] {
  if (!types.isNativeError(error) && !(error instanceof Error)) return [`Uncaught ${inspect(error)}`];
  const stack = typeof error.stack === 'string' ? error.stack : '';
  // esbuild's message is a count of errors, and then a line for each.
  const syntax = /^Transform failed with \d+ errors?:\n(.*)/s.exec(error.message)?.[1];
  if (syntax) return syntax.replaceAll(': ERROR: ', ': SyntaxError: ').split('\n');
  // Node puts the place of a syntax error, or of a missing export, above the message.
  const place = error.name === 'SyntaxError' ? /^((?:file:|\/|[A-Za-z]:\\).*:\d+)\n/.exec(stack)?.[1] : undefined;
  const isOurs = error instanceof KindlingError;
  const lines = [
    ...`${isOurs ? 'error' : error.name}: ${error.message}`.split('\n'),
    ...(place ? [`  at ${place.startsWith('file:') ? fileURLToPath(place) : place}`] : []),
    ...usersFrames(stack),
  ];
  // Kindling's messages already say what their cause said.
  if (isOurs || error.cause === undefined || depth === DEEPEST_CAUSE) return lines;
  const [first, ...rest] = linesOf(error.cause, depth + 1);
  return [...lines, `Caused by ${first.replace(/^Uncaught /, '')}`, ...rest];
}

/** Prints what a user's code threw, without the frames of Node, Kindling and other packages. */
export function tellFailure(terminal: Terminal, error: unknown): void {
  for (const line of linesOf(error, 0)) tell(terminal, line.replaceAll('\t', ' '));
}
