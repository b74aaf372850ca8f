import { ByteReader } from './byte-reader.js';

/** For bytes from outside, in which a damaged count must not make the decoder reserve or loop without end. */
export class WaryReader extends ByteReader {
  private claimed = 0;

  /** Each thing that is counted has a byte of its own, so all the counts together cannot pass the length. */
  override count(): number {
    const count = super.count();
    this.claimed += count;
    if (this.claimed <= this.bytes.length && this.position + count <= this.bytes.length) return count;
    throw new RangeError('a value is longer than its frame');
  }
}
