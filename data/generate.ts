import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { Argument, Command, InvalidArgumentError } from 'commander';
import { type Dataset, defaultPath, generate } from './generator/dataset.js';
import { type Kind, layouts } from './generator/layouts.js';

const MULTIPLES: Record<string, number> = { '': 1, k: 1e3, m: 1e6 };
const MOST_KEYS = 2e9;

function count(text: string): number {
  const match = /^([1-9]\d*)([km]?)$/.exec(text.toLowerCase());
  if (!match) throw new InvalidArgumentError('Give a whole number above 0, such as 500, 10k or 5m.');
  return Number(match[1]) * MULTIPLES[match[2]];
}

function keyCount(text: string): number {
  if (count(text) > MOST_KEYS) throw new InvalidArgumentError(`At most ${MOST_KEYS} keys can be told apart.`);
  return count(text);
}

const keysByKind = Object.entries(layouts).map(([kind, { key }]) => `  ${kind.padEnd(15)}${key}`);

const command = new Command('npm run generate --')
  .description('Writes an input file and prints its path. The same arguments always give the same bytes.')
  .addArgument(new Argument('[kind]', 'what the lines hold').choices(Object.keys(layouts)).default('traffic'))
  .option('--rows <count>', 'lines to write', count, 1_000_000)
  .option('--keys <count>', 'distinct keys among them', keyCount)
  .option('--seed <number>', 'another seed gives other lines', count, 1)
  .option('--commas', 'separate fields with commas')
  .option('--output <file>', 'where to write (default: in data/generated/)')
  .addHelpText('after', `\nWhat --keys counts:\n${keysByKind.join('\n')}`)
  .parse();

const { output, ...shape } = command.opts<Omit<Dataset, 'kind'> & { output?: string }>();
const dataset = { kind: command.processedArgs[0] as Kind, ...shape };
// npm runs a script from the package's root, and keeps the user's own directory in INIT_CWD.
const path = output === undefined ? defaultPath(dataset) : resolve(process.env.INIT_CWD ?? '', output);

try {
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) throw new Error('it is not a regular file');
  generate(dataset, path);
} catch (error) {
  command.error(`error: cannot write ${path}: ${(error as Error).message}`);
}
console.log(path);
