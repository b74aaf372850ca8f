import type { Unit } from '../result.js';
import { brief, byteUnit, inBytes } from './numbers.js';

export interface Scale {
  /** Where a value lies, from 0 at the low end of the axis to 1 at the high end. */
  at(value: number): number;
  ticks: { at: number; label: string; isZero: boolean }[];
}

const MOST_STEPS = 5;

/**
 * An axis with round ticks. It always takes in zero, so that the lengths of bars can be compared. It ends at a tick, or
 * if it is `tight`, at the furthest value.
 */
export function scaleOf(values: number[], unit: Unit, { tight = false } = {}): Scale {
  const least = values.reduce((a, b) => Math.min(a, b), 0);
  const most = values.reduce((a, b) => Math.max(a, b), 0) || (least < 0 ? 0 : 1);
  const base = unit === 'bytes' ? byteUnit(Math.max(most, -least)) : 1;
  // Dividing first keeps the range finite. The floor keeps counts whole, and any step above the smallest double.
  const smallest = values.every(Number.isInteger) ? 1 : 1e-300;
  const step = base * roundUp(Math.max(most / MOST_STEPS - least / MOST_STEPS, smallest) / base);
  const [low, high] = tight ? [least / step, most / step] : [Math.floor(least / step), Math.ceil(most / step)];
  const place = (steps: number) => (steps - low) / (high - low || 1);
  const label = (value: number) => {
    if (!Number.isFinite(value)) return '';
    return unit === 'bytes' && value !== 0 ? inBytes(value, base) : brief(value + 0);
  };
  const multiples = Array.from({ length: Math.floor(high) - Math.ceil(low) + 1 }, (_, i) => Math.ceil(low) + i);
  return {
    at: (value) => place(value / step),
    ticks: multiples.map((steps) => ({ at: place(steps), label: label(steps * step), isZero: steps === 0 })),
  };
}

/** The next number that is 1, 2 or 5 times a power of ten. */
function roundUp(value: number): number {
  const exponent = Math.floor(Math.log10(value));
  const candidates = [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`));
  return candidates.find((candidate) => candidate >= value) ?? value;
}

/** The stretch from zero to a value, as its low end and its length. */
export function spanOf(scale: Scale, value: number): [from: number, length: number] {
  const [zero, end] = [scale.at(0), scale.at(value)];
  return [Math.min(zero, end), Math.abs(end - zero)];
}
