import type { CommandOptions } from './options.js';
import { toFile, toStream } from './output/destination.js';
import { render } from './output/formats.js';
import type { Run } from './output/report/run.js';
import type { Result } from './output/result.js';
import { checkOutputs, isStandardOutput } from './overwriting.js';
import type { Terminal } from './terminal.js';

/** Checks the files that the command is to write before any work is done, and gives the function that writes them. */
export function chooseOutputs(options: CommandOptions, inputs: string[], terminal: Terminal) {
  const { format, output, report } = options;
  checkOutputs(options, inputs, terminal);
  // Replacing what /dev/stdout leads to would lose the file that the shell appends to.
  const write = output === undefined || isStandardOutput(output, terminal) ? toStream(terminal.stdout) : toFile(output);
  const writeReport = report === undefined ? undefined : toFile(report);
  return async (result: Result, run: Omit<Run, 'madeAt'>): Promise<void> => {
    await write(render(result, format, { toFile: output !== undefined }));
    if (!writeReport) return;
    const { renderReport } = await import('./output/report.js');
    await writeReport([renderReport(result, { ...run, madeAt: new Date() })]);
  };
}
