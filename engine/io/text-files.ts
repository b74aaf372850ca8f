/** What the driver finds out about text files before any task runs. */
import { detect, detectText } from './detect/detect.js';
import { decode, markLength, UTF_8 } from './encodings.js';
import { confirmed } from './examine.js';
import type { Listing } from './find-files.js';
import { gunzip } from './gunzip.js';
import { LineLimit } from './line-limit.js';
import { listFiles } from './listed-files.js';
import { type InputFile, nameOf, type Split, splitFiles } from './splits.js';
import type { TextHead } from './text-options.js';
import { TextReader } from './text-reader.js';

export interface TextRequest extends Listing {
  /** As `checkedEncoding` gives it. */
  encoding: string | undefined;
  longestLine: number;
  /** Results of `textHeads`. If they are given, just their files are read, and `paths` is not listed again. */
  heads?: readonly TextHead[];
  /** Hears of the files whose encoding had to be guessed. */
  announce(guesses: [file: string, encoding: string][]): void;
}

type Head = Pick<TextHead, 'encoding' | 'lines'>;

const HEAD = 64 * 1024;

const filesOfHeads = new WeakMap<TextHead, InputFile>();

/** The splits of each partition. */
export function textSplits(request: TextRequest, minPartitions: number, threads: number, memory: number): Split[][] {
  const files = request.heads?.map((head) => filesOfHeads.get(head) as InputFile) ?? textFiles(request);
  return splitFiles(files, minPartitions, threads, memory);
}

export async function textHeads(request: TextRequest): Promise<TextHead[]> {
  const heads: TextHead[] = [];
  for (const file of textFiles(request)) {
    const head = file.gzip ? await packedHead(file, request.longestLine) : plainHead(file, request.longestLine);
    const named = { path: nameOf(file), size: file.size, ...head };
    filesOfHeads.set(named, file);
    heads.push(named);
  }
  return heads;
}

function textFiles(request: TextRequest): InputFile[] {
  const { longestLine } = request;
  const guesses = new Map<InputFile, [string, string]>();
  const limitFor = (name: string): LineLimit => new LineLimit(name, longestLine, request.encoding);
  const files = listFiles({ ...request, limitFor }, (file, samples) => {
    const detection = detect(nameOf(file), file.size, samples, request.encoding);
    if (detection === 'gzip') return { ...file, gzip: true, encoding: request.encoding };
    // Most files are ASCII throughout. It is left to a task that finds otherwise to read more than the samples.
    if (!detection.sure && detection.encoding === UTF_8) return file;
    const { encoding, guessed } = confirmed(file, detection, longestLine);
    const examined = { ...file, encoding };
    if (guessed) guesses.set(examined, [nameOf(file), encoding]);
    return examined;
  });
  request.announce(files.map((file) => guesses.get(file)).filter((guess) => guess !== undefined));
  return files;
}

function plainHead(file: InputFile, longestLine: number): Head {
  let encoding = file.encoding ?? UTF_8;
  const detected = (found: string): void => {
    encoding = found;
  };
  const reader = new TextReader({ ...file, start: 0, end: Math.min(HEAD, file.size) }, longestLine, { detected });
  try {
    const lines = [...reader.lines()];
    return { encoding, lines };
  } finally {
    reader.close();
  }
}

async function packedHead(file: InputFile, longestLine: number): Promise<Head> {
  const limit = new LineLimit(nameOf(file), longestLine, file.encoding);
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of gunzip(file)) {
    limit.add(piece);
    pieces.push(piece);
    size += piece.length;
    if (size < HEAD || limit.lineStart === 0) continue;
    const head = headOf(file, Buffer.concat(pieces, HEAD), false);
    return head.lines.length > 0 ? head : headOf(file, Buffer.concat(pieces), false);
  }
  return headOf(file, Buffer.concat(pieces), true);
}

function headOf(file: InputFile, bytes: Buffer, whole: boolean): Head {
  const { encoding } = detectText(nameOf(file), whole ? bytes.length : Infinity, [bytes], file.encoding);
  const lines = decode(bytes.subarray(markLength(bytes, encoding)), encoding).text.split(/\r\n?|\n/);
  if (!whole || lines.at(-1) === '') lines.pop();
  return { encoding, lines };
}
