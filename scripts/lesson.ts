/** `npm run lesson` lists the lessons, `-- 3` runs one, and `-- 3 exercise` checks your answer to its exercise. */
import { readdirSync, readFileSync } from 'node:fs';

const here = (path: string): URL => new URL(`../docs/course/${path}`, import.meta.url);
const names = readdirSync(here('lessons')).map((file) => file.replace(/\.ts$/, ''));

function list(): string {
  const titleOf = (name: string): string =>
    readFileSync(here(`${name}.md`), 'utf8')
      .split('\n')[0]
      .slice('# '.length);
  const rows = names.map((name) => `${titleOf(name).padEnd(44)} docs/course/${name}.md`);
  return `${rows.join('\n')}\n\nRun one: npm run lesson -- 3\nCheck its exercise: npm run lesson -- 3 exercise`;
}

const [number, ...rest] = process.argv.slice(2);
const name = names.find((each) => each.startsWith(`${number}-`));
if (number === undefined) {
  console.log(list());
} else if (name && ['', 'exercise'].includes(rest.join(' '))) {
  await import(here(`${rest.length > 0 ? 'exercises' : 'lessons'}/${name}.ts`).href);
} else {
  console.error(`error: give a number from 1 to ${names.length}, and then "exercise" or nothing.\n\n${list()}`);
  process.exitCode = 2;
}
