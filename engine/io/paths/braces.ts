/** Braces in a glob: `{a,b}`, `{1..12}` and `{a..f}` as in bash, and `{one}` as in Hadoop. */
import { describe } from '../../values/describe.js';
import { KindlingError } from '../../values/errors.js';

const MOST_ALTERNATIVES = 100_000;
const MOST_GROUPS = 100;
const RANGE = /^(?:([+-]?\d+)\.\.([+-]?\d+)|([a-zA-Z])\.\.([a-zA-Z]))(?:\.\.[+-]?(\d+))?$/;

/** The patterns without braces that `glob` stands for. Backslashes stay, for the wildcards' sake. */
export function expandBraces(glob: string): string[] {
  const groups = groupsOf(glob);
  if (groups.size > MOST_GROUPS) throw tooLarge(glob, `has more than ${MOST_GROUPS} pairs of braces`);

  const expand = (from: number, to: number): string[] => {
    let open = from;
    while (open < to && !groups.has(open)) open++;
    if (open === to) return [glob.slice(from, to)];
    const edges = groups.get(open) as number[];
    const close = edges[edges.length - 1];
    let choices = rangeOf(glob.slice(open + 1, close), glob);
    if (!choices) {
      choices = [];
      for (let i = 1; i < edges.length; i++) {
        for (const choice of expand(edges[i - 1] + 1, edges[i])) checkCount(choices.push(choice), glob);
      }
    }
    const [head, tails] = [glob.slice(from, open), expand(close + 1, to)];
    checkCount(choices.length * tails.length, glob);
    return choices.flatMap((choice) => tails.map((tail) => head + choice + tail));
  };
  return expand(0, glob.length);
}

/** For Hadoop, which knows lists but no ranges. */
export function withRangesAsLists(glob: string): string {
  return glob.replace(/\\.|\{([^{}]*)\}/gs, (all, body = '') => {
    const range = rangeOf(body, glob);
    return range ? `{${range}}` : all;
  });
}

/** For each opening brace that is closed: its own place, those of its commas, and that of its closing brace. */
function groupsOf(glob: string): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  const unclosed: number[][] = [];
  for (let at = 0; at < glob.length; at++) {
    if (glob[at] === '\\') at++;
    else if (glob[at] === '{') unclosed.push([at]);
    else if (glob[at] === ',') unclosed.at(-1)?.push(at);
    else if (glob[at] === '}') {
      const edges = unclosed.pop();
      if (edges) groups.set(edges[0], [...edges, at]);
    }
  }
  return groups;
}

function rangeOf(body: string, glob: string): string[] | undefined {
  const [found, first, last, firstLetter, lastLetter, stride = '1'] = RANGE.exec(body) ?? [];
  if (!found) return undefined;
  const [from, to] = firstLetter
    ? [firstLetter, lastLetter].map((letter) => BigInt(letter.charCodeAt(0)))
    : [BigInt(first), BigInt(last)];
  const by = (BigInt(stride) || 1n) * (to < from ? -1n : 1n);
  const length = Number((to - from) / by) + 1;
  checkCount(length, glob);
  const width = !firstLetter && /(?:^|\.)-?0\d/.test(`${first}.${last}`) ? Math.max(first.length, last.length) : 0;
  return Array.from({ length }, (_, i) => {
    const value = from + by * BigInt(i);
    if (firstLetter) return String.fromCharCode(Number(value)).replace(/\W/, '\\$&');
    return value < 0 ? `-${String(-value).padStart(width - 1, '0')}` : String(value).padStart(width, '0');
  });
}

function checkCount(count: number, glob: string): void {
  if (count > MOST_ALTERNATIVES) {
    throw tooLarge(glob, `has braces that stand for more than ${MOST_ALTERNATIVES.toLocaleString('en')} names`);
  }
}

function tooLarge(glob: string, excess: string): KindlingError {
  return new KindlingError(`The glob ${describe(glob)} ${excess}, which is the limit. Use * or [0-9] instead.`);
}
