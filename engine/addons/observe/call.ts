/** A call that the user's program made into the engine. Each is an object of its own, even those from one line. */
export interface Call {
  /** Where it stands in the script that V8 ran, before source maps. Line and column count from 1. */
  frame?: { script: string; line: number; column: number };
}
