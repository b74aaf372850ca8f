/**
 * How the codec names a class, so that an instance written on one thread is read as the same class on another.
 * A token is the class's name, then `#`, then whatever else identifies the class.
 */
export interface ClassTable {
  /** Throws `Unshippable` when instances hold state that their fields do not show. */
  tokenOf(prototype: object): string;
  /** Never throws: for a class this thread does not have, it gives an empty stand-in that keeps name and token. */
  prototypeOf(token: string): object;
}
