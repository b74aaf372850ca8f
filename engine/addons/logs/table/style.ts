export const DECIMAL_MARKS = ['.', ','] as const;
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'days'] as const;

export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];
export type TimeUnit = (typeof TIME_UNITS)[number];

/** How one file spells numbers and times. What is missing is not known, so each value must speak for itself. */
export interface Style {
  decimalMark?: DecimalMark;
  /** Semicolons between fields are what spreadsheets write where the decimal mark is a comma. */
  suggestsComma?: boolean;
  dateOrder?: DateOrder;
  timeUnit?: TimeUnit;
  /** How many milliseconds the file's clock is ahead of UTC at an instant. */
  offsetAt(time: number): number;
}

const QUARTER_HOUR = 900_000;

/** Intl takes microseconds for each time, so it is asked once for a quarter of an hour, in which no offset changes. */
export function offsetsIn(timeZone: string): Style['offsetAt'] {
  if (timeZone === 'UTC') return () => 0;
  const clock = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  const offsets = new Map<number, number>();
  return (time) => {
    const quarter = Math.floor(time / QUARTER_HOUR);
    if (!offsets.has(quarter)) {
      const name = clock.format(quarter * QUARTER_HOUR);
      const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT(.)(\d\d):(\d\d)(?::(\d\d))?/.exec(name) ?? [];
      const size = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
      offsets.set(quarter, sign === '+' ? size : -size);
    }
    return offsets.get(quarter) as number;
  };
}
