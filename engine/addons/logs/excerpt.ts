const LONGEST_EXCERPT = 40;

/** A piece of a line in quotes, short enough for a message. */
export function excerpt(text: string): string {
  const start = text.slice(0, LONGEST_EXCERPT).replaceAll('\t', ' ').trimEnd();
  return `'${start}${text.length > LONGEST_EXCERPT ? '...' : ''}'`;
}
