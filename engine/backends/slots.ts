interface Waiter {
  signal: AbortSignal;
  resolve(granted: boolean): void;
}

/** Lets a fixed number of tasks run at once, in the order in which they asked. */
export class Slots {
  private waiting: Waiter[] = [];
  private next = 0;

  constructor(private free: number) {}

  /** False if the signal was aborted first. */
  acquire(signal: AbortSignal): Promise<boolean> {
    if (signal.aborted) return Promise.resolve(false);
    if (this.free === 0) return new Promise((resolve) => this.waiting.push({ signal, resolve }));
    this.free--;
    return Promise.resolve(true);
  }

  release(): void {
    if (this.next < this.waiting.length) this.waiting[this.next++].resolve(true);
    else this.free++;
    if (this.next > this.waiting.length / 2) this.dropAborted();
  }

  dropAborted(): void {
    const waiting = this.waiting.slice(this.next);
    for (const { signal, resolve } of waiting) if (signal.aborted) resolve(false);
    this.waiting = waiting.filter(({ signal }) => !signal.aborted);
    this.next = 0;
  }
}
