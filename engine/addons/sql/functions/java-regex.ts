// Java's regular expressions, rewritten for RE2. What RE2 has not, or would read otherwise, is refused.

import { SqlError, unsupported } from '../errors.js';
import { DEEPEST, tooDeep } from '../limits.js';

export interface Regex {
  /** With `$` as the very end, which is right unless the subject ends in a line break. */
  source: string;
  /** With `$` also taking a final line break, which is right where only the fact of a match counts. */
  test: string;
  groups: number;
  hasDollar: boolean;
  /** Whether a match depends on what is before it, as with ^ and \b. */
  looksBack: boolean;
  /** Whether it can match nothing, elsewhere than at the start. The two engines go on differently after that. */
  canBeEmpty: boolean;
}

export const LINE_BREAK = '[\\n\\r\\x{85}\\x{2028}\\x{2029}]';
/** Stands for `$` until the end. Every control character of the pattern itself is written as an escape. */
const DOLLAR = '\0';
const SETS: Record<string, string> = { d: '\\d', D: '\\D', w: '\\w', W: '\\W', s: '[:space:]', S: '[:^space:]' };
const CONTROLS: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f', a: '\x07', e: '\x1b' };
const POSIX = /^(Alpha|Digit|Alnum|Upper|Lower|Punct|Space|Blank|Cntrl|XDigit|Graph|Print|ASCII)$/;
const CATEGORY = /^(L[ultmo]?|N[dlo]?|P[cdseifo]?|S[mcko]?|M[nce]?|Z[slp]?)$/;

const escaped = (character: string): string =>
  /[a-z\d]/i.test(character) ? character : `\\x{${character.codePointAt(0)?.toString(16)}}`;

type Piece = [source: string, canBeEmpty: boolean];

class Reader {
  groups = 0;
  looksBack = false;
  private at = 0;
  private depth = 0;
  private readonly flags: string;

  constructor(private readonly pattern: string) {
    this.flags = this.take(/\(\?([is]+)\)/y)?.[1] ?? '';
  }

  all(): Piece {
    const isAnchored = this.pattern[this.at] === '^';
    const branches = this.branches();
    if (this.at < this.pattern.length) throw this.invalid('a ) without a (');
    const source = `${this.flags && `(?${this.flags})`}${branches.map(([text]) => text).join('|')}`;
    return [
      source,
      branches.some(([, canBeEmpty], i) => canBeEmpty && !(i === 0 && isAnchored && branches.length === 1)),
    ];
  }

  private take(pattern: RegExp): string[] | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.pattern);
    this.at += match?.[0].length ?? 0;
    return match ?? undefined;
  }

  private invalid(problem: string): SqlError {
    return new SqlError(`The regular expression ${this.pattern} has ${problem}.`);
  }

  private refused(what: string): SqlError {
    return unsupported(`${what} in the regular expression ${this.pattern}`);
  }

  private branches(): Piece[] {
    const branches: Piece[] = [];
    do {
      const pieces: Piece[] = [];
      while (this.at < this.pattern.length && !'|)'.includes(this.pattern[this.at])) pieces.push(this.repeated());
      branches.push([pieces.map(([text]) => text).join(''), pieces.every(([, canBeEmpty]) => canBeEmpty)]);
    } while (this.take(/\|/y));
    return branches;
  }

  private repeated(): Piece {
    const [source, canBeEmpty] = this.atom();
    const [quantifier, least] = this.take(/(?:[?*+]|\{(\d+)(?:,\d*)?\})\??/y) ?? [];
    if (!quantifier) return [source, canBeEmpty];
    if (this.take(/\+/y)) throw this.refused('A possessive quantifier');
    if (canBeEmpty && quantifier[0] !== '?') throw this.refused('Repeating what can be empty');
    return [source + quantifier, canBeEmpty || '?*'.includes(quantifier[0]) || Number(least) === 0];
  }

  private atom(): Piece {
    if (this.take(/\(/y)) return this.group();
    if (this.take(/\[/y)) return [this.set(), false];
    if (this.take(/\./y)) return [this.flags.includes('s') ? '.' : `[^${LINE_BREAK.slice(1)}`, false];
    if (this.take(/\$|\\Z/y)) {
      if (!/^\)*(?:$|\|)/.test(this.pattern.slice(this.at))) throw this.refused('A $ before the end');
      return [DOLLAR, true];
    }
    const [assertion] = this.take(/\^|\\[AzbB]/y) ?? [];
    this.looksBack ||= assertion !== undefined && assertion !== '\\z';
    if (assertion) return [assertion, true];
    const [, quoted] = this.take(/\\Q(.*?)(?:\\E|$)/sy) ?? [];
    if (quoted !== undefined) return [[...quoted].map((character) => this.letter(character)).join(''), quoted === ''];
    if (this.take(/[?*+{]/y)) throw this.invalid('a quantifier with nothing to repeat');
    const named = this.namedSet();
    return [named ? `[${named}]` : this.letter(this.character()), false];
  }

  /** Java ignores the case of ASCII letters only. */
  private letter(character: string): string {
    return this.flags.includes('i') && character > '\x7f' ? `(?-i:${escaped(character)})` : escaped(character);
  }

  private group(): Piece {
    const captures = !this.take(/\?:/y);
    if (captures && !this.take(/\?<[a-zA-Z][a-zA-Z\d]*>/y) && this.take(/\?/y)) {
      throw this.refused(this.take(/<?[=!]/y) ? 'Lookahead or lookbehind' : 'This flag or kind of group');
    }
    if (captures) this.groups++;
    if (++this.depth > DEEPEST) throw tooDeep('A regular expression');
    const branches = this.branches();
    this.depth--;
    if (!this.take(/\)/y)) throw this.invalid('a ( without a )');
    return [
      `(${captures ? '' : '?:'}${branches.map(([text]) => text).join('|')})`,
      branches.some(([, canBeEmpty]) => canBeEmpty),
    ];
  }

  private set(): string {
    let source = this.take(/\^/y) ? '[^' : '[';
    do {
      if (this.at >= this.pattern.length) throw this.invalid('a [ without a ]');
      if (this.take(/\[|&&/y)) throw this.refused('A set inside a set');
      const named = this.namedSet();
      const ends = named ? [] : [this.character(), ...(this.take(/-(?![\][])/y) ? [this.character()] : [])];
      if (ends[0] > ends[1]) throw this.invalid('a range that runs backwards');
      if (this.flags.includes('i') && ends.some((end) => end > '\x7f'))
        throw this.refused('(?i) with a set beyond ASCII');
      source += named ?? ends.map(escaped).join('-');
    } while (!this.take(/\]/y));
    return `${source}]`;
  }

  private namedSet(): string | undefined {
    const [, letter, sign, name] = this.take(/\\(?:([dDwWsS])|([pP])\{(\w+)\})/y) ?? [];
    if (!name) return letter && SETS[letter];
    if (POSIX.test(name)) return `[:${sign === 'P' ? '^' : ''}${name.toLowerCase()}:]`;
    if (CATEGORY.test(name) || name === 'IsHan') return `\\${sign}{${name.replace('Is', '')}}`;
    throw this.refused(`\\${sign}{${name}}`);
  }

  private character(): string {
    const [, short, long, braced] = this.take(/\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|x\{([\da-fA-F]{1,5})\})/y) ?? [];
    const code = short ?? long ?? braced;
    if (code && /^d[89a-f]..$/i.test(code)) throw this.refused('A surrogate');
    if (code) return String.fromCodePoint(Number.parseInt(code, 16));
    const [, backslash, character] = this.take(/(\\?)(.)/suy) ?? [];
    if (character === undefined || (character === '\\' && !backslash)) throw this.invalid('an unfinished end');
    if (!backslash || !/[a-z\d]/i.test(character)) return character;
    if (character in CONTROLS) return CONTROLS[character];
    throw this.refused(/[1-9k]/.test(character) ? 'A back reference' : `\\${character}`);
  }
}

export function javaRegex(pattern: string): Regex {
  const reader = new Reader(pattern);
  const [source, canBeEmpty] = reader.all();
  return {
    source: source.replaceAll(DOLLAR, '\\z'),
    test: source.replaceAll(DOLLAR, `(?:\\r\\n|${LINE_BREAK})?\\z`),
    groups: reader.groups,
    looksBack: reader.looksBack,
    hasDollar: source.includes(DOLLAR),
    canBeEmpty,
  };
}

/** Java's replacement text, with `$1` and backslash escapes, as RE2's. */
export function javaReplacement(text: string, { groups }: Regex): string {
  return text.replace(/\\(.?)|\$(\d?)(?=(\d?))/gs, (match, character?: string, group?: string, next?: string) => {
    if (character) return character === '\\' ? match : character;
    if (!group || Number(group) > groups)
      throw new SqlError(`The replacement ${text} has a ${match} that names no group.`);
    if (next && Number(group + next) <= groups) throw unsupported(`A group beyond $9 in the replacement ${text}`);
    return `\\${group}`;
  });
}
