export type { Packed } from './format.js';

/** One value to ship. */
export interface Root {
  value: unknown;
  /** Names the root in messages, such as "map". */
  label: string;
}

/** Values that every thread already has, by name. They travel as that name. */
export type Provided = Readonly<Record<string, unknown>>;

export interface PackOptions {
  provided: Provided;
  /** Sees each class instance once. Returns it, or what to ship in its place, or throws `Unshippable`. */
  replace(instance: object): unknown;
  warn(message: string): void;
}

/** What the compiler may know of an unpacked function. */
export interface FunctionView {
  /** An expression that evaluates to the function or class, or for a method, to an object that holds only it. */
  source: string;
  /** A variable that the function captured, or `this` for an arrow; undefined for a global. */
  captured(name: string): { value: unknown; assigned: boolean } | undefined;
}
