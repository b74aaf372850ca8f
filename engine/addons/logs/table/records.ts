import { createRequire } from 'node:module';
import { type InputPosition, KindlingError, type RDD } from 'kindling-rdd';
import { currentPosition, type SkippedLines } from '../skipped-lines.js';
import type { Survey } from './layout.js';
import { quickParser } from './quick.js';
import { joinQuoted } from './quoted-lines.js';
import { type Rules, tolerantParser, type Verdict } from './tolerant.js';

const require = createRequire(import.meta.url);

/**
 * The tolerant parser has some fifty functions, and packing them would add a third to the time of a small job. The
 * built package has it as a script, which a thread on this machine loads only when it meets a line that is not plain.
 */
function shippableParser(isLocal: boolean): typeof tolerantParser {
  if (!isLocal || !process.features.require_module) return tolerantParser;
  try {
    const script = require.resolve('./table-parser.js');
    return (layout, rules) => (require(script) as typeof import('./tolerant.js')).tolerantParser(layout, rules);
  } catch {
    return tolerantParser;
  }
}

/** Tries the quick parser on each line, and the tolerant one on those that it leaves. */
export function recordsOf(
  lines: RDD<string>,
  { layout, nonRecords }: Pick<Survey, 'layout' | 'nonRecords'>,
  { columns, fixed, everyRow }: Rules,
  { skipped, noted }: Record<'skipped' | 'noted', SkippedLines>,
): RDD<unknown> {
  const quick = quickParser(layout);
  const makeTolerant = shippableParser(lines.context().isLocal);
  const made: { tolerant?: (line: string) => Verdict } = {};
  const verdictOf = (line: string): Verdict => {
    if (nonRecords.has(line)) return { note: nonRecords.get(line) };
    made.tolerant ??= makeTolerant(layout, { columns, fixed, everyRow });
    return made.tolerant(line);
  };
  const slow = (line: string, position?: InputPosition): unknown => {
    const { record, note, reason, fault } = verdictOf(line);
    if (fault) throw new KindlingError(fault);
    if (note) noted.add({ position: position ?? currentPosition(), reason: note });
    if (reason) skipped.add({ position: position ?? currentPosition(), reason });
    return record;
  };
  // Among columns of text, a header looks like any record.
  const parse = [...nonRecords.keys()].some(quick)
    ? (line: string) => (nonRecords.has(line) ? undefined : quick(line)) ?? slow(line)
    : (line: string) => quick(line) ?? slow(line);
  const { separator } = layout;
  const parsed = layout.multiline
    ? lines.mapPartitions(function* (partition) {
        for (const [text, position] of joinQuoted(partition, separator, currentPosition)) {
          yield position ? slow(text, position) : parse(text);
        }
      })
    : lines.map(parse);
  return parsed.filter((record) => record !== undefined);
}
