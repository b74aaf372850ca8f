import { aggregates } from './aggregates.js';
import { arrays } from './arrays.js';
import { conditionals } from './conditionals.js';
import { dates } from './dates.js';
import type { Definition } from './definition.js';
import { formatting } from './formatting.js';
import { json } from './json.js';
import { maps } from './maps.js';
import { maths } from './maths.js';
import { patterns } from './patterns.js';
import { ranking } from './ranking.js';
import { strings } from './strings.js';
import { timestamps } from './timestamps.js';
import { urls } from './urls.js';

const families = [
  aggregates,
  arrays,
  conditionals,
  dates,
  formatting,
  json,
  maps,
  maths,
  patterns,
  ranking,
  strings,
  timestamps,
  urls,
];

/** A test holds each of these to a query that real Spark has answered. */
export const functions: ReadonlyMap<string, Definition> = new Map(
  families.flatMap((family) =>
    Object.entries(family).flatMap(([names, definition]) =>
      names.split(' ').map((name) => [name, definition] as const),
    ),
  ),
);
