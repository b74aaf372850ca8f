import { describeBytes, plural } from '../../../values/describe.js';
import { siteOf } from '../call-site.js';
import type { Hint } from '../events.js';
import { isGrouped, notesOf, type RddNote } from '../notes.js';
import { type Evidence, WORTH_A_HINT } from './measurements.js';
import { onlyReduces } from './only-reduces.js';

/** A groupByKey whose groups are only reduced moves every record, where a reduceByKey would move a few. */
export function* needlessGrouping({ stages, teaching }: Evidence): Generator<Hint> {
  for (const [{ id, operators }, measured] of stages) {
    for (const operator of operators) {
      const { inputs } = operator;
      const [grouped, ...later] = notesOf(operator);
      if (!grouped?.call || !isGrouped(grouped) || later.length === 0) continue;
      const { writer } = operators[operators[inputs[0]].inputs[0]];
      const { records, bytes } = (writer && stages.get(writer)?.written) ?? { records: 0, bytes: 0 };
      const groupings = operators.filter(({ work }) => work.kind === 'group').length;
      const keys = measured.isWhole && groupings === 1 ? measured.groups : undefined;
      if (records < (teaching ? 1 : WORTH_A_HINT) || records === keys) continue;
      const isShared = operators.filter((other) => other.inputs.includes(inputs[0])).length > 1;
      const reducer = isShared ? undefined : reducerAmong(later);
      if (!reducer) continue;
      const ofKeys = keys === undefined ? '' : ` for ${plural(keys, 'key')}`;
      yield {
        kind: 'groupByKey',
        message:
          `${grouped.label} shuffled ${plural(records, 'record')} (${describeBytes(bytes)})${ofKeys}, ` +
          `and the ${reducer.label} after it only reduces each group.`,
        fix: `Use ${grouped.label === 'groupBy' ? 'keyBy and then ' : ''}reduceByKey or aggregateByKey, which combine the values of each key before the shuffle.`,
        site: siteOf(grouped.call),
        stage: id,
        rdd: grouped.id,
      };
    }
  }
}

function reducerAmong([next, afterNext]: RddNote[]): RddNote | undefined {
  const note = next.label === 'values' ? afterNext : next;
  const given = note === afterNext || note.label === 'mapValues' ? 'group' : 'pair';
  return note?.call && note.code && onlyReduces(note.code, given) ? note : undefined;
}
