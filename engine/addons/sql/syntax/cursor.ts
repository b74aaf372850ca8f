import { type SqlError, unsupported } from '../errors.js';
import { DEEPEST } from '../limits.js';
import { syntaxError, type Token, tokenize } from './lexer.js';

/** Words that start what Spark has and Kindling has not. Met where they cannot stand, they are refused by name. */
const REFUSED = new Set(
  `ALTER ANALYZE CACHE CLUSTER COLLATE CREATE DELETE DESCRIBE DISTRIBUTE DROP EXPLAIN INSERT LATERAL MERGE PIVOT QUALIFY
   RECURSIVE SET SHOW SORT TABLESAMPLE TRUNCATE UNPIVOT UPDATE USE WITHIN`.split(/\s+/),
);

/** A position among the tokens of one text. Keywords are given to it in upper case. */
export class Cursor {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(private readonly text: string) {
    this.tokens = tokenize(text);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  /** A word in upper case, or a symbol. Empty for any other token. */
  keyword(ahead = 0): string {
    const { kind, text } = this.peek(ahead);
    return kind === 'word' || kind === 'symbol' ? text.toUpperCase() : '';
  }

  sees(...sequence: string[]): boolean {
    return sequence.every((keyword, i) => this.keyword(i) === keyword);
  }

  seesName(ahead = 0): boolean {
    return ['word', 'name'].includes(this.peek(ahead).kind);
  }

  takes(...sequence: string[]): boolean {
    const found = this.sees(...sequence);
    if (found) this.position += sequence.length;
    return found;
  }

  takeOneOf<K extends string>(...choices: K[]): K | undefined {
    return choices.find((choice) => this.takes(choice));
  }

  expect(...sequence: string[]): void {
    for (const keyword of sequence) if (!this.takes(keyword)) throw this.expected(keyword);
  }

  name(): string {
    if (!this.seesName()) throw this.expected('a name');
    return this.next().text;
  }

  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.takes(',')) items.push(item());
    return items;
  }

  /** Every way in which the grammar comes back to itself goes through here. */
  nested<T>(inside: () => T): T {
    if (++this.depth > DEEPEST) {
      throw syntaxError(
        this.text,
        this.peek().start,
        `SQL is nested more than ${DEEPEST} levels deep, which is the limit,`,
      );
    }
    const result = inside();
    this.depth--;
    return result;
  }

  parenthesised<T>(inside: () => T): T {
    this.expect('(');
    const result = this.nested(inside);
    this.expect(')');
    return result;
  }

  names(): string[] {
    return this.parenthesised(() => this.list(() => this.name()));
  }

  /** Gives what was parsed, if that was the whole text. */
  finish<T>(result: T): T {
    while (this.takes(';'));
    if (this.peek().kind !== 'end') throw this.expected('the end');
    return result;
  }

  expected(what: string): SqlError {
    if (REFUSED.has(this.keyword())) return unsupported(this.keyword());
    return syntaxError(this.text, this.peek().start, `Syntax error: expected ${what}`);
  }
}
