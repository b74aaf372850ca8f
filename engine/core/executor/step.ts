/** A map, filter or flatMap with its function at hand, ready to be run or compiled. */
export interface LiveStep {
  kind: 'map' | 'filter' | 'flatMap';
  label: string;
  fn: (record: unknown) => unknown;
}
