/** Stops waiting when the signal is aborted. The work itself goes on, since others may be waiting for it too. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    work.then(resolve, reject);
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason));
  });
}

/** A task of a job that has ended gets this long to finish, since stopping it costs its thread. */
const GRACE_MS = 100;

/** Runs `work` with a signal that is aborted a little after `ending` is. */
export async function withGrace<T>(ending: AbortSignal, work: (stopping: AbortSignal) => Promise<T>): Promise<T> {
  const stopping = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const stopSoon = (): void => {
    timer = setTimeout(() => stopping.abort(), GRACE_MS);
  };
  ending.addEventListener('abort', stopSoon);
  try {
    return await work(stopping.signal);
  } finally {
    ending.removeEventListener('abort', stopSoon);
    clearTimeout(timer);
  }
}
