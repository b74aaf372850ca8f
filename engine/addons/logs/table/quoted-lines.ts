import { Problem } from './problem.js';
import { endsInQuotes, hasOddQuotes, splitFields } from './split.js';

/** A quote that is still open after so many lines was a stray one. */
const MOST_LINES = 100;
/** So was one that is still open after so many characters. */
const MOST_CHARACTERS = 2 ** 26;

/**
 * Joins the lines of each record that has line breaks inside quotes. A line that was held back comes with what `locate`
 * said when it was read. Lines that do not add up to a record come one by one, to be reported.
 */
export function* joinQuoted<Place>(
  lines: Iterable<string>,
  separator: string,
  locate: () => Place,
): Generator<[text: string, place?: Place]> {
  let held: [string, Place][] = [];
  for (const line of lines) {
    if (held.length === 0) {
      if (hasOddQuotes(line) && endsInQuotes(splitFields(line, separator))) held.push([line, locate()]);
      else yield [line];
      continue;
    }
    held.push([line, locate()]);
    const closes = hasOddQuotes(line);
    const size = held.reduce((sum, [part]) => sum + part.length, 0);
    if (!closes && held.length < MOST_LINES && size < MOST_CHARACTERS) continue;
    const text = closes ? held.map(([part]) => part).join('\n') : '';
    if (closes && !(splitFields(text, separator) instanceof Problem)) yield [text, held[0][1]];
    else yield* held;
    held = [];
  }
  yield* held;
}
