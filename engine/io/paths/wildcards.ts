/** One name of a glob, with `*`, `?`, `[a-z]` and backslashes as in bash. */
import { KindlingError } from '../../values/errors.js';

/** An escaped character, a set, in which a `]` that comes first is a member, or any other character. */
const PIECE = /\\.|\[(?:[!^]|(?![!^]))(?:\]|(?!\]))(?:\[:\w+:\]|\\.|(?!\[:\w+:\])[^\]\\])*\]|./gsu;
const MEMBER = /\[:(\w+):\]|(\\?.)(?:-(\\?.))?/gsu;
const CLASSES = new Map(
  Object.entries({
    alnum: '\\p{L}\\d',
    alpha: '\\p{L}',
    ascii: '\\0-\\x7f',
    blank: ' \\t',
    cntrl: '\\p{Cc}',
    digit: '\\d',
    graph: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
    lower: '\\p{Ll}',
    print: '\\P{Cc}',
    punct: '\\p{P}\\p{S}',
    space: '\\s',
    upper: '\\p{Lu}',
    word: '\\p{L}\\d_',
    xdigit: '\\da-fA-F',
  }),
);

const unescaped = (piece: string): string => piece.replace(/^\\(?=.)/s, '');
const codeOf = (piece: string): number => unescaped(piece).codePointAt(0) as number;
const exactly = (piece: string): string => `\\u{${codeOf(piece).toString(16)}}`;
const isSet = (piece: string): boolean => piece[0] === '[' && piece.length > 1;

/** The name itself, if the pattern has no wildcard. */
export function matcherOf(pattern: string): RegExp | string {
  const pieces = pattern.match(PIECE) ?? [];
  if (!pieces.some((piece) => piece === '*' || piece === '?' || isSet(piece))) return pieces.map(unescaped).join('');
  const runs = [''];
  for (const piece of pieces) {
    if (piece === '*') runs.push('');
    else runs[runs.length - 1] += piece === '?' ? '.' : isSet(piece) ? setOf(piece) : exactly(piece);
  }
  // The earliest place is as good as any for a run between stars. A lookahead keeps it, or many stars would take ages.
  const between = runs.slice(1, -1).map((run, i) => `(?=(.*?${run}))(?:\\${i + 1})`);
  return new RegExp(`^${runs[0]}${between.join('')}${runs.length > 1 ? `.*${runs.at(-1)}` : ''}$`, 'su');
}

function setOf(piece: string): string {
  const isNegated = /^.[!^]/.test(piece);
  const members = [...piece.slice(isNegated ? 2 : 1, -1).matchAll(MEMBER)].map(([, name, first, last]) => {
    if (name && !CLASSES.has(name)) throw new KindlingError(`A glob has no class [:${name}:], as in ${piece}.`);
    if (name) return CLASSES.get(name);
    if (!last) return exactly(first);
    return codeOf(first) <= codeOf(last) ? `${exactly(first)}-${exactly(last)}` : '';
  });
  return `[${isNegated ? '^' : ''}${members.join('')}]`;
}
