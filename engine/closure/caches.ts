/** A map that forgets the entry that has gone unused the longest. */
export class RecentMap<K, V> {
  private readonly entries = new Map<K, V>();

  constructor(private readonly capacity: number) {}

  get(key: K): V | undefined {
    const value = this.entries.get(key);
    if (value !== undefined) this.set(key, value);
    return value;
  }

  set(key: K, value: V): V {
    this.entries.delete(key);
    this.entries.set(key, value);
    if (this.entries.size > this.capacity) this.entries.delete(this.entries.keys().next().value as K);
    return value;
  }
}

/** A map that keeps a value while anything else refers to it, or while it is among the last few used. */
export class WeakValueMap<V extends WeakKey> {
  private readonly entries = new Map<string, WeakRef<V>>();
  private readonly recent: RecentMap<string, V>;
  private readonly sweeper = new FinalizationRegistry<string>((key) => {
    if (this.entries.get(key)?.deref() === undefined) this.entries.delete(key);
  });

  constructor(keptAlive: number) {
    this.recent = new RecentMap(keptAlive);
  }

  get(key: string): V | undefined {
    const value = this.entries.get(key)?.deref();
    return value === undefined ? undefined : this.recent.set(key, value);
  }

  set(key: string, value: V): V {
    if (this.entries.get(key)?.deref() !== value) {
      this.entries.set(key, new WeakRef(value));
      this.sweeper.register(value, key);
    }
    return this.recent.set(key, value);
  }
}
