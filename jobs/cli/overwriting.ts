/** Refuses a command that would write over one of its inputs, or write twice to one file. */
import { statSync } from 'node:fs';
import { SparkContext } from 'kindling-rdd';
import type { EngineOptions } from './options.js';
import { inheritedSettings } from './submit/contexts.js';
import type { Terminal } from './terminal.js';
import { UsageError } from './usage-error.js';

const { isAmongInputs, isSameFile, localPath } = SparkContext.io;

type Options = EngineOptions & { output?: string; report?: string };

function settingOf(key: string, { conf }: Options): string | undefined {
  const value = { ...inheritedSettings(), ...conf }[key];
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** Whether `path` is the file or device that standard output has been sent to. */
export function isStandardOutput(path: string, { stdout }: Terminal): boolean {
  return 'fd' in stdout && typeof stdout.fd === 'number' && isSameFile(localPath(path), stdout.fd);
}

export function checkOutputs(options: Options, inputs: string[], terminal: Terminal): void {
  const outputs = Object.entries({
    '--output': options.output,
    '--report': options.report,
    [options.uiReport ? '--ui-report' : 'kindling.ui.report']:
      options.uiReport ?? settingOf('kindling.ui.report', options),
  }).filter((output): output is [string, string] => output[1] !== undefined);
  const master = options.master ?? settingOf('spark.master', options) ?? process.env.KINDLING_MASTER;
  // A cluster reads all that is below a directory.
  const read = master?.startsWith('sc:') ? inputs.flatMap((input) => [input, `${input}/**`]) : inputs;

  for (const [i, [flag, path]] of outputs.entries()) {
    const refusal = (why: string) => new UsageError(`${flag} ${path} ${why}. Name another file.`);
    const file = localPath(path);
    if (isAmongInputs(file, read)) throw refusal('is one of the inputs and would be lost');
    const twin = outputs.slice(0, i).find(([, other]) => isSameFile(localPath(other), file));
    if (twin) throw refusal(`is also the ${twin[0]}`);
    if (options.output === undefined && isStandardOutput(path, terminal) && statSync(file).isFile()) {
      throw refusal('is also where standard output goes');
    }
  }
}
