/** A module of the user's, with an export that cannot be shipped and that no shipped function uses. */
export const pending = new Promise(() => {});

export const UNITS = { metre: 1, mile: 1609 };

const square = (x: number): number => x * x;

export function norm(x: number, y: number): number {
  return Math.sqrt(square(x) + square(y));
}

export class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  get length(): number {
    return norm(this.x, this.y);
  }
}

export enum Axis {
  X,
  Y,
}

export default function origin(): Point {
  return new Point(0, 0);
}
