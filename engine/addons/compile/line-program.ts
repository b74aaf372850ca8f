import type { LiveStep } from '../../core/executor/step.js';
import type { ShuffleWriter } from '../../core/shuffle/writer.js';
import { Path } from './generate/path.js';
import { compile, GIVE_UP, lineLoop } from './generate/program.js';
import { TraceTree } from './generate/tree.js';
import type { LoopState } from './loop-state.js';
import { Shared, Trace } from './trace/trace.js';
import { Unsupported } from './trace/values.js';

/** V8 does not optimise a function that is much longer. */
const LONGEST_CODE = 24_000;

/** The generated loop for the first steps of a stage. It grows by a path for each new kind of line that it is shown. */
export class LineProgram {
  readonly shared = new Shared();
  run: ((state: LoopState, constants: unknown[]) => number) | undefined;
  source: string | undefined;
  private readonly tree = new TraceTree();
  /** The most steps that any path covers. One more than there are means that it also writes the shuffle. */
  private reach = 0;
  private readonly refusals = new Map<number, string>();
  private mergeRefusal: string | undefined | null = null;

  constructor(
    private readonly steps: LiveStep[],
    private readonly writer: ShuffleWriter | undefined,
    public end: 'sample' | 'cache' | undefined,
  ) {}

  learn(line: string, item: number): void {
    if (this.tree.size > LONGEST_CODE || !this.addPath(line, item)) return;
    this.source = lineLoop(this.shared, this.tree.print(GIVE_UP), this.writer !== undefined);
    this.run = compile(this.source);
  }

  /** What was specialised, and what stood in the way of more. */
  describe(): string {
    const { steps, reach, writer } = this;
    const labels = [...steps.map(({ label }) => label), ...(writer ? ['the shuffle write'] : [])];
    const merged = this.mergeRefusal === undefined ? ['its merge function'] : [];
    const parts = [
      reach > 0 ? `specialised ${[...labels.slice(0, reach), ...merged].join(', ')}` : 'specialised nothing',
    ];
    const blocker = [...this.refusals].sort(([a], [b]) => b - a).find(([step]) => step >= reach);
    if (blocker) parts.push(`not ${labels[Math.min(blocker[0], labels.length - 1)]}, which uses ${blocker[1]}`);
    if (this.mergeRefusal) parts.push(`not the merge function, which uses ${this.mergeRefusal}`);
    return parts.join('; ');
  }

  /** Adds the longest path that can be had for this record of the line, if there is a new one. */
  private addPath(line: string, item: number): boolean {
    const { steps, writer } = this;
    const note = (refusal: string | undefined): void => {
      this.mergeRefusal = refusal;
    };
    for (let reach = steps.length + (writer ? 1 : 0); reach > 0; ) {
      const path = new Path(new Trace(this.shared), steps, item, this.end);
      try {
        path.follow(line, Math.min(reach, steps.length), writer && reach > steps.length ? { writer, note } : undefined);
        if (!this.tree.add(path.trace.statements)) return false;
        // A line that a filter drops says nothing of the steps after it.
        this.reach = Math.max(this.reach, path.dropped ? path.step : reach);
        return true;
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        if (!this.refusals.has(path.step)) this.refusals.set(path.step, error.message);
        reach = Math.min(reach - 1, path.step);
      }
    }
    return false;
  }
}
