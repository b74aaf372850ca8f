/**
 * Calls a function in a way that V8 will not inline. The generated loop leaves through this for new keys. Inlined,
 * that work doubles the time that V8 takes to optimise the loop, and has it start again whenever a table first grows,
 * fills or is emptied: five compilations instead of two in the traffic job.
 */
export function callApart(fn: (argument: unknown) => void, argument?: unknown): void {
  fn(argument);
}

// V8 gives up on a call site once it has seen it call different functions.
for (let i = 0; i < 256; i++) callApart(i % 2 === 0 ? Number : Boolean, i);
