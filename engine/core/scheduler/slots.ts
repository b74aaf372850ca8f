interface Waiter {
  signal: AbortSignal;
  resolve(slot: number | undefined): void;
}

/** Lets a fixed number of tasks run at once, in the order in which they asked. */
export class Slots {
  private waiting: Waiter[] = [];
  private next = 0;
  /** Slots that have been used and are free again. The others are numbered as they are needed. */
  private readonly free: number[] = [];
  private used = 0;

  constructor(private readonly count: number) {}

  /** The number of a slot, or undefined if the signal was aborted first. */
  acquire(signal: AbortSignal): Promise<number | undefined> {
    if (signal.aborted) return Promise.resolve(undefined);
    if (this.free.length > 0) return Promise.resolve(this.free.pop());
    if (this.used < this.count) return Promise.resolve(this.used++);
    signal.addEventListener('abort', this.dropAborted);
    return new Promise((resolve) => this.waiting.push({ signal, resolve }));
  }

  release(slot: number): void {
    if (this.next < this.waiting.length) this.waiting[this.next++].resolve(slot);
    else this.free.push(slot);
    if (this.next > this.waiting.length / 2) this.dropAborted();
  }

  private readonly dropAborted = (): void => {
    const waiting = this.waiting.slice(this.next);
    for (const { signal, resolve } of waiting) if (signal.aborted) resolve(undefined);
    this.waiting = waiting.filter(({ signal }) => !signal.aborted);
    this.next = 0;
  };
}
