const QUARTER_HOUR = 900;

/** Intl takes microseconds for each time, so it is asked once for a quarter of an hour, of which offsets are multiples. */
export function hourIn(timeZone: string): (seconds: number) => number {
  const clock = new Intl.DateTimeFormat('en-GB', { hour: 'numeric', hourCycle: 'h23', timeZone });
  const hours = new Map<number, number>();
  return (seconds) => {
    const quarter = Math.floor(seconds / QUARTER_HOUR);
    if (!hours.has(quarter)) hours.set(quarter, Number(clock.format(quarter * QUARTER_HOUR * 1000)));
    return hours.get(quarter) as number;
  };
}
