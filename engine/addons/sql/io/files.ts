// The engine lists and decodes files. DuckDB can only open them by name, which needs care while they rotate.
import { type BigIntStats, fstatSync, statSync } from 'node:fs';
import { KindlingError, SparkContext } from 'kindling-rdd';
import { SqlError, unsupported } from '../errors.js';
import type { Loaded } from '../syntax/tree.js';

export const STDIN = '-';

/** The files of a table as they were listed, and a way to read their lines. */
export type Input = ReturnType<SparkContext['listed']>;
export type InputFile = Input['files'][number];

function asSql<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw cause instanceof KindlingError ? new SqlError(cause.message, { cause }) : cause;
  }
}

export function localPath(path: string): string {
  if (/^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(path)) throw unsupported(`The path ${path}`, 'Only local files are.');
  return asSql(() => SparkContext.io.localPath(path));
}

export function listed(sc: SparkContext, paths: string[], cwd: string, encoding: string): Input {
  if (!/^(?:cs)?iso-?2022-?jp$/i.test(encoding)) return asSql(() => sc.listed(paths, cwd, encoding));
  // textFile has no encoding in which ASCII can stand for something else. Each line of this one starts afresh.
  const { files, linesOf } = listed(sc, paths, cwd, 'utf-8');
  const decoded = (line: string) => new TextDecoder('iso-2022-jp').decode(Buffer.from(line));
  return { files, linesOf: (some) => linesOf(some).map(decoded) };
}

const stampOf = (stats: BigIntStats | undefined): string =>
  [stats?.dev, stats?.ino, stats?.size, stats?.mtimeNs, stats?.ctimeNs].join();

/** The names under which DuckDB is given files. What it has read counts only if none has `changed` by then. */
export class Lease {
  private readonly stamps = new Map<string, string>();

  /** Where a listed file is by now, or undefined if DuckDB would find more than the listed bytes there. */
  pathOf(file: InputFile): string | undefined {
    return SparkContext.io.withOpen(file, (open) => {
      const stats = fstatSync(open.descriptor, { bigint: true });
      open.check();
      if (Number(stats.size) !== file.size) return undefined;
      this.stamps.set(open.path, stampOf(stats));
      return open.path;
    });
  }

  /** DuckDB is to read none of them after all. */
  release(): void {
    this.stamps.clear();
  }

  changed(): string | undefined {
    for (const [path, stamp] of this.stamps) {
      if (stampOf(statSync(path, { bigint: true, throwIfNoEntry: false })) !== stamp) return path;
    }
    return undefined;
  }
}

/** Files that are listed once, and looked for again whenever one has changed. */
export class FileTable {
  private input: Input | undefined;
  private known: Loaded | undefined;
  private latest: { lease: Lease; loaded: Promise<Loaded> } | undefined;

  /** `paths` are absolute, and may be globs. */
  constructor(
    readonly paths: string[],
    private readonly list: () => Input,
    private readonly read: (input: Input, lease: Lease) => Promise<Loaded>,
  ) {}

  get files(): InputFile[] {
    return this.input?.files ?? [];
  }

  /** `leases` gets the lease, even if loading fails. Without it only the schema counts, which no rotation changes. */
  async load(leases?: Lease[]): Promise<Loaded> {
    if (!leases && this.known) return this.known;
    this.input ??= this.list();
    if (!this.latest || this.latest.lease.changed()) {
      const lease = new Lease();
      this.latest = { lease, loaded: this.read(this.input, lease) };
    }
    const { latest } = this;
    leases?.push(latest.lease);
    try {
      const loaded = await latest.loaded;
      if (!latest.lease.changed()) this.known = loaded;
      // The schema may be another file's, and nobody else will check.
      else if (!leases) return await this.load([]);
      return loaded;
    } catch (error) {
      if (this.latest === latest) this.latest = undefined;
      // Files that were never read may be mended, or arrive, before the next try.
      if (!this.known && !latest.lease.changed()) this.input = undefined;
      throw error;
    }
  }
}
