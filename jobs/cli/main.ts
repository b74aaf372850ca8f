import { Command, CommanderError } from 'commander';
import { catalog } from './catalog.js';
import {
  type CommandOptions,
  type EngineOptions,
  engineOptions,
  optionsOf,
  type SqlOptions,
  sqlOptions,
} from './options.js';
import { packageVersion } from './package-files.js';
import { type Terminal, tell } from './terminal.js';
import { UsageError } from './usage-error.js';
import { withPlanFormat } from './watching.js';

const Exit = { done: 0, failed: 1, usage: 2 };

const oneLine = (message: string): string => message.trim().replace(/\s*\n\s*/g, ' ');

function createProgram(terminal: Terminal): Command {
  const program = new Command('kindling')
    .description('Runs a bundled log analysis job, or your own, on all cores.')
    .usage('<job> [input...] [options]')
    .version(packageVersion())
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
      outputError: (text) => tell(terminal, oneLine(text)),
    });
  for (const entry of catalog) {
    const command = program
      .command(entry.name)
      .description(entry.summary)
      .argument('[input...]', 'files, directories, globs, or - for standard input (default: a sample)')
      .action(async (inputs: string[], options: CommandOptions) => {
        const { runJob } = await import('./run-job.js');
        await runJob(entry, inputs, options, terminal);
      });
    for (const option of optionsOf(entry)) command.addOption(option);
  }
  const sql = program
    .command('sql')
    .description("run one query in Spark's SQL")
    .argument('<query>')
    .argument('[tables...]', 'name=FILE, where FILE may be a directory or a glob')
    .action(async (query: string, tables: string[], options: SqlOptions) => {
      const { runSql } = await import('./run-sql.js');
      await runSql(query, tables, options, terminal);
    });
  for (const option of sqlOptions()) sql.addOption(option);
  addUserCommands(program, terminal);
  return program;
}

/** The commands that run the user's own code. */
function addUserCommands(program: Command, terminal: Terminal): void {
  const run = program
    .command('run')
    .description('run your own TypeScript or JavaScript job')
    .usage('<program> [options] [-- args...]')
    .argument('<program>')
    .argument('[args...]', "the program's own arguments; put -- before any flag among them")
    .action(async (path: string, args: string[], options: EngineOptions) => {
      const { submit } = await import('./submit.js');
      await submit(path, args, options, terminal);
    });
  const shell = program
    .command('shell')
    .description('try RDDs at a prompt, with sc ready')
    .action(async (options: EngineOptions) => {
      const { runShell } = await import('./shell.js');
      await runShell(options, terminal);
    });
  for (const command of [run, shell]) for (const option of engineOptions()) command.addOption(option);
}

/** Runs the `kindling` command and gives its exit status. It throws only what is a defect in Kindling. */
export async function main(args: string[], terminal: Terminal): Promise<number> {
  try {
    await createProgram(terminal).parseAsync(withPlanFormat(args), { from: 'user' });
    return Exit.done;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? Exit.done : Exit.usage;
    const { KindlingError } = await import('kindling-rdd');
    if (!(error instanceof UsageError || error instanceof KindlingError)) throw error;
    for (const line of `error: ${error.message}`.split('\n')) tell(terminal, line);
    return error instanceof UsageError ? Exit.usage : Exit.failed;
  }
}
