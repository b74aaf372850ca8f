// Columns as Spark Connect's Expression messages. What the user wrote as SQL goes as that text.

import { unsupported } from '../errors.js';
import { balanced, isLogical, termsOf } from '../syntax/chains.js';
import { type Expression, type SortKey, type WindowSpec, writtenAs } from '../syntax/tree.js';
import type { Message } from './connect.js';
import { literalOf } from './literals.js';
import { identifier, typeName } from './spelling.js';

/** Spark recurses on an expression, so a longer AND or OR goes as a balanced tree. Only the column's name shows it. */
const LONGEST_AS_BUILT = 100;
const TRY_CAST = 3;
const [ASCENDING, DESCENDING] = [1, 2];
const [NULLS_FIRST, NULLS_LAST] = [1, 2];
const FRAME_UNITS = { ROWS: 1, RANGE: 2 };

const sqlExpression = (sql: string): Message => ({ text: { sql: sql.toWellFormed() } });

const applied = (name: string, args: Expression[], distinct = false): Message => ({
  call: { name, args: args.map(expressionOf), distinct },
});

export const sortKeyOf = ({ expression, descending, nullsFirst }: SortKey): Message => ({
  expression: expressionOf(expression),
  direction: descending ? DESCENDING : ASCENDING,
  nulls: nullsFirst ? NULLS_FIRST : NULLS_LAST,
});

function windowOf(call: Expression, { partitionBy, orderBy, frame }: WindowSpec): Message {
  const boundary = (offset: number): Message => {
    // Spark counts rows in an int.
    const limit = frame?.unit === 'ROWS' ? 2 ** 31 : 2 ** 63;
    if (Math.abs(offset) >= limit) return { unbounded: true };
    if (offset === 0) return { currentRow: true };
    return { offset: { literal: Math.abs(offset) < 2 ** 31 ? { int: offset } : { bigint: offset } } };
  };
  return {
    call: expressionOf(call),
    partitionBy: partitionBy.map(expressionOf),
    orderBy: orderBy.map(sortKeyOf),
    frame: frame && { unit: FRAME_UNITS[frame.unit], start: boundary(frame.start), end: boundary(frame.end) },
  };
}

export function expressionOf(node: Expression): Message {
  const written = node.kind === 'text' ? node.text : writtenAs.get(node);
  if (written !== undefined) return sqlExpression(written);
  switch (node.kind) {
    case 'literal': {
      const literal = literalOf(node);
      if (!literal) throw rebuilt();
      return { literal };
    }
    case 'column':
      return { column: { name: node.parts.map(identifier).join('.'), planId: node.frame } };
    case 'star':
      return { star: { name: node.qualifier && `${node.qualifier.map(identifier).join('.')}.*`, planId: node.frame } };
    case 'call':
      if (node.windowed) return { window: windowOf(node.windowed, node.over as WindowSpec) };
      if (node.over || node.filter || node.ignoreNulls) throw rebuilt();
      return applied(node.name, node.args, node.distinct);
    case 'operator': {
      const name = node.operator.toLowerCase();
      const terms = isLogical(node) ? termsOf(node, node.operator) : [];
      if (terms.length <= LONGEST_AS_BUILT) return applied(name, node.operands);
      return balanced(terms.map(expressionOf), (left, right) => ({
        call: { name, args: [left, right], distinct: false },
      }));
    }
    case 'case':
      return applied('when', [...node.branches.flat(), ...(node.otherwise ? [node.otherwise] : [])]);
    case 'cast': {
      const mode = node.lenient ? TRY_CAST : undefined;
      return { cast: { operand: expressionOf(node.operand), type: typeName(node.type), mode } };
    }
    case 'subscript':
      return { extract: { operand: expressionOf(node.operand), index: expressionOf(node.index) } };
    case 'alias':
      return { alias: { operand: expressionOf(node.operand), names: node.names } };
    default:
      throw rebuilt();
  }
}

/** Only `when` and `otherwise` take apart what `expr` made, and leave pieces that have no text of their own. */
const rebuilt = (): Error => unsupported('On a cluster, adding branches to this CASE', 'Write all of it in expr.');
