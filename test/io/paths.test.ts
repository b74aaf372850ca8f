import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expandBraces } from '../../engine/io/paths/braces.js';
import { listPaths, reachablePaths } from '../../engine/io/paths/listing.js';
import { localPath } from '../../engine/io/paths/names.js';
import { failing } from '../fixtures/failing-fs.js';

/** Each entry is a file, a directory with a slash after it, or `link -> target`. */
function tree(...entries: string[]): string {
  const root = join(realpathSync(mkdtempSync(join(tmpdir(), 'kindling-paths-'))), 'run[1] (old)');
  for (const entry of entries) {
    const [name, target] = entry.split(' -> ');
    mkdirSync(name.endsWith('/') ? join(root, name) : dirname(join(root, name)), { recursive: true });
    if (target) symlinkSync(target, join(root, name));
    else if (!name.endsWith('/')) writeFileSync(join(root, name), name);
  }
  return root;
}

const root = tree(
  ...['disk/web1/a.log', 'disk/up.log', 'logs/web2/a.log', 'logs/web2/_b.log', 'logs/_tmp/a.log', 'up.log'],
  ...['logs/web1 -> ../disk/web1', 'ring/a.log', 'ring/in/b.log', 'ring/in/back -> ..', 'ring/alias -> in'],
  ...['n/1', 'n/2', 'n/10', 'n/02', 'n/c', 'n/x,y', 'bad/a/a.log', 'bad/b -> nowhere', 'self/me -> me'],
  `long/${'a'.repeat(200)}`,
);
const listed = (glob: string): string => String(listPaths(glob, root).map(({ path }) => relative(root, path)));

test.for([
  ['logs/*', 'logs/web1/a.log,logs/web2/a.log'],
  ['logs/**/*.log', 'logs/web1/a.log,logs/web2/a.log'],
  ['logs/**/web2', 'logs/web2/a.log'],
  ['logs/{web1}', 'logs/web1/a.log'],
  ['logs/{_tmp/a,web2/_*}.log', 'logs/_tmp/a.log,logs/web2/_b.log'],
  ['logs/web1/../up.log', 'disk/up.log'],
  ['logs/*/../up.log', 'disk/up.log'],
  [`file://${root}/logs/web1/../up.log`, 'disk/up.log'],
  [`${root}/n/{1..12}`, 'n/1,n/10,n/2'],
  ['n/{01..03}', 'n/02'],
  ['n/x,*', 'n/x,y'],
  ['n/c,n/1*', 'n/c,n/1,n/10'],
  ['ring/**', 'ring/a.log,ring/in/b.log'],
  ['ring/**/*/*/*.log', 'ring/alias/back/a.log,ring/in/back/alias/b.log'],
  ['ring/*/b.log', 'ring/in/b.log'],
])('%s gives each file once', ([glob, files]) => {
  expect(listed(glob)).toBe(files);
});

test.for([
  ['bad/*', /bad\/b: it is a broken link/],
  ['bad/*/*.log', /bad\/b: it is a broken link/],
  ['bad/{a,b}/a.log', /bad\/b: it is a broken link/],
  ['bad/**/*.log', /bad\/b: it is a broken link/],
  ['bad/b/../a', /bad\/b: it is a broken link/],
  ['self/*', /me: it is a broken link/],
  ['n/{1..99999999}', /more than 100,000 names/],
  ['{a,b}'.repeat(40), /more than 100,000 names/],
  [`${'{'.repeat(9000)}${'}'.repeat(9000)}`, /more than 100 pairs of braces/],
  [`long/${'*a'.repeat(40)}b`, /matches no files/],
] as const)('a glob is refused with its reason (%#)', ([glob, message]) => {
  expect(() => listed(glob)).toThrow(message);
});

test.for(['logs/*', 'logs/*/*.log', 'logs/**'])('%s fails at a directory that it may not read', (glob) => {
  failing('readdirSync', 'EACCES', (path) => path.endsWith('web2'));
  expect(() => listed(glob)).toThrow(/Cannot read .*web2: EACCES/);
});

test('a guard sees the files beside one that cannot be read', () => {
  expect(reachablePaths(['bad/*', 'missing', 's3://bucket'], root)).toEqual([join(root, 'bad/a/a.log')]);
});

test('an output goes where .. after a link leads', () => {
  expect(localPath('logs/web1/../new/out', root)).toBe(join(root, 'disk/new/out'));
});

const hasBash = spawnSync('bash', ['-c', 'shopt -s globstar']).status === 0;

/** What bash makes of each word, in one run. */
function askBash(questions: { cwd: string; word: string }[]): string[][] {
  const lines = questions.map(({ cwd, word }) => `cd '${cwd}'; printf '%s\\0' ${word}; printf '\\1'`);
  const input = `shopt -s globstar nullglob\n${lines.join('\n')}`;
  const answers = execFileSync('bash', [], { input, encoding: 'utf8', env: { ...process.env, LC_ALL: 'C.UTF-8' } });
  return answers.split('\x01').map((answer) => answer.split('\0').filter(Boolean));
}

test.runIf(hasBash)('braces give what bash gives, unless they hold one choice', () => {
  const end = fc.constantFrom('0', '1', '3', '12', '-2', '01', '007', '-03');
  const range = fc.tuple(end, end, fc.constantFrom('', '..2', '..-5', '..0')).map(([a, b, by]) => `{${a}..${b}${by}}`);
  const { word } = fc.letrec<{ word: string; list: string }>((tie) => ({
    word: fc
      .array(fc.oneof({ maxDepth: 2 }, fc.constantFrom('a', '/', '.', '{b..e}', '{C..A}'), range, tie('list')), {
        maxLength: 2,
      })
      .map((parts) => parts.join('')),
    list: fc.array(tie('word'), { minLength: 2, maxLength: 3 }).map((words) => `{${words}}`),
  }));
  const words = fc.sample(word, 200).map((text) => `x${text}`);
  const answers = askBash(words.map((text) => ({ cwd: root, word: text })));
  for (const [i, text] of words.entries()) expect(expandBraces(text), text).toEqual(answers[i]);
});

test.runIf(hasBash)('a glob gives the files that bash gives, on trees with links and odd names', () => {
  const name = fc.constantFrom(
    'a',
    'b',
    'ab',
    '1',
    '12',
    'a b',
    '(a)',
    'a]',
    '!a',
    '-',
    'é',
    '😀',
    'a\nb',
    "a'",
    '$a+',
    '.a',
    '_a',
  );
  const path = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));
  const wild = fc.constantFrom(
    ...[
      '*',
      '*',
      '*',
      '?',
      '??',
      'a*',
      '*a*',
      '*b',
      '[ab]',
      '[!a]*',
      '[^1]',
      '*[]!]*',
      '[a-b-]*',
      '[[:digit:]]*',
      '.*a',
    ],
    ...['{a,b,1}', '{1..12}', '{a*,*b}', '{a/?,b/*}', '\\(?\\)', 'a\\ *', '\\$*+', 'a', 'b', '**', '**'],
  );
  const glob = fc.array(fc.oneof({ arbitrary: wild, weight: 9 }, fc.constant('*/..')), { minLength: 1, maxLength: 3 });
  const layout = fc.record({
    files: fc.array(path, { minLength: 15, maxLength: 25 }),
    links: fc.array(fc.tuple(path, fc.nat()), { maxLength: 5 }),
    globs: fc.array(glob, { minLength: 25, maxLength: 25 }),
  });
  const questions = fc.sample(layout, 30).flatMap(({ files, links, globs }) => {
    const cwd = join(tree('top/'), 'top');
    const made = ['.'];
    const make = (at: string, create: (path: string) => void): void => {
      if (made.some((other) => `${at}/`.startsWith(`${other}/`) || other.startsWith(`${at}/`))) return;
      mkdirSync(dirname(join(cwd, at)), { recursive: true });
      create(join(cwd, at));
      made.push(at);
    };
    for (const file of files) make(file, (at) => writeFileSync(at, ''));
    const targets = made.flatMap((file) => [file, dirname(file)]);
    for (const [link, choice] of links)
      make(link, (at) => symlinkSync(join(cwd, targets[choice % targets.length]), at));
    // Bash's ** stops at links, where ours goes on. The examples above cover that.
    const usable = globs.filter((names) => !names.includes('**') || !links.some(([link]) => made.includes(link)));
    return usable.map((names) => ({
      cwd,
      names,
      word: `${names.join('/')}${/\*\*$/.test(names.join('/')) ? '/*' : ''}`,
    }));
  });
  const answers = askBash(questions);
  const asDirectories = askBash(questions.map(({ cwd, word }) => ({ cwd, word: `${word}/*` })));
  const placeOf = (file: string): string => join(realpathSync.native(dirname(file)), basename(file));
  let found = 0;
  for (const [i, { cwd, names, word }] of questions.entries()) {
    // As in Hadoop, a directory stands for its files, a missing choice is no error, and wildcards leave out _names.
    const takesDirectories = !names.includes('**') || !/[*?[]/.test(word.split('/').at(-1) as string);
    const files = [...answers[i], ...(takesDirectories ? asDirectories[i] : [])]
      .filter((match) => !/(?:^|\/)_/.test(match))
      .map((match) => `${cwd}/${match}`)
      .filter((match) => existsSync(match) && statSync(match).isFile());
    const expected = [...new Set(files.map(placeOf))].sort();
    const troubles: string[] = [];
    const ours = listPaths(word, cwd, (error) => troubles.push((error as Error).message));
    expect(ours.map(({ path }) => placeOf(path)).sort(), `${word} in ${cwd}`).toEqual(expected);
    expect(
      troubles.filter((message) => !/inside an input directory|matches no files|does not exist/.test(message)),
    ).toEqual([]);
    found += Number(expected.length > 0);
  }
  expect(found).toBeGreaterThan(200);
});
