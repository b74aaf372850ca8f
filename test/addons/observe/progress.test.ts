import fc from 'fast-check';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { progressLine } from '../../../engine/addons/observe/progress/line.js';
import { Progress } from '../../../engine/addons/observe/progress/progress.js';
import { Screen } from '../../../engine/addons/observe/progress/screen.js';
import type { EngineEvent } from '../../../engine/core/scheduler/events.js';
import { FakeTerminal } from './progress-terminal.js';

const MB = 2 ** 20;
const wait = (ms: number) => vi.advanceTimersByTime(ms);

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] });
  vi.stubEnv('TERM', 'xterm');
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

/** A context's bars. Events are of job 0 and stage 0 unless they say otherwise. */
function watching(terminal = new FakeTerminal(), screen = new Screen(terminal.stderr, terminal.stdout)) {
  const progress = new Progress(screen);
  const emit = (type: EngineEvent['type'], fields: object = {}) =>
    progress.listener({ type, job: 0, stage: 0, label: 'map', ...fields } as EngineEvent);
  const start = (fields: object = {}) => {
    emit('jobStart', fields);
    emit('stageStart', { tasks: 4, inputBytes: 0, ...fields });
  };
  return { terminal, screen, progress, emit, start };
}

const stagesOn = ({ lines }: FakeTerminal) => lines.filter(Boolean).map((line) => line.replace(/ \[.*/, ''));

it('writes nothing for a short job, and leaves no timer', () => {
  const { terminal, emit, start } = watching();
  start();
  wait(490);
  emit('jobEnd');
  expect([terminal.received, vi.getTimerCount()]).toEqual(['', 0]);
});

it('writes nothing to a dumb terminal', () => {
  vi.stubEnv('TERM', 'dumb');
  const { terminal, start } = watching();
  start();
  wait(2000);
  expect(terminal.received).toBe('');
});

it('shows tasks done, the bytes that ended and running tasks have read, and the time left', () => {
  const { terminal, emit, start } = watching();
  start({ inputBytes: 400 * MB });
  for (const partition of [0, 1]) emit('taskStart', { partition, inputBytes: 100 * MB });
  wait(60_000);
  emit('taskEnd', { partition: 0 });
  emit('taskProgress', { partition: 1, bytesRead: 60 * MB });
  wait(1000);
  expect(terminal.lines).toEqual([
    '',
    'Stage 0 [==========              ] 40%  1/4 tasks  160 MB of 400 MB  1m 29s left  map',
  ]);
});

it('leaves the wait for a thread out of the time left', () => {
  const { terminal, emit, start } = watching();
  start({ tasks: 1, inputBytes: 8 * MB });
  wait(30_000);
  emit('taskStart', { partition: 0, inputBytes: 8 * MB });
  for (const read of [1, 2]) {
    emit('taskProgress', { partition: 0, bytesRead: read * MB });
    wait(1000);
  }
  expect(terminal.lines[1]).toContain('2 MB of 8 MB  5s left');
});

it('goes by tasks in a stage that reads no file, and drops an estimate that has passed', () => {
  const { terminal, emit, start } = watching();
  start({ tasks: 2 });
  wait(3000);
  expect(terminal.lines[1]).toMatch(/ 0% {2}0\/2 tasks {2}map$/);
  emit('taskEnd', { partition: 0 });
  wait(1000);
  expect(terminal.lines[1]).toMatch(/ 50% {2}1\/2 tasks {2}2s left {2}map$/);
  wait(3000);
  expect(terminal.lines[1]).toMatch(/ 50% {2}1\/2 tasks {2}map$/);
});

it('counts a task that is tried again once', () => {
  const { terminal, emit, start } = watching();
  start({ tasks: 2, inputBytes: 2 * MB });
  for (const partition of [0, 1]) emit('taskStart', { partition, inputBytes: MB });
  emit('taskProgress', { partition: 1, bytesRead: MB });
  emit('taskEnd', { partition: 0 });
  emit('taskRetry', { partition: 1 });
  emit('stageEnd');
  emit('stageStart', { tasks: 1, inputBytes: MB });
  wait(500);
  expect(terminal.lines[1]).toContain('50%  1/2 tasks  1 MB of 2 MB');
});

it("follows a cluster's own count until the tasks are reported", () => {
  const { terminal, emit, start } = watching();
  start({ inputBytes: 4 * MB });
  emit('stageProgress', { tasksDone: 2, bytesRead: 3 * MB });
  emit('taskStart', { partition: 0, inputBytes: MB });
  emit('taskEnd', { partition: 0 });
  wait(500);
  expect(terminal.lines[1]).toContain('75%  2/4 tasks  3 MB of 4 MB');
});

it('has a bar for each running stage of concurrent jobs and contexts', () => {
  const one = watching();
  const other = watching(one.terminal, one.screen);
  one.start();
  one.start({ job: 1, stage: 1 });
  other.start({ stage: 7 });
  wait(500);
  expect(stagesOn(one.terminal)).toEqual(['Stage 0', 'Stage 1', 'Stage 7']);
  one.emit('jobEnd');
  other.emit('stageEnd', { stage: 7 });
  wait(100);
  expect(stagesOn(one.terminal)).toEqual(['Stage 1']);
});

it('counts the stages that a low terminal has no room for', () => {
  const { terminal, start } = watching(new FakeTerminal(80, 4));
  for (let job = 0; job < 6; job++) start({ job, stage: job });
  wait(500);
  expect(stagesOn(terminal)).toEqual(['Stage 0', 'Stage 1', 'and 4 more stages']);
});

it.each(['ends', 'is cleared as the process exits'])(
  'leaves terminal and streams as they were when a job %s',
  (how) => {
    const { terminal, progress, emit, start } = watching();
    start();
    wait(500);
    expect(stagesOn(terminal)).toEqual(['Stage 0']);
    if (how === 'ends') emit('jobEnd', { succeeded: false });
    else progress.clear();
    expect([terminal.lines, terminal.state]).toEqual([[], new FakeTerminal().state]);
    expect([Object.hasOwn(terminal.stdout, 'write'), vi.getTimerCount()]).toEqual([false, 0]);
  },
);

it('never changes what the program prints, whole lines or not, on either stream', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'word ', '\n'), maxLength: 12 });
  const step = fc.tuple(fc.constantFrom<'stdout' | 'stderr'>('stdout', 'stderr'), text, fc.constantFrom(0, 100));
  const property = fc.property(fc.array(step, { maxLength: 20 }), (steps) => {
    const { terminal, emit, start } = watching(new FakeTerminal(1500, 5));
    const plain = new FakeTerminal(1500, 5);
    for (const job of [0, 1]) start({ job });
    wait(500);
    for (const [stream, words, ms] of steps) {
      for (const each of [terminal, plain]) each[stream].write(words);
      expect(terminal.lines).toEqual(plain.lines);
      wait(ms);
      if (ms > 0) expect(terminal.lines.at(-1)).toMatch(/^Stage 0/);
    }
    for (const job of [0, 1]) emit('jobEnd', { job });
    expect([terminal.lines, terminal.state.column]).toEqual([plain.lines, plain.state.column]);
  });
  fc.assert(property, { numRuns: 40 });
});

it('keeps the line being edited at a prompt, also to the right of the cursor', () => {
  const { terminal, emit, start } = watching();
  terminal.stdout.on('resize', () => {});
  terminal.stdout.write('> rdd.count()\r> ');
  start();
  wait(500);
  expect(stagesOn(terminal)).toEqual(['> rdd.count()', 'Stage 0']);
  emit('jobEnd');
  expect([terminal.lines, terminal.state.column]).toEqual([['> rdd.count()'], 2]);
});

it('erases a bar onto which the user has moved the cursor with Enter', () => {
  const { terminal, emit, start } = watching();
  start();
  wait(500);
  terminal.receive('\n');
  emit('jobEnd');
  expect(terminal.lines).toEqual([]);
});

it('works with a program that wraps write while a bar is shown', () => {
  const { terminal, emit, start } = watching();
  start();
  wait(500);
  const write = terminal.stderr.write.bind(terminal.stderr);
  const wrapper = (text: string) => write(text);
  terminal.stderr.write = wrapper;
  for (const line of ['one\n', 'two\n']) {
    terminal.stderr.write(line);
    wait(100);
  }
  emit('jobEnd');
  expect([terminal.lines, terminal.stderr.write]).toEqual([['one', 'two'], wrapper]);
});

it('fits any width, and shows no control character of a label', () => {
  const label = 'textFile \x1b[2J\n\u202e'.padEnd(200, 'x');
  const stage = { stage: 12, label, tasksDone: 9, tasks: 20, bytesRead: 450 * MB, bytes: 1000 * MB, fraction: 0.45 };
  const lineOf = (width: number) => progressLine({ ...stage, msLeft: 4000 }, width);
  for (let width = 3; width < 200; width++) {
    expect(lineOf(width)).toMatch(/^[ -~]*45%[ -~]*$/);
    expect(lineOf(width).length).toBeLessThanOrEqual(width);
  }
  expect(lineOf(79)).toBe('Stage 12 [======        ] 45%  9/20 tasks  450 MB of 1000 MB  4s left  textF...');
  expect(lineOf(39)).toBe('Stage 12 [====    ] 45%  4s left');
});
