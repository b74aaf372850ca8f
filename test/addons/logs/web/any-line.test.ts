import fc from 'fast-check';
import { webLogParser } from 'kindling-rdd/logs';
import { describe, expect, it } from 'vitest';
import { workOf } from './steps.js';

const COMBINED = '::1 - - [10/Oct/2000:13:55:36 -0700] "GET /a?b HTTP/1.1" 200 5 "http://a.example/" "Mozilla/5.0"';
const JSON_LINE = '{"time":1700000000,"ip":"::1","request":{"uri":"/a","host":"a.example"},"status":200,"log":"x"}';

/** Each parser, with a line that it reads. Damage is done to that line, so that it reaches every part of the parser. */
const subjects: [name: string, logFormat: string | undefined, line: string][] = [
  ['combined', undefined, COMBINED],
  ['JSON', undefined, JSON_LINE],
  ['Apache format', '%h %l %u %t "%r" %>s %b "%{Referer}i" "%{User-Agent}i"', COMBINED],
  [
    'nginx format',
    '$upstream_addr $time_local $host$request_uri $request|$status',
    'a, b 10/Oct/2000:13:55:36 -0700 h/a GET /|200',
  ],
  ['W3C', '#Fields: date time c-ip cs-uri cs(User-Agent) sc-status', '2024-03-04 01:02:03 ::1 /a A+b 200'],
];

const TOKENS = [
  ...' \t"\\[]{}:,-./?%+#01aé\0\ud800',
  '""',
  '" ',
  ' "',
  '\\"',
  '\\x',
  '\\x41',
  '\\u0041',
  ', ',
  ' : ',
  '[10/Oct/',
  '{"',
];
const pieces = fc.array(fc.constantFrom(...TOKENS), { minLength: 1, maxLength: 3 }).map((tokens) => tokens.join(''));
const damages = fc.record({ at: fc.nat(100), removed: fc.constantFrom(0, 0, 1, 5, 100), piece: pieces });

function damaged(
  line: string,
  { at, removed, piece }: { at: number; removed: number; piece: string },
  times = 1,
): string {
  const start = at % (line.length + 1);
  return line.slice(0, start) + piece.repeat(times) + line.slice(start + removed);
}

describe.each(subjects)('the %s parser', (_, logFormat, line) => {
  const parse = webLogParser(logFormat);

  it('gives a sound request or nothing for any line, and never throws', () => {
    expect(parse(line)).toBeDefined();
    const nearMisses = fc
      .array(damages, { maxLength: 3 })
      .map((all) => all.reduce((text, one) => damaged(text, one), line));
    fc.assert(
      fc.property(fc.oneof(nearMisses, nearMisses, fc.string({ unit: 'binary' }), fc.json({ maxDepth: 2 })), (text) => {
        const { time = 0, bytes = 0, status = 200 } = parse(text) ?? {};
        return [time, bytes, status].every(Number.isSafeInteger) && bytes >= 0 && status < 1000;
      }),
      { numRuns: 300 },
    );
  });

  it('takes steps in proportion to the line, and runs no pattern on a long text', () => {
    fc.assert(
      fc.property(damages, (damage) => {
        const text = damaged(line, damage, 600);
        const { steps, longestMatched } = workOf(() => parse(text));
        // A search from each piece to the end of the line would take 300 steps a character.
        expect(steps).toBeLessThan(40 * text.length + 200);
        expect(longestMatched).toBeLessThanOrEqual(260);
      }),
      { numRuns: 120 },
    );
  });
});

it('survives JSON that is nested deeper than the stack', () => {
  const deep = `${'['.repeat(50_000)}${']'.repeat(50_000)}`;
  expect(webLogParser()(`{"a":"\\x41","request":${deep}}`)).toBeUndefined();
});

it('would notice a parser that is quadratic', () => {
  const text = 'a'.repeat(600);
  expect(workOf(() => [...text].map((_, at) => text.indexOf('"', at))).steps).toBeGreaterThan(40 * text.length + 200);
});
