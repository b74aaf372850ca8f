/** What the reader has chosen. It is kept in the address, so that a reload or a link shows the same. */

export interface Choices {
  /** Without one, the page follows the newest job. */
  job?: number;
  tab: 'run' | 'records';
  step: number;
  key?: string;
  unit: 'records' | 'bytes';
  allStages: boolean;
  /** Whether a trace shows all that it has, instead of an excerpt. */
  allRecords?: boolean;
  /** Whether a wide plan scrolls at full size, instead of shrinking to fit. */
  zoomed?: boolean;
  theme?: 'light' | 'dark';
}

export const choices: Choices = { tab: 'run', step: 0, unit: 'records', allStages: false };

/** The item that is pointed at in each chart of the job. */
export const cursors = new Map<string, number>();

let redraw = (): void => {};

export function watchChoices(listener: () => void): void {
  const read = (): void => {
    const address = new URLSearchParams(location.hash.slice(1));
    const whole = (name: string) => (/^\d+$/.test(address.get(name) ?? '') ? Number(address.get(name)) : undefined);
    choices.job = whole('job');
    choices.tab = address.has('step') ? 'records' : 'run';
    choices.step = Math.max(0, (whole('step') ?? 1) - 1);
    choices.key = address.get('key') ?? undefined;
    redraw();
  };
  read();
  redraw = listener;
  addEventListener('hashchange', read);
}

export function choose(change: Partial<Choices>): void {
  Object.assign(choices, change);
  redraw();
  const { job, tab, step, key } = choices;
  const named = Object.entries({ job, ...(tab === 'records' && { step: step + 1, key }) });
  const address = new URLSearchParams(
    named.flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]])),
  );
  if (location.hash.slice(1) !== `${address}`) history.replaceState(null, '', `#${address}`);
}

export function chooseJob(job: number | undefined): void {
  choose({ job, step: 0, key: undefined, allStages: false });
}

export function point(chart: string, place: number): void {
  if (cursors.get(chart) === place) return;
  cursors.set(chart, place);
  redraw();
}
