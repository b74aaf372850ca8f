import { Writable } from 'node:stream';
import type { Output } from '../../../engine/addons/observe/progress/screen.js';

/** Enough of a VT100 to tell what a user would see. It throws on a code that it does not know. */
export class FakeTerminal {
  readonly stdout: Output;
  readonly stderr: Output;
  received = '';
  private readonly grid: string[][] = [[]];
  /** The first line that has not scrolled off the screen. */
  private top = 0;
  private cursor = { row: 0, column: 0 };
  private saved = this.cursor;
  private wraps = true;

  constructor(
    private readonly columns = 100,
    private readonly rows = 24,
  ) {
    const write = (chunk: Buffer, _: unknown, done: () => void) => {
      this.receive(String(chunk));
      done();
    };
    const stream = () => Object.assign(new Writable({ write }), { isTTY: true, columns, rows });
    [this.stdout, this.stderr] = [stream(), stream()];
  }

  /** With what has scrolled away. */
  get lines(): string[] {
    const lines = this.grid.map((cells) => Array.from(cells, (cell) => cell ?? ' ').join(''));
    return lines.slice(0, lines.findLastIndex(Boolean) + 1);
  }

  get state() {
    return { ...this.cursor, wraps: this.wraps };
  }

  /** Also stands for the echo of what the user types. */
  receive(text: string): void {
    this.received += text;
    // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what a terminal parses
    for (const [token] of text.matchAll(/\x1b\[[?\d]*[a-z]|\x1b.|./gisu)) this.obey(token);
  }

  private obey(token: string): void {
    const { row, column } = this.cursor;
    const line = this.top + row;
    const code = token.startsWith('\x1b') ? token.slice(1) : undefined;
    if (token === '\r') this.cursor = { row, column: 0 };
    else if (token === '\n') this.descend(0);
    else if (code === undefined) this.print(token);
    else if (code === 'D') this.descend(column);
    else if (code === '7') this.saved = this.cursor;
    else if (code === '8') this.cursor = this.saved;
    else if (code === '[B') this.cursor = { row: Math.min(this.rows - 1, row + 1), column };
    else if (/^\[\d+A$/.test(code)) this.cursor = { row: Math.max(0, row - Number(code.slice(1, -1))), column };
    else if (code === '[?7l' || code === '[?7h') this.wraps = code.endsWith('h');
    else if (code === '[K') this.grid[line].splice(column);
    else if (code === '[J') for (const [i, cells] of this.grid.slice(line).entries()) cells.splice(i ? 0 : column);
    else throw new Error(`Unknown code ${JSON.stringify(token)}`);
  }

  private descend(column: number): void {
    const isAtFoot = this.cursor.row === this.rows - 1;
    if (isAtFoot) this.top++;
    this.cursor = { row: this.cursor.row + (isAtFoot ? 0 : 1), column };
    this.grid[this.top + this.cursor.row] ??= [];
  }

  private print(character: string): void {
    if (this.cursor.column === this.columns && this.wraps) this.descend(0);
    const { row, column } = this.cursor;
    this.grid[this.top + row][Math.min(column, this.columns - 1)] = character;
    this.cursor = { row, column: Math.min(column + 1, this.columns) };
  }
}
