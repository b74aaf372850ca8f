import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { afterEach, expect, test, vi } from 'vitest';
import { scratch } from '../../fixtures/contexts.js';
import { kindling, resultOf, saved } from '../harness.js';

afterEach(() => vi.restoreAllMocks());

/** Saves the lines as a rotated set, each file in another form. A file that is misread changes the result. */
function rotatedSet(lines: string[]): string {
  const forms: Record<string, (text: string) => Buffer> = {
    'a log': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    'a log.1': (text) => Buffer.from(text.replaceAll('\n', '\r')),
    'a log.2.gz': (text) => Buffer.concat([gzipSync(text.slice(0, 2)), gzipSync(text.slice(2)), Buffer.alloc(9)]),
    '日志 [3]': (text) => iconv.encode(text, 'gb18030'),
    '日志 [4]': (text) => iconv.encode(`\ufeff${text}`, 'utf-16le'),
    '日志 [5]': (text) => gzipSync(iconv.encode(text, 'utf-16be')),
  };
  const directory = scratch();
  for (const [i, [name, form]] of Object.entries(forms).entries()) {
    writeFileSync(join(directory, name), form(`${lines.filter((_, at) => at % 6 === i).join('\n')}\n`));
  }
  for (const hidden of ['_SUCCESS', '.a log.swp']) writeFileSync(join(directory, hidden), '\0\x02\x03\x04');
  return directory;
}

test.for([
  ['traffic', 'app-traffic.log'],
  ['phone-traffic', 'phone-traffic.log'],
  ['pv-uv', 'site-visits.log', '--by', 'province'],
  ['secondary-sort', 'second-sort.txt'],
  ['top-n', 'scores.txt'],
  ['cdn', 'cdn.csv'],
  ['weblog', 'access.log'],
])(
  '%s gives the same result however its sample is stored, or says what is wrong',
  async ([job, sample, ...options]) => {
    vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    const text = readFileSync(new URL(`../../../data/samples/${sample}`, import.meta.url), 'utf8');
    const lines = text.trimEnd().split(/\r?\n/).slice(0, 48);
    const plain = await resultOf(job, saved(lines.join('\n')), ...options);
    expect(await resultOf(job, pathToFileURL(rotatedSet(lines)).href, ...options)).toEqual(plain);

    const cut = saved(gzipSync(text).subarray(0, -12));
    expect(await kindling(job, cut)).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(`Cannot read ${cut}: the gzip data is cut off`),
    });
  },
);

test('a name in Windows-1252 reaches the result, whether it is detected or set with --encoding', async () => {
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const path = saved(iconv.encode('Zoë’s\t90\n', 'windows-1252'));
  const result = [{ group: 'Zoë’s', top: [90] }];
  expect(await resultOf('top-n', path, '--encoding', 'cp1252')).toEqual(result);
  expect(stderr).not.toHaveBeenCalled();
  expect(await resultOf('top-n', path)).toEqual(result);
  expect(stderr).toHaveBeenCalledExactlyOnceWith(expect.stringContaining(`${path} as Windows-1252`));
});
