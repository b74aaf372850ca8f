import type { Dataset } from '../../data/generator/dataset.js';
import type { ContenderName, Workload } from '../harness/suite.js';

interface Total {
  device: string;
  up: number;
  down: number;
  firstSeen: number;
}

export const FEW_DEVICES: Dataset = { kind: 'traffic', rows: 5_000_000, keys: 10_000 };
export const MANY_DEVICES: Dataset = { kind: 'traffic', rows: 5_000_000, keys: 1_000_000 };
export const TINY_LOG: Dataset = { kind: 'traffic', rows: 1000, keys: 100 };

/** The `kindling traffic` command, as a user runs it. */
export function trafficCommand(name: string, input: Dataset, rivals: ContenderName[]): Workload {
  const rowsOf = (totals: Total[]) => totals.map(({ device, up, down, firstSeen }) => [device, up, down, firstSeen]);
  return { name, question: 'traffic', inputs: [input], kindling: { rowsOf }, rivals };
}
