import { describe } from '../../values/describe.js';
import type { Emit, Listener } from './events.js';

/** Milliseconds since 1970, with fractions, from a clock that never goes back. */
export function now(): number {
  return performance.timeOrigin + performance.now();
}

/** Hands each event to every listener. No listener can break a job, or keep an event from the others. */
export class ListenerBus {
  readonly listeners = new Set<Listener>();
  private readonly copiers = new Map<Listener, Listener>();
  private readonly failed = new WeakSet<Listener>();

  readonly emit: Emit = (occurrence) => {
    // The event is not copied, since that would work out the parts of it that nobody may want.
    const event = Object.assign(occurrence, { time: now() });
    for (const listener of [...this.listeners]) {
      try {
        const result: unknown = listener(event);
        if (result instanceof Promise) result.catch((error) => this.report(listener, error));
      } catch (error) {
        this.report(listener, error);
      }
    }
  };

  /** A user's listener gets a copy of each event, which works out its lazy parts while they are still true. */
  subscribe(listener: Listener): void {
    const copying = this.copiers.get(listener) ?? ((event) => listener({ ...event }));
    this.copiers.set(listener, copying);
    this.listeners.add(copying);
  }

  unsubscribe(listener: Listener): void {
    this.listeners.delete(this.copiers.get(listener) as Listener);
    this.copiers.delete(listener);
  }

  private report(listener: Listener, error: unknown): void {
    if (this.failed.has(listener)) return;
    this.failed.add(listener);
    const message = error instanceof Error ? error.message : describe(error);
    this.emit({ type: 'warning', message: `A listener failed, which is reported only once: ${message}` });
  }
}
