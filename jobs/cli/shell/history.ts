import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const HISTORY_SIZE = 1000;
/** What is typed may hold a password. */
const OWNER_ONLY = { mode: 0o600 };

const historyFile = (): string => process.env.KINDLING_HISTORY ?? join(homedir(), '.kindling_history');

/** The lines of earlier sessions, newest first. The shell works without a history that it cannot read or write. */
export function loadHistory(): string[] {
  try {
    const all = readFileSync(historyFile(), 'utf8').split('\n').filter(Boolean);
    const kept = all.slice(-HISTORY_SIZE);
    if (all.length > 2 * HISTORY_SIZE) writeFileSync(historyFile(), `${kept.join('\n')}\n`, OWNER_ONLY);
    return kept.reverse();
  } catch {
    return [];
  }
}

/** Appending lets several shells share the file. */
export function remember(line: string): void {
  try {
    if (line.trim()) appendFileSync(historyFile(), `${line}\n`, OWNER_ONLY);
  } catch {
    // See loadHistory.
  }
}
