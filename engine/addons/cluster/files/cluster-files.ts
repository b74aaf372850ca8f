import { detect, detectText } from '../../../io/detect/detect.js';
import { decode, isUtf16, markLength } from '../../../io/encodings.js';
import type { Destination, Files, PartKind } from '../../../io/files.js';
import type { Listing } from '../../../io/find-files.js';
import { unreadable } from '../../../io/input-error.js';
import { CR, LF } from '../../../io/line-ends.js';
import { type InputFile, type Split, splitFile } from '../../../io/splits.js';
import type { TextRequest } from '../../../io/text-files.js';
import type { TextHead } from '../../../io/text-options.js';
import { describeBytes } from '../../../values/describe.js';
import { placed } from '../feeds.js';
import type { Session } from '../session.js';
import { blocksOf, textFeed, wholeFeed } from './file-feeds.js';
import { isUnpackedBySpark, linesView, list, type RemoteFile } from './listing.js';
import { literally, pathOf, patternsOf } from './paths.js';
import { keptInSpark, type Saves, writerTo } from './writing.js';

const HEAD = 64 * 1024;
const SAMPLE = 8 * 1024;
/** An executor holds such a file several times over. */
const LARGEST_WHOLE = 256 * 1024 * 1024;

/** Files as Spark lists, reads and writes them. */
export class ClusterFiles implements Files {
  readonly saves: Saves = new Map();
  private readonly filesOfHeads = new WeakMap<TextHead, RemoteFile>();
  /** The path of each text file that has been listed, by its name. */
  private readonly paths = new Map<string, string>();

  constructor(private readonly session: Session) {}

  list(listing: Listing): InputFile[] {
    return this.asWhole(list(this.session, this.patternsOf(listing), 0));
  }

  /** A partition is a block of Spark's, or a part of one if `minPartitions` asks for more. */
  textSplits(request: TextRequest, minPartitions: number): Split[][] {
    const files =
      request.heads?.map((head) => this.filesOfHeads.get(head) as RemoteFile) ??
      list(this.session, this.patternsOf(request), SAMPLE);
    const step = Math.max(1, Math.floor(files.reduce((sum, { size }) => sum + size, 0) / minPartitions));
    const distinct = [...new Map(files.map((file) => [file.uri, file])).values()];
    const kinds = new Map(distinct.map((file) => [file.uri, this.kindOf(file, request)]));
    const blocks = distinct.flatMap((file) =>
      kinds.get(file.uri)?.inBlocks ? blocksOf(file, this.session.blockSize) : [],
    );
    const feed = textFeed(this.session, blocks);
    const splits = new Map(distinct.map(({ uri }): [string, Split[]] => [uri, []]));
    for (const [part, { file, start, size }] of blocks.entries()) {
      const block = { path: '', name: file.name, size, base: start, encoding: kinds.get(file.uri)?.encoding };
      splits.get(file.uri)?.push(...splitFile(placed(block, [feed], part), isUnpackedBySpark(file) ? Infinity : step));
    }
    const others = distinct.filter(({ uri }) => !kinds.get(uri)?.inBlocks);
    for (const [i, whole] of this.asWhole(others).entries()) {
      const { gzip, encoding } = kinds.get(others[i].uri) as Kind;
      splits.set(others[i].uri, splitFile({ ...whole, gzip, encoding }, Infinity));
    }
    return files.flatMap(({ uri }) => (splits.get(uri) as Split[]).map((split) => [split]));
  }

  async textHeads(request: TextRequest): Promise<TextHead[]> {
    return list(this.session, this.patternsOf(request), HEAD).map((file) => {
      const { name, size, head, isAll } = file;
      if (this.kindOf(file, request).gzip)
        throw unreadable(name, 'it is gzip, which Spark knows only by a name that ends in .gz. Rename it.');
      const { encoding } = detectText(name, isAll ? head.length : Infinity, [head], request.encoding);
      const lines = decode(head.subarray(markLength(head, encoding)), encoding).text.split(/\r\n?|\n/);
      if (!isAll || lines.at(-1) === '') lines.pop();
      const found = { path: name, size, encoding, lines };
      this.filesOfHeads.set(found, file);
      return found;
    });
  }

  directoryIn(parent: string, name: string): string {
    return `${pathOf(parent).replace(/\/$/, '')}/${name}`;
  }

  destination(given: string, kind: PartKind): Destination {
    const path = pathOf(given);
    const parts = (): InputFile[][] => this.asWhole(list(this.session, [literally(path)], 0)).map((file) => [file]);
    return { ...writerTo(this.session, this.saves, path, kind), parts };
  }

  temporaryDestination(): Destination {
    return keptInSpark(this.session, this.saves);
  }

  /** Lines end as they do in our own reader: at LF, and at a CR that no LF follows. */
  linesBefore(name: string, offset: number): number {
    const view = linesView(this.session.newName(), [{ path: this.paths.get(name) ?? name }]);
    const loneReturns = `regexp_count(value, concat(chr(13), '(?!\\\\z)'))`;
    const sql = `SELECT sum(1 + ${loneReturns}) AS lines FROM ${view.name} WHERE start < ${offset}`;
    return Number(this.session.ask({ views: [view], sql })[0].lines);
  }

  private patternsOf(listing: Listing): string[] {
    return patternsOf(listing, (name) => this.paths.has(name));
  }

  private kindOf(file: RemoteFile, request: TextRequest): Kind {
    const { name, head, isAll, size } = file;
    this.paths.set(name, file.path);
    const length = isAll ? head.length : Infinity;
    const detection = (isUnpackedBySpark(file) ? detectText : detect)(name, length, [head], request.encoding);
    if (detection === 'gzip') return { inBlocks: false, gzip: true, encoding: request.encoding };
    if (detection.sure && detection.guessed) request.announce([[name, detection.encoding]]);
    const encoding = detection.sure ? detection.encoding : undefined;
    // A block starts after an LF byte, which in these files is not the end of a line.
    const hasOtherEnds = isUtf16(encoding) || (head.includes(CR) && !head.includes(LF));
    return { inBlocks: !hasOtherEnds || size <= this.session.blockSize || isUnpackedBySpark(file), encoding };
  }

  private asWhole(files: RemoteFile[]): InputFile[] {
    const large = files.find(({ size }) => size > LARGEST_WHOLE);
    if (large) {
      const advice = 'Cut it into smaller files, or if it is text, save it as UTF-8 with LF or CRLF.';
      throw unreadable(
        large.name,
        `a cluster has to read it whole, and it is over ${describeBytes(LARGEST_WHOLE)}. ${advice}`,
      );
    }
    const distinct = [...new Map(files.map((file) => [file.uri, file])).values()];
    const parts = new Map(distinct.map(({ uri }, part) => [uri, part]));
    const feed = wholeFeed(this.session, distinct);
    return files.map(({ uri, name, size }) => placed({ path: '', name, size }, [feed], parts.get(uri) as number));
  }
}

interface Kind {
  inBlocks: boolean;
  gzip?: boolean;
  encoding: string | undefined;
}
