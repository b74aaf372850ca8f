/** What tells a listed file from any that takes its place. identity.ts makes and checks it. */
export interface Identity {
  inode: string;
  /** Times, in milliseconds. */
  modified: number;
  born: number;
  /** Of samples of the listed bytes. */
  checksum: number;
}

/** A file to read. It is plain data, and all that a task needs to know. */
export interface InputFile {
  path: string;
  /** The file's size when it was listed. What is appended later is not read, so a task can be repeated. */
  size: number;
  /** Copies of our own need none. */
  identity?: Identity;
  /** The user's name for the file, if `path` is only a copy. */
  name?: string;
  /** The copy stays until the process ends, so its lines can be counted later instead of as they are read. */
  lasting?: boolean;
  gzip?: boolean;
  /** Without one, text is UTF-8 until a task meets bytes that suggest otherwise, and surveys the file. */
  encoding?: string;
}

/** A byte range of a file. It owns the lines that start after `start`, up to and including one that starts at `end`. */
export interface Split extends InputFile {
  start: number;
  end: number;
  /** If the copy is of a part of the named file: the place there at which it begins. */
  base?: number;
}

const MB = 1024 * 1024;
const USUAL_SPLIT = 32 * MB;
const LARGEST_SPLIT = 128 * MB;
/** Splits grow beyond the usual size rather than pass this number, since a shuffle has splits x reducers blocks. */
const MANY_SPLITS = 256;
/** With memory to spare for larger reducers, they grow once each thread has this many. */
const SPLITS_A_THREAD = 8;
const AMPLE_MEMORY_A_THREAD = 1024 * MB;
/** As in Hadoop, the last split of a file may be a tenth larger than the others. */
const SLOP = 1.1;
/** Up to this many files each get partitions of their own, as in Spark. */
const FEW_FILES = 32;
/** Opening a file costs about as much as reading this many bytes. */
const OPEN_COST = 16 * 1024;

export function nameOf({ path, name }: InputFile): string {
  return name ?? path;
}

/** The splits of each partition. */
export function splitFiles(files: InputFile[], minPartitions: number, parallelism: number, memory = 0): Split[][] {
  const many =
    memory >= AMPLE_MEMORY_A_THREAD * parallelism ? Math.min(MANY_SPLITS, SPLITS_A_THREAD * parallelism) : MANY_SPLITS;
  const total = files.reduce((sum, file) => sum + file.size, 0);
  const size = splitSize(total, minPartitions, parallelism, many);
  const splits = files.flatMap((file) => splitFile(file, file.gzip ? Number.POSITIVE_INFINITY : size));
  if (files.length <= Math.max(FEW_FILES, minPartitions)) return splits.map((split) => [split]);

  const cost = (split: Split): number => (split.end - split.start) * (split.gzip ? 8 : 1) + OPEN_COST;
  const allCosts = splits.reduce((sum, split) => sum + cost(split), 0);
  return share(splits, cost, splitSize(allCosts, Math.max(minPartitions, parallelism), parallelism, many));
}

/** The files of each partition, for files that are read whole. */
export function shareFiles(files: InputFile[], minPartitions: number): InputFile[][] {
  const total = files.reduce((sum, file) => sum + file.size + 1, 0);
  return share(files, (file) => file.size + 1, Math.min(USUAL_SPLIT, total / minPartitions));
}

function splitSize(total: number, minPartitions: number, parallelism: number, many: number): number {
  const goal = Math.max(1, Math.floor(total / minPartitions));
  if (goal <= USUAL_SPLIT) return goal;
  const wanted = Math.min(LARGEST_SPLIT, Math.max(USUAL_SPLIT, total / many));
  // A multiple of the thread count leaves no thread idle in the last round.
  return Math.min(goal, Math.ceil(total / (Math.ceil(total / wanted / parallelism) * parallelism)));
}

export function splitFile(file: InputFile, step: number): Split[] {
  const { size } = file;
  const splits: Split[] = [];
  let start = 0;
  for (; (size - start) / step > SLOP; start += step) splits.push({ ...file, start, end: start + step });
  if (start < size || size === 0) splits.push({ ...file, start, end: size });
  return splits;
}

/** Groups neighbours, keeping each group within `limit` unless one item alone is larger. */
function share<T>(items: T[], cost: (item: T) => number, limit: number): T[][] {
  const groups: T[][] = [];
  let filled = Number.POSITIVE_INFINITY;
  for (const item of items) {
    if (filled + cost(item) > limit) {
      groups.push([]);
      filled = 0;
    }
    groups[groups.length - 1].push(item);
    filled += cost(item);
  }
  return groups;
}
