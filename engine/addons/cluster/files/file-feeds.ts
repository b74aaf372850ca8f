/** The two ways in which Spark reads files for tasks: block by block as lines, or whole. */

import type { FileView } from '../asker.js';
import type { PayloadFeed, TextFeed } from '../feeds.js';
import { ARMOUR, ESCAPE, type Scan } from '../order.js';
import type { Session } from '../session.js';
import { arrayLiteral, literal } from '../sql-text.js';
import { bytesView, isUnpackedBySpark, linesView, type RemoteFile } from './listing.js';
import { literally } from './paths.js';

export interface TextBlock {
  file: RemoteFile;
  start: number;
  size: number;
}

const CHUNK = 256 * 1024;
/** The low bits of monotonically_increasing_id count the rows of a partition. */
const IS_FIRST_ROW = `(monotonically_increasing_id() & ${2 ** 33 - 1}) = 0`;
const IS_PLAIN = `is_valid_utf8(value) AND NOT contains(value, chr(${ESCAPE}))`;
const LINE = `CASE WHEN ${IS_PLAIN} THEN value ELSE concat(chr(${ESCAPE}), hex(value)) END`;
const WITH_HEADER = `CASE WHEN ${IS_FIRST_ROW} THEN concat(start, ' ', length, ' ', uri, chr(10), ${LINE}) ELSE ${LINE} END`;

export function blocksOf(file: RemoteFile, blockSize: number): TextBlock[] {
  if (isUnpackedBySpark(file)) return [{ file, start: 0, size: file.size }];
  return Array.from({ length: Math.ceil(file.size / blockSize) }, (_, i) => ({
    file,
    start: i * blockSize,
    size: Math.min(blockSize, file.size - i * blockSize),
  }));
}

async function define(session: Session, view: (name: string) => FileView, views: string[]): Promise<string> {
  const { name, format, paths, options, select } = view(session.newView());
  views.push(name);
  await (await session.client()).readView(name, format, paths, options, select);
  return name;
}

/** Its parts are `blocks`, in which those of a file are together and in order. */
export function textFeed(session: Session, blocks: TextBlock[]): TextFeed {
  const store = session.newName();
  const { blockSize } = session;
  const lines: TextFeed['lines'] = async (parts, views) => {
    const files: Scan['files'] = new Map();
    for (const part of parts) {
      const { file, start } = blocks[part];
      files.set(file.uri, { size: file.size, firstPart: part - start / blockSize, whole: isUnpackedBySpark(file) });
    }
    const from = await define(
      session,
      (name) =>
        linesView(
          name,
          parts.map((part) => blocks[part].file),
        ),
      views,
    );
    const starts = [...new Set(parts.map((part) => `${blocks[part].start}L`))];
    // Of a block that slips through this, the script runs no task.
    const where = parts.length < blocks.length ? ` WHERE start IN (${starts})` : '';
    return { sql: `SELECT ${WITH_HEADER} AS line FROM ${from}${where}`, scan: { store, blockSize, files } };
  };
  return { kind: 'text', store, lines };
}

/** Its parts are `files`. */
export function wholeFeed(session: Session, files: RemoteFile[]): PayloadFeed {
  const rows: PayloadFeed['rows'] = async (parts, views) => {
    const paths = parts.map((part) => literally(files[part].path));
    const from = await define(session, (name) => bytesView(name, paths), views);
    const place = `array_position(${arrayLiteral(
      parts.map((part) => files[part].uri),
      'STRING',
    )}, uri)`;
    const part = `element_at(${arrayLiteral(parts, 'INT')}, CAST(${place} AS INT))`;
    const chunk = `concat(${literal(ARMOUR.hex)}, hex(substring(content, i * ${CHUNK} + 1, ${CHUNK})))`;
    const chunks = `transform(sequence(0, CAST((length - 1) DIV ${CHUNK} AS INT)), i -> ${chunk})`;
    return `SELECT ${part} AS part, 0 AS origin, posexplode(${chunks}) AS (seq, data) FROM ${from}`;
  };
  return { kind: 'payloads', store: session.newName(), inPlace: false, rows };
}
