import { decodeAt } from '../../../core/shuffle/rows.js';
import { SortKeys } from '../../../core/shuffle/sort-key.js';
import type { Workspace } from '../../../core/shuffle/workspace.js';
import type { ByteReader } from '../../../values/codec/byte-reader.js';
import { EncodedCode, withoutUnused } from '../generate/encoded.js';
import { compile, declareConstants } from '../generate/program.js';
import { indented, TraceTree } from '../generate/tree.js';
import { Shared, Trace } from '../trace/trace.js';
import { Unsupported } from '../trace/values.js';
import { type Criterion, criteriaOf } from './criteria.js';

type WriteParts = (keys: SortKeys, bytes: Buffer, view: DataView, at: number, constants: unknown[]) => boolean;

/** The code that writes sort keys for a comparator's order. It serves the keys that are built like the first. */
export class KeyProgram {
  readonly shared = new Shared();
  run: WriteParts | undefined;
  source: string | undefined;
  /** Why there is no code, once that is known. */
  refusal: string | undefined;

  constructor(
    private readonly comparator: unknown,
    private readonly workspace: Workspace,
  ) {}

  newSortKeys(ascending: boolean): SortKeys {
    return new TracedKeys(this, ascending);
  }

  learn(rows: ByteReader, at: number): void {
    const { shared, workspace } = this;
    const trace = new Trace(shared);
    const encoded = new EncodedCode(trace, workspace.classes);
    try {
      const key = encoded.read('at', decodeAt(rows, at, workspace.decoder));
      const parts = criteriaOf(this.comparator, key, trace).map((criterion) => partCode(criterion, trace, encoded));
      trace.emit([...parts, 'return true;'].join('\n'));
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      this.refusal = error.message;
      return;
    }
    const tree = new TraceTree();
    tree.add(trace.statements);
    const body = withoutUnused(tree.print('return false;'));
    const lines = indented([...declareConstants(shared, body), ...body]);
    this.source = ['function sortKey(keys, bytes, view, at, constants) {', ...lines, '}'].join('\n');
    this.run = compile(this.source);
  }
}

function partCode({ term, isString, direction }: Criterion, trace: Trace, { ranges }: EncodedCode): string {
  if (!isString) return `keys.number(${direction > 0 ? '+' : '-'}${term});`;
  const mask = direction > 0 ? 0 : 255;
  const range = ranges.get(term);
  if (range) return `keys.string(bytes, ${range.start}, ${range.size}, ${mask});`;
  trace.assume(`${term}.isWellFormed()`);
  return `keys.text(${term}, ${mask});`;
}

class TracedKeys extends SortKeys {
  private scratch = Buffer.alloc(0);

  constructor(
    private readonly program: KeyProgram,
    ascending: boolean,
  ) {
    super(ascending);
  }

  protected parts(rows: ByteReader, at: number): boolean {
    const { program } = this;
    if (!program.run && !program.refusal) program.learn(rows, at);
    return program.run?.(this, rows.bytes, rows.view, at, program.shared.constants) ?? false;
  }

  /** A string that was computed, and so is not among the key's bytes. */
  text(text: string, mask: number): void {
    if (this.scratch.length < 3 * text.length) this.scratch = Buffer.alloc(6 * text.length);
    this.string(this.scratch, 0, this.scratch.write(text), mask);
  }
}
