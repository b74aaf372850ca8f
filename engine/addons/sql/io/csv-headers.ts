import { SqlError } from '../errors.js';
import { sameName } from '../types/data-type.js';

/** Spark's maxColumns. */
const MOST_COLUMNS = 20_480;

type Names = (string | null)[];

export function namesFrom(first: Names, hasHeader: boolean): string[] {
  if (first.length > MOST_COLUMNS) {
    throw new SqlError(
      'The first line of the CSV has more than 20,480 columns, which is the limit. Check the option sep.',
    );
  }
  const counts = new Map<string | undefined, number>();
  for (const name of first) counts.set(name?.toLowerCase(), (counts.get(name?.toLowerCase()) ?? 0) + 1);
  return first.map((name, i) => {
    if (!hasHeader || name === null) return `_c${i}`;
    return counts.get(name.toLowerCase()) === 1 ? name : `${name}${i}`;
  });
}

/**
 * As in Spark, columns go by position, and a header that differs from the first gets a warning. But if it has one of
 * the first's names in another place, the values are sure to end up in the wrong column.
 */
export function checkHeaders(headers: [file: string, names: Names][], warn: (message: string) => void): void {
  const [firstFile, first] = headers[0] ?? ['', []];
  const known = new Set(first.map((name) => name?.toLowerCase()));
  const differs = (name: string | null, i: number): boolean => !sameName(name ?? '', first[i] ?? '');
  const advice = 'Read such files apart, and combine them with unionByName.';
  const unlike = headers.filter(([, names]) => names.length !== first.length || names.some(differs));
  for (const [file, names] of unlike) {
    const moved = names.find((name, i) => name !== null && differs(name, i) && known.has(name.toLowerCase()));
    if (moved) throw new SqlError(`The column ${moved} is at another place in ${file} than in ${firstFile}. ${advice}`);
  }
  if (unlike.length === 0) return;
  warn(`The header of ${unlike[0][0]} differs from that of ${firstFile}, and columns go by position. ${advice}`);
}
