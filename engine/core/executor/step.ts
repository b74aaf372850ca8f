/** A map, filter or flatMap with its function at hand, ready to be run or compiled. */
export interface LiveStep {
  kind: 'map' | 'filter' | 'flatMap';
  label: string;
  fn: ((record: unknown) => unknown) & { kindlingWraps?: Wrapping };
}

/** Says of a map's function that it only makes a pair around what the user's `fn` gives. */
export interface Wrapping {
  kind: 'keyBy' | 'mapValues';
  fn: (argument: unknown) => unknown;
}
