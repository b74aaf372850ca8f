import { runInThisContext } from 'node:vm';
import { RecentMap } from '../caches.js';
import { ALIAS, type Code, MARK } from '../format.js';

export type Setter = (value: unknown) => void;

/**
 * Evaluates the code anew, with variables of its own. It fills `setters` with one for each name, so that the
 * variables can be given their values afterwards, when the cycles among those have been closed.
 */
export type Factory = (
  setters: Record<string, Setter>,
  sharedVariables: object,
  superclass: unknown,
  ...early: unknown[]
) => object;

const SETTERS = `${MARK}setters`;
const SHARED = `${MARK}shared`;
const VALUE = `${MARK}value`;

const bySource = new RecentMap<string, Factory>(1000);
const byCode = new WeakMap<Code, Factory>();

export function factoryOf(code: Code): Factory {
  const factory = byCode.get(code) ?? compile(code);
  byCode.set(code, factory);
  return factory;
}

/** An expression for the function or class, or for a method, for an object that holds it. */
export function expressionOf(text: string, form: Code['form']): string {
  return form === 'method' ? `({${text}\n})` : `(${text}\n)`;
}

function compile(code: Code): Factory {
  const { form, text, names, shared, early, url, line, column } = code;
  const variables = names.filter((name) => !name.startsWith('#') && !shared.includes(name));
  const opening = [
    `(function (${[SETTERS, SHARED, ALIAS.superclass, ...early].join(', ')}) {`,
    ...variables.map((name) => `var ${name}; ${setterOf(name, name)}`),
    // Only `with` lets an assignment to a plain name reach the other functions that have the variable.
    shared.length > 0 ? `with (${SHARED})` : '',
    `return (() => { ${code.strict ? "'use strict';" : ''} return `,
  ].join(' ');
  const source = `${opening}${expressionOf(withPrivateSetters(text, names), form)}; })(); })`;
  const key = `${url}:${line}:${column}:${source}`;
  // The text is compiled where it stood in its file, so that stack traces and source maps still apply.
  const columnOffset = column - opening.length - (form === 'method' ? 2 : 1);
  const place = { filename: url, lineOffset: line, columnOffset };
  return bySource.get(key) ?? bySource.set(key, runInThisContext(source, place) as Factory);
}

function setterOf(name: string, target: string): string {
  return `${SETTERS}['${name}'] = (${VALUE}) => { ${target} = ${VALUE}; };`;
}

/** A private static field can be set only from within its class. */
function withPrivateSetters(text: string, names: string[]): string {
  const setters = names.filter((name) => name.startsWith('#')).map((name) => setterOf(name, `this.${name}`));
  return setters.length === 0 ? text : `${text.slice(0, -1)};static { ${setters.join(' ')} } }`;
}
