import { type BigIntStats, existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** An argument is one path, commas and all, unless there is no such path and it reads as a list of ones that exist. */
export function inputPaths(args: string[]): string[] {
  return args.flatMap((arg) => (!existsSync(arg) && arg.split(',').every(existsSync) ? arg.split(',') : [arg]));
}

/** A path that cannot be looked at is no input, and whoever opens it will say why. */
function look(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

async function filesOf(input: string): Promise<string[]> {
  const matches = existsSync(input)
    ? [input]
    : await (await import('tinyglobby')).glob(input, { onlyFiles: false, expandDirectories: false, absolute: true });
  return matches.flatMap((path) => (look(path)?.isDirectory() ? readdirSync(path).map((f) => join(path, f)) : [path]));
}

/** Whether the inputs take in `path` under any name: through a link, a directory or a glob. */
export async function isAmongInputs(path: string, inputs: string[]): Promise<boolean> {
  const target = look(path);
  if (!target?.isFile()) return false;
  const files = (await Promise.all(inputs.map(filesOf))).flat();
  return files.map(look).some((file) => file?.dev === target.dev && file.ino === target.ino);
}
