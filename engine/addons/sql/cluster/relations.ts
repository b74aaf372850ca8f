// The steps that DataFrame methods build, as Spark Connect's Relation messages.
import type { JoinType, Literal, Relation, Reshaping, Select } from '../syntax/tree.js';
import type { Message } from './connect.js';
import { expressionOf, sortKeyOf } from './expressions.js';

const JOIN_TYPES: Record<JoinType, number> = { INNER: 1, FULL: 2, LEFT: 3, RIGHT: 4, ANTI: 5, SEMI: 6 };
const SET_TYPES = { INTERSECT: 1, UNION: 2, EXCEPT: 3 };
const [GROUP_BY, ROLLUP, CUBE] = [1, 2, 3];

/** Spark's limit is an int, and no result with more rows than that could be used. */
export const limited = (input: Message, count: number): Message =>
  count < 2 ** 31 ? { limit: { input, count } } : everything(input);

const everything = (input: Message): Message => ({ project: { input, expressions: [{ star: {} }] } });

/** The relations that a step reads. */
export function inputsOf(node: Relation): Relation[] {
  if ('left' in node) return [node.left, node.right];
  const input = node.kind === 'select' ? node.from : 'input' in node ? node.input : undefined;
  return input ? [input] : [];
}

function selected({ items, distinct, groupBy }: Select, input: Message): Message {
  if (distinct) return { deduplicate: { input, allColumns: true } };
  if (typeof groupBy !== 'object') return { project: { input, expressions: items.map(expressionOf) } };
  const { keys, sets } = groupBy;
  const type = !sets ? GROUP_BY : sets.length === keys.length + 1 ? ROLLUP : CUBE;
  // Spark puts the keys before the aggregates itself.
  const aggregates = items.slice(keys.length).map(expressionOf);
  return { aggregate: { input, type, keys: keys.map(expressionOf), aggregates } };
}

function reshaped(change: Reshaping, input: Message): Message {
  if (change.kind === 'rename') return { rename: { input, renames: [{ key: change.from, value: change.to }] } };
  if (change.kind === 'with') {
    return { withColumns: { input, aliases: [{ operand: expressionOf(change.expression), names: [change.name] }] } };
  }
  const names = change.columns.filter((column) => typeof column === 'string');
  const columns = change.columns.filter((column) => typeof column !== 'string').map(expressionOf);
  return { drop: { input, names, columns } };
}

/** `inputs` are the messages for `inputsOf(node)`. */
export function stepOf(node: Relation, inputs: Message[]): Message {
  const [input, right] = inputs;
  switch (node.kind) {
    case 'select':
      return selected(node, input);
    case 'reshape':
      return reshaped(node.change, input);
    case 'filter':
      return { filter: { input, condition: expressionOf(node.condition) } };
    case 'sort':
      return { sort: { input, keys: node.keys.map(sortKeyOf), global: true } };
    case 'limit':
      return limited(input, Number((node.limit as Literal).text));
    case 'distinct':
      return { deduplicate: { input, names: node.on } };
    case 'named':
      if (node.alias !== undefined) return { alias: { input, alias: node.alias } };
      return node.columns ? { toDf: { input, names: node.columns } } : everything(input);
    case 'join': {
      const on = node.on && expressionOf(node.on);
      return { join: { left: input, right, type: JOIN_TYPES[node.type], on, using: node.using } };
    }
    case 'set':
      return { set: { left: input, right, type: SET_TYPES[node.operator], all: node.all, byName: node.byName } };
    case 'range':
      return { sql: { query: 'SELECT id FROM range(?, ?, ?)', positional: node.args.map(expressionOf) } };
    default:
      throw new Error(`No DataFrame method makes a step of the kind ${node.kind}.`);
  }
}
