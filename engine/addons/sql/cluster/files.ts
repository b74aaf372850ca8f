// Spark reads and writes the files. These are the requests for that.

import { unsupported } from '../errors.js';
import { checkOverwritable } from '../io/overwriting.js';
import type { Reading, Writing } from '../runtime.js';
import type { ConnectClient, Message } from './connect.js';
import { columnList } from './spelling.js';

const SAVE_MODES = { append: 1, overwrite: 2, error: 3, errorifexists: 3, ignore: 4 };

const pairsOf = (options: Reading['options']): Message[] =>
  Array.from(options, ([key, value]) => ({ key, value: String(value) }));

/** What this machine would call a path, if it is not one of another file system. */
const localName = (path: string): string | undefined => /^(?:file:)?(\/.*)/s.exec(path)?.[1];

/** The paths are absolute globs. */
export function fileRelation({ format, paths, options, schema }: Reading): Message {
  if (format === 'text' && [...options.keys()].some((key) => /^(?:encoding|charset)$/i.test(key))) {
    throw unsupported('An encoding for text on a cluster', 'Spark would ignore it. Use sc.textFile.');
  }
  const columns = schema && columnList(schema, ' ');
  return { read: { source: { format, paths, options: pairsOf(options), schema: columns } } };
}

/** The path is absolute. */
export async function save(
  input: Message,
  writing: Writing,
  client: ConnectClient,
  signal: AbortSignal,
): Promise<void> {
  const { format, path, mode, options } = writing;
  const target = { format, path, mode: SAVE_MODES[mode], options: pairsOf(options) };
  const write = (rows: Message) => client.run({ write: { ...target, input: rows } }, { signal });
  if (mode !== 'overwrite') return void (await write(input));
  const directory = localName(path);
  if (directory) checkOverwritable(directory);
  // Spark deletes the old files first. So the rows are computed before that, in case they fail or come from those.
  const checkpoint = await client.checkpoint(input, { signal });
  try {
    await write({ checkpointed: checkpoint });
  } finally {
    // If this fails, the rows go with the session.
    await client.run({ forget: { checkpoint } }, { signal }).catch(() => {});
  }
}
