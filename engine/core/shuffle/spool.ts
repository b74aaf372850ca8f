import { ByteWriter } from '../../values/codec/byte-writer.js';
import type { Decoder } from '../../values/codec/decoder.js';
import type { Block } from './block.js';
import { FrameWriter, readFrames } from './frames.js';
import type { Workspace } from './workspace.js';

const FRAME = 128 * 1024;

/** Stores records in order, as a block. */
export class Spool {
  private readonly out = new ByteWriter();
  private readonly frames: number[] = [];
  private readonly writer: FrameWriter;
  private records = 0;

  constructor(
    private readonly workspace: Workspace,
    memoryLimit: number,
  ) {
    this.writer = new FrameWriter(workspace, memoryLimit);
  }

  get size(): number {
    return this.writer.size + this.out.length;
  }

  add(record: unknown): void {
    this.workspace.encoder.encode(record, this.out);
    this.records++;
    if (this.out.length >= FRAME) this.flush();
  }

  finish(): Block {
    if (this.out.length > 0) this.flush();
    return { ...this.writer.finish(), frames: this.frames, records: this.records };
  }

  private flush(): void {
    this.writer.write(this.out.written(), this.frames);
    this.out.length = 0;
  }
}

/** Every reading makes new objects, so no reader can change what the next one sees. */
export function* readSpool(block: Block, decoder: Decoder): Generator<unknown> {
  for (const { input, start, end } of readFrames([block])) {
    input.position = start;
    while (input.position < end) yield decoder.decode(input);
  }
}
