import type { Batch } from '../../../core/executor/records.js';
import type { LiveStep } from '../../../core/executor/step.js';
import type { Block } from '../../../core/shuffle/block.js';
import { readFrames } from '../../../core/shuffle/frames.js';
import type { Workspace } from '../../../core/shuffle/workspace.js';
import { type Loop, loopOf, type Sink, type TypedFrame } from '../fuse/loop.js';
import { wantedStrings } from '../fuse/wanted.js';
import { callApart } from '../slow-call.js';
import { DictionaryReader } from './dictionary.js';
import type { Shape } from './shape.js';
import { TYPED } from './write-code.js';

/** Records are made from about so many bytes at a time: what an iterator holds, or a loop fetches ahead for. */
const STRETCH = 4096;

const blanks = new WeakMap<object, unknown>();

/** A constructor of empty instances. V8 inlines `new`, as it does not `Object.create` of a variable. */
function blankOf(prototype: object): unknown {
  // It has no name, so that V8's messages take the name of the class from the prototype.
  if (!blanks.has(prototype))
    blanks.set(prototype, Object.assign(new Function('return function () {}')(), { prototype }));
  return blanks.get(prototype);
}

/** Reads what a BatchWriter wrote. Every reading makes new objects, so no reader can change what the next one sees. */
export class TypedBlock implements Batch {
  constructor(
    private readonly block: Block,
    private readonly workspace: Workspace,
    /** Whether the block repays reading the functions, to see which strings they need. */
    private readonly isLarge: boolean,
  ) {}

  *[Symbol.iterator](): Generator<unknown> {
    let records: unknown[] = [];
    for (const _ of this.stretches([], { kind: 'visit', fn: (record) => records.push(record) })) {
      for (let i = 0; i < records.length; i++) yield records[i];
      records = [];
    }
  }

  /** Takes all the records through the steps, in the loop that makes them. */
  pour(steps: LiveStep[], sink: Sink): void {
    for (const _ of this.stretches(steps, sink));
  }

  /** Pauses after each stretch. */
  private *stretches(steps: LiveStep[], sink: Sink): Generator<void> {
    const { decoder, classes } = this.workspace;
    let loop: Loop | undefined;
    let wanted: boolean[] = [];
    let dictionaries: DictionaryReader[] = [];
    for (const { input } of readFrames([this.block])) {
      const { view } = input;
      const end = view.getInt32(0, true);
      input.position = end;
      const json = input.string();
      if (json) {
        const shape: Shape = JSON.parse(json);
        wanted = wantedStrings(shape, this.isLarge ? steps : undefined, sink);
        dictionaries = wanted.map(() => new DictionaryReader());
        loop = loopOf(steps, sink, { shape, wanted });
      }
      loop ??= loopOf(steps, sink);
      for (const [i, dictionary] of dictionaries.entries()) dictionary.receive(input, wanted[i]);
      const frame: TypedFrame = {
        view,
        at: 0,
        stop: 0,
        dictionaries,
        blankOf: (token) => blankOf(classes.prototypeOf(token)),
      };
      for (let at = 4; at < end; yield) {
        for (const stop = Math.min(end, at + STRETCH); at < stop; ) {
          if (view.getUint8(at) === TYPED) {
            frame.at = at;
            frame.stop = stop;
            callApart(loop.typed as (frame: unknown) => void, frame);
            at = frame.at;
          } else {
            input.position = at + 1;
            const record = decoder.decode(input);
            at = input.position;
            loop.one(record);
          }
        }
      }
    }
  }
}
