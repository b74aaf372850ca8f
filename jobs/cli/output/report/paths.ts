import { parse, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Run } from './run.js';

const STANDARD_INPUT = '-';

function absolute(path: string): string {
  try {
    return resolve(path.startsWith('file:') ? fileURLToPath(path) : path);
  } catch {
    return resolve(path);
  }
}

/** Each path's last part, with only as many folders as tell it from the others. A glob keeps all its pattern. */
function shortNames(paths: string[]): Map<string, string> {
  const names = new Map<string, string>();
  let pending = [...new Set(paths)].map((path) => {
    const parts = path.split(sep);
    const pattern = parts.findIndex((part) => /[*?]/.test(part));
    return { path, parts, kept: pattern < 0 ? 1 : parts.length - pattern };
  });
  while (pending.length > 0) {
    const uses = new Map<string, number>();
    for (const { path, parts, kept } of pending) {
      const name = parts.slice(-kept).join('/');
      names.set(path, name);
      uses.set(name, (uses.get(name) ?? 0) + 1);
    }
    pending = pending.filter(({ path }) => uses.get(names.get(path) ?? '') !== 1);
    for (const entry of pending) entry.kept++;
  }
  return names;
}

/** Folders tell a reader nothing about the logs, and too much about the sender's machine. */
export function withoutFolders(run: Run): Run {
  const inputs = run.inputs.filter((input) => input !== STANDARD_INPUT).map(absolute);
  const files = [...inputs, ...(run.skipped?.first ?? []).map(({ file }) => absolute(file))];
  const names = shortNames(files);
  const nameOf = (path: string) => (path === STANDARD_INPUT ? 'standard input' : (names.get(absolute(path)) ?? ''));

  const folders = new Set(files.map((path) => parse(path.replace(/[*?[{].*/s, '_')).dir + sep));
  for (const path of files) folders.add(parse(path).dir + sep);
  const longestFirst = [...folders].filter((folder) => folder !== sep + sep).sort((a, b) => b.length - a.length);
  const strip = (text: string) => longestFirst.reduce((rest, folder) => rest.replaceAll(folder, ''), text);

  const skipped = run.skipped && {
    ...run.skipped,
    first: run.skipped.first.map((line) => ({ ...line, file: nameOf(line.file) })),
  };
  return { ...run, inputs: run.inputs.map(nameOf), skipped, notes: run.notes?.map(strip) };
}
