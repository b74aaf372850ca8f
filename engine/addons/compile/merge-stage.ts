import type { FastMerge } from '../../core/shuffle/combiner.js';
import type { Packing } from '../../core/shuffle/packing.js';
import { PACKED } from '../../core/shuffle/rows.js';
import { mergeCode, unpacked } from './generate/merge.js';
import { compile, rowLoop } from './generate/program.js';
import { Shared } from './trace/trace.js';
import { Unsupported } from './trace/values.js';

type RowLoop = (...args: [...Parameters<FastMerge>, constants: unknown[]]) => number;

/** The reduce side of a shuffle whose combiners are all numbers: one loop that merges rows into the table. */
export class MergeStage {
  private readonly loops = new Map<string, FastMerge | undefined>();
  private summary = 'specialised nothing; the combiners are not all numbers';
  private source: string | undefined;

  constructor(private readonly merge: unknown) {}

  readonly loopFor = (packing: Packing): FastMerge | undefined => {
    if (!this.loops.has(packing.id)) this.loops.set(packing.id, this.generate(packing));
    return this.loops.get(packing.id);
  };

  report(): { summary: string; code: string | undefined } {
    return { summary: this.summary, code: this.source };
  }

  private generate(packing: Packing): FastMerge | undefined {
    const shared = new Shared();
    try {
      const merge = mergeCode(
        shared,
        this.merge,
        packing,
        (trace) => unpacked(trace, packing, 'view', 'row + valueAt'),
        'continue;',
      );
      this.source = rowLoop(shared, merge, PACKED);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      this.summary = `specialised nothing; not the merge function, which uses ${error.message}`;
      return undefined;
    }
    this.summary = 'specialised the merge function';
    const loop = compile<RowLoop>(this.source);
    return (combiner, input, row, end) => loop(combiner, input, row, end, shared.constants);
  }
}
