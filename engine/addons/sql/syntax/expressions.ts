import { unsupported } from '../errors.js';
import { BOOLEAN, DATE, STRING, TIMESTAMP, VOID } from '../types/data-type.js';
import { type Grammar, readCall } from './calls.js';
import type { Cursor } from './cursor.js';
import { numberLiteral, readInterval } from './literals.js';
import { call, column, type Expression, literal, operator, type Relation } from './tree.js';
import { readType } from './type-names.js';

/** From the loosest to the tightest. */
const LEVELS = [
  ['=', '==', '<>', '!=', '<', '<=', '>', '>=', '<=>'],
  ['|'],
  ['^'],
  ['&'],
  ['+', '-', '||'],
  ['*', '/', '%', 'DIV'],
];
const NO_EXPRESSION = new Set(['FROM', 'WHERE', 'SELECT', 'THEN', 'WHEN', 'ELSE', 'AND', 'OR', 'UNION', 'HAVING']);

const not = (operand: Expression): Expression => operator('NOT', operand);

function binary(symbol: string, left: Expression, right: Expression): Expression {
  if (symbol === '||') return call('concat', left, right);
  if (symbol === '<>' || symbol === '!=') return not(operator('=', left, right));
  return operator(symbol === '==' ? '=' : symbol, left, right);
}

export abstract class ExpressionParser implements Grammar {
  constructor(readonly cursor: Cursor) {}

  abstract query(): Relation;

  /** The value of `:name`, or of the next `?`. */
  protected abstract parameter(name: string | undefined): Expression;

  expression(): Expression {
    let left = this.conjunction();
    while (this.cursor.takes('OR')) left = operator('OR', left, this.conjunction());
    return left;
  }

  value(loosest = 0): Expression {
    const { cursor } = this;
    for (let left = this.unary(); ; ) {
      const symbol = cursor.keyword();
      const level = LEVELS.findIndex((symbols) => symbols.includes(symbol));
      if (level < loosest) return left;
      cursor.next();
      left = binary(symbol, left, this.value(level + 1));
    }
  }

  protected seesSubquery(): boolean {
    return ['SELECT', 'WITH', 'VALUES'].some((start) => this.cursor.sees('(', start));
  }

  private conjunction(): Expression {
    let left = this.negation();
    while (this.cursor.takes('AND')) left = operator('AND', left, this.negation());
    return left;
  }

  private negation(): Expression {
    const { cursor } = this;
    if (cursor.takeOneOf('NOT', '!')) return not(cursor.nested(() => this.negation()));
    const left = this.value();
    if (cursor.takes('IS')) return this.isTest(left, cursor.takes('NOT'));
    const negated = cursor.takes('NOT');
    const test = this.predicate(left);
    if (!test && negated) throw cursor.expected('IN, BETWEEN, LIKE or RLIKE');
    return test && negated ? not(test) : (test ?? left);
  }

  private isTest(left: Expression, negated: boolean): Expression {
    const { cursor } = this;
    if (cursor.takes('DISTINCT', 'FROM')) {
      const same = operator('<=>', left, this.value());
      return negated ? same : not(same);
    }
    if (cursor.takeOneOf('NULL', 'UNKNOWN')) return call(negated ? 'isnotnull' : 'isnull', left);
    const truth = cursor.takeOneOf('TRUE', 'FALSE');
    if (!truth) throw cursor.expected('NULL, TRUE, FALSE or DISTINCT FROM');
    const same = operator('<=>', left, literal(BOOLEAN, truth.toLowerCase()));
    return negated ? not(same) : same;
  }

  private predicate(left: Expression): Expression | undefined {
    const { cursor } = this;
    if (cursor.takes('BETWEEN')) {
      const low = this.value();
      cursor.expect('AND');
      return operator('BETWEEN', left, low, this.value());
    }
    if (cursor.takes('IN')) {
      if (this.seesSubquery()) return { kind: 'subquery', use: 'in', operand: left, query: this.subquery() };
      const choices = cursor.parenthesised(() => cursor.list(() => this.expression()));
      return { kind: 'operator', operator: 'IN', operands: [left, ...choices] };
    }
    if (cursor.takeOneOf('RLIKE', 'REGEXP')) return call('rlike', left, this.value());
    const like = cursor.takeOneOf('LIKE', 'ILIKE');
    if (!like) return undefined;
    const quantifier = ['ANY', 'SOME', 'ALL'].find((word) => cursor.sees(word, '('));
    if (quantifier) throw unsupported(`${like} ${quantifier}`, 'Join the tests with OR or AND.');
    const pattern = this.value();
    return call(like.toLowerCase(), left, pattern, ...(cursor.takes('ESCAPE') ? [this.primary()] : []));
  }

  private unary(): Expression {
    const { cursor } = this;
    const isNegativeNumber = cursor.sees('-') && cursor.peek(1).kind === 'number';
    const sign = isNegativeNumber ? undefined : cursor.takeOneOf('-', '+', '~');
    if (sign)
      return operator(
        sign,
        cursor.nested(() => this.unary()),
      );
    let operand = this.primary();
    for (;;) {
      if (cursor.takes('::')) operand = { kind: 'cast', operand, type: readType(cursor), lenient: false };
      else if (cursor.takes('.')) operand = { kind: 'subscript', operand, index: literal(STRING, cursor.name()) };
      else if (cursor.takes('[')) {
        operand = { kind: 'subscript', operand, index: cursor.nested(() => this.expression()) };
        cursor.expect(']');
      } else return operand;
    }
  }

  private subquery(): Relation {
    return this.cursor.parenthesised(() => this.query());
  }

  private primary(): Expression {
    const { cursor } = this;
    if (cursor.peek(1).kind === 'number' && cursor.takes('-')) return numberLiteral(`-${cursor.next().text}`);
    if (cursor.peek().kind === 'number') return numberLiteral(cursor.next().text);
    if (cursor.peek().kind === 'string') return literal(STRING, this.strings());
    if (cursor.takes('?')) return this.parameter(undefined);
    if (cursor.takes(':')) return this.parameter(cursor.name());
    if (cursor.takes('*')) return this.star();
    if (this.seesSubquery()) return { kind: 'subquery', use: 'value', query: this.subquery() };
    if (cursor.sees('(')) {
      const items = cursor.parenthesised(() => cursor.list(() => this.expression()));
      if (items.length > 1) throw unsupported('A list of values in parentheses', 'Use struct(...).');
      return items[0];
    }
    if (!cursor.seesName() || NO_EXPRESSION.has(cursor.keyword())) throw cursor.expected('an expression');
    return this.keywordForm() ?? this.named();
  }

  /** Strings that follow each other are one. */
  private strings(): string {
    let text = '';
    while (this.cursor.peek().kind === 'string') text += this.cursor.next().text;
    return text;
  }

  private keywordForm(): Expression | undefined {
    const { cursor } = this;
    const [word, following] = [cursor.keyword(), cursor.peek(1).kind];
    if (cursor.takes('NULL')) return literal(VOID, null);
    if (cursor.takeOneOf('TRUE', 'FALSE')) return literal(BOOLEAN, word.toLowerCase());
    if (cursor.takes('CASE')) return cursor.nested(() => this.caseExpression());
    if (following === 'string' && cursor.takeOneOf('DATE', 'TIMESTAMP')) {
      return literal(word === 'DATE' ? DATE : TIMESTAMP, this.strings());
    }
    if (following === 'string' && ['X', 'TIME', 'TIMESTAMP_NTZ'].includes(word))
      throw unsupported(`The literal ${word}'…'`);
    const hasAmount =
      following === 'string' ||
      following === 'number' ||
      (cursor.keyword(1) === '-' && cursor.peek(2).kind === 'number');
    if (hasAmount && cursor.takes('INTERVAL')) return readInterval(cursor);
    if (['SELECT', 'WITH'].some((start) => cursor.sees('EXISTS', '(', start))) {
      cursor.next();
      return { kind: 'subquery', use: 'exists', query: this.subquery() };
    }
    return undefined;
  }

  private named(): Expression {
    const { cursor } = this;
    const parts = [cursor.name()];
    if (cursor.sees('(')) return readCall(this, parts[0].toLowerCase());
    while (cursor.takes('.')) {
      if (cursor.takes('*')) return this.star(parts);
      parts.push(cursor.name());
    }
    return { kind: 'column', parts };
  }

  private star(qualifier?: string[]): Expression {
    const { cursor } = this;
    const hasExceptions = cursor.sees('EXCEPT', '(') && cursor.takes('EXCEPT');
    return { kind: 'star', qualifier, except: hasExceptions ? cursor.names().map((name) => column(name)) : [] };
  }

  private caseExpression(): Expression {
    const { cursor } = this;
    const subject = cursor.sees('WHEN') ? undefined : this.expression();
    const branches: [Expression, Expression][] = [];
    do {
      cursor.expect('WHEN');
      const test = this.expression();
      cursor.expect('THEN');
      branches.push([subject ? operator('=', subject, test) : test, this.expression()]);
    } while (cursor.sees('WHEN'));
    const otherwise = cursor.takes('ELSE') ? this.expression() : undefined;
    cursor.expect('END');
    return { kind: 'case', branches, otherwise };
  }
}
