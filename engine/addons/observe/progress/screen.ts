import type { Writable } from 'node:stream';

export type Output = Writable & { isTTY?: boolean; columns?: number; rows?: number };

const SAVE = '\x1b7';
const RESTORE = '\x1b8';
/** Keeps the column, and scrolls at the foot of the screen. */
const DOWN = '\x1bD';
const ERASE_RIGHT = '\x1b[K';
/** Starts on the next line, because tmux copies a screen that is erased from its top into the scrollback. */
const ERASE_BELOW = `${SAVE}\x1b[B\r\x1b[J${RESTORE}`;
const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';
const MOST_LINES = 8;

/**
 * Shows lines under the cursor, and erases them before the program prints anything.
 *
 * Each write leaves the cursor visible and where the program left it. So a half-written line or a prompt is never
 * touched, and the terminal has no state to be restored however the process ends.
 */
export class Screen {
  /** Several contexts may share one terminal. */
  private readonly linesByOwner = new Map<object, string[]>();
  private shown = '';
  private releases: (() => void)[] = [];

  constructor(
    private readonly stderr: Output,
    private readonly stdout: Output,
  ) {}

  /** The last column is left free, since some terminals wrap as soon as it is filled. */
  get width(): number {
    return (this.stderr.columns || 80) - 1;
  }

  /** Replaces the lines of one owner. */
  show(owner: object, lines: string[]): void {
    if (lines.length > 0) this.linesByOwner.set(owner, lines);
    else this.linesByOwner.delete(owner);
    const all = this.fitted([...this.linesByOwner.values()].flat());
    const text = all.map((line) => `\r\n${line}`).join('');
    if (text === this.shown) return;

    const makeRoom = `${DOWN.repeat(all.length)}\x1b[${all.length}A`;
    const drawing = text && makeRoom + SAVE + WRAP_OFF + text + WRAP_ON + RESTORE;
    this.stderr.write(this.takeDown() + drawing);
    this.shown = text;
    if (text) this.releases = [this.stdout, this.stderr].map((stream) => this.yieldTo(stream));
  }

  private fitted(lines: string[]): string[] {
    const room = Math.min(MOST_LINES, (this.stderr.rows || 24) - 1);
    if (lines.length <= room || room < 2) return lines.slice(0, room);
    return [...lines.slice(0, room - 1), `and ${lines.length - room + 1} more stages`.slice(0, this.width)];
  }

  /** Stops watching the streams, and gives the codes that erase what is shown. */
  private takeDown(): string {
    if (!this.shown) return '';
    this.shown = '';
    for (const release of this.releases.splice(0)) release();
    // A line editor, known by its watching the terminal's size, may have text to the right of the cursor. Without one,
    // that place is empty, unless the user has pressed Enter and so moved the cursor onto a bar.
    const isEditing = this.stdout.listenerCount('resize') > 0;
    return isEditing ? ERASE_BELOW : ERASE_RIGHT + ERASE_BELOW;
  }

  /** Standard output is watched even as a pipe, whose reader may print to the same terminal. */
  private yieldTo(stream: Output): () => void {
    const { write } = stream;
    const wasOwn = Object.hasOwn(stream, 'write');
    const erasingFirst = (...args: unknown[]): boolean => {
      const erasure = this.takeDown();
      if (erasure) this.stderr.write(erasure);
      return Reflect.apply(write, stream, args);
    };
    stream.write = erasingFirst;
    return () => {
      // If the program has wrapped this in turn, it stays in that chain and only passes writes on.
      if (stream.write !== erasingFirst) return;
      if (wasOwn) stream.write = write;
      else Reflect.deleteProperty(stream, 'write');
    };
  }
}
