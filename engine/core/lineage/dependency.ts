import type { Operator } from '../scheduler/stage.js';

export type PartitionOf = [operator: number, partition: number];

/** The narrow dependencies of a partition: which partitions of which inputs it is computed from. */
export function inputsOf(operators: Operator[], [index, partition]: PartitionOf): PartitionOf[] {
  const { work, inputs, partitionCount } = operators[index];
  const countOf = (input: number): number => operators[input].partitionCount;
  const [first, second] = inputs;
  switch ('pairing' in work ? work.pairing : 'zip') {
    case 'zip':
      return inputs.filter((input) => countOf(input) > 0).map((input) => [input, partition]);
    case 'side':
      return [
        [first, partition],
        [second, 0],
      ];
    case 'product':
      return [
        [first, Math.floor(partition / countOf(second))],
        [second, partition % countOf(second)],
      ];
    case 'coalesce': {
      const start = Math.floor((partition * countOf(first)) / partitionCount);
      const end = Math.floor(((partition + 1) * countOf(first)) / partitionCount);
      return Array.from({ length: end - start }, (_, i) => [first, start + i]);
    }
    case 'append': {
      let rest = partition;
      let input = 0;
      for (; rest >= countOf(inputs[input]); input++) rest -= countOf(inputs[input]);
      return [[inputs[input], rest]];
    }
  }
}
