import type { CompleterResult } from 'node:readline';

function chainOf(value: unknown): object[] {
  const chain: object[] = [];
  for (let link = Object(value); link && link !== Object.prototype; link = Object.getPrototypeOf(link))
    chain.push(link);
  return chain;
}

/** Calls no getter, since a key press must not run anything. */
function memberOf(holders: object[], name: string): unknown {
  return holders.map((holder) => Object.getOwnPropertyDescriptor(holder, name)).find(Boolean)?.value;
}

/** Completes a variable, or a member of one: `sc.par`. */
export function complete(variables: object, line: string): CompleterResult {
  const path = (/[\w$.]*$/.exec(line)?.[0] ?? '').split('.');
  const start = path.pop() ?? '';
  if (path.length === 0 && start === '') return [[], ''];
  let holders = [variables, globalThis];
  for (const name of path) holders = chainOf(memberOf(holders, name));
  const names = new Set(holders.flatMap((holder) => Object.getOwnPropertyNames(holder)));
  const fitting = [...names].filter((name) => name.startsWith(start) && /^[a-z]/i.test(name) && name !== 'constructor');
  return [fitting.sort(), start];
}
