export class Multiple {
  constructor(readonly value: number) {}
}

export default function triple(n: number): Multiple {
  return new Multiple(3 * n);
}

export function refuse(n: number): never {
  throw new Error(`not ${n}`);
}
