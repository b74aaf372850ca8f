/** A string literal. Escaping all but the plainest characters also keeps Spark from substituting `${...}` in it. */
export function literal(text: string): string {
  const escaped = text.replace(/[^\w ./,:[\]-]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `'${escaped}'`;
}

/** A constant array of any length, which is far quicker for Spark to parse as JSON than as an expression. */
export function arrayLiteral(items: unknown[], type: string): string {
  return `from_json(${literal(JSON.stringify(items))}, 'ARRAY<${type}>')`;
}

export function unionAll(queries: string[]): string {
  return queries.map((query) => `(${query})`).join(' UNION ALL ');
}

/** The rows of `query`, with those whose `column` is n in Spark's partition n, sorted by `order`. */
export function routed(query: string, column: string, count: number, order: string): string {
  const withRoute = `SELECT *, get(${arrayLiteral(routesOf(count), 'INT')}, ${column}) AS route FROM (${query})`;
  return `SELECT /*+ REPARTITION(${count}, route) */ * FROM (${withRoute}) SORT BY ${order}`;
}

/** SQL can only partition by a hash. These are numbers whose hashes are 0, 1, 2 and so on, modulo `count`. */
export function routesOf(count: number): number[] {
  const routes = new Array<number>(count);
  for (let candidate = 0, found = 0; found < count; candidate++) {
    const partition = ((murmur3(candidate) % count) + count) % count;
    if (routes[partition] !== undefined) continue;
    routes[partition] = candidate;
    found++;
  }
  return routes;
}

/** Spark's `hash` of an INT: 32-bit MurmurHash3 with the seed 42. */
function murmur3(value: number): number {
  const rotate = (bits: number, by: number): number => (bits << by) | (bits >>> (32 - by));
  const mixed = Math.imul(rotate(Math.imul(value, 0xcc9e2d51), 15), 0x1b873593);
  let hash = (Math.imul(rotate(42 ^ mixed, 13), 5) + 0xe6546b64) ^ 4;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
