/** Tasks leave their part files in Spark as rows, and Spark writes those wherever it can write. */

import type { Destination, PartKind } from '../../../io/files.js';
import type { InputFile } from '../../../io/splits.js';
import { KindlingError } from '../../../values/errors.js';
import type { SparkError } from '../connect/errors.js';
import { type PayloadFeed, placed, placeOf, rowsOfStore } from '../feeds.js';
import type { KeptView } from '../kept-view.js';
import { LAST_BYTE, STORE } from '../order.js';
import type { Session } from '../session.js';
import { routed, unionAll } from '../sql-text.js';
import { literally } from './paths.js';

/** A save that is under way. */
export interface Save {
  /** For each partition, something that is placed where its part is. */
  parts: object[];
  /** Called within the job, once all the parts are there. */
  finish(signal?: AbortSignal): Promise<void>;
}

/** By the directory that their sinks name. */
export type Saves = Map<string, Save>;

const viewsOf = (parts: object[]): KeptView[] =>
  parts.flatMap((part) => (placeOf(part).feeds[0] as PayloadFeed).view ?? []);

const unreadable = new FinalizationRegistry<KeptView[]>(release);

function release(views: KeptView[]): void {
  for (const view of views) view.release();
}

/** The columns part, seq and value, where each value is a stretch of a part file without its last byte. */
export function savedRows(parts: object[]): string {
  const stores = [...new Set(viewsOf(parts))].map(({ name }) => rowsOfStore(name, STORE.output));
  if (stores.length === 0) return "SELECT 0 AS part, 0L AS seq, '' AS value WHERE false";
  const bytes = `SELECT part, seq, unbase64(substring(data, 2)) AS bytes FROM (${unionAll(stores)})`;
  return `SELECT part, seq, CAST(substring(bytes, 1, length(bytes) - 1) AS STRING) AS value FROM (${bytes})`;
}

async function saving(saves: Saves, directory: string, save: Save, writeParts: () => Promise<unknown>): Promise<void> {
  saves.set(directory, save);
  try {
    await writeParts();
  } catch (error) {
    release(viewsOf(save.parts));
    throw error;
  } finally {
    saves.delete(directory);
  }
}

export function writerTo(session: Session, saves: Saves, path: string, kind: PartKind): Omit<Destination, 'parts'> {
  const directory = session.newName();
  const options = { lineSep: String.fromCharCode(LAST_BYTE[kind]), compression: kind === 'gzip' ? 'gzip' : 'none' };
  const write: Destination['write'] = async (count, writeParts) => {
    const parts: object[] = [];
    const finish: Save['finish'] = async (signal) => {
      const rows = routed(savedRows(parts), 'part', Math.max(count, 1), 'seq');
      await (await session.client()).write(`SELECT value FROM (${rows})`, path, 'text', options, { signal });
    };
    await refuseExisting(session, path);
    await saving(saves, directory, { parts, finish }, writeParts);
    release(viewsOf(parts));
    if (count === 0) await finish();
  };
  return { directory, write };
}

/** Leaves the parts in Spark, for as long as anything holds the list of them. */
export function keptInSpark(session: Session, saves: Saves): Destination {
  const directory = session.newName();
  const save: Save = { parts: [], finish: async () => {} };
  const parts = (): InputFile[][] => {
    const files = save.parts
      .map(placeOf)
      .map(({ feeds, part }) => [placed({ path: '', name: 'a local checkpoint', size: 0 }, feeds, part)]);
    unreadable.register(files, viewsOf(save.parts));
    return files;
  };
  return { directory, write: (_, writeParts) => saving(saves, directory, save, writeParts), parts };
}

/** Spark would refuse it too, but only after the job has run. */
async function refuseExisting(session: Session, path: string): Promise<void> {
  const [client, name] = [await session.client(), session.newView()];
  try {
    await client.readView(name, 'binaryFile', [literally(path)], { recursiveFileLookup: 'true' });
  } catch (error) {
    if ((error as SparkError).condition === 'PATH_NOT_FOUND') return;
    throw error;
  } finally {
    session.drop(name);
  }
  throw new KindlingError(`Output path ${path} already exists. Remove it, or save somewhere else.`);
}
