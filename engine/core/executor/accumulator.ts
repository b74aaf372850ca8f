import { copy } from '../../values/copy.js';
import { describe } from '../../values/describe.js';
import { equals } from '../../values/equality.js';
import { KindlingError } from '../../values/errors.js';

/**
 * A variable that tasks add to and the driver reads. Extend this class for your own kind, and pass an instance to
 * `sc.register`. Each task adds to a reset copy, which is merged into the original if the task succeeds.
 */
export abstract class AccumulatorV2<In, Out> {
  /** @internal Set by `sc.register`, and shared with the copies in tasks. */
  registration: { id: number; name: string | undefined; inTask: boolean } | undefined;

  abstract isZero(): boolean;
  abstract copy(): AccumulatorV2<In, Out>;
  abstract reset(): void;
  abstract add(value: In): void;
  abstract merge(other: AccumulatorV2<In, Out>): void;
  abstract get value(): Out;

  get name(): string | undefined {
    return this.registration?.name;
  }
}

function onDriver<T>(accumulator: AccumulatorV2<never, unknown>, value: T): T {
  if (!accumulator.registration?.inTask) return value;
  throw new KindlingError("A task can only add to an accumulator. Read its value after the action's end.");
}

/** How to add values of a type that is not a number. */
export interface AccumulatorParam<T> {
  zero(initial: T): T;
  addInPlace(total: T, value: T): T;
}

/** A total of numbers or bigints, or of anything that an AccumulatorParam can add. */
export class Accumulator<T> extends AccumulatorV2<T, T> {
  private total: T;

  /** @internal */
  constructor(
    initial: T,
    private readonly zero: T,
    private readonly addInPlace?: (total: T, value: T) => T,
  ) {
    super();
    this.total = initial;
  }

  isZero(): boolean {
    return equals(this.total, this.zero);
  }

  copy(): Accumulator<T> {
    return new Accumulator(copy(this.total), this.zero, this.addInPlace);
  }

  reset(): void {
    this.total = copy(this.zero);
  }

  add(value: T): void {
    if (this.addInPlace) this.total = this.addInPlace(this.total, value);
    else if (typeof value === typeof this.zero) (this.total as number) += value as number;
    else throw new KindlingError(`Cannot add ${describe(value)} to an accumulator of ${typeof this.zero}s.`);
  }

  merge(other: Accumulator<T>): void {
    this.add(other.total);
  }

  get value(): T {
    return onDriver(this, this.total);
  }

  setValue(value: T): void {
    this.total = onDriver(this, value);
  }
}

/** A sum that also knows how many numbers went into it. */
export class NumberAccumulator extends AccumulatorV2<number, number> {
  sum = 0;
  count = 0;

  isZero(): boolean {
    return this.count === 0;
  }

  copy(): NumberAccumulator {
    return Object.assign(new NumberAccumulator(), { sum: this.sum, count: this.count });
  }

  reset(): void {
    this.sum = this.count = 0;
  }

  add(value: number): void {
    if (typeof value !== 'number')
      throw new KindlingError(`Cannot add ${describe(value)} to an accumulator of numbers.`);
    this.sum += value;
    this.count++;
  }

  merge(other: NumberAccumulator): void {
    this.sum += other.sum;
    this.count += other.count;
  }

  get value(): number {
    return onDriver(this, this.sum);
  }

  get avg(): number {
    return this.value / this.count;
  }
}

/** A list of all that was added, in the order in which tasks finished. */
export class CollectionAccumulator<T> extends AccumulatorV2<T, T[]> {
  private items: T[] = [];

  isZero(): boolean {
    return this.items.length === 0;
  }

  copy(): CollectionAccumulator<T> {
    const copied = new CollectionAccumulator<T>();
    copied.merge(this);
    return copied;
  }

  reset(): void {
    this.items = [];
  }

  add(value: T): void {
    this.items.push(value);
  }

  merge(other: CollectionAccumulator<T>): void {
    for (const item of other.items) this.items.push(item);
  }

  get value(): T[] {
    return onDriver(this, [...this.items]);
  }
}
