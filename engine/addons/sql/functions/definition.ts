import { type Sql, typed } from '../duckdb/text.js';
import { SqlError } from '../errors.js';
import { valueLiteral } from '../syntax/literals.js';
import type { Literal } from '../syntax/tree.js';
import { parseType } from '../syntax/type-names.js';
import { cast } from '../translate/casts.js';
import { literalValue } from '../translate/literals.js';
import { Value } from '../translate/value.js';
import type { Zone } from '../translate/zone.js';
import {
  ArrayOf,
  type DataType,
  DOUBLE,
  INT,
  isIntegral,
  isNested,
  isNumeric,
  isTemporal,
  VOID,
} from '../types/data-type.js';

/** What a function knows of its call, besides the arguments. */
export interface Invocation {
  name: string;
  zone: Zone;
  ignoreNulls: boolean;
  isWindow?: boolean;
  /** Calls one of DuckDB's aggregates with the DISTINCT, FILTER or OVER of this call. */
  summarise(fn: string, ...operands: Sql[]): string;
  /** The body of the lambda, for these parameters. */
  apply(...parameters: [sql: string, type: DataType][]): Value;
}

export interface Traits {
  /** For the last parameters. Spark shows them in the name of the column. */
  defaults?: (string | number | boolean | null)[];
  /** The name in the name of the column, if it is not the one that was typed. */
  shownAs?: string;
  label?(args: Value[], name: string, ignoreNulls?: boolean): string;
  /** Evaluates only the arguments that it needs. */
  lazy?: boolean;
  takesLambda?: boolean;
  canIgnoreNulls?: boolean;
  /** How Spark prints the frame of a window function that takes none. */
  frame?(args: Value[]): string;
}

export interface Definition extends Traits {
  kind: 'scalar' | 'aggregate' | 'window';
  /**
   * Each a type, or `any`, `number`, `whole`, `days` (no bigint), `array` or `map`. After it, `!` if a string will not
   * do, `?` for optional or `*` for any count.
   */
  takes: string[];
  build(args: Value[], invocation: Invocation): Value;
}

/** Functions by name. A key may list several names, with spaces between. */
export type Family = Record<string, Definition>;

type Returns = DataType | ((args: Value[]) => DataType);

export const LIKE_FIRST = ([first]: Value[]): DataType => first.type;

/** A function that works out its own type. */
export function custom(
  takes: string,
  build: Definition['build'],
  traits: Traits = {},
  kind: Definition['kind'] = 'scalar',
): Definition {
  return { ...traits, kind, takes: takes.split(' ').filter(Boolean), build };
}

const definer =
  (kind: Definition['kind']) =>
  (
    takes: string,
    returns: Returns,
    sql: (args: Value[], invocation: Invocation) => Sql,
    traits?: Traits,
  ): Definition => {
    const build: Definition['build'] = (args, invocation) => {
      const type = typeof returns === 'function' ? returns(args) : returns;
      return new Value(typed(sql(args, invocation), type), type);
    };
    return custom(takes, build, traits, kind);
  };

export const scalar = definer('scalar');
export const aggregate = definer('aggregate');
export const windowed = definer('window');

/** The type that an argument is cast to, or undefined if Spark would not cast it without being told to. */
function targetFor(type: DataType, parameter: string): DataType | undefined {
  const isLoose = type.kind === 'void' || type.kind === 'string';
  if (parameter === 'any' || parameter === type.kind) return type;
  if (parameter === 'days') return type.kind === 'bigint' ? undefined : targetFor(type, 'whole');
  if (parameter.endsWith('!')) return type.kind === 'string' ? undefined : targetFor(type, parameter.slice(0, -1));
  if (parameter === 'number') return isNumeric(type) ? type : isLoose ? DOUBLE : undefined;
  if (parameter === 'whole') return isIntegral(type) ? type : isLoose ? INT : undefined;
  if (parameter === 'array' || parameter === 'map')
    return type === VOID && parameter === 'array' ? new ArrayOf(VOID) : undefined;
  const target = parseType(parameter);
  const isAkin = [isNumeric, isTemporal].some((isOfFamily) => isOfFamily(type) && isOfFamily(target));
  return isLoose || isAkin || (target.kind === 'string' && !isNested(type)) ? target : undefined;
}

export function coerced(value: Value, parameter: string, name: string, zone: Zone): Value {
  const target = targetFor(value.type, parameter);
  if (target) return cast(value, target, zone);
  const wanted =
    { whole: 'a whole number', number: 'a number', days: 'an int' }[parameter.replace('!', '')] ?? parameter;
  throw new SqlError(`${name} needs ${wanted} where it has ${value.name}, which is ${value.type}.`);
}

/** The arguments with defaults added, each cast to the type of its parameter. */
export function argumentsFor(name: string, { takes, defaults = [] }: Definition, given: Value[], zone: Zone): Value[] {
  const least = takes.filter((parameter) => !/[?*]$/.test(parameter)).length - defaults.length;
  const most = takes.at(-1)?.endsWith('*') ? Number.POSITIVE_INFINITY : takes.length;
  if (given.length < least || given.length > most) {
    const count = least === most ? least : Number.isFinite(most) ? `${least} to ${most}` : `at least ${least}`;
    throw new SqlError(`${name} takes ${count} argument${most === 1 ? '' : 's'} here, but has ${given.length}.`);
  }
  const filled = defaults
    .slice(given.length - least)
    .map((value) => literalValue(valueLiteral(value) as Literal, zone));
  return [...given, ...filled].map((value, i) =>
    coerced(value, takes[Math.min(i, takes.length - 1)].replace(/[?*]$/, ''), name, zone),
  );
}
