import type { Combiner } from '../shuffle/combiner.js';
import type { ShuffleWriter } from '../shuffle/writer.js';
import type { Block } from '../values/block.js';
import type { Records } from './records.js';
import type { Runtime } from './runtime.js';

export async function specialisedText(
  _index: number,
  _runtime: Runtime,
  _writer?: ShuffleWriter,
): Promise<Records | undefined> {
  return undefined;
}

export async function specialiseMerge(_combiner: Combiner, _blocks: Block[], _runtime: Runtime): Promise<void> {}
