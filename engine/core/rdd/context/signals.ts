const waiting = new WeakMap<AbortSignal, Set<(reason: unknown) => void>>();

/**
 * Calls `cancel` when any of the signals is aborted, until the function that it gives is called. A signal gets one
 * listener however many actions share it, since Node warns at the eleventh. AbortSignal.any would not do: Node 20 lets
 * a timeout be collected, and so never fire, if only that holds it.
 */
export function whenAborted(signals: readonly AbortSignal[], cancel: (reason: unknown) => void): () => void {
  for (const signal of signals) {
    if (signal.aborted) cancel(signal.reason);
    if (!waiting.has(signal)) {
      waiting.set(signal, new Set());
      signal.addEventListener('abort', notify);
    }
    waiting.get(signal)?.add(cancel);
  }
  return () => {
    for (const signal of signals) waiting.get(signal)?.delete(cancel);
  };
}

function notify(this: AbortSignal): void {
  for (const cancel of waiting.get(this) ?? []) cancel(this.reason);
}
