/** `npm test -- test/docs --update` rewrites the outputs and the listings on the pages. */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { commandsOf, placeOf } from './commands.js';
import { runCommand, runProgram } from './in-process.js';
import { type Block, blocksOf, PAGES, pageWith, root } from './pages.js';

/** These need Spark and a JVM. Each is followed by its port, which is run. */
const ORIGINALS = ['java', 'scala', 'python'];

// The ninth lesson adds methods to RDD, which other test files must not find.
afterAll(() => void vi.resetModules());

async function printedByCommands({ text, output }: Block): Promise<string | undefined> {
  const commands = commandsOf(text).map((command) => ({ command, place: placeOf(command) }));
  let printed = '';
  for (const { command } of commands.filter(({ place }) => place === 'everywhere')) {
    const outcome = await runCommand(command);
    // An exercise must not pass before it is solved.
    expect(outcome.status, `${command}\n${outcome.printed}`).toBe(command.endsWith(' exercise') ? 1 : 0);
    printed += outcome.printed;
  }
  if (commands.every(({ place }) => place === 'everywhere')) return printed;
  if (output)
    expect(commands.map(({ place }) => place).join(), 'an output that no test compares').not.toMatch('elsewhere');
  return undefined;
}

async function checkSolution(file: string, diff: string): Promise<void> {
  const side = (sign: string): string => diff.replace(new RegExp(`^[^${sign}].*\n|^\\${sign}`, 'gm'), '');
  const exercise = readFileSync(file, 'utf8');
  expect(exercise).toContain(side('-'));
  const solved = exercise
    .replace(side('-'), () => side('+'))
    .replace('../check.js', `${root}docs/course/check.ts`)
    .replace(/\.\.\/\.\.\/\.\.\/(.*)\.js/g, `${root}$1.ts`);
  expect(await runProgram(solved)).toEqual({ status: 0, printed: expect.stringMatching(/^(ok .*\n)+$/) });
}

/** Checks a block, and gives the text that it or its output should have. */
async function run(page: string, block: Block, next: Block | undefined): Promise<[Block, string] | undefined> {
  const { language, output, text } = block;
  const where = `${page}:${block.line}`;
  const file = block.file && join(root, dirname(page), block.file);
  if (language === 'sh') {
    const printed = await printedByCommands(block);
    return output && printed !== undefined ? [output, printed] : undefined;
  }
  if (language === 'ts' && !file) {
    const { status, printed } = await runProgram(text);
    expect(status, printed).toBe(0);
    if (!output) throw new Error(`The program at ${where} needs a text block after it, for what it prints.`);
    return [output, printed];
  }
  if (output) throw new Error(`Nothing prints the output after ${where}.`);
  if (language === 'ts' && file) return [block, readFileSync(file, 'utf8')];
  if (language === 'diff' && file) await checkSolution(file, text);
  else if (ORIGINALS.includes(language)) expect(next?.language, `the port of ${where}`).toBe('ts');
  else throw new Error(`Nothing checks the block at ${where}, whose language is "${language}".`);
  return undefined;
}

test.each(PAGES)('every block of %s runs, and prints what the page says', async (page) => {
  const blocks = blocksOf(page);
  const texts = new Map<Block, string>();
  for (const [i, block] of blocks.entries()) {
    const checked = await run(page, block, blocks[i + 1]);
    if (checked) texts.set(...checked);
  }
  await expect(pageWith(page, texts)).toMatchFileSnapshot(root + page);
});

test.each(readdirSync(`${root}docs/course/lessons`))('the page of %s has its listing, outputs and solution', (name) => {
  const blocks = blocksOf(`docs/course/${name.replace(/ts$/, 'md')}`);
  const command = `npm run lesson -- ${Number.parseInt(name, 10)}`;
  expect(blocks.map(({ file, text, output }) => file ?? (output && text.trim()))).toEqual([
    `lessons/${name}`,
    command,
    `${command} exercise`,
    `exercises/${name}`,
  ]);
});

test('a lesson that does not exist is a usage error that lists those that do', async () => {
  expect(await runCommand('npm run lesson -- 10')).toEqual({
    status: 2,
    printed: expect.stringMatching(/^error: give a number from 1 to 9.*3\. The shuffle/s),
  });
});
