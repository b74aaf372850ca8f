/** A collection that a class's code fills under `this`, and the name by which it knows it. */
export interface Store {
  name: string;
  collection: { has(instance: object): boolean; [Symbol.toStringTag]: string };
}

/**
 * How the codec names a class, so that an instance written on one thread is read as the same class on another.
 * A token is the class's name, then `#`, then whatever else identifies the class.
 */
export interface ClassTable {
  /** Throws `Unshippable` when instances hold state that their fields do not show. */
  tokenOf(prototype: object): string;
  /** Where instances may keep state outside themselves. One that is in any of these cannot travel. */
  storesOf(prototype: object): Store[];
  /** Never throws: for a class this thread does not have, it gives an empty stand-in that keeps name and token. */
  prototypeOf(token: string): object;
}
