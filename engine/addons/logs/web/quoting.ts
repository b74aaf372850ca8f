const BACKSLASH = 0x5c;
const CONTROLS = new Map([...'btnvfr'].map((letter, i) => [letter, String.fromCharCode(8 + i)]));
const ESCAPED_BYTE = /^\\x[\da-f]{2}$/i;
const ESCAPED_UNIT = /^\\u[\da-f]{4}$/i;

/** Where `end` first stands from `from` on without a backslash that escapes it, or -1. */
export function indexOfUnescaped(line: string, end: string, from: number): number {
  for (let at = line.indexOf(end, from); at >= 0; at = line.indexOf(end, at + 1)) {
    let backslashes = 0;
    while (at - backslashes > from && line.charCodeAt(at - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return -1;
}

/** The quote that ends the field whose text starts at `from`, or -1. Old servers leave quotes within a field unescaped. */
export function closingQuote(line: string, from: number): number {
  let at = indexOfUnescaped(line, '"', from);
  while (at >= 0 && at + 1 < line.length && !isBlank(line[at + 1])) at = indexOfUnescaped(line, '"', at + 1);
  return at;
}

export function isBlank(character: string): boolean {
  return character === ' ' || character === '\t';
}

/** Where the word that starts at `from` ends. */
export function wordEnd(line: string, from: number): number {
  let at = from;
  while (at < line.length && !isBlank(line[at])) at++;
  return at;
}

/** Where the next word starts, or the line's length. */
export function wordStart(line: string, from: number): number {
  let at = from;
  while (at < line.length && isBlank(line[at])) at++;
  return at;
}

/** Undoes Apache's `\"`, the `\x22` that nginx and Apache write for bytes of UTF-8, and JSON's `\u0022`. */
export function unescaped(text: string): string {
  let at = text.indexOf('\\');
  if (at < 0) return text;
  let result = '';
  let done = 0;
  for (; at >= 0; at = text.indexOf('\\', done)) {
    const [meaning, length] = escapeAt(text, at);
    result += text.slice(done, at) + meaning;
    done = at + length;
  }
  return result + text.slice(done);
}

function escapeAt(text: string, start: number): [meaning: string, length: number] {
  const bytes: number[] = [];
  for (let at = start; ESCAPED_BYTE.test(text.slice(at, at + 4)); at += 4) {
    bytes.push(Number.parseInt(text.slice(at + 2, at + 4), 16));
  }
  if (bytes.length > 0) return [Buffer.from(bytes).toString(), 4 * bytes.length];
  const unit = text.slice(start, start + 6);
  if (ESCAPED_UNIT.test(unit)) return [String.fromCharCode(Number.parseInt(unit.slice(2), 16)), 6];
  const next = text[start + 1];
  const meaning = next === '"' || next === '\\' ? next : CONTROLS.get(next);
  return meaning === undefined ? ['\\', 1] : [meaning, 2];
}
