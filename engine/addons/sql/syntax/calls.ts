// The grammar of function calls, with their special forms and windows.
import { SqlError, unsupported } from '../errors.js';
import { INT, STRING } from '../types/data-type.js';
import type { Cursor } from './cursor.js';
import { type Call, call, type Expression, literal, type SortKey, type WindowSpec } from './tree.js';
import { readType } from './type-names.js';

export interface Grammar {
  cursor: Cursor;
  expression(): Expression;
  /** An expression that stops before IN, AND and the like. */
  value(): Expression;
}

const TRIMS = { BOTH: 'trim', LEADING: 'ltrim', TRAILING: 'rtrim' };
const TAKE_A_UNIT = ['timestampadd', 'timestampdiff'];

/** The cursor is at the parenthesis after the name. */
export function readCall(grammar: Grammar, name: string): Expression {
  const { cursor } = grammar;
  const node = cursor.parenthesised(() => specialForm(grammar, name) ?? ordinaryForm(grammar, name));
  if (node.kind !== 'call') return node;
  if (cursor.sees('WITHIN', 'GROUP')) throw unsupported('WITHIN GROUP');
  if (cursor.takes('FILTER', '(', 'WHERE')) {
    node.filter = cursor.nested(() => grammar.expression());
    cursor.expect(')');
  }
  if (cursor.takes('IGNORE', 'NULLS')) node.ignoreNulls = true;
  cursor.takes('RESPECT', 'NULLS');
  if (cursor.takes('OVER')) node.over = cursor.sees('(') ? readWindow(grammar) : cursor.name();
  return node;
}

function specialForm(grammar: Grammar, name: string): Expression | undefined {
  const { cursor } = grammar;
  if (name === 'cast' || name === 'try_cast') {
    const operand = grammar.expression();
    cursor.expect('AS');
    return { kind: 'cast', operand, type: readType(cursor), lenient: name === 'try_cast' };
  }
  if (name === 'extract' || TAKE_A_UNIT.includes(name)) {
    const unit = literal(STRING, cursor.name());
    cursor.expect(name === 'extract' ? 'FROM' : ',');
    return { ...call(name), args: [unit, ...cursor.list(() => grammar.expression())] };
  }
  if (name === 'position') {
    const sought = grammar.value();
    if (cursor.takes('IN')) return call('locate', sought, grammar.value());
    cursor.expect(',');
    return { ...call(name), args: [sought, ...cursor.list(() => grammar.expression())] };
  }
  if (name !== 'trim') return undefined;
  const side = cursor.takeOneOf('BOTH', 'LEADING', 'TRAILING');
  const first = cursor.sees('FROM') ? [] : [grammar.expression()];
  if (!side && !cursor.sees('FROM')) return call(name, ...first);
  cursor.expect('FROM');
  return call(TRIMS[side ?? 'BOTH'], ...first, grammar.expression());
}

function ordinaryForm(grammar: Grammar, name: string): Call {
  const { cursor } = grammar;
  if (cursor.sees(')')) return call(name);
  const distinct = cursor.takeOneOf('DISTINCT', 'ALL') === 'DISTINCT';
  const args = cursor.list(() => argument(grammar, name));
  if (name === 'substring' || name === 'substr') {
    for (const keyword of ['FROM', 'FOR']) if (cursor.takes(keyword)) args.push(grammar.expression());
  }
  if (name === 'count' && !distinct && args.length === 1 && args[0].kind === 'star') {
    if (args[0].qualifier) throw new SqlError('count takes *, but not the * of one table. Name a column.');
    return call(name, literal(INT, '1'));
  }
  return { kind: 'call', name, args, distinct, ignoreNulls: cursor.takes('IGNORE', 'NULLS') };
}

function argument(grammar: Grammar, name: string): Expression {
  const { cursor } = grammar;
  const one = cursor.seesName() && cursor.keyword(1) === '->';
  if (one || (cursor.sees('(') && cursor.keyword(2) === ',' && cursor.keyword(5) === '->')) {
    const parameters = one ? [cursor.name()] : cursor.names();
    cursor.expect('->');
    return { kind: 'lambda', parameters, body: grammar.expression() };
  }
  const operand = grammar.expression();
  return name === 'struct' && cursor.takes('AS') ? { kind: 'alias', operand, names: [cursor.name()] } : operand;
}

export function readSortKeys(grammar: Grammar): SortKey[] {
  const { cursor } = grammar;
  return cursor.list(() => {
    const expression = grammar.expression();
    const descending = cursor.takeOneOf('ASC', 'DESC') === 'DESC';
    const nullsFirst = cursor.takes('NULLS', 'FIRST') || (!cursor.takes('NULLS', 'LAST') && !descending);
    return { expression, descending, nullsFirst };
  });
}

export function readWindow(grammar: Grammar): WindowSpec {
  const { cursor } = grammar;
  return cursor.parenthesised(() => {
    const partitionBy = cursor.takes('PARTITION', 'BY') ? cursor.list(() => grammar.expression()) : [];
    const orderBy = cursor.takes('ORDER', 'BY') ? readSortKeys(grammar) : [];
    const unit = cursor.takeOneOf('ROWS', 'RANGE');
    if (!unit) return { partitionBy, orderBy };
    const hasBoth = cursor.takes('BETWEEN');
    const start = frameBound(cursor);
    if (hasBoth) cursor.expect('AND');
    return { partitionBy, orderBy, frame: { unit, start, end: hasBoth ? frameBound(cursor) : 0 } };
  });
}

function frameBound(cursor: Cursor): number {
  if (cursor.takes('CURRENT', 'ROW')) return 0;
  if (cursor.sees('INTERVAL')) throw unsupported('An INTERVAL in a window frame', 'Order by unix_timestamp instead.');
  if (!cursor.sees('UNBOUNDED') && !/^\d+$/.test(cursor.peek().text)) throw cursor.expected('a whole number');
  const distance = cursor.takes('UNBOUNDED') ? Number.POSITIVE_INFINITY : Number(cursor.next().text);
  if (cursor.takes('PRECEDING')) return -distance;
  cursor.expect('FOLLOWING');
  return distance;
}
