import { bound, quote, type Sql, when } from '../duckdb/text.js';
import { SqlError } from '../errors.js';

const OFFSET = /^(?:UTC|GMT|UT)?([+-])(\d{1,2})(?::?(\d\d))?$/;
/** Longer than any change of the clocks. */
const STEP = 'INTERVAL 3 HOUR';

/** A timestamp is kept as its time in UTC. A zone turns that into the time on a wall clock, and back. */
export class Zone {
  /** Seconds ahead of UTC, if that never changes. */
  private readonly offset: number | undefined;

  constructor(readonly id: string) {
    const [, sign, hours, minutes = 0] = OFFSET.exec(id) ?? [];
    if (['UTC', 'GMT', 'Z', 'Etc/UTC'].includes(id)) this.offset = 0;
    else if (sign && Number(hours) <= 18 && Number(minutes) < 60) {
      this.offset = Number(`${sign}1`) * (Number(hours) * 3600 + Number(minutes) * 60);
    } else if (!isRegion(id)) {
      throw new SqlError(`${id} is not a time zone. Give a name such as Asia/Shanghai, or an offset such as +08:00.`);
    }
  }

  static local(): Zone {
    const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
    if (timeZone === 'UTC' || (isRegion(timeZone ?? '') && timeZone !== 'Etc/Unknown')) return new Zone(timeZone);
    // TZ may hold a rule or an abbreviation, of which only the offset is known.
    return new Zone(/GMT[+-]\d{4}/.exec(new Date().toString())?.[0] ?? 'UTC');
  }

  /** The id as Java takes it: with two digits for the minutes of an offset, and a region in its own case. */
  get javaId(): string {
    const [, sign, hours, minutes = '00'] = OFFSET.exec(this.id) ?? [];
    if (sign) return `${sign}${hours.padStart(2, '0')}:${minutes}`;
    if (this.offset !== undefined) return this.id;
    const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: this.id }).resolvedOptions();
    return timeZone.toLowerCase() === this.id.toLowerCase() ? timeZone : this.id;
  }

  toLocal(instant: Sql): string {
    if (this.offset === undefined) return `timezone(${quote(this.id)}, timezone('UTC', ${instant}))`;
    return this.offset === 0 ? String(instant) : `(${instant} + to_seconds(${this.offset}))`;
  }

  /** Of a time that occurs twice, Java takes the earlier, and DuckDB the later. */
  toInstant(local: Sql): string {
    if (this.offset !== undefined) return this.offset === 0 ? String(local) : `(${local} - to_seconds(${this.offset}))`;
    const direct = (time: string) => `timezone('UTC', timezone(${quote(this.id)}, ${time}))`;
    return bound(local, (time) =>
      bound(`${direct(`${time} - ${STEP}`)} + ${STEP}`, (early) =>
        when(`${this.toLocal(early)} = ${time}`, early, direct(time)),
      ),
    );
  }

  /** Changes the wall-clock time of an instant. If the new time occurs twice, the instant's offset picks which. */
  adjusted(instant: Sql, change: (local: string) => string): string {
    if (this.offset !== undefined) return this.toInstant(change(this.toLocal(instant)));
    return bound(change(this.toLocal(instant)), (time) =>
      bound(`${time} - to_seconds(${this.offsetAt(instant)})`, (same) =>
        when(`${this.toLocal(same)} = ${time}`, same, this.toInstant(time)),
      ),
    );
  }

  offsetAt(instant: Sql): string {
    return `((epoch_us(${this.toLocal(instant)}) - epoch_us(${instant})) // 1000000)`;
  }
}

/** Abbreviations are left out, since Java and ICU disagree about several. */
function isRegion(id: string): boolean {
  try {
    return id.includes('/') && Boolean(new Intl.DateTimeFormat('en', { timeZone: id }));
  } catch {
    return false;
  }
}
