import { SqlError } from '../errors.js';

export interface Token {
  /** A `name` was in backticks, so it is never a keyword. */
  kind: 'word' | 'name' | 'string' | 'number' | 'symbol' | 'end';
  /** With quotes and escapes undone. */
  text: string;
  start: number;
}

const SPACE = /\s+|--[^\r\n]*/y;
const NUMBER =
  /(?:(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|[df])|\d+[lsy]|(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?)(?!\w)/iy;
const WORD = /[\p{L}\d_]+/uy;
const RAW_STRING = /r(?:'[^']*'|"[^"]*")/iy;
const SYMBOL = /<=>|<>|<=|>=|==|!=|\|\||->|::|[-+*/%=<>!~&|^(),.;:?[\]]/y;
const OTHER = /./sy;

const ESCAPE = /\\(?:u([\da-fA-F]{4})|U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|([01][0-7]{2})|(.))|''|""/gs;
/** LIKE needs the backslash before its two wildcards, so there it stays. */
const ESCAPED: Record<string, string> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};

function unescaped(quoted: string): string {
  return quoted.slice(1, -1).replace(ESCAPE, (match, unit?: string, point?: string, octal?: string, other?: string) => {
    if (other !== undefined) return ESCAPED[other] ?? other;
    if (match[0] !== '\\') return match[0] === quoted[0] ? match[0] : match;
    return String.fromCodePoint(octal ? Number.parseInt(octal, 8) : Number.parseInt(`${unit ?? point}`, 16));
  });
}

export function syntaxError(text: string, at: number, problem: string): SqlError {
  const before = text.slice(0, at).split('\n');
  const place = `line ${before.length}, column ${before[before.length - 1].length + 1}`;
  const rest = text.slice(at, at + 30).split('\n')[0];
  return new SqlError(`${problem} at ${rest === '' ? 'the end of the query' : `"${rest}"`} (${place}).`);
}

/** Comments nest. A hint is a comment too, since no hint changes a result. */
function endOfComment(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; ) {
    const step = text.startsWith('/*', at) ? 1 : text.startsWith('*/', at) ? -1 : 0;
    depth += step;
    at += step === 0 ? 1 : 2;
    if (depth === 0) return at;
  }
  throw syntaxError(text, start, 'A comment is not closed');
}

/** Where the name or string that starts here ends. A pattern would run out of stack on a long one. */
function endOfQuoted(text: string, start: number): number {
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === quote && text[at + 1] !== quote) return at + 1;
    if (text[at] === quote || (text[at] === '\\' && quote !== '`')) at++;
  }
  throw syntaxError(text, start, 'A quote is not closed');
}

/** With `anySymbol`, a character that our grammar has no use for is a symbol too. */
export function tokenize(text: string, anySymbol = false): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const take = (pattern: RegExp, kind?: Token['kind'], meaning = (match: string) => match): boolean => {
    pattern.lastIndex = at;
    const match = pattern.exec(text)?.[0];
    if (match === undefined) return false;
    if (kind) tokens.push({ kind, text: meaning(match), start: at });
    at += match.length;
    return true;
  };
  while (at < text.length) {
    if (text.startsWith('/*', at)) {
      at = endOfComment(text, at);
      continue;
    }
    if ('\'"`'.includes(text[at])) {
      const quoted = text.slice(at, endOfQuoted(text, at));
      if (text[at] === '`') tokens.push({ kind: 'name', text: quoted.slice(1, -1).replaceAll('``', '`'), start: at });
      else tokens.push({ kind: 'string', text: unescaped(quoted), start: at });
      at += quoted.length;
      continue;
    }
    const found =
      take(SPACE) ||
      take(NUMBER, 'number') ||
      take(RAW_STRING, 'string', (match) => match.slice(2, -1)) ||
      take(WORD, 'word') ||
      take(SYMBOL, 'symbol') ||
      (anySymbol && take(OTHER, 'symbol'));
    if (!found) throw syntaxError(text, at, 'Unexpected character');
  }
  return [...tokens, { kind: 'end', text: '', start: at }];
}
