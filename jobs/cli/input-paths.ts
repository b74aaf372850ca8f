import { existsSync } from 'node:fs';

/** An argument is one path, commas and all, unless there is no such path and it reads as a list of ones that exist. */
export function inputPaths(args: string[]): string[] {
  return args.flatMap((arg) => (!existsSync(arg) && arg.split(',').every(existsSync) ? arg.split(',') : [arg]));
}
