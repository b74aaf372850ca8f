// The little that has to be known of SQL text before Spark parses it: that it is a query, and which views it names.
import { SqlError, unsupported } from '../errors.js';
import { type Token, tokenize } from '../syntax/lexer.js';
import type { Views } from '../syntax/queries.js';
import type { Mentions } from '../syntax/tree.js';

/** A DataFrame runs only when an action needs it, and as often, which is no way to run a statement that has an effect. */
const EFFECTS =
  /^(?:ADD|ALTER|ANALYZE|BEGIN|CACHE|CALL|CLEAR|COMMENT|CREATE|DECLARE|DELETE|DROP|EXECUTE|INSERT|LOAD|MERGE|MSCK|REFRESH|REPAIR|REPLACE|RESET|SET|TRUNCATE|UNCACHE|UPDATE|USE)\b|\bINSERT(?= (?:INTO|OVERWRITE|WITH)\b)/;
/** Apart from the others, since looking back for WITH from every place would take quadratic time. */
const EFFECTS_AFTER_WITH = /(?<=\) )(?:DELETE(?= FROM)|MERGE(?= INTO| WITH)|UPDATE(?= .* SET ))/;
const BEFORE_TABLE = /^(?:FROM|JOIN|TABLE|DESCRIBE|DESC|EXTENDED|FORMATTED)$/;
const AFTER_TABLES = /^(?:SELECT|VALUES|WITH|WHERE|GROUP|HAVING|ORDER|SORT|CLUSTER|DISTRIBUTE|WINDOW|QUALIFY)$/;

const keywordOf = ({ kind, text }: Token): string => (kind === 'word' || kind === 'symbol' ? text.toUpperCase() : '');

function tokensOf(text: string): Token[] {
  if (typeof text !== 'string') throw new SqlError(`SQL must be a string, but got ${typeof text}.`);
  return tokenize(text, true);
}

export function checkIsQuery(text: string): void {
  const words = tokensOf(text).map(keywordOf).join(' ');
  const [effect] = (words.startsWith('WITH ') ? EFFECTS_AFTER_WITH.exec(words) : null) ?? EFFECTS.exec(words) ?? [];
  if (effect) throw unsupported(effect, 'spark.sql takes queries. Use createOrReplaceTempView, cache, conf or write.');
}

/** Each name that stands where a table can, with the view that has that name now, if one has. */
export function mentionsIn(text: string, views: Views): Mentions {
  const tokens = tokensOf(text);
  const names: string[] = [];
  // For each open parenthesis, whether a comma there would go on with a list of tables.
  const listsTables = [false];
  let expectsTable = false;
  for (const token of tokens) {
    const keyword = keywordOf(token);
    if (expectsTable && (token.kind === 'word' || token.kind === 'name')) names.push(token.text.toLowerCase());
    // The argument of this clause may be computed, so it could name any view.
    if (expectsTable && keyword === 'IDENTIFIER') names.push(...views.keys());
    const depth = listsTables.length - 1;
    if (keyword === '(') listsTables.push(expectsTable);
    else if (keyword === ')' && depth > 0) listsTables.pop();
    else if (keyword === 'FROM' || AFTER_TABLES.test(keyword)) listsTables[depth] = keyword === 'FROM';
    expectsTable =
      BEFORE_TABLE.test(keyword) || (keyword === '(' && expectsTable) || (keyword === ',' && listsTables[depth]);
  }
  return new Map(names.map((name) => [name, views.get(name)]));
}
