import { watchForHiddenFields } from '../values/fields.js';
import { expectClasses, refuseInRecords, taskClasses } from './classes.js';
import { provide, rebuilt, serve } from './tokens.js';
import type { FunctionView, Packed, Provided } from './types.js';
import { Builder } from './unpacking/builder.js';
import { views } from './unpacking/closure.js';
import { mayHideFields } from './unpacking/plainness.js';
import { nameHelper, preload } from './unpacking/references.js';

export interface Unpacked {
  /**
   * Fresh copies of some roots and all that they reach. `revived` is told of each class instance, once it is complete.
   * Each class in the package stays the same class, but takes fresh static fields and captured variables.
   */
  instantiate(rootIndexes: number[], revived?: (instance: object) => void): unknown[];
}

/** Loads the packages that the code refers to, after which copies can be made without waiting. */
export async function unpack(packed: Packed, provided: Provided): Promise<Unpacked> {
  provide(provided);
  serve(packed.origin);
  if (packed.layouts.some(mayHideFields)) watchForHiddenFields(true);
  for (const { shell } of packed.layouts) if (shell.kind === 'reference') await preload(shell.reference);

  const instantiate: Unpacked['instantiate'] = (rootIndexes, revived) => {
    serve(packed.origin);
    expectClasses(undefined);
    const builder = new Builder(packed, taskClasses);
    // Records may bring any class of the package into the task, whether or not these roots reach it.
    for (const { token, node, refusal } of packed.classes) {
      const prototype = builder.node(node) as object;
      rebuilt.add(token, prototype);
      refuseInRecords(prototype, refusal);
    }
    const roots = rootIndexes.map((index) => builder.cell(index));
    builder.finish();
    if (revived) for (const instance of builder.instances) revived(instance);
    return roots;
  };
  expectClasses(() => instantiate([]));
  return { instantiate };
}

/** The source and captured variables of a function, class or method that was shipped as source. */
export function viewOf(fn: unknown): FunctionView | undefined {
  return typeof fn === 'function' ? views.get(fn) : undefined;
}

/** Whether this is tsx's `__name`, which names the function that it is given and returns it. */
export function isNameHelper(fn: unknown): boolean {
  return fn === nameHelper;
}
