// JSON.parse would round large whole numbers, and could not tell 1 from 1.0. This runs in tasks.
import { tooDeep } from '../limits.js';

/** `raw` is the text that it was read from. */
export type Json = { raw: string } & (
  | { kind: 'null' | 'boolean' | 'whole' | 'fraction' }
  | { kind: 'string'; value: string }
  | { kind: 'array'; items: Json[] }
  | { kind: 'object'; members: Map<string, Json> }
);

/** Spark also takes single quotes, NaN and Infinity. */
const TOKEN = /[ \t\r\n]*([[\]{}:,"']|[\w.+-]+)/y;
const BACKSLASH = 92;
/** That of Spark's parser. */
const DEEPEST = 1000;

/** The place after the string that starts at `start`. A regular expression would run out of stack on a long one. */
function endOfString(line: string, start: number): number {
  for (let end = start; ; ) {
    end = line.indexOf(line[start], end + 1);
    if (end < 0) throw new SyntaxError();
    let backslashes = 0;
    while (line.charCodeAt(end - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return end + 1;
  }
}

function stringOf(token: string): string {
  const inner = token.slice(1, -1);
  if (!/[^ -[\]-\uffff]/.test(inner)) return inner;
  return JSON.parse(`"${inner.replace(/\\.|"/g, (piece) => (piece === '"' ? '\\"' : piece === "\\'" ? "'" : piece))}"`);
}

/** The first value on the line, or undefined if it is not JSON. */
export function parseJson(line: string): Json | undefined {
  let [at, depth] = [0, 0];
  const next = (): string => {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(line)?.[1];
    if (token === undefined) throw new SyntaxError(line);
    at = TOKEN.lastIndex;
    if (token !== '"' && token !== "'") return token;
    const start = at - 1;
    at = endOfString(line, start);
    return line.slice(start, at);
  };
  const eachUntil = (closing: string, read: (token: string) => void): void => {
    let token = next();
    if (token === closing) return;
    if (++depth > DEEPEST) throw tooDeep('The JSON of this line', DEEPEST, 'To filter it out, read the file as text.');
    for (read(token), token = next(); token === ','; token = next()) read(next());
    if (token !== closing) throw new SyntaxError(line);
    depth--;
  };
  const value = (raw: string): Json => {
    const start = at - raw.length;
    if (raw[0] === '"' || raw[0] === "'") return { kind: 'string', raw, value: stringOf(raw) };
    if (raw === '[') {
      const items: Json[] = [];
      eachUntil(']', (token) => items.push(value(token)));
      return { kind: 'array', raw: line.slice(start, at), items };
    }
    if (raw === '{') {
      const members = new Map<string, Json>();
      eachUntil('}', (token) => {
        const key = value(token);
        if (key.kind !== 'string' || next() !== ':') throw new SyntaxError(line);
        members.set(key.value, value(next()));
      });
      return { kind: 'object', raw: line.slice(start, at), members };
    }
    if (raw === 'null' || raw === 'true' || raw === 'false') return { kind: raw === 'null' ? raw : 'boolean', raw };
    if (/^-?(?:0|[1-9]\d*)$/.test(raw)) return { kind: 'whole', raw };
    if (/^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|NaN|[+-]?Infinity)$/.test(raw))
      return { kind: 'fraction', raw };
    throw new SyntaxError(line);
  };
  try {
    return value(next());
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
