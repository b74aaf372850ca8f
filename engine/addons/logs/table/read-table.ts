import type { RDD, SparkContext } from 'kindling-rdd';
import { type Reading, SkippedLines } from '../skipped-lines.js';
import type { Columns, RecordOf } from './columns.js';
import { type Layout, type Note, type Survey, survey } from './layout.js';
import { schemaOf, type TableOptions } from './options.js';
import { recordsOf } from './records.js';

/** How one file is read. */
export interface TableFile {
  path: string;
  /** As it was given or detected, such as 'utf-8'. */
  encoding: string;
  separator: string;
  /** The fields of its header, if it has one. */
  header: string[] | undefined;
}

export interface Table<T> extends Reading<T> {
  /** Those that are not empty. */
  files: TableFile[];
  /** Titles and totals that were left out, and meanings that were guessed. Complete when `skipped` is. */
  notes(): { count: number; first: Note[] };
}

/** Files that are read in the same way. */
interface Group extends Pick<Survey, 'layout' | 'nonRecords'> {
  heads: Awaited<ReturnType<SparkContext['textHeads']>>;
  size: number;
}

const SHOWN_NOTES = 5;

function keyOf({ forms, ...layout }: Layout): string {
  return JSON.stringify([layout, forms.map(({ names, slots }) => [names, slots.map(({ index }) => index)])]);
}

/**
 * Reads delimited text as people have it: with or without a header, at whichever separator, and in whichever spelling
 * of numbers and times. Only the first lines of each file are read now, to decide its layout.
 */
export async function readTable<C extends Columns>(
  sc: SparkContext,
  paths: string | readonly string[],
  options: TableOptions<C>,
): Promise<Table<RecordOf<C>>> {
  const schema = schemaOf(options);
  const { encoding, minPartitions } = options;
  const listed = await sc.textHeads(paths, { encoding });
  const heads = listed.filter(({ size }) => size > 0);
  const files: TableFile[] = [];
  const guesses: Note[] = [];
  const groups = new Map<string, Group>();
  for (const head of heads) {
    const { path, size, lines } = head;
    const { layout, header, nonRecords, notes } = survey(path, lines, schema);
    files.push({ path, encoding: head.encoding, separator: layout.separator, header });
    guesses.push(...notes);
    const group = groups.get(keyOf(layout)) ?? { layout, nonRecords, heads: [], size: 0 };
    groups.set(keyOf(layout), group);
    for (const [line, note] of nonRecords) group.nonRecords.set(line, note);
    group.heads.push(head);
    group.size += size;
  }

  const [skipped, noted] = [sc.register(new SkippedLines()), sc.register(new SkippedLines())];
  const totalSize = heads.reduce((sum, { size }) => sum + size, 0);
  const parts = [...groups.values()].map((group) => {
    const share =
      groups.size > 1 && minPartitions
        ? Math.ceil((minPartitions * (group.size + 1)) / (totalSize + 1))
        : minPartitions;
    const [name, own] = groups.size > 1 ? [group.heads.map(({ path }) => path), group.heads] : [paths, listed];
    const lines = sc.textAfterHeads(name, own, { encoding, minPartitions: share });
    return recordsOf(lines, group, schema, { skipped, noted }) as RDD<RecordOf<C>>;
  });
  return {
    // The steps after a union are not compiled together with the parser.
    records: parts.length > 1 ? sc.union(parts) : (parts[0] ?? sc.emptyRDD()),
    files,
    skipped: () => skipped.report(),
    notes() {
      const { count, first } = noted.report();
      const notes = [...guesses, ...first.map(({ file, line, reason }) => ({ file, line, message: reason }))];
      return { count: guesses.length + count, first: notes.slice(0, SHOWN_NOTES) };
    },
  };
}
