/** Cleans up after contexts when the process ends, and lets Ctrl-C cancel their jobs. */

export interface Hooked {
  /** Whether a signal that simply ended the process would leave something behind or cut a job short. */
  needsSignals(): boolean;
  /** Gives whether there was a job to cancel. */
  interrupt(): boolean;
  cleanUp(): void;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A second Ctrl-C within this time ends a program that keeps starting new jobs. */
const INSISTING_MS = 2000;

const contexts = new Set<Hooked>();
let listening = false;
let lastInterrupt = Number.NEGATIVE_INFINITY;

export function hook(context: Hooked): void {
  if (contexts.size === 0) process.on('exit', cleanUpAll);
  contexts.add(context);
}

export function unhook(context: Hooked): void {
  contexts.delete(context);
  if (contexts.size === 0) process.off('exit', cleanUpAll);
  reviewSignals();
}

/** A listener makes a signal wait for the event loop, so there is one only while it has something to do. */
export function reviewSignals(): void {
  listen([...contexts].some((context) => context.needsSignals()));
}

function listen(wanted: boolean): void {
  if (wanted === listening) return;
  listening = wanted;
  for (const signal of SIGNALS) process[wanted ? 'on' : 'off'](signal, onSignal);
}

function cleanUpAll(): void {
  for (const context of contexts) context.cleanUp();
}

function onSignal(signal: NodeJS.Signals): void {
  if (signal === 'SIGINT') {
    const insisting = performance.now() - lastInterrupt < INSISTING_MS;
    lastInterrupt = performance.now();
    const cancelled = [...contexts].filter((context) => context.interrupt());
    if (cancelled.length > 0 && !insisting) return;
  }
  // A program that listens itself decides whether to end. If it does, the exit hook cleans up.
  if (process.listenerCount(signal) > 1) return;
  cleanUpAll();
  listen(false);
  process.kill(process.pid, signal);
}
