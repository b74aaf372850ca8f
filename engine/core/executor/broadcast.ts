import { KindlingError } from '../../values/errors.js';

/** A read-only value that is sent to each thread once, instead of with every task. Make one with `sc.broadcast`. */
export class Broadcast<T> {
  declare readonly value: T;

  /** @internal */
  constructor(readonly id: number) {}

  /** Spark drops the executors' copies here. A thread drops its copy by itself once the broadcast is unreachable. */
  unpersist(): void {}

  /** Frees the value everywhere. The broadcast cannot be used afterwards. */
  destroy(): void {
    const { id } = this;
    Object.defineProperty(this, 'value', {
      configurable: true,
      get() {
        throw new KindlingError(`Broadcast ${id} was used after it was destroyed.`);
      },
    });
    onDestroy.get(this)?.();
  }
}

export const onDestroy = new WeakMap<Broadcast<unknown>, () => void>();

export function withValue<T>(broadcast: Broadcast<T>, value: T): Broadcast<T> {
  return Object.defineProperty(broadcast, 'value', { value, configurable: true });
}
